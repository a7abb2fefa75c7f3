// Woven by weave 0.1.0 from ptolemy.ptol. Do not edit.

/// Runs the whole program, on a stack of its own.
///
/// # Errors
/// The program's failure, or that of `input` or `output`. What it wrote is kept.
#[allow(dead_code)]
pub fn run(
    input: impl ::std::io::Read + ::std::marker::Send,
    output: impl ::std::io::Write + ::std::marker::Send,
) -> ::std::result::Result<(), ::weave_runtime::Error> {
    weave_program::start(::weave_runtime::Io::new(input, output))
}

// The source's names and habits are kept as they are.
#[allow(dead_code, non_camel_case_types, non_snake_case, clippy::all)]
#[allow(unused_assignments, unused_comparisons, unused_imports)]
#[allow(bindings_with_variant_name, unused_mut, unused_variables)]
#[allow(unreachable_code, unreachable_patterns, unused_labels, unused_parens)]
mod weave_program {
    use ::std::{cell::Cell, rc::Rc};
    use ::weave_runtime::{self as rt, List, Outcome, Ref, Slot, Str, Text};

    const _: () = assert!(
        rt::INTERFACE == 1,
        "this was woven by weave 0.1.0, for another weave-runtime: weave it again, or use that version",
    );

    struct Program<'io> {
        io: Box<rt::Io<'io>>,
        stack: rt::Stack,
        paid_handlers: rt::Table<PaidHandler>,
    }

    type Thunk<'t, T> = &'t dyn Fn(&Program) -> Outcome<T>;

    impl<'io> Program<'io> {
        fn new(io: rt::Io<'io>, stack: rt::Stack) -> Self {
            Program {
                io: Box::new(io),
                stack,
                paid_handlers: rt::Table::default(),
            }
        }
    }

    pub(super) fn start(io: rt::Io) -> Outcome<()> {
        let run = |stack| {
            let program = &mut Program::new(io, stack);
            let outcome = main(program);
            program.io.finish(outcome)
        };
        rt::on_deep_stack(256, run)
    }

    #[inline]
    fn main(program: &mut Program) -> Outcome<()> {
        let mut last: Option<rt::Object> = None;
        let mut rate: i64 = 1;
        while rate < 4 {
            let fee: Rc<Fee> = Rc::new(Fee {
                rate: Cell::new(0),
                name: Text::Literal(""),
                isOn: false,
                other: None,
            });
            fee.rate.set(rate);
            program.paid_handlers.push(PaidHandler::Fee_add(fee.clone()));
            last = Some(rt::upcast(fee));
            rate = rt::add(rate, 1, "ptolemy.ptol:10:97")?;
        }
        let object: Rc<Fee> = rt::non_null(
            rt::cast(last.clone(), rt::downcast::<Fee>, "ptolemy.ptol:11:12")?,
            "ptolemy.ptol:11:1",
        )?;
        program.paid_handlers.remove(&object);
        let value: i64 = Till::pay(program, &Rc::new(Till {}), 10)?;
        writeln!(program.io, "{} {}", value, rt::same(&last, &rt::new_object()))?;
        writeln!(program.io, "{}", rt::show(last))?;
        Ok(())
    }

    fn run_paid(
        program: &Program,
        handlers: &[PaidHandler],
        cents: i64,
        body: Thunk<i64>,
    ) -> Outcome<i64> {
        let mut result: i64 = body(program)?;
        for entry in handlers.iter() {
            match entry {
                PaidHandler::Fee_add(receiver_2) => {
                    // ptolemy.ptol:6:5: around advice
                    result = Fee::add_after(receiver_2, result, cents)?;
                }
            }
        }
        Ok(result)
    }

    // Runs the handlers of the event type `Paid` at ptolemy.ptol:1:12.
    fn announce_paid(program: &Program, cents: i64, body: Thunk<i64>) -> Outcome<i64> {
        run_paid(program, program.paid_handlers.entries(), cents, body)
    }

    #[derive(Clone)]
    enum PaidHandler {
        Fee_add(Rc<Fee>),
    }

    impl rt::Identity for PaidHandler {
        fn address(&self) -> *const () {
            match self {
                Self::Fee_add(receiver) => Rc::as_ptr(receiver).cast(),
            }
        }
    }

    struct Till {}

    impl rt::Instance for Till {
        fn describe(&self) -> rt::Description {
            ("Till", vec![])
        }
    }

    impl Till {
        fn pay(program: &Program, this: &Rc<Till>, cents: i64) -> Outcome<i64> {
            // ptolemy.ptol:2:35: advised event `Paid`
            announce_paid(
                program,
                cents,
                &|program| {
                    rt::rem(
                        rt::div(1000, cents, "ptolemy.ptol:2:53")?,
                        7,
                        "ptolemy.ptol:2:61",
                    )
                },
            )
        }
    }

    struct Fee {
        rate: Cell<i64>,
        name: Text,
        isOn: bool,
        other: Option<Rc<Fee>>,
    }

    impl rt::Instance for Fee {
        fn describe(&self) -> rt::Description {
            (
                "Fee",
                vec![
                    rt::Shown::Int(self.rate.get()),
                    rt::Shown::Text(self.name.clone()),
                    rt::Shown::Bool(self.isOn),
                    rt::Shown::Object(self.other.clone().map(rt::upcast)),
                ],
            )
        }

        fn unlink(&mut self, orphans: &mut rt::Orphans) {
            orphans.adopt(self.other.take().map(rt::upcast));
        }
    }

    impl Drop for Fee {
        fn drop(&mut self) {
            rt::release(self);
        }
    }

    impl Fee {
        fn add(
            program: &Program,
            this: &Rc<Fee>,
            next: Thunk<i64>,
            cents: i64,
        ) -> Outcome<i64> {
            rt::add(next(program)?, this.rate.get(), "ptolemy.ptol:5:55")
        }

        // What `add` does after it invokes its thunk; declared at ptolemy.ptol:5:9.
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn add_after(this: &Rc<Fee>, result: i64, cents: i64) -> Outcome<i64> {
            rt::add(result, this.rate.get(), "ptolemy.ptol:5:55")
        }
    }
}

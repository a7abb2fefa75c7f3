// Woven by weave 0.1.0 from greenhouse.ptol, observers.ptol. Do not edit.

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
#[allow(dead_code, nonstandard_style, clippy::all)]
#[allow(
    unused_assignments,
    unused_comparisons,
    unused_imports,
    unused_mut,
    unused_variables
)]
mod weave_program {
    use ::std::cell::Cell;
    use ::std::rc::Rc;
    use ::weave_runtime::{self as rt, Outcome, Text};

    const _: () = assert!(
        rt::INTERFACE == 1,
        "this was woven by weave 0.1.0, for another weave-runtime: weave it again, or use that version",
    );

    struct Program<'io> {
        io: Box<rt::Io<'io>>,
        stack: rt::Stack,
        registered_frost_alarm: Option<Rc<FrostAlarm>>,
        registered_journal: Option<Rc<Journal>>,
    }

    type Thunk<'t, T> = &'t dyn Fn(&Program) -> Outcome<T>;

    impl<'io> Program<'io> {
        fn new(io: rt::Io<'io>, stack: rt::Stack) -> Self {
            Program {
                io: Box::new(io),
                stack,
                registered_frost_alarm: None,
                registered_journal: None,
            }
        }
    }

    pub(super) fn start(io: rt::Io) -> Outcome<()> {
        let run = |stack| {
            let program = &mut Program::new(io, stack);
            let outcome = main(program);
            program.io.finish(outcome)
        };
        rt::on_deep_stack(512, run)
    }

    #[inline]
    fn main(program: &mut Program) -> Outcome<()> {
        let object = Rc::new(Journal {});
        program.registered_journal = Some(object.clone());
        let other_object = Rc::new(FrostAlarm {});
        program.registered_frost_alarm = Some(other_object.clone());
        let greenhouse = Rc::new(Greenhouse {
            temperature: Cell::new(0),
            humidity: Cell::new(0),
        });
        Greenhouse::measure(program, &greenhouse, 12, 60)?;
        Greenhouse::measure(program, &greenhouse, 1, 85)?;
        writeln!(program.io, "{}", rt::show(Some(rt::upcast(greenhouse))))?;
        Ok(())
    }

    // Runs the handlers of the event type `Temperature` at greenhouse.ptol:3:13.
    fn announce_temperature(
        program: &Program,
        sensor: &Text,
        value: i64,
        body: Thunk<()>,
    ) -> Outcome<()> {
        let registered_frost_alarm = &program.registered_frost_alarm;
        let registered_journal = &program.registered_journal;
        let next: Thunk<()> = &|program| {
            program.stack.check("observers.ptol:7:3")?;
            // observers.ptol:7:3: around advice
            Journal::note(
                program,
                registered_journal.as_ref().unwrap(),
                body,
                sensor,
                value,
            )?;
            Ok(())
        };
        // observers.ptol:15:3: around advice
        FrostAlarm::check(program, registered_frost_alarm.as_ref().unwrap(), next, value)?;
        Ok(())
    }

    // Runs the handlers of the event type `Humidity` at greenhouse.ptol:4:13.
    fn announce_humidity(
        program: &Program,
        sensor: &Text,
        value: i64,
        body: Thunk<()>,
    ) -> Outcome<()> {
        let registered_journal = &program.registered_journal;
        // observers.ptol:7:3: around advice
        Journal::note(program, registered_journal.as_ref().unwrap(), body, sensor, value)?;
        Ok(())
    }

    struct Greenhouse {
        temperature: Cell<i64>,
        humidity: Cell<i64>,
    }

    impl rt::Instance for Greenhouse {
        fn describe(&self) -> rt::Description {
            (
                "Greenhouse",
                vec![
                    rt::Shown::Int(self.temperature.get()),
                    rt::Shown::Int(self.humidity.get()),
                ],
            )
        }
    }

    impl Greenhouse {
        fn measure(
            program: &Program,
            this: &Rc<Greenhouse>,
            degrees: i64,
            percent: i64,
        ) -> Outcome<()> {
            let mut sensor = Text::Literal("thermometer");
            let mut value = degrees;
            // greenhouse.ptol:12:5: advised event `Temperature`
            announce_temperature(
                program,
                &sensor,
                value,
                &|_| {
                    this.temperature.set(degrees);
                    Ok(())
                },
            )?;
            sensor = Text::Literal("hygrometer");
            value = percent;
            // greenhouse.ptol:16:5: advised event `Humidity`
            announce_humidity(
                program,
                &sensor,
                value,
                &|_| {
                    this.humidity.set(percent);
                    Ok(())
                },
            )?;
            Ok(())
        }
    }

    struct Journal {}

    impl rt::Instance for Journal {
        fn describe(&self) -> rt::Description {
            ("Journal", vec![])
        }
    }

    impl Journal {
        fn note(
            program: &Program,
            _this: &Rc<Journal>,
            next: Thunk<()>,
            sensor: &Text,
            value: i64,
        ) -> Outcome<()> {
            next(program)?;
            writeln!(program.io, "{} reads {}", sensor, value)?;
            Ok(())
        }
    }

    struct FrostAlarm {}

    impl rt::Instance for FrostAlarm {
        fn describe(&self) -> rt::Description {
            ("FrostAlarm", vec![])
        }
    }

    impl FrostAlarm {
        fn check(
            program: &Program,
            _this: &Rc<FrostAlarm>,
            next: Thunk<()>,
            value: i64,
        ) -> Outcome<()> {
            next(program)?;
            if value < 3 {
                writeln!(program.io, "  frost!")?;
            }
            Ok(())
        }
    }
}

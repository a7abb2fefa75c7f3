// Woven by weave 0.1.0 from report.cfj, views.cfj. Do not edit.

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
    use ::std::rc::Rc;
    use ::weave_runtime::{self as rt, Outcome, Text};

    const _: () = assert!(
        rt::INTERFACE == 1,
        "this was woven by weave 0.1.0, for another weave-runtime: weave it again, or use that version",
    );
    #[allow(dead_code, unused_imports, clippy::assertions_on_constants)]
    const _: () = {
        const REVISION: u32 = 1;
        {
            use rt::*;
            assert!(
                REVISION >= 3,
                "this needs revision 3 of weave-runtime: update that crate",
            )
        }
    };

    struct Program<'io> {
        io: Box<rt::Io<'io>>,
        stack: rt::Stack,
    }

    impl<'io> Program<'io> {
        fn new(io: rt::Io<'io>, stack: rt::Stack) -> Self {
            Program { io: Box::new(io), stack }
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
    fn main(program: &Program) -> Outcome<()> {
        let rows = Rc::new(Row {
            item: Text::Literal("tea"),
            price: 300,
            cost: 120,
            next: Some(
                Rc::new(Row {
                    item: Text::Literal("cake"),
                    price: 450,
                    cost: 430,
                    next: None,
                }),
            ),
        });
        Row::show(program, &rows)?;
        Row::show_under_margins(program, &rows)?;
        Row::show_under_margins_alerts(program, &rows)?;
        Ok(())
    }

    struct Row {
        item: Text,
        price: i64,
        cost: i64,
        next: Option<Rc<Row>>,
    }

    impl Drop for Row {
        fn drop(&mut self) {
            rt::drop_deep(self.next.take());
        }
    }

    impl rt::Instance for Row {}

    impl Row {
        #[inline]
        fn line(this: &Rc<Row>) -> Text {
            Text::from(format!("{} {}", this.item, this.price))
        }

        fn show(program: &Program, this: &Rc<Row>) -> Outcome<()> {
            program.stack.check("report.cfj:5:8")?;
            writeln!(program.io, "{}", Row::line(this))?;
            if this.next.is_some() {
                Row::show(program, rt::non_null(this.next.as_ref(), "report.cfj:7:28")?)?;
            }
            Ok(())
        }

        // `show`, running under Margins; declared at report.cfj:5:8.
        fn show_under_margins(program: &Program, this: &Rc<Row>) -> Outcome<()> {
            program.stack.check("report.cfj:5:8")?;
            // report.cfj:6:13: advised call of `line`
            writeln!(program.io, "{}", Row::line_in_margins_under_margins(this)?)?;
            if this.next.is_some() {
                Row::show_under_margins(
                    program,
                    rt::non_null(this.next.as_ref(), "report.cfj:7:28")?,
                )?;
            }
            Ok(())
        }

        // `show`, running under Margins then Alerts; declared at report.cfj:5:8.
        fn show_under_margins_alerts(program: &Program, this: &Rc<Row>) -> Outcome<()> {
            program.stack.check("report.cfj:5:8")?;
            // report.cfj:6:13: advised call of `line`
            writeln!(program.io, "{}", Row::line_in_alerts_under_margins(this)?)?;
            if this.next.is_some() {
                Row::show_under_margins_alerts(
                    program,
                    rt::non_null(this.next.as_ref(), "report.cfj:7:28")?,
                )?;
            }
            Ok(())
        }

        // The partial method of `Margins`; declared at views.cfj:4:9.
        #[inline]
        fn margin_in_margins(this: &Rc<Row>) -> Outcome<i64> {
            rt::div(
                rt::mul(
                    rt::sub(this.price, this.cost, "views.cfj:4:27")?,
                    100,
                    "views.cfj:4:35",
                )?,
                this.price,
                "views.cfj:4:41",
            )
        }

        // The partial method of `Margins`, running under Margins, found under Margins; declared at views.cfj:5:12.
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn line_in_margins_under_margins(this: &Rc<Row>) -> Outcome<Text> {
            // views.cfj:5:47: advised call of `margin`
            Ok(
                Text::from(
                    format!("{}, margin {}%", Row::line(this), Row::margin_in_margins(this)?),
                ),
            )
        }

        // The partial method of `Alerts`, running under Margins, found under Margins then Alerts; declared at views.cfj:11:12.
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn line_in_alerts_under_margins(this: &Rc<Row>) -> Outcome<Text> {
            // views.cfj:11:25: advised call of `margin`
            if Row::margin_in_margins(this)? < 10 {
                Ok(
                    Text::from(
                        format!("{}  <- too thin", Row::line_in_margins_under_margins(this)?),
                    ),
                )
            } else {
                Row::line_in_margins_under_margins(this)
            }
        }
    }
}

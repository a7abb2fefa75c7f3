// Woven by weave 0.1.0 from 1-power.tiny, 2-tracer.tiny. Do not edit.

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
    use ::weave_runtime::{self as rt, Outcome, Str};

    const _: () = assert!(
        rt::INTERFACE == 1,
        "this was woven by weave 0.1.0, for another weave-runtime: weave it again, or use that version",
    );

    struct Program<'io> {
        io: Box<rt::Io<'io>>,
        stack: rt::Stack,
        margin: Str,
        has_around_power: bool,
    }

    impl<'io> Program<'io> {
        fn new(io: rt::Io<'io>, stack: rt::Stack) -> Self {
            Program {
                io: Box::new(io),
                stack,
                margin: Str::new(""),
                has_around_power: false,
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
        demonstrate(program)?;
        program.margin = Str::new("");
        program.has_around_power = true;
        demonstrate(program)
    }

    fn power(program: &mut Program, tuple: (i64, i64)) -> Outcome<i64> {
        program.stack.check("1-power.tiny:1:5")?;
        let base = tuple.0;
        let exponent = tuple.1;
        if exponent == 0 {
            Ok(1)
        } else if rt::floor_rem(exponent, 2, "1-power.tiny:3:20")? == 1 {
            // 1-power.tiny:3:42: advised call of `power`
            rt::mul(
                base,
                power_as_advised(
                    program,
                    (base, rt::sub(exponent, 1, "1-power.tiny:3:64")?),
                )?,
                "1-power.tiny:3:40",
            )
        } else {
            // 1-power.tiny:4:8: advised call of `power`
            power_as_advised(
                program,
                (
                    rt::mul(base, base, "1-power.tiny:4:20")?,
                    rt::floor_div(exponent, 2, "1-power.tiny:4:37")?,
                ),
            )
        }
    }

    // Calls the newest advice so far on `power`, declared at 1-power.tiny:1:5.
    fn power_as_advised(program: &mut Program, argument: (i64, i64)) -> Outcome<i64> {
        if program.has_around_power {
            around_power(program, argument)
        } else {
            power(program, argument)
        }
    }

    fn demonstrate(program: &mut Program) -> Outcome<()> {
        // 1-power.tiny:6:43: advised call of `power`
        let text = Str::from_int(power_as_advised(program, (3, 5))?);
        program.io.print(&[&text, b"\n"])?;
        Ok(())
    }

    // Advice on `power`, declared at 2-tracer.tiny:4:1.
    fn around_power(program: &mut Program, tuple: (i64, i64)) -> Outcome<i64> {
        let base = tuple.0;
        let exponent = tuple.1;
        let outer = program.margin.clone();
        program
            .io
            .print(
                &[
                    &outer,
                    b"power (",
                    &Str::from_int(base),
                    b", ",
                    &Str::from_int(exponent),
                    b")\n",
                ],
            )?;
        program.margin = Str::concat(&[&outer, b"| "]);
        let result = power(program, (base, exponent))?;
        program.margin = outer.clone();
        program.io.print(&[&outer, b"= ", &Str::from_int(result), b"\n"])?;
        Ok(result)
    }
}

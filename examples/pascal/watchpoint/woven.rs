// Woven by weave 0.1.0 from collatz.apas, watchpoint.apas. Do not edit.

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

#[allow(unused_imports)]
pub use self::weave_program::host::Program;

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
    use ::weave_runtime::{self as rt, Outcome, Text};

    const _: () = assert!(
        rt::INTERFACE == 1,
        "this was woven by weave 0.1.0, for another weave-runtime: weave it again, or use that version",
    );

    struct Program<'io> {
        io: Box<rt::Io<'io>>,
        stack: rt::Stack,
        highest: i64,
        n: i64,
        steps: i64,
    }

    impl<'io> Program<'io> {
        fn new(io: rt::Io<'io>, stack: rt::Stack) -> Self {
            Program {
                io: Box::new(io),
                stack,
                highest: 0,
                n: 0,
                steps: 0,
            }
        }
    }

    pub(super) fn start(io: rt::Io) -> Outcome<()> {
        let run = |stack| {
            let program = &mut Program::new(io, stack);
            let outcome = main(program);
            program.io.finish(outcome)
        };
        rt::on_deep_stack(8, run)
    }

    #[inline]
    fn main(program: &mut Program) -> Outcome<()> {
        let value = program.io.read_int("collatz.apas:2:1")?;
        // collatz.apas:2:6: advised assignment to `n`
        set_n(program, value)?;
        while program.n != 1 {
            if rt::floor_rem(program.n, 2, "collatz.apas:5:8")? == 0 {
                // collatz.apas:5:23: advised assignment to `n`
                set_n(program, rt::floor_div(program.n, 2, "collatz.apas:5:30")?)?;
            } else {
                // collatz.apas:5:41: advised assignment to `n`
                set_n(
                    program,
                    rt::add(
                        rt::mul(3, program.n, "collatz.apas:5:48")?,
                        1,
                        "collatz.apas:5:52",
                    )?,
                )?;
            }
            program.steps = rt::add(program.steps, 1, "collatz.apas:6:18")?;
        }
        program.io.fresh_line()?;
        writeln!(program.io, "highest = {}", rt::copied(program.highest))?;
        writeln!(program.io, "n = {}", rt::copied(program.n))?;
        writeln!(program.io, "steps = {}", rt::copied(program.steps))?;
        Ok(())
    }

    // Each assignment to `n`, with its advice. The first is at collatz.apas:2:6.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_n(program: &mut Program, value: i64) -> Outcome<()> {
        let old = program.n;
        program.n = value;
        // watchpoint.apas:6:3: after advice
        if new_record_if(program, value) {
            watchpoint_after_new_record(program, value, &Text::Literal("n"), old)?;
        }
        Ok(())
    }

    // The `if(...)` at watchpoint.apas:4:46.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn new_record_if(program: &Program, value: i64) -> bool {
        value > program.highest
    }

    // The advice `Watchpoint.after_new_record` at watchpoint.apas:6:3.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn watchpoint_after_new_record(
        program: &mut Program,
        value: i64,
        name: &Text,
        old: i64,
    ) -> Outcome<()> {
        program.highest = value;
        writeln!(
            program.io,
            "step {}: {} goes from {} to {}",
            rt::copied(program.steps),
            name,
            old,
            value,
        )?;
        Ok(())
    }

    pub(super) mod host {
        /// One instance of the program. It shares no state with any other, and outlives its errors.
        pub struct Program<'io> {
            pub(super) state: super::Program<'io>,
            pub(super) stack_budget: usize,
        }
    }

    impl<'io> host::Program<'io> {
        /// Makes an instance, which runs the program's declarations or its main body.
        pub fn new(
            input: impl ::std::io::Read + Send + 'io,
            output: impl ::std::io::Write + Send + 'io,
        ) -> Result<Self, rt::Error> {
            Self::with_stack_budget(rt::STACK_BUDGET, input, output)
        }

        /// The same, where this and each later call may take `bytes` of the caller's stack, not 1 MiB.
        pub fn with_stack_budget(
            bytes: usize,
            input: impl ::std::io::Read + Send + 'io,
            output: impl ::std::io::Write + Send + 'io,
        ) -> Result<Self, rt::Error> {
            let state = Program::new(
                rt::Io::new(input, output),
                rt::Stack::from_here(bytes),
            );
            let mut instance = Self { state, stack_budget: bytes };
            instance.call_in(main)?;
            Ok(instance)
        }

        /// Lets each later call take `bytes` of the caller's stack. Its thread needs 1 MiB beyond that.
        pub fn set_stack_budget(&mut self, bytes: usize) {
            self.stack_budget = bytes;
        }

        fn call_in<T>(
            &mut self,
            call: impl FnOnce(&mut Program) -> Outcome<T>,
        ) -> Result<T, rt::Error> {
            self.state.stack = rt::Stack::from_here(self.stack_budget);
            let outcome = call(&mut self.state);
            self.state.io.finish(outcome)
        }

        /// Reads the variable `highest`, with its advice.
        pub fn highest(&mut self) -> Result<i64, rt::Error> {
            self.call_in(|program| Ok(program.highest))
        }

        /// Assigns to the variable `highest`, with its advice.
        pub fn set_highest(&mut self, value: i64) -> Result<(), rt::Error> {
            self.call_in(|program| {
                program.highest = value;
                Ok(())
            })
        }

        /// Reads the variable `n`, with its advice.
        pub fn n(&mut self) -> Result<i64, rt::Error> {
            self.call_in(|program| Ok(program.n))
        }

        /// Assigns to the variable `n`, with its advice.
        pub fn set_n(&mut self, value: i64) -> Result<(), rt::Error> {
            self.call_in(|program| set_n(program, value))
        }

        /// Reads the variable `steps`, with its advice.
        pub fn steps(&mut self) -> Result<i64, rt::Error> {
            self.call_in(|program| Ok(program.steps))
        }

        /// Assigns to the variable `steps`, with its advice.
        pub fn set_steps(&mut self, value: i64) -> Result<(), rt::Error> {
            self.call_in(|program| {
                program.steps = value;
                Ok(())
            })
        }
    }

    impl<'io> ::std::fmt::Debug for host::Program<'io> {
        fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
            f.debug_struct("Program").finish_non_exhaustive()
        }
    }
}

// Woven by weave 0.1.0 from pascal.apas. Do not edit.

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
        divisions: i64,
        n: i64,
        total: i64,
    }

    impl<'io> Program<'io> {
        fn new(io: rt::Io<'io>, stack: rt::Stack) -> Self {
            Program {
                io: Box::new(io),
                stack,
                divisions: 0,
                n: 0,
                total: 0,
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
        program.n = program.io.read_int("pascal.apas:3:1")?;
        let value: i64 = rt::mul(program.n, 3, "pascal.apas:4:12")?;
        // pascal.apas:4:20: advised division
        let operand: i64 = program.n;
        // pascal.apas:2:1: before advice
        before_division(program)?;
        let value_2: i64 = rt::sub(
            value,
            rt::floor_div(operand, 2, "pascal.apas:4:20")?,
            "pascal.apas:4:16",
        )?;
        // pascal.apas:4:30: advised division
        let operand_2: i64 = program.n;
        // pascal.apas:2:1: before advice
        before_division(program)?;
        // pascal.apas:4:1: advised assignment to `total`
        set_total(
            program,
            rt::add(
                value_2,
                rt::floor_rem(operand_2, 2, "pascal.apas:4:30")?,
                "pascal.apas:4:26",
            )?,
        )?;
        program.io.fresh_line()?;
        writeln!(program.io, "divisions = {}", rt::copied(program.divisions))?;
        writeln!(program.io, "n = {}", rt::copied(program.n))?;
        writeln!(program.io, "total = {}", rt::copied(program.total))?;
        Ok(())
    }

    // The advice `after_setter` at pascal.apas:1:1.
    fn after_setter(
        program: &Program,
        name: &Text,
        old: i64,
        value: i64,
    ) -> Outcome<()> {
        writeln!(program.io, "{}: {} -> {}", name, old, value)?;
        Ok(())
    }

    // The advice `before_division` at pascal.apas:2:1.
    fn before_division(program: &mut Program) -> Outcome<()> {
        program.divisions = rt::add(program.divisions, 1, "pascal.apas:2:43")?;
        Ok(())
    }

    // Each assignment to `total`, with its advice. The first is at pascal.apas:4:1.
    fn set_total(program: &mut Program, value: i64) -> Outcome<()> {
        let old: i64 = program.total;
        program.total = value;
        // pascal.apas:1:1: after advice
        after_setter(program, &Text::Literal("total"), old, value)?;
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
            instance.call_in(|program| main(program))?;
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

        /// Reads the variable `divisions`, with its advice.
        pub fn divisions(&mut self) -> Result<i64, rt::Error> {
            self.call_in(|program| Ok(program.divisions))
        }

        /// Assigns to the variable `divisions`, with its advice.
        pub fn set_divisions(&mut self, value: i64) -> Result<(), rt::Error> {
            self.call_in(|program| Ok(program.divisions = value))
        }

        /// Reads the variable `n`, with its advice.
        pub fn n(&mut self) -> Result<i64, rt::Error> {
            self.call_in(|program| Ok(program.n))
        }

        /// Assigns to the variable `n`, with its advice.
        pub fn set_n(&mut self, value: i64) -> Result<(), rt::Error> {
            self.call_in(|program| Ok(program.n = value))
        }

        /// Reads the variable `total`, with its advice.
        pub fn total(&mut self) -> Result<i64, rt::Error> {
            self.call_in(|program| Ok(program.total))
        }

        /// Assigns to the variable `total`, with its advice.
        pub fn set_total(&mut self, value: i64) -> Result<(), rt::Error> {
            self.call_in(|program| set_total(program, value))
        }
    }

    impl<'io> ::std::fmt::Debug for host::Program<'io> {
        fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
            f.debug_struct("Program").finish_non_exhaustive()
        }
    }
}

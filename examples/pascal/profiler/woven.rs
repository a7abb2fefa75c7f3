// Woven by weave 0.1.0 from primes.apas, profiler.apas. Do not edit.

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
        candidate: i64,
        count_divisions: i64,
        count_reads: i64,
        count_writes: i64,
        divisor: i64,
    }

    impl<'io> Program<'io> {
        fn new(io: rt::Io<'io>, stack: rt::Stack) -> Self {
            Program {
                io: Box::new(io),
                stack,
                candidate: 0,
                count_divisions: 0,
                count_reads: 0,
                count_writes: 0,
                divisor: 0,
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
        // primes.apas:2:1: advised assignment to `candidate`
        set_candidate(program, 2)?;
        loop {
            // primes.apas:3:7: advised read of `candidate`
            let result_2: i64 = program.candidate;
            // profiler.apas:7:3: after advice
            program.count_reads = rt::add(program.count_reads, 1, "profiler.apas:7:62")?;
            if !(result_2 < 50) {
                break;
            }
            // primes.apas:5:3: advised assignment to `divisor`
            let value: i64 = 2;
            program.divisor = value;
            // profiler.apas:8:3: after advice
            program.count_writes = rt::add(
                program.count_writes,
                1,
                "profiler.apas:8:64",
            )?;
            loop {
                // primes.apas:6:10: advised read of `divisor`
                let result_3: i64 = program.divisor;
                // profiler.apas:7:3: after advice
                program.count_reads = rt::add(
                    program.count_reads,
                    2,
                    "profiler.apas:7:62",
                )?;
                // primes.apas:6:20: advised read of `divisor`
                let result_4: i64 = program.divisor;
                // profiler.apas:7:3: after advice
                let value_4: i64 = rt::mul(result_3, result_4, "primes.apas:6:18")?;
                // primes.apas:6:31: advised read of `candidate`
                let result_5: i64 = program.candidate;
                // profiler.apas:7:3: after advice
                program.count_reads = rt::add(
                    program.count_reads,
                    3,
                    "profiler.apas:7:62",
                )?;
                // primes.apas:6:57: advised division
                // primes.apas:6:47: advised read of `candidate`
                let result_6: i64 = program.candidate;
                // profiler.apas:7:3: after advice
                let operand: i64 = result_6;
                // primes.apas:6:61: advised read of `divisor`
                let result_7: i64 = program.divisor;
                // profiler.apas:7:3: after advice
                let operand_2: i64 = result_7;
                let result: i64 = rt::floor_rem(operand, operand_2, "primes.apas:6:57")?;
                // profiler.apas:9:3: after advice
                program.count_divisions = rt::add(
                    program.count_divisions,
                    1,
                    "profiler.apas:9:56",
                )?;
                if !(value_4 <= result_5 && result != 0) {
                    break;
                }
                // primes.apas:7:5: advised assignment to `divisor`
                // primes.apas:7:16: advised read of `divisor`
                let result_8: i64 = program.divisor;
                // profiler.apas:7:3: after advice
                program.count_reads = rt::add(
                    program.count_reads,
                    1,
                    "profiler.apas:7:62",
                )?;
                let value_2: i64 = rt::add(result_8, 1, "primes.apas:7:24")?;
                program.divisor = value_2;
                // profiler.apas:8:3: after advice
                program.count_writes = rt::add(
                    program.count_writes,
                    1,
                    "profiler.apas:8:64",
                )?;
            }
            // primes.apas:8:6: advised read of `divisor`
            let result_9: i64 = program.divisor;
            // profiler.apas:7:3: after advice
            program.count_reads = rt::add(program.count_reads, 2, "profiler.apas:7:62")?;
            // primes.apas:8:16: advised read of `divisor`
            let result_10: i64 = program.divisor;
            // profiler.apas:7:3: after advice
            let value_5: i64 = rt::mul(result_9, result_10, "primes.apas:8:14")?;
            // primes.apas:8:26: advised read of `candidate`
            let result_11: i64 = program.candidate;
            // profiler.apas:7:3: after advice
            program.count_reads = rt::add(program.count_reads, 1, "profiler.apas:7:62")?;
            if value_5 > result_11 {
                // primes.apas:8:47: advised read of `candidate`
                let result_12: i64 = program.candidate;
                // profiler.apas:7:3: after advice
                program.count_reads = rt::add(
                    program.count_reads,
                    1,
                    "profiler.apas:7:62",
                )?;
                write!(program.io, "{} ", result_12)?;
            }
            // primes.apas:9:3: advised assignment to `candidate`
            // primes.apas:9:16: advised read of `candidate`
            let result_13: i64 = program.candidate;
            // profiler.apas:7:3: after advice
            program.count_reads = rt::add(program.count_reads, 1, "profiler.apas:7:62")?;
            let value_3: i64 = rt::add(result_13, 1, "primes.apas:9:26")?;
            program.candidate = value_3;
            // profiler.apas:8:3: after advice
            program.count_writes = rt::add(
                program.count_writes,
                1,
                "profiler.apas:8:64",
            )?;
        }
        writeln!(program.io)?;
        program.io.fresh_line()?;
        writeln!(program.io, "candidate = {}", rt::copied(program.candidate))?;
        writeln!(
            program.io,
            "count_divisions = {}",
            rt::copied(program.count_divisions),
        )?;
        writeln!(program.io, "count_reads = {}", rt::copied(program.count_reads))?;
        writeln!(program.io, "count_writes = {}", rt::copied(program.count_writes))?;
        writeln!(program.io, "divisor = {}", rt::copied(program.divisor))?;
        Ok(())
    }

    // Each assignment to `candidate`, with its advice. The first is at primes.apas:2:1.
    fn set_candidate(program: &mut Program, value: i64) -> Outcome<()> {
        program.candidate = value;
        // profiler.apas:8:3: after advice
        profiler_after_setter(program)?;
        Ok(())
    }

    // Each read of `candidate`, with its advice. The first is at primes.apas:3:7.
    fn get_candidate(program: &mut Program) -> Outcome<i64> {
        let result: i64 = program.candidate;
        // profiler.apas:7:3: after advice
        profiler_after_getter(program)?;
        Ok(result)
    }

    // Each assignment to `divisor`, with its advice. The first is at primes.apas:5:3.
    fn set_divisor(program: &mut Program, value: i64) -> Outcome<()> {
        program.divisor = value;
        // profiler.apas:8:3: after advice
        profiler_after_setter(program)?;
        Ok(())
    }

    // Each read of `divisor`, with its advice. The first is at primes.apas:6:10.
    fn get_divisor(program: &mut Program) -> Outcome<i64> {
        let result: i64 = program.divisor;
        // profiler.apas:7:3: after advice
        profiler_after_getter(program)?;
        Ok(result)
    }

    // The advice `Profiler.after_getter` at profiler.apas:7:3.
    fn profiler_after_getter(program: &mut Program) -> Outcome<()> {
        program.count_reads = rt::add(program.count_reads, 1, "profiler.apas:7:62")?;
        Ok(())
    }

    // The advice `Profiler.after_setter` at profiler.apas:8:3.
    fn profiler_after_setter(program: &mut Program) -> Outcome<()> {
        program.count_writes = rt::add(program.count_writes, 1, "profiler.apas:8:64")?;
        Ok(())
    }

    // The advice `Profiler.after_division` at profiler.apas:9:3.
    fn profiler_after_division(program: &mut Program) -> Outcome<()> {
        program.count_divisions = rt::add(
            program.count_divisions,
            1,
            "profiler.apas:9:56",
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

        /// Reads the variable `candidate`, with its advice.
        pub fn candidate(&mut self) -> Result<i64, rt::Error> {
            self.call_in(|program| get_candidate(program))
        }

        /// Assigns to the variable `candidate`, with its advice.
        pub fn set_candidate(&mut self, value: i64) -> Result<(), rt::Error> {
            self.call_in(|program| set_candidate(program, value))
        }

        /// Reads the variable `count_divisions`, with its advice.
        pub fn count_divisions(&mut self) -> Result<i64, rt::Error> {
            self.call_in(|program| Ok(program.count_divisions))
        }

        /// Assigns to the variable `count_divisions`, with its advice.
        pub fn set_count_divisions(&mut self, value: i64) -> Result<(), rt::Error> {
            self.call_in(|program| Ok(program.count_divisions = value))
        }

        /// Reads the variable `count_reads`, with its advice.
        pub fn count_reads(&mut self) -> Result<i64, rt::Error> {
            self.call_in(|program| Ok(program.count_reads))
        }

        /// Assigns to the variable `count_reads`, with its advice.
        pub fn set_count_reads(&mut self, value: i64) -> Result<(), rt::Error> {
            self.call_in(|program| Ok(program.count_reads = value))
        }

        /// Reads the variable `count_writes`, with its advice.
        pub fn count_writes(&mut self) -> Result<i64, rt::Error> {
            self.call_in(|program| Ok(program.count_writes))
        }

        /// Assigns to the variable `count_writes`, with its advice.
        pub fn set_count_writes(&mut self, value: i64) -> Result<(), rt::Error> {
            self.call_in(|program| Ok(program.count_writes = value))
        }

        /// Reads the variable `divisor`, with its advice.
        pub fn divisor(&mut self) -> Result<i64, rt::Error> {
            self.call_in(|program| get_divisor(program))
        }

        /// Assigns to the variable `divisor`, with its advice.
        pub fn set_divisor(&mut self, value: i64) -> Result<(), rt::Error> {
            self.call_in(|program| set_divisor(program, value))
        }
    }

    impl<'io> ::std::fmt::Debug for host::Program<'io> {
        fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
            f.debug_struct("Program").finish_non_exhaustive()
        }
    }
}

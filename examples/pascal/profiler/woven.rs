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
#[allow(dead_code, nonstandard_style, clippy::all)]
#[allow(
    unused_assignments,
    unused_comparisons,
    unused_imports,
    unused_mut,
    unused_variables
)]
mod weave_program {
    use ::weave_runtime::{self as rt, Outcome};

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
        // primes.apas:3:7: advised read of `candidate`
        while get_candidate(program)? < 50 {
            // primes.apas:5:3: advised assignment to `divisor`
            set_divisor(program, 2)?;
            loop {
                // primes.apas:6:10: advised read of `divisor`
                // primes.apas:6:20: advised read of `divisor`
                // primes.apas:6:31: advised read of `candidate`
                let condition = rt::mul(
                    get_divisor(program)?,
                    get_divisor(program)?,
                    "primes.apas:6:18",
                )? <= get_candidate(program)?;
                // primes.apas:6:57: advised division
                // primes.apas:6:47: advised read of `candidate`
                // primes.apas:6:61: advised read of `divisor`
                let result = rt::floor_rem(
                    get_candidate(program)?,
                    get_divisor(program)?,
                    "primes.apas:6:57",
                )?;
                // profiler.apas:9:3: after advice
                profiler_after_division(program)?;
                if !(condition && result != 0) {
                    break;
                }
                // primes.apas:7:16: advised read of `divisor`
                let value = rt::add(get_divisor(program)?, 1, "primes.apas:7:24")?;
                // primes.apas:7:5: advised assignment to `divisor`
                set_divisor(program, value)?;
            }
            // primes.apas:8:6: advised read of `divisor`
            // primes.apas:8:16: advised read of `divisor`
            // primes.apas:8:26: advised read of `candidate`
            if rt::mul(get_divisor(program)?, get_divisor(program)?, "primes.apas:8:14")?
                > get_candidate(program)?
            {
                // primes.apas:8:47: advised read of `candidate`
                let number = get_candidate(program)?;
                write!(program.io, "{} ", number)?;
            }
            // primes.apas:9:16: advised read of `candidate`
            let value = rt::add(get_candidate(program)?, 1, "primes.apas:9:26")?;
            // primes.apas:9:3: advised assignment to `candidate`
            set_candidate(program, value)?;
        }
        writeln!(program.io)?;
        program.io.fresh_line()?;
        writeln!(program.io, "candidate = {}", rt::copied(program.candidate))?;
        writeln!(program.io, "count_divisions = {}", rt::copied(program.count_divisions))?;
        writeln!(program.io, "count_reads = {}", rt::copied(program.count_reads))?;
        writeln!(program.io, "count_writes = {}", rt::copied(program.count_writes))?;
        writeln!(program.io, "divisor = {}", rt::copied(program.divisor))?;
        Ok(())
    }

    // Each assignment to `candidate`, with its advice. The first is at primes.apas:2:1.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_candidate(program: &mut Program, value: i64) -> Outcome<()> {
        program.candidate = value;
        // profiler.apas:8:3: after advice
        profiler_after_setter(program)?;
        Ok(())
    }

    // Each read of `candidate`, with its advice. The first is at primes.apas:3:7.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get_candidate(program: &mut Program) -> Outcome<i64> {
        let result = program.candidate;
        // profiler.apas:7:3: after advice
        profiler_after_getter(program)?;
        Ok(result)
    }

    // Each assignment to `divisor`, with its advice. The first is at primes.apas:5:3.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_divisor(program: &mut Program, value: i64) -> Outcome<()> {
        program.divisor = value;
        // profiler.apas:8:3: after advice
        profiler_after_setter(program)?;
        Ok(())
    }

    // Each read of `divisor`, with its advice. The first is at primes.apas:6:10.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn get_divisor(program: &mut Program) -> Outcome<i64> {
        let result = program.divisor;
        // profiler.apas:7:3: after advice
        profiler_after_getter(program)?;
        Ok(result)
    }

    // The advice `Profiler.after_getter` at profiler.apas:7:3.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn profiler_after_getter(program: &mut Program) -> Outcome<()> {
        program.count_reads = rt::add(program.count_reads, 1, "profiler.apas:7:62")?;
        Ok(())
    }

    // The advice `Profiler.after_setter` at profiler.apas:8:3.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn profiler_after_setter(program: &mut Program) -> Outcome<()> {
        program.count_writes = rt::add(program.count_writes, 1, "profiler.apas:8:64")?;
        Ok(())
    }

    // The advice `Profiler.after_division` at profiler.apas:9:3.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn profiler_after_division(program: &mut Program) -> Outcome<()> {
        program.count_divisions = rt::add(program.count_divisions, 1, "profiler.apas:9:56")?;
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

        /// Reads the variable `candidate`, with its advice.
        pub fn candidate(&mut self) -> Result<i64, rt::Error> {
            self.call_in(get_candidate)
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
            self.call_in(|program| {
                program.count_divisions = value;
                Ok(())
            })
        }

        /// Reads the variable `count_reads`, with its advice.
        pub fn count_reads(&mut self) -> Result<i64, rt::Error> {
            self.call_in(|program| Ok(program.count_reads))
        }

        /// Assigns to the variable `count_reads`, with its advice.
        pub fn set_count_reads(&mut self, value: i64) -> Result<(), rt::Error> {
            self.call_in(|program| {
                program.count_reads = value;
                Ok(())
            })
        }

        /// Reads the variable `count_writes`, with its advice.
        pub fn count_writes(&mut self) -> Result<i64, rt::Error> {
            self.call_in(|program| Ok(program.count_writes))
        }

        /// Assigns to the variable `count_writes`, with its advice.
        pub fn set_count_writes(&mut self, value: i64) -> Result<(), rt::Error> {
            self.call_in(|program| {
                program.count_writes = value;
                Ok(())
            })
        }

        /// Reads the variable `divisor`, with its advice.
        pub fn divisor(&mut self) -> Result<i64, rt::Error> {
            self.call_in(get_divisor)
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

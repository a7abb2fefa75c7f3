// Woven by weave 0.1.0 from bank.apas, undo.apas. Do not edit.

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
        amount: i64,
        checking: i64,
        committed: i64,
        fees: i64,
        log_checking: i64,
        log_fees: i64,
        log_savings: i64,
        savings: i64,
        transaction: i64,
    }

    impl<'io> Program<'io> {
        fn new(io: rt::Io<'io>, stack: rt::Stack) -> Self {
            Program {
                io: Box::new(io),
                stack,
                amount: 0,
                checking: 0,
                committed: 0,
                fees: 0,
                log_checking: 0,
                log_fees: 0,
                log_savings: 0,
                savings: 0,
                transaction: 0,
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
        // bank.apas:2:1: advised assignment to `savings`
        set_savings(program, 100);
        program.amount = program.io.read_int("bank.apas:3:1")?;
        while program.amount != 0 {
            program.transaction = rt::add(program.transaction, 1, "bank.apas:6:30")?;
            // bank.apas:7:3: advised assignment to `savings`
            set_savings(
                program,
                rt::sub(
                    rt::sub(program.savings, program.amount, "bank.apas:7:22")?,
                    1,
                    "bank.apas:7:31",
                )?,
            );
            // bank.apas:8:3: advised assignment to `checking`
            set_checking(
                program,
                rt::add(program.checking, program.amount, "bank.apas:8:24")?,
            );
            // bank.apas:9:3: advised assignment to `fees`
            set_fees(program, rt::add(program.fees, 1, "bank.apas:9:16")?);
            // bank.apas:10:3: advised assignment to `committed`
            set_committed(program, program.transaction)?;
            program.amount = program.io.read_int("bank.apas:11:3")?;
        }
        program.io.fresh_line()?;
        writeln!(program.io, "amount = {}", rt::copied(program.amount))?;
        writeln!(program.io, "checking = {}", rt::copied(program.checking))?;
        writeln!(program.io, "committed = {}", rt::copied(program.committed))?;
        writeln!(program.io, "fees = {}", rt::copied(program.fees))?;
        writeln!(program.io, "log_checking = {}", rt::copied(program.log_checking))?;
        writeln!(program.io, "log_fees = {}", rt::copied(program.log_fees))?;
        writeln!(program.io, "log_savings = {}", rt::copied(program.log_savings))?;
        writeln!(program.io, "savings = {}", rt::copied(program.savings))?;
        writeln!(program.io, "transaction = {}", rt::copied(program.transaction))?;
        Ok(())
    }

    // Each assignment to `committed`, with its advice. The first is at bank.apas:10:3.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_committed(program: &mut Program, value: i64) -> Outcome<()> {
        // undo.apas:8:3: before advice
        if undo_before_setter_4_if(program) {
            undo_before_setter_4(program, value)?;
        }
        program.committed = value;
        Ok(())
    }

    // The advice `Undo.before_setter` at undo.apas:4:3.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn undo_before_setter(program: &mut Program, old: i64) {
        program.log_savings = old;
    }

    // The advice `Undo.before_setter_2` at undo.apas:5:3.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn undo_before_setter_2(program: &mut Program, old: i64) {
        program.log_checking = old;
    }

    // The advice `Undo.before_setter_3` at undo.apas:6:3.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn undo_before_setter_3(program: &mut Program, old: i64) {
        program.log_fees = old;
    }

    // The advice `Undo.before_setter_4` at undo.apas:8:3.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn undo_before_setter_4(program: &mut Program, value: i64) -> Outcome<()> {
        writeln!(program.io, "transaction {} is rolled back", value)?;
        // undo.apas:11:5: advised assignment to `savings`
        set_savings(program, program.log_savings);
        // undo.apas:12:5: advised assignment to `checking`
        set_checking(program, program.log_checking);
        // undo.apas:13:5: advised assignment to `fees`
        set_fees(program, program.log_fees);
        Ok(())
    }

    // The `if(...)` at undo.apas:8:39.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn undo_before_setter_4_if(program: &Program) -> bool {
        program.savings < 0 || program.checking < 0
    }

    // Each assignment to `savings`, with its advice. The first is at undo.apas:11:5.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_savings(program: &mut Program, value: i64) {
        let old = program.savings;
        // undo.apas:4:3: before advice
        undo_before_setter(program, old);
        program.savings = value;
    }

    // Each assignment to `checking`, with its advice. The first is at undo.apas:12:5.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_checking(program: &mut Program, value: i64) {
        let old = program.checking;
        // undo.apas:5:3: before advice
        undo_before_setter_2(program, old);
        program.checking = value;
    }

    // Each assignment to `fees`, with its advice. The first is at undo.apas:13:5.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn set_fees(program: &mut Program, value: i64) {
        let old = program.fees;
        // undo.apas:6:3: before advice
        undo_before_setter_3(program, old);
        program.fees = value;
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

        /// Reads the variable `amount`, with its advice.
        pub fn amount(&mut self) -> Result<i64, rt::Error> {
            self.call_in(|program| Ok(program.amount))
        }

        /// Assigns to the variable `amount`, with its advice.
        pub fn set_amount(&mut self, value: i64) -> Result<(), rt::Error> {
            self.call_in(|program| {
                program.amount = value;
                Ok(())
            })
        }

        /// Reads the variable `checking`, with its advice.
        pub fn checking(&mut self) -> Result<i64, rt::Error> {
            self.call_in(|program| Ok(program.checking))
        }

        /// Assigns to the variable `checking`, with its advice.
        pub fn set_checking(&mut self, value: i64) -> Result<(), rt::Error> {
            self.call_in(|program| {
                set_checking(program, value);
                Ok(())
            })
        }

        /// Reads the variable `committed`, with its advice.
        pub fn committed(&mut self) -> Result<i64, rt::Error> {
            self.call_in(|program| Ok(program.committed))
        }

        /// Assigns to the variable `committed`, with its advice.
        pub fn set_committed(&mut self, value: i64) -> Result<(), rt::Error> {
            self.call_in(|program| set_committed(program, value))
        }

        /// Reads the variable `fees`, with its advice.
        pub fn fees(&mut self) -> Result<i64, rt::Error> {
            self.call_in(|program| Ok(program.fees))
        }

        /// Assigns to the variable `fees`, with its advice.
        pub fn set_fees(&mut self, value: i64) -> Result<(), rt::Error> {
            self.call_in(|program| {
                set_fees(program, value);
                Ok(())
            })
        }

        /// Reads the variable `log_checking`, with its advice.
        pub fn log_checking(&mut self) -> Result<i64, rt::Error> {
            self.call_in(|program| Ok(program.log_checking))
        }

        /// Assigns to the variable `log_checking`, with its advice.
        pub fn set_log_checking(&mut self, value: i64) -> Result<(), rt::Error> {
            self.call_in(|program| {
                program.log_checking = value;
                Ok(())
            })
        }

        /// Reads the variable `log_fees`, with its advice.
        pub fn log_fees(&mut self) -> Result<i64, rt::Error> {
            self.call_in(|program| Ok(program.log_fees))
        }

        /// Assigns to the variable `log_fees`, with its advice.
        pub fn set_log_fees(&mut self, value: i64) -> Result<(), rt::Error> {
            self.call_in(|program| {
                program.log_fees = value;
                Ok(())
            })
        }

        /// Reads the variable `log_savings`, with its advice.
        pub fn log_savings(&mut self) -> Result<i64, rt::Error> {
            self.call_in(|program| Ok(program.log_savings))
        }

        /// Assigns to the variable `log_savings`, with its advice.
        pub fn set_log_savings(&mut self, value: i64) -> Result<(), rt::Error> {
            self.call_in(|program| {
                program.log_savings = value;
                Ok(())
            })
        }

        /// Reads the variable `savings`, with its advice.
        pub fn savings(&mut self) -> Result<i64, rt::Error> {
            self.call_in(|program| Ok(program.savings))
        }

        /// Assigns to the variable `savings`, with its advice.
        pub fn set_savings(&mut self, value: i64) -> Result<(), rt::Error> {
            self.call_in(|program| {
                set_savings(program, value);
                Ok(())
            })
        }

        /// Reads the variable `transaction`, with its advice.
        pub fn transaction(&mut self) -> Result<i64, rt::Error> {
            self.call_in(|program| Ok(program.transaction))
        }

        /// Assigns to the variable `transaction`, with its advice.
        pub fn set_transaction(&mut self, value: i64) -> Result<(), rt::Error> {
            self.call_in(|program| {
                program.transaction = value;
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

// Woven by weave 0.1.0 from bank.apas, undo.apas. Do not edit.

/// Runs the whole program, on a stack of its own.
///
/// # Errors
/// The program's failure, or that of `input` or `output`. What it wrote is kept.
pub fn run(
    input: impl ::std::io::Read + ::std::marker::Send,
    output: impl ::std::io::Write + ::std::marker::Send,
) -> ::std::result::Result<(), ::weave_runtime::Error> {
    weave_program::start(::weave_runtime::Io::new(input, output))
}

// The source's names and habits are kept as they are.
#[allow(dead_code, non_camel_case_types, non_snake_case, clippy::all)]
#[allow(unused_assignments, unused_comparisons, unused_imports)]
#[allow(unused_mut, unused_variables)]
mod weave_program {
    use ::weave_runtime::{self as rt, Outcome, Text};

    struct Program<'io> {
        io: rt::Io<'io>,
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

    pub(super) fn start(io: rt::Io) -> Outcome<()> {
        let run = |stack| {
            let mut program = Program {
                io,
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
            };
            let outcome = main(&mut program);
            program.io.finish(outcome)
        };
        rt::on_deep_stack(8, run)
    }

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
        writeln!(program.io, "amount = {}", program.amount)?;
        writeln!(program.io, "checking = {}", program.checking)?;
        writeln!(program.io, "committed = {}", program.committed)?;
        writeln!(program.io, "fees = {}", program.fees)?;
        writeln!(program.io, "log_checking = {}", program.log_checking)?;
        writeln!(program.io, "log_fees = {}", program.log_fees)?;
        writeln!(program.io, "log_savings = {}", program.log_savings)?;
        writeln!(program.io, "savings = {}", program.savings)?;
        writeln!(program.io, "transaction = {}", program.transaction)?;
        Ok(())
    }

    // Each assignment to `committed`, with its advice. The first is at bank.apas:10:3.
    fn set_committed(program: &mut Program, value: i64) -> Outcome<()> {
        // undo.apas:8:3: before advice
        if undo_before_setter_4_if(program) {
            undo_before_setter_4(program, value)?;
        }
        program.committed = value;
        Ok(())
    }

    // The advice `Undo.before_setter` at undo.apas:4:3.
    fn undo_before_setter(program: &mut Program, old: i64) {
        program.log_savings = old;
    }

    // The advice `Undo.before_setter_2` at undo.apas:5:3.
    fn undo_before_setter_2(program: &mut Program, old: i64) {
        program.log_checking = old;
    }

    // The advice `Undo.before_setter_3` at undo.apas:6:3.
    fn undo_before_setter_3(program: &mut Program, old: i64) {
        program.log_fees = old;
    }

    // The advice `Undo.before_setter_4` at undo.apas:8:3.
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
    fn undo_before_setter_4_if(program: &mut Program) -> bool {
        program.savings < 0 || program.checking < 0
    }

    // Each assignment to `savings`, with its advice. The first is at undo.apas:11:5.
    fn set_savings(program: &mut Program, value: i64) {
        let old: i64 = program.savings;
        // undo.apas:4:3: before advice
        undo_before_setter(program, old);
        program.savings = value;
    }

    // Each assignment to `checking`, with its advice. The first is at undo.apas:12:5.
    fn set_checking(program: &mut Program, value: i64) {
        let old: i64 = program.checking;
        // undo.apas:5:3: before advice
        undo_before_setter_2(program, old);
        program.checking = value;
    }

    // Each assignment to `fees`, with its advice. The first is at undo.apas:13:5.
    fn set_fees(program: &mut Program, value: i64) {
        let old: i64 = program.fees;
        // undo.apas:6:3: before advice
        undo_before_setter_3(program, old);
        program.fees = value;
    }
}

// Woven by weave 0.1.0 from account.cfj, transaction.cfj. Do not edit.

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
    use ::weave_runtime::{self as rt, Outcome};

    const _: () = assert!(
        rt::INTERFACE == 1,
        "this was woven by weave 0.1.0, for another weave-runtime: weave it again, or use that version",
    );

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
        rt::on_deep_stack(8, run)
    }

    #[inline]
    fn main(program: &Program) -> Outcome<()> {
        let savings = Rc::new(Account {
            balance: Cell::new(0),
            pending: Cell::new(0),
        });
        let checking = Rc::new(Account {
            balance: Cell::new(0),
            pending: Cell::new(0),
        });
        Account::add(&savings, 100)?;
        writeln!(
            program.io,
            "{}: {} {}",
            Bank::transfer(
                &Rc::new(Bank {}),
                &Some(savings.clone()),
                &Some(checking.clone()),
                70,
            )?,
            rt::show(Some(rt::upcast(savings.clone()))),
            rt::show(Some(rt::upcast(checking.clone()))),
        )?;
        writeln!(
            program.io,
            "{}: {} {}",
            Bank::transfer(
                &Rc::new(Bank {}),
                &Some(savings.clone()),
                &Some(checking.clone()),
                70,
            )?,
            rt::show(Some(rt::upcast(savings.clone()))),
            rt::show(Some(rt::upcast(checking.clone()))),
        )?;
        Ok(())
    }

    struct Account {
        balance: Cell<i64>,
        pending: Cell<i64>,
    }

    impl rt::Instance for Account {
        fn describe(&self) -> rt::Description {
            ("Account", vec![rt::Shown::Int(self.balance.get())])
        }
    }

    impl Account {
        fn add(this: &Rc<Account>, amount: i64) -> Outcome<()> {
            this.balance.set(rt::add(this.balance.get(), amount, "account.cfj:4:44")?);
            Ok(())
        }

        // The partial method of `Transaction`; declared at transaction.cfj:6:10.
        fn add_in_transaction(this: &Rc<Account>, amount: i64) -> Outcome<()> {
            this.pending.set(rt::add(this.pending.get(), amount, "transaction.cfj:6:46")?);
            Ok(())
        }

        // The partial method of `Transaction`; declared at transaction.cfj:7:13.
        fn canCommit_in_transaction(this: &Rc<Account>) -> Outcome<bool> {
            Ok(rt::add(this.balance.get(), this.pending.get(), "transaction.cfj:7:35")? >= 0)
        }

        // The partial method of `Transaction`; declared at transaction.cfj:8:10.
        fn finish_in_transaction(this: &Rc<Account>, commit: bool) -> Outcome<()> {
            if commit {
                this.balance
                    .set(
                        rt::add(this.balance.get(), this.pending.get(), "transaction.cfj:9:37")?,
                    );
            }
            this.pending.set(0);
            Ok(())
        }
    }

    struct Bank {}

    impl rt::Instance for Bank {
        fn describe(&self) -> rt::Description {
            ("Bank", vec![])
        }
    }

    impl Bank {
        fn transfer(
            _this: &Rc<Bank>,
            from: &Option<Rc<Account>>,
            to: &Option<Rc<Account>>,
            amount: i64,
        ) -> Outcome<bool> {
            let number = rt::neg(amount, "transaction.cfj:18:16")?;
            // transaction.cfj:18:12: advised call of `add`
            Account::add_in_transaction(
                rt::non_null(from.as_ref(), "transaction.cfj:18:12")?,
                number,
            )?;
            // transaction.cfj:19:10: advised call of `add`
            Account::add_in_transaction(
                rt::non_null(to.as_ref(), "transaction.cfj:19:10")?,
                amount,
            )?;
            // transaction.cfj:20:29: advised call of `canCommit`
            let commit = Account::canCommit_in_transaction(
                rt::non_null(from.as_ref(), "transaction.cfj:20:29")?,
            )?
                && {
                    // transaction.cfj:20:47: advised call of `canCommit`
                    Account::canCommit_in_transaction(
                        rt::non_null(to.as_ref(), "transaction.cfj:20:47")?,
                    )?
                };
            // transaction.cfj:21:12: advised call of `finish`
            Account::finish_in_transaction(
                rt::non_null(from.as_ref(), "transaction.cfj:21:12")?,
                commit,
            )?;
            // transaction.cfj:22:10: advised call of `finish`
            Account::finish_in_transaction(
                rt::non_null(to.as_ref(), "transaction.cfj:22:10")?,
                commit,
            )?;
            Ok(commit)
        }
    }
}

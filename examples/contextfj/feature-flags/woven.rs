// Woven by weave 0.1.0 from checkout.cfj, flags.cfj. Do not edit.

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
        let rollout = Rc::new(Rollout {});
        let checkout = Rc::new(Checkout {});
        writeln!(
            program.io,
            "{}",
            Rollout::serve(&rollout, 1, &Some(checkout.clone()), 6000)?,
        )?;
        writeln!(
            program.io,
            "{}",
            Rollout::serve(&rollout, 2, &Some(checkout.clone()), 6000)?,
        )?;
        writeln!(
            program.io,
            "{}",
            Rollout::serve_under_loyalty_points(&rollout, 3, &Some(checkout.clone()), 6000)?,
        )?;
        writeln!(
            program.io,
            "{}",
            Rollout::serve_under_loyalty_points(&rollout, 4, &Some(checkout.clone()), 6000)?,
        )?;
        Ok(())
    }

    struct Checkout {}

    impl rt::Instance for Checkout {}

    impl Checkout {
        fn shipping(_this: &Rc<Checkout>, _cents: i64) -> i64 {
            499
        }

        fn total(this: &Rc<Checkout>, cents: i64) -> Outcome<i64> {
            rt::add(cents, Checkout::shipping(this, cents), "checkout.cfj:4:32")
        }

        // `total`, running under FreeShipping; declared at checkout.cfj:4:7.
        fn total_under_free_shipping(this: &Rc<Checkout>, cents: i64) -> Outcome<i64> {
            // checkout.cfj:4:34: advised call of `shipping`
            rt::add(cents, Checkout::shipping_in_free_shipping(this, cents), "checkout.cfj:4:32")
        }

        fn receipt(this: &Rc<Checkout>, cents: i64) -> Outcome<Text> {
            Ok(Text::from(format!("to pay: {}", Checkout::total(this, cents)?)))
        }

        // `receipt`, running under FreeShipping; declared at checkout.cfj:5:10.
        fn receipt_under_free_shipping(this: &Rc<Checkout>, cents: i64) -> Outcome<Text> {
            Ok(
                Text::from(
                    format!("to pay: {}", Checkout::total_under_free_shipping(this, cents)?),
                ),
            )
        }

        // The partial method of `FreeShipping`; declared at flags.cfj:4:9.
        fn shipping_in_free_shipping(this: &Rc<Checkout>, cents: i64) -> i64 {
            if cents >= 5000 { 0 } else { Checkout::shipping(this, cents) }
        }

        // The partial method of `LoyaltyPoints`; declared at flags.cfj:10:12.
        fn receipt_in_loyalty_points(this: &Rc<Checkout>, cents: i64) -> Outcome<Text> {
            Ok(
                Text::from(
                    format!(
                        "{} ({} points)",
                        Checkout::receipt(this, cents)?,
                        rt::div(Checkout::total(this, cents)?, 100, "flags.cfj:10:70")?,
                    ),
                ),
            )
        }

        // The partial method of `LoyaltyPoints`, running under FreeShipping; declared at flags.cfj:10:12.
        fn receipt_in_loyalty_points_under_free_shipping(
            this: &Rc<Checkout>,
            cents: i64,
        ) -> Outcome<Text> {
            Ok(
                Text::from(
                    format!(
                        "{} ({} points)",
                        Checkout::receipt_under_free_shipping(this, cents)?,
                        rt::div(
                            Checkout::total_under_free_shipping(this, cents)?,
                            100,
                            "flags.cfj:10:70",
                        )?,
                    ),
                ),
            )
        }
    }

    struct Rollout {}

    impl rt::Instance for Rollout {}

    impl Rollout {
        fn serve(
            _this: &Rc<Rollout>,
            customer: i64,
            checkout: &Option<Rc<Checkout>>,
            cents: i64,
        ) -> Outcome<Text> {
            if rt::rem(customer, 2, "flags.cfj:16:18")? == 0 {
                Checkout::receipt_under_free_shipping(
                    rt::non_null(checkout.as_ref(), "flags.cfj:16:59")?,
                    cents,
                )
            } else {
                Checkout::receipt(rt::non_null(checkout.as_ref(), "flags.cfj:17:19")?, cents)
            }
        }

        // `serve`, running under LoyaltyPoints; declared at flags.cfj:15:10.
        fn serve_under_loyalty_points(
            _this: &Rc<Rollout>,
            customer: i64,
            checkout: &Option<Rc<Checkout>>,
            cents: i64,
        ) -> Outcome<Text> {
            if rt::rem(customer, 2, "flags.cfj:16:18")? == 0 {
                // flags.cfj:16:59: advised call of `receipt`
                Checkout::receipt_in_loyalty_points_under_free_shipping(
                    rt::non_null(checkout.as_ref(), "flags.cfj:16:59")?,
                    cents,
                )
            } else {
                // flags.cfj:17:19: advised call of `receipt`
                Checkout::receipt_in_loyalty_points(
                    rt::non_null(checkout.as_ref(), "flags.cfj:17:19")?,
                    cents,
                )
            }
        }
    }
}

//! Handles, layers and externs in the two object languages.

use std::convert::Infallible;
use std::io::{empty, sink};
use std::panic::{AssertUnwindSafe, catch_unwind};
use weave_runtime::{ErrorKind, Failure};

mod post {
    weave_macros::contextfj! {
        class Stamp { int cents; }
        class Parcel {
            int grams; Parcel inside;
            int weight() { if (inside == null) grams else grams + inside.weight() }
            int cost() { weight() * 2 }
            int costPer(int people) { cost() / people }
            String label(String to, boolean fragile) { if (fragile) to + "!" else to }
            Parcel wrap(Parcel other) { inside = other; this }
            Stamp stamp() { new Stamp(cost()) }
            boolean covers(Stamp stamp) { stamp.cents >= cost() }
            Object anything() { this }
        }
        class Crate extends Parcel { int weight() { super.weight() + 1000 } }
        layer Abroad {
            class Parcel { int cost() { proceed() + duty() } int duty() { 7 } }
        }
        layer Insured requires Abroad { class Parcel { int cost() { proceed() + 10 * duty() } } }
        layer Express { class Parcel { int cost() { proceed() * 3 } } }
        layer Late { class Parcel { int cost() { proceed() - 1 } } }
        export Parcel, Crate, Abroad, Insured, Express, Late;
    }
}

use post::{Crate, Parcel};

fn post() -> (post::Program<'static>, Parcel) {
    let mut post = post::Program::new(empty(), sink()).unwrap();
    let parcel = Parcel::new(&mut post, 50, None).unwrap();
    (post, parcel)
}

#[test]
fn objects_are_handles() {
    let (mut post, parcel) = post();
    let outer = Crate::new(&mut post, 5, &parcel).unwrap();
    assert_eq!(outer.weight(&mut post).unwrap(), 1055);
    assert_eq!(outer.label(&mut post, "Åre", true).unwrap(), "Åre!");
    assert_eq!((outer.grams(), outer.inside(), parcel.inside()), (5, Some(parcel.clone()), None));

    let outer = Parcel::from(outer);
    assert_eq!(outer.wrap(&mut post, None).unwrap().as_ref(), Some(&outer));
    assert_eq!(outer.weight(&mut post).unwrap(), 1005);
    assert_eq!(outer.anything(&mut post).unwrap(), Some(outer.into()));
}

#[test]
fn an_object_of_a_class_that_is_not_exported_can_be_handed_back() {
    let (mut post, parcel) = post();
    let stamp = parcel.stamp(&mut post).unwrap();
    assert!(parcel.covers(&mut post, &stamp).unwrap());
    assert!(!post.with_express(|post| parcel.covers(post, &stamp)).unwrap());
    assert_eq!(parcel.covers(&mut post, None).unwrap_err().kind(), ErrorKind::NullPointerException);
}

#[test]
fn an_instance_refuses_the_objects_of_another() {
    let ((mut here, ours), (_there, theirs)) = (post(), post());
    assert_eq!(theirs.weight(&mut here).unwrap_err().kind(), ErrorKind::ForeignObject);
    assert_eq!(ours.wrap(&mut here, &theirs).unwrap_err().kind(), ErrorKind::ForeignObject);
}

#[test]
fn layers_are_active_around_a_closure_in_the_order_given() {
    let (mut post, parcel) = post();
    let cost = |post: &mut post::Program<'_>| parcel.cost(post).unwrap();
    assert_eq!(post.with_express(|post| post.with_late(cost)), 299);
    assert_eq!(post.with_late(|post| post.with_express(cost)), 297);
    assert_eq!(post.with_late(|post| post.with_express(|post| post.with_late(cost))), 299);
    assert_eq!(post.with_insured(cost), 177);
    assert_eq!(cost(&mut post), 100);
}

#[test]
fn layers_are_restored_after_an_error_or_a_panic() {
    let (mut post, parcel) = post();
    post.with_express(|post| {
        let error = post.with_abroad(|post| parcel.cost_per(post, 0)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::DivisionByZero);
        assert_eq!(parcel.cost(post).unwrap(), 300);
    });
    catch_unwind(AssertUnwindSafe(|| post.with_abroad(|_| panic!("the host's own")))).unwrap_err();
    assert_eq!(parcel.cost(&mut post).unwrap(), 100);
}

mod bank {
    weave_macros::ptolemy! {
        extern void note(String text, Account account);
        extern Account favourite();
        int evtype Paid { Account to; }
        int evtype Batch {}
        class Account {
            int balance;
            int pay(int cents) { Account to = this; event Paid { balance = balance + 100 / cents } }
            int batch(int cents) { event Batch { pay(cents) } }
            int tip() { favourite().pay(1) }
        }
        class Clerk {
            void start() { register(this); }
            void stop() { unregister(this); }
            int alone(thunk int next, Account to) { note("paid", to); invoke(next) }
            int batched(thunk int next, Account to) { note("batch", to); invoke(next) }
            when Paid && !cflow(Batch) do alone;
            when cflow(Batch) && Paid do batched;
        }
        export Account, Clerk;
        println("open");
        return;
    }
}

#[derive(Default)]
struct Desk {
    notes: Vec<(String, i64)>,
    favourite: Option<bank::Account>,
}

impl bank::Host for Desk {
    type Error = Infallible;

    fn note(&mut self, text: &str, account: Option<&bank::Account>) -> Result<(), Infallible> {
        self.notes.push((text.into(), account.unwrap().balance()));
        Ok(())
    }

    fn favourite(&mut self) -> Result<Option<bank::Account>, Infallible> {
        Ok(self.favourite.clone())
    }
}

#[test]
fn the_host_registers_in_any_order_and_no_event_outlives_an_error() {
    let mut output = Vec::new();
    let mut bank = bank::Program::new(Desk::default(), empty(), &mut output).unwrap();
    let account = bank::Account::new(&mut bank, 0).unwrap();
    let clerk = bank::Clerk::new(&mut bank).unwrap();

    account.pay(&mut bank, 100).unwrap();
    clerk.start(&mut bank).unwrap();
    account.batch(&mut bank, 0).unwrap_err();
    account.pay(&mut bank, 50).unwrap();
    clerk.start(&mut bank).unwrap();
    account.pay(&mut bank, 25).unwrap();
    clerk.stop(&mut bank).unwrap();
    assert_eq!(account.pay(&mut bank, 100).unwrap(), 8);

    let expected = [("batch", 1), ("paid", 1), ("paid", 3), ("paid", 3)];
    assert_eq!(bank.host().notes, expected.map(|(text, balance)| (text.to_owned(), balance)));
    drop(bank);
    assert_eq!(output, b"open\n");
}

#[test]
fn an_extern_gives_only_objects_of_its_own_instance() {
    let [mut here, mut there] =
        [(); 2].map(|()| bank::Program::new(Desk::default(), empty(), sink()).unwrap());
    let account = bank::Account::new(&mut here, 0).unwrap();
    here.host_mut().favourite = Some(account.clone());
    assert_eq!(account.tip(&mut here).unwrap(), 100);

    here.host_mut().favourite = bank::Account::new(&mut there, 0).ok();
    let Failure::Program(error) = account.tip(&mut here).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::ForeignObject);
}

#[test]
fn an_error_at_any_point_of_a_chain_leaves_no_flow_and_no_layer() -> Result<(), weave_runtime::Error>
{
    mod events {
        weave_macros::ptolemy! {
            int evtype Outer { int point; } int evtype Inner {}
            class Work {
                int run(int point) { event Outer { 1 / (point - 1) + probe() } }
                int probe() { event Inner { 0 } }
            }
            class Watch {
                int wrap(thunk int rest, int point) { 1 / point; int inner = invoke(rest); 1 / (point - 2); inner }
                when Outer do wrap;
                int mark(thunk int rest) { 100 }
                when Inner && cflow(Outer) do mark;
            }
            export Work;
            register(new Watch());
        }
    }
    mod layers {
        weave_macros::contextfj! {
            class Work {
                int run(int point) { ensure Watch body(point) }
                int body(int point) { 1 / (point - 1) + probe() }
                int probe() { 0 }
            }
            layer Watch { class Work {
                int body(int point) { 1 / point; int inner = proceed(point); 1 / (point - 2); inner }
                int probe() { 100 }
            } }
            export Work, Watch;
        }
    }
    let (input, output) = (std::io::empty, std::io::sink);
    let first = &mut events::Program::new(input(), output())?;
    let second = &mut layers::Program::new(input(), output())?;
    let announcing = events::Work::new(first)?;
    let layered = layers::Work::new(second)?;
    for point in 0..4 {
        let expected = (point == 3).then_some(100);
        assert_eq!(
            (announcing.run(first, point).ok(), layered.run(second, point).ok()),
            (expected, expected)
        );
        assert_eq!((announcing.probe(first)?, layered.probe(second)?), (0, 0));
    }
    Ok(())
}

mod turnstile {
    weave_macros::ptolemy! {
        int evtype Entered { int people; }
        aspect Tally {
            int total = 100;
            void count(int people) { total += people; }
            after Entered do count;
        }
        int enter(int people) { event Entered { people } }
        export enter, Tally;
    }
}

#[test]
fn functions_and_aspects_can_be_exported() {
    let mut turnstile = turnstile::Program::new(empty(), sink()).unwrap();
    assert_eq!(turnstile.enter(3).unwrap(), 3);
    assert_eq!(turnstile.tally().unwrap().total(), 103);
}

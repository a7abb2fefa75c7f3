//! Judges two claims, and keeps a record of each rule that was consulted.

use std::convert::Infallible;
use std::io::{empty, sink};
use weave_runtime::Failure;

mod rules {
    include!(concat!(env!("OUT_DIR"), "/rules.rs"));
}

struct Trail(Vec<String>);

impl rules::Host for Trail {
    type Error = Infallible;

    fn record(&mut self, rule: &str, passed: bool) -> Result<(), Infallible> {
        self.0.push(format!("{rule} {}", if passed { "passed" } else { "failed" }));
        Ok(())
    }
}

fn judge(claim: &[(String, i64)]) -> Result<(bool, Vec<String>), Failure<Infallible>> {
    let mut trail = Trail(Vec::new());
    let is_approved = rules::Program::new(&mut trail, empty(), sink())?.approve(claim)?;
    Ok((is_approved, trail.0))
}

fn main() -> Result<(), Failure<Infallible>> {
    for (what, cents) in [("train", 8400), ("sundries", 1200)] {
        let (is_approved, trail) = judge(&[(what.into(), cents)])?;
        println!("{what}: {} ({})", if is_approved { "paid" } else { "refused" }, trail.join(", "));
    }
    Ok(())
}

#[test]
fn the_trail_ends_at_the_rule_that_fails() {
    let (is_approved, trail) = judge(&[("train".into(), 8400)]).unwrap();
    assert!(is_approved);
    assert_eq!(trail, ["withinBudget passed", "allItemised passed"]);
    assert_eq!(
        judge(&[("hotel".into(), 90000)]).unwrap(),
        (false, vec!["withinBudget failed".into()])
    );
}

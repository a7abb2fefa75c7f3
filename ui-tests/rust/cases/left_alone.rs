use crate::support::note;
use std::panic::Location;

const fn double(value: usize) -> usize {
    value * 2
}

macro_rules! getter {
    ($name:ident) => {
        fn $name() -> [u8; double(1)] {
            [1, 2]
        }
    };
}

getter!(pair);

#[track_caller]
fn caller(kept: u8) -> u32 {
    Location::caller().line() + u32::from(kept)
}

#[track_caller]
fn caller_or_nothing(value: bool) -> Option<u32> {
    value.then_some(())?;
    Some(Location::caller().line())
}

trait Tracked {
    #[track_caller]
    fn caller(&self) -> u32;
}

impl Tracked for u8 {
    fn caller(&self) -> u32 {
        Location::caller().line()
    }
}

pub fn run() {
    let here = Location::caller().line();
    note((
        pair(),
        caller(0) - here,
        caller_or_nothing(true).map(|line| line - here),
        1.caller() - here,
    ));
}

use crate::support::{Noisy, note};

#[cfg(any())]
fn chosen(value: Missing) -> Missing {
    missing(value)
}

#[cfg(not(any()))]
#[cfg_attr(all(), inline)]
fn chosen(
    #[cfg(any())] gone: Missing,
    #[cfg(all())] _there: Noisy,
    #[allow(unused_variables)] value: u8,
) -> u8 {
    //! An inner comment.
    #![allow(unused_mut)]
    let mut number = 1;
    #[cfg(any())]
    {
        gone
    }
    #[cfg(all())]
    {
        number
    }
}

struct Gauge;

impl Gauge {
    fn level(#[cfg(any())] &self) -> u8 {
        2
    }
}

pub fn run() {
    note((size_of_val(&Gauge), Gauge::level()));
    note(chosen(Noisy("a"), 2));
}

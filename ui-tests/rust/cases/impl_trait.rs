use crate::support::{block_on, note};
use std::fmt::{Debug, Display, Formatter};
use std::future::Future;

fn evens(value: impl IntoIterator<Item = u8>) -> impl Iterator<Item = impl Debug> {
    value.into_iter().filter(|number| number % 2 == 0)
}

fn nested(wanted: bool) -> Result<Option<(u8, Vec<impl Debug>)>, Box<impl Debug>> {
    if wanted { Ok(Some((1, vec!["a"]))) } else { Err(Box::new(0.5)) }
}

fn behind_a_reference(text: &str) -> &(impl Debug + ?Sized) {
    text
}

fn trimmer() -> impl Fn(&str) -> &str {
    |text| text.trim()
}

fn tagger<T: Clone>(tag: T) -> (u8, impl FnMut(&[T], u8) -> (usize, T)) {
    (0, move |others, extra| (others.len() + usize::from(extra.min(1)), tag.clone()))
}

fn writer<'a>(text: &'a str) -> impl Fn(&mut Formatter<'_>) -> std::fmt::Result + 'a {
    move |out| out.write_str(text)
}

fn bound() -> impl for<'a> Fn(&'a str, &str) -> &'a str {
    |first, _| first.trim()
}

fn later() -> impl Future<Output = Box<dyn Display>> {
    async { Box::new(3) as Box<dyn Display> }
}

async fn counter() -> impl Fn(&str) -> usize {
    |text| text.len()
}

trait Measure<T>: Fn(&[T]) -> usize {}

impl<T, F: Fn(&[T]) -> usize> Measure<T> for F {}

fn longer_by<T>(extra: usize) -> impl Copy + Measure<T> {
    move |items| items.len() + extra
}

struct Scale(u8);

impl Scale {
    fn applier(&self) -> impl Fn(Self) -> u8 + '_ {
        move |other| other.0.saturating_mul(self.0)
    }
}

#[no_implicit_prelude]
mod bare {
    pub fn equal_to<T: ::std::cmp::PartialEq>(value: T) -> impl ::std::ops::Fn(&T) -> bool {
        move |other| *other == value
    }
}

pub fn run() {
    note(longer_by(1)(&[2, 3]));
    note(bare::equal_to(1)(&1));
    note(evens(1..6).collect::<Vec<_>>());
    note((nested(true), nested(false), behind_a_reference("b")));
    note((trimmer()(" c "), tagger('d').1(&['e'], 4), bound()(" f", "")));
    note(std::fmt::from_fn(writer("g")));
    note((block_on(later()).to_string(), block_on(counter())("hi"), Scale(2).applier()(Scale(3))));
}

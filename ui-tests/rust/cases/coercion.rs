use crate::support::{block_on, note};
use std::fmt::Debug;

fn boxed(value: u8) -> Box<dyn Debug> {
    match value {
        0 => return Box::new("none"),
        1 => Box::new(1.5),
        _ => Box::new(value),
    }
}

fn borrowed<T: Debug>(value: &T) -> &dyn Debug {
    value
}

fn sliced() -> &'static [u8] {
    &[1, 2, 3]
}

fn pointer() -> fn(u8) -> u8 {
    |number| number.pow(2)
}

async fn awaited(value: bool) -> Result<Box<dyn Debug>, Box<dyn std::error::Error>> {
    if value {
        return Ok(Box::new("x".parse::<u8>()?));
    }
    Ok(Box::new('y'))
}

macro_rules! shown {
    (boxed) => { Box<dyn Debug> };
    (opaque) => { impl Debug };
}

fn by_macro(value: bool) -> (shown!(boxed), shown!(opaque)) {
    if value {
        return (Box::new("early"), 1);
    }
    (Box::new(2.5), 2)
}

async fn awaited_by_macro(value: bool) -> shown!(boxed) {
    if value { Box::new(3) } else { Box::new("late") }
}

pub fn run() {
    note((by_macro(true), by_macro(false), block_on(awaited_by_macro(false))));
    note((boxed(0), boxed(1), boxed(2), borrowed(&'a'), sliced(), pointer()(3)));
    note((block_on(awaited(true)), block_on(awaited(false))));
}

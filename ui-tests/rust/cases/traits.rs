use crate::support::{block_on, note};
use std::fmt::Debug;

trait Shape {
    type Unit: Default + Debug;

    fn sides(&self) -> u8;

    fn describe(&self, value: &str) -> String {
        format!("{value} with {} sides", self.sides())
    }

    fn unit() -> Self::Unit
    where
        Self: Sized,
    {
        Default::default()
    }

    fn corners(&self) -> impl Iterator<Item = u8>
    where
        Self: Sized,
    {
        0..self.sides()
    }

    async fn consume(self) -> u8
    where
        Self: Sized,
    {
        self.sides()
    }

    fn unbox(self: Box<Self>) -> u8 {
        self.sides()
    }
}

impl<const N: usize> Shape for [u8; N] {
    type Unit = char;

    fn sides(&self) -> u8 {
        fn narrow(value: usize) -> u8 {
            value as u8
        }
        narrow(N)
    }
}

pub fn run() {
    let shape: Box<dyn Shape<Unit = char>> = Box::new([0; 3]);
    note((
        shape.describe("one"),
        shape.unbox(),
        <[u8; 1]>::unit(),
        [0; 2].corners().count(),
        block_on([0; 4].consume()),
    ));
}

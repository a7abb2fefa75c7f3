use crate::support::note;

struct Point {
    x: u8,
    y: u8,
}

struct Marker;

fn sum(
    (a, mut b): (u8, u8),
    Point { x, y: ref why }: Point,
    &[first, ..]: &[u8; 2],
    _: u8,
    Marker: Marker,
) -> u8 {
    b += 1;
    a + b + x + why + first
}

fn count_down(
    mut value: u8,
    mut kept: Vec<u8>,
    whole @ (r#type, _): (u8, u8),
    ref mut spare: u8,
) -> usize {
    while value > 0 {
        value -= 1;
        kept.push(value + whole.1 + r#type);
    }
    *spare += 1;
    kept.len() + usize::from(*spare)
}

impl Point {
    fn moved(mut self, value: u8) -> u8 {
        self.x += value;
        self.x + self.y
    }
}

pub fn run() {
    note(sum((1, 2), Point { x: 3, y: 4 }, &[5, 6], 7, Marker));
    note((count_down(3, Vec::new(), (1, 2), 0), Point { x: 1, y: 2 }.moved(3)));
}

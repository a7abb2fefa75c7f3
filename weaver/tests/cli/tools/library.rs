//! The library of the program that the tools watch.

use std::task::Poll;
use std::time::{Duration, Instant};

/// ```
/// shop::leaf(1);
/// ```
pub fn leaf(number: u32) -> u32 {
    number
}

pub fn ping(left: u32, last: &dyn Fn()) {
    if left == 0 { last() } else { pong(left - 1, last) }
}

fn pong(left: u32, last: &dyn Fn()) {
    if left == 0 { last() } else { ping(left - 1, last) }
}

pub fn spin(milliseconds: u64) {
    let start = Instant::now();
    while start.elapsed() < Duration::from_millis(milliseconds) {}
}

pub fn nap(milliseconds: u64) {
    std::thread::sleep(Duration::from_millis(milliseconds))
}

pub async fn pause() {
    let mut polls = [Poll::Pending, Poll::Ready(())].into_iter();
    std::future::poll_fn(|_| polls.next().unwrap()).await
}

#[test]
fn twice() {
    assert_eq!(leaf(leaf(2)), 2)
}

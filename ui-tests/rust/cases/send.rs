use crate::support::{block_on, note, pause};
use std::fmt::Debug;
use std::future::Future;

struct Store(Vec<String>);

impl Store {
    async fn add(&mut self, value: &str, kept: impl Debug) -> usize {
        pause().await;
        self.0.push(format!("{value}{kept:?}"));
        self.find(value).await.map_or(0, str::len)
    }

    async fn find<'a>(&'a self, value: &str) -> Option<&'a str> {
        pause().await;
        self.0.iter().map(String::as_str).find(|item| item.starts_with(value))
    }
}

async fn depth(value: u8) -> u8 {
    if value == 0 { 0 } else { 1 + boxed_depth(value - 1).await }
}

fn boxed_depth(value: u8) -> std::pin::Pin<Box<dyn Future<Output = u8> + Send>> {
    Box::pin(depth(value))
}

fn elsewhere<T: Send + 'static>(task: impl Future<Output = T> + Send + 'static) -> T {
    std::thread::spawn(move || block_on(task)).join().unwrap()
}

pub fn run() {
    note(elsewhere(async { Store(Vec::new()).add(&String::from("a"), 1).await }));
    note(elsewhere(depth(3)));
}

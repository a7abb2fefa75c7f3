use std::io::Error;

#[before(public)]
fn namesake(error: &Error) {}

#[before(execution("find"))]
fn concrete(id: &u64) {}

#[before(execution("Vault::*"))]
fn other_receiver(this: &String) {}

// against
pub struct Error;
pub fn report(error: Error) {}

fn find(Key(id): Key) {}

impl Vault {
    fn new() {}
    fn open(&mut self) {}
}

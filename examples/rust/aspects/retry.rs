//! Gives each write to the journal a second chance.

use std::io;

#[around(execution("Journal::*"))]
fn retry<T>(mut proceed: impl FnMut() -> io::Result<T>) -> io::Result<T> {
    proceed().or_else(|error| {
        println!("retrying after {error}");
        proceed()
    })
}

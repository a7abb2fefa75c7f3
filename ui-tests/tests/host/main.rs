//! Programs inside a Rust crate, which calls them and is called by them.

mod inline;
mod ml;
mod objects;
mod pascal;
mod programs;
mod stack;

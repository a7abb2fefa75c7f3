//! The two ML languages, on one core. `docs/ml.md` describes that core.
//!
//! Each language adds its declarations to the core's parser, checker, interpreter and lowering, in
//! a folder of its own.

pub mod aspectml;
mod check;
mod decision;
mod describe;
mod interpret;
mod lexer;
mod library;
mod lower;
mod parser;
mod syntax;
pub mod tinyaspect;
mod tree;
mod types;
mod unify;

pub use lexer::{STANDARD, TINYASPECT};

use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::source::Span;

#[derive(Clone, Copy, PartialEq)]
enum Dialect {
    TinyAspect,
    AspectMl,
}

fn over_budget(span: Span) -> Diagnostic {
    let message = format!("the modules take more than {} steps to elaborate", limits::ELABORATION);
    Diagnostic::error("limit", message, span)
        .note("that is weave's limit: each application of a functor copies its body")
}

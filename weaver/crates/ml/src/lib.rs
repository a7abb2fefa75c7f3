//! The two ML languages, on one core. `docs/ml.md` describes that core.
//!
//! The core imports neither language. Its trees declare the aspect forms that can stand inside ML,
//! and its lowering takes them to the IR. Each language's folder has the grammar and the typing
//! rules of its forms, as methods of the core's parser and checker, and its rules at run time, as
//! the interpreter's `Advising`.

// Only the other parts of weave read these items, and their names say what they are.
#![allow(missing_docs)]

pub mod aspectml;
mod check;
mod decision;
mod describe;
mod foreign;
mod index;
#[cfg(feature = "interpreter")]
mod interpret;
mod lexer;
mod library;
mod listing;
mod lower;
mod outline;
mod parser;
mod syntax;
pub mod tinyaspect;
mod tree;
mod types;
mod unify;

use weave_base::diagnostic::Diagnostic;
use weave_base::limits;
use weave_base::source::Span;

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

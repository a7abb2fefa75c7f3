//! Ptolemy, from Rajan and Leavens's "Quantified, Typed Events for Improved Separation of
//! Concerns". `docs/ptolemy.md` describes the language.

pub(super) mod check;
pub(super) mod interpret;
pub(super) mod lower;
pub(super) mod parser;
pub(super) mod syntax;
pub(super) mod tree;

use super::{Dialect, lexer};
use crate::syntax::Lexicon;

const RESERVED: &[&str] =
    &["cflow", "do", "event", "evtype", "invoke", "register", "thunk", "unregister", "when"];

pub const DIALECT: Dialect = Dialect {
    lexicon: Lexicon { reserved: &[lexer::RESERVED, RESERVED], ..lexer::LEXICON },
    has_default_constructors: true,
    advises_calls: false,
};

//! ContextFJ, from Igarashi, Hirschfeld and Masuhara's "A Type System for Dynamic Layer
//! Composition". `docs/contextfj.md` describes the language.

pub(super) mod check;
pub(super) mod interpret;
pub(super) mod lower;
pub(super) mod parser;
pub(super) mod syntax;
pub(super) mod tree;

use super::{Dialect, lexer};
use crate::syntax::Lexicon;

const RESERVED: &[&str] = &["ensure", "layer", "proceed", "requires", "with", "without"];

pub const DIALECT: Dialect = Dialect {
    lexicon: Lexicon { reserved: &[lexer::RESERVED, RESERVED], ..lexer::LEXICON },
    has_default_constructors: false,
    advises_calls: true,
};

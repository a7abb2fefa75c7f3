//! Every identifier in generated code is chosen here.
//!
//! A name is kept as the source spells it, except that:
//! - a character that is not an ASCII letter, a digit or `_` becomes `_u` and its code point in hex;
//! - a Rust keyword, or a name that generated code itself needs, gains a trailing `_`;
//! - a name that is taken in its scope gains `_2`, `_3` and so on.

use crate::ir::{FunctionId, GlobalId, Program};
use crate::weaving::Woven;
use index_vec::IndexVec;
use proc_macro2::{Ident, Span};
use std::collections::{HashMap, HashSet};

/// The strict and reserved keywords of every edition.
const KEYWORDS: &[&str] = &[
    "_", "abstract", "as", "async", "await", "become", "box", "break", "const", "continue",
    "crate", "do", "dyn", "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if",
    "impl", "in", "let", "loop", "macro", "match", "mod", "move", "mut", "override", "priv", "pub",
    "ref", "return", "self", "Self", "static", "struct", "super", "trait", "true", "try", "type",
    "typeof", "unsafe", "unsized", "use", "virtual", "where", "while", "yield",
];

/// What generated code names in the value namespace, or what a pattern would not bind.
const VALUES: &[&str] = &["program", "start", "None", "Some", "Ok", "Err"];

const PROGRAM_FIELDS: &[&str] = &["io", "stack"];

pub struct Names {
    pub globals: IndexVec<GlobalId, Ident>,
    pub functions: IndexVec<FunctionId, Ident>,
    /// The module's functions, which no local may hide.
    values: Scope<'static>,
}

impl Names {
    pub fn new(program: &Program<Woven>) -> Self {
        let mut fields = Scope::new(PROGRAM_FIELDS);
        let globals = program.globals.iter().map(|global| fields.fresh(&global.name)).collect();
        let mut values = Scope::new(VALUES);
        let functions = program.functions.iter().map(|f| values.fresh(&f.header.name)).collect();
        Names { globals, functions, values }
    }

    /// The scope of one function's variables.
    pub fn locals(&self) -> Scope<'_> {
        Scope { outer: Some(&self.values), ..Scope::new(VALUES) }
    }
}

pub struct Scope<'a> {
    reserved: &'static [&'static str],
    outer: Option<&'a Scope<'a>>,
    taken: HashSet<String>,
    /// The last number tried for each name.
    ranks: HashMap<String, usize>,
}

impl Scope<'_> {
    fn new(reserved: &'static [&'static str]) -> Self {
        Scope { reserved, outer: None, taken: HashSet::new(), ranks: HashMap::new() }
    }

    pub fn fresh(&mut self, wish: &str) -> Ident {
        let mut stem = String::new();
        for c in wish.chars() {
            match c {
                'a'..='z' | 'A'..='Z' | '0'..='9' | '_' => stem.push(c),
                _ => stem += &format!("_u{:04x}", u32::from(c)),
            }
        }
        if KEYWORDS.contains(&stem.as_str()) || self.reserved.contains(&stem.as_str()) {
            stem.push('_');
        }
        let rank = self.ranks.entry(stem.clone()).or_insert(0);
        loop {
            *rank += 1;
            let name = if *rank == 1 { stem.clone() } else { format!("{stem}_{rank}") };
            let ident = Ident::new(&name, Span::call_site());
            if !self.outer.is_some_and(|outer| outer.taken.contains(&name))
                && self.taken.insert(name)
            {
                return ident;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_legal_and_distinct() {
        let mut scope = Scope::new(VALUES);
        let wishes = ["x", "x", "x_2", "self", "self_", "Ok", "_", "é", "_u00e9"];
        let names = wishes.map(|wish| scope.fresh(wish).to_string());
        assert_eq!(
            names,
            ["x", "x_2", "x_2_2", "self_", "self__2", "Ok_", "__", "_u00e9", "_u00e9_2"]
        );
    }
}

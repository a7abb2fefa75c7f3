//! What weaving asks of its surroundings, since this library reads no files itself.

use proc_macro2::TokenTree;
use quote::ToTokens;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use syn::punctuated::Punctuated;
use syn::{Attribute, Meta, Token};

/// A library, a binary or a test.
#[derive(Clone, Debug, Default)]
pub struct Crate {
    /// As Rust code writes it.
    pub name: String,
    /// The file that `rustc` is given.
    pub root: PathBuf,
    /// Whether it is outside the workspace, so that its paths start with its name and not `crate`.
    pub is_dependency: bool,
    /// What the [`World`] knows its package by.
    pub package: usize,
    /// The lines of `rustc --print cfg`, if it is known how the crate is compiled.
    pub cfg: Option<BTreeSet<String>>,
}

/// The files and the crates around those that are woven.
pub trait World: Send + Sync {
    /// The bytes of a file, unless it is missing.
    fn read(&self, path: &Path) -> Option<Vec<u8>>;

    /// Whether two paths lead to one file.
    fn is_same_file(&self, one: &Path, other: &Path) -> bool {
        one == other
    }

    /// The crate that `user` knows by this name.
    fn dependency(&self, _user: &Crate, _name: &str) -> Option<Crate> {
        None
    }

    /// The dependencies that are not woven and that have each of `words` in their name or their text,
    /// each with the name of its package.
    fn unwoven_with(&self, _words: &[String]) -> Vec<(String, Crate)> {
        Vec::new()
    }

    /// Runs a parser on a file's text. A macro must keep the compiler's own lexer out of that.
    fn parse_apart(&self, parse: &mut dyn FnMut()) {
        parse()
    }
}

impl Crate {
    /// The first segment of its functions' paths.
    pub(super) fn prefix(&self) -> String {
        if self.is_dependency { self.name.clone() } else { "crate".into() }
    }

    /// Whether it is known that a `cfg` among these attributes removes their item.
    pub(super) fn leaves_out(&self, attributes: &[Attribute]) -> bool {
        let conditions = attributes.iter().filter(|attribute| attribute.path().is_ident("cfg"));
        conditions.filter_map(|own| self.holds(&own.parse_args().ok()?)).any(|holds| !holds)
    }

    fn holds(&self, condition: &Meta) -> Option<bool> {
        let Meta::List(list) = condition else {
            let tokens = condition.to_token_stream().into_iter();
            let line: String = tokens.map(|token: TokenTree| token.to_string()).collect();
            return Some(self.cfg.as_ref()?.contains(&line));
        };
        let parts = list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated).ok()?;
        let values: Vec<bool> = parts.iter().map(|part| self.holds(part)).collect::<Option<_>>()?;
        match &*list.path.get_ident()?.to_string() {
            "all" => Some(!values.contains(&false)),
            "any" => Some(values.contains(&true)),
            "not" => Some(!values.contains(&true)),
            _ => None,
        }
    }
}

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
    /// What is known of how it is compiled.
    pub cfg: Cfg,
}

/// What is known of a crate's `cfg`.
#[derive(Clone, Debug, Default)]
pub enum Cfg {
    /// Nothing, so a name that differs by it has no meaning.
    #[default]
    Unknown,
    /// It is asked what may happen under any.
    Any,
    /// The lines of `rustc --print cfg`.
    Known(BTreeSet<String>),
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

    /// All the crates that `user` knows, each with its name for that.
    fn dependencies(&self, _user: &Crate) -> Vec<(String, Crate)> {
        Vec::new()
    }

    /// Whether the text of some file of a crate passes a test.
    fn has_text(&self, _own: &Crate, _test: &mut dyn FnMut(&str) -> bool) -> bool {
        false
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

    /// Whether it is known that a `cfg` or a `test` among these attributes removes their item.
    pub(super) fn leaves_out(&self, attributes: &[Attribute]) -> bool {
        let condition = |own: &Attribute| match own.path().is_ident("cfg") {
            true => own.parse_args().ok(),
            false => own.path().is_ident("test").then(|| own.meta.clone()),
        };
        matches!(self.cfg, Cfg::Known(_))
            && attributes
                .iter()
                .any(|own| condition(own).and_then(|own| self.holds(&own)) == Some(false))
    }

    fn holds(&self, condition: &Meta) -> Option<bool> {
        let Meta::List(list) = condition else {
            let tokens = condition.to_token_stream().into_iter();
            let line: String = tokens.map(|token: TokenTree| token.to_string()).collect();
            // `rustc` would print such a value in another way.
            if line.contains(['\\', '#']) || line.contains("=r") {
                return None;
            }
            return if let Cfg::Known(all) = &self.cfg { Some(all.contains(&line)) } else { None };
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

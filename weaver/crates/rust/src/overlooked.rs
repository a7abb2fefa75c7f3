//! Comparing the files that `rustc` has read with those that weave has woven.
//!
//! `rustc` does not say which files it took as code. One that is Rust with a function or a module counts
//! as that, unless an `include_str!` may name it and no `include!` may.

use super::aspects::marker_of;
use super::includes::{Kind, Named};
use super::loading::{self, Unit};
use super::modules::normal;
use super::package::Package;
use proc_macro2::{TokenStream, TokenTree};
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;
use weave_base::{Error, with_room_to_recurse};

const FOLLOWED: &str = "weave follows `mod` and `include!` among items, \
    unless a macro writes the name or computes the path";

impl Package {
    /// A warning for each file in `read` that gets no advice, or that of another module. Relative paths
    /// start at `here`.
    pub fn overlooked(&mut self, read: &[PathBuf], here: &Path) -> Result<Vec<Diagnostic>, Error> {
        let full = |path: &Path| normal(&here.join(path));
        let units = self.units.iter().chain(self.aspect_units.iter().flatten());
        let modules =
            units.map(|unit| &unit.module).chain(self.unreadable.iter().map(|(own, ..)| own));
        let mut seen: HashSet<_> = modules.map(|module| full(&module.file)).collect();
        let is_other = |path: &&PathBuf| {
            seen.insert(full(path)) && !self.is_data(path) && !self.is_part_of_an_aspect(path)
        };
        let others = Vec::from_iter(read.iter().filter(is_other));
        with_room_to_recurse(|| {
            let mut warnings = self.misnamed();
            let first =
                |path: &PathBuf| self.first_item(path, self.uses.first.get(&full(path)).copied());
            for span in Vec::from_iter(others.into_iter().filter_map(first)) {
                let message = "`rustc` compiles this file, but weave cannot follow the way to it";
                let warning = Diagnostic::warning("unwoven-file", message, span);
                warnings.push(
                    warning.label("nothing here gets advice, or is held to a rule").note(FOLLOWED),
                );
            }
            Ok(warnings)
        })
    }

    fn is_data(&self, path: &Path) -> bool {
        let is_named_as = |kind| {
            self.units.iter().chain(self.aspect_units.iter().flatten()).any(|unit| {
                unit.includes
                    .iter()
                    .any(|own| own.kind == kind && own.may_name(folder_of(unit), path))
            })
        };
        is_named_as(Kind::Data) && !is_named_as(Kind::Code) && !is_named_as(Kind::Module)
    }

    /// The woven files that are a second module too, in a way that leads to the first one's copy.
    fn misnamed(&self) -> Vec<Diagnostic> {
        let by_macros = self.units.iter().flat_map(|unit| {
            unit.includes.iter().filter_map(move |own| match &own.file {
                Named::Literally(path) if own.kind == Kind::Module => {
                    Some((unit.module.layer, folder_of(unit).join(path)))
                }
                _ => None,
            })
        });
        let all = Vec::from_iter(
            by_macros.chain(self.doubled.iter().map(|own| (own.layer, own.file.clone()))),
        );
        let is_doubled = |unit: &&Unit| {
            all.iter().any(|(layer, file)| {
                *layer == unit.module.layer && normal(file) == normal(&unit.module.file)
            })
        };
        let warn = |unit: &Unit| {
            let message = format!(
                "this file is another module too, which gets the advice of `{}`",
                unit.module.path.join("::")
            );
            Diagnostic::warning("unwoven-file", message, Span::new(unit.file, 0..0)).note(FOLLOWED)
        };
        self.units.iter().filter(is_doubled).map(warn).collect()
    }

    /// The place of the first `fn` or `mod`, if the file is Rust, and no aspect for the macros. `call` is the line
    /// and the column of a call there that a pattern fits.
    fn first_item(&mut self, path: &Path, call: Option<(usize, usize)>) -> Option<Span> {
        let bytes =
            self.resolver.world.read(path).filter(|own| std::str::from_utf8(own).is_ok())?;
        let (file, parsed) =
            (self.sources.files().len(), loading::add(&normal(path), &bytes, &mut self.sources));
        if let Some(at) = call.and_then(|own| self.sources.files()[file].offset(own)) {
            return Some(Span::new(file, at..at));
        }
        let is_advice = |item: &syn::Item| match item {
            syn::Item::Fn(own) => own.attrs.iter().any(|own| marker_of(own).is_some()),
            _ => false,
        };
        let is_code = match parsed {
            Ok((_, tree)) => !tree.items.iter().any(is_advice),
            // It may be an expression.
            Err(_) => path.extension().is_some_and(|own| own == "rs"),
        };
        let tokens: TokenStream =
            Some(&self.sources.files()[file].text).filter(|_| is_code)?.parse().ok()?;
        super::source::leaves(tokens).windows(2).find_map(|pair| match pair {
            [TokenTree::Ident(word), TokenTree::Ident(_)] if word == "fn" || word == "mod" => {
                Some(Span::new(file, word.span().byte_range()))
            }
            _ => None,
        })
    }
}

fn folder_of(unit: &Unit) -> &Path {
    unit.module.file.parent().unwrap_or(Path::new(""))
}

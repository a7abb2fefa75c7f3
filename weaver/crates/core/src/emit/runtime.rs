//! What generated code asks of its runtime, and the runtime's text for output that must build
//! without a registry.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use std::collections::HashSet;
use weave_runtime::{INTERFACE, MODULES};

/// The items that make `rustc` refuse a runtime which code of these [`words`] cannot use. `additions` has the
/// revision that brought each name which the first runtime lacks.
pub(super) fn requirement(code: &HashSet<(&str, bool)>, additions: &[(&str, u32)]) -> TokenStream {
    let version = env!("CARGO_PKG_VERSION");
    let interface = Literal::u32_unsuffixed(INTERFACE);
    let mismatch = format!(
        "this was woven by weave {version}, for another weave-runtime: weave it again, or use that \
         version"
    );
    let is_used = |&&(name, _): &&(&str, u32)| {
        code.contains(&(name, true))
            || name.starts_with(char::is_uppercase) && code.contains(&(name, false))
    };
    let revision =
        additions.iter().filter(is_used).map(|&(_, revision)| revision).max().map(|least| {
            let too_old =
                format!("this needs revision {least} of weave-runtime: update that crate");
            let least = Literal::u32_unsuffixed(least);
            // The first runtime does not say its revision, so the outer constant stands in for that.
            quote! {
                #[allow(dead_code, unused_imports, clippy::assertions_on_constants)]
                const _: () = {
                    const REVISION: u32 = 1;
                    { use rt::*; assert!(REVISION >= #least, #too_old) }
                };
            }
        });
    quote!(const _: () = assert!(rt::INTERFACE == #interface, #mismatch); #revision)
}

/// The identifiers of some Rust, outside its literals and comments, each with whether it follows a
/// `::` or a `.`.
pub(super) fn words(mut code: &str) -> impl Iterator<Item = (&str, bool)> {
    let is_letter = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let mut is_member = false;
    std::iter::from_fn(move || {
        loop {
            let first = code.chars().next()?;
            let length = match first {
                _ if code.starts_with("b'") => quoted(&code[1..], '\'') + 1,
                _ if code.starts_with("//") => code.find('\n').unwrap_or(code.len()),
                _ if code.starts_with("::") || code.starts_with("..") => 2,
                '"' => quoted(code, '"'),
                _ if is_letter(first) => code.find(|c| !is_letter(c)).unwrap_or(code.len()),
                _ => first.len_utf8(),
            };
            let token;
            (token, code) = code.split_at(length);
            if !first.is_whitespace() {
                let follows = std::mem::replace(&mut is_member, matches!(token, "::" | "."));
                if token.ends_with(is_letter) && is_letter(first) {
                    return Some((token, follows));
                }
            }
        }
    })
}

/// The length of the literal that `code` starts with, which `quote` ends.
fn quoted(code: &str, quote: char) -> usize {
    let mut is_escaped = true;
    let is_end = |c: char| {
        let ends = c == quote && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        ends
    };
    code.find(is_end).map_or(code.len(), |end| end + 1)
}

/// The modules of the runtime that declare a name which `program` takes from it, and those that
/// they use.
fn modules_for(program: &str) -> Vec<&'static (&'static str, &'static str)> {
    fn words(text: &str) -> impl Iterator<Item = &str> {
        text.split(|c: char| !c.is_alphanumeric() && c != '_')
    }
    /// The names after each `path`: one, or all those in the braces.
    fn taken<'a>(text: &'a str, path: &'a str) -> impl Iterator<Item = &'a str> {
        text.split(path).skip(1).flat_map(|rest| {
            let listed = rest.strip_prefix('{').and_then(|inside| inside.split('}').next());
            words(listed.unwrap_or(rest)).take(if listed.is_some() { usize::MAX } else { 1 })
        })
    }
    let mut wanted: HashSet<&str> =
        taken(program, "rt::").chain(taken(program, "weave_runtime::")).collect();
    let mut needed = Vec::new();
    while let Some(module) = MODULES.iter().find(|module @ (_, source)| {
        let mut declared =
            source.lines().filter_map(|line| words(line.strip_prefix("pub ")?).nth(1));
        !needed.contains(module) && declared.any(|name| wanted.contains(name))
    }) {
        wanted.extend(taken(module.1, "use super::"));
        needed.push(module);
    }
    needed.sort();
    needed
}

/// What the runtime takes from its prelude, and edition 2018 lacks.
const PRELUDE_OF_2021: &str = "use std::{convert::TryFrom, convert::TryInto, iter::FromIterator};";

/// As much of the runtime as `program` needs, as one module, to stand at its root.
pub(super) fn inline_module(program: &str) -> String {
    let mut text = String::from("\n#[allow(dead_code, unused_imports)]\nmod weave_runtime {\n");
    for (name, source) in modules_for(program) {
        text += &format!("    pub use self::{name}::*;\n    mod {name} {{\n");
        for line in source.lines() {
            let indent = if line.is_empty() { "" } else { "        " };
            text += &format!("{indent}{line}\n");
        }
        text += &format!("\n        {PRELUDE_OF_2021}\n    }}\n");
    }
    text + "}\n"
}

/// The files of a `weave-runtime` crate, by their paths inside it.
///
/// A project that depends on this copy builds without a registry.
pub fn runtime_crate() -> Vec<(String, String)> {
    let version = env!("CARGO_PKG_VERSION");
    let manifest = format!(
        "[package]\nname = \"weave-runtime\"\nversion = \"{version}\"\nedition = \"2021\"\n"
    );
    let mut root = String::from("//! The runtime of programs woven by weave.\n");
    let mut files = vec![("Cargo.toml".to_owned(), manifest)];
    for (name, source) in MODULES {
        root += &format!("\nmod {name};\npub use {name}::*;\n");
        files.push((format!("src/{name}.rs"), (*source).to_owned()));
    }
    files.push(("src/lib.rs".to_owned(), root));
    files
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn code_asks_for_the_least_revision_that_has_all_it_names() {
        let asked = |code| {
            requirement(
                &words(&TokenStream::to_string(&code)).collect(),
                &[("pool", 2), ("recycle", 3)],
            )
            .to_string()
        };
        assert!(!asked(quote!(let pool = rt::add(1, 2);)).contains("REVISION"));
        assert!(
            asked(quote!(
                fn f() {
                    rt::pool()
                }
            ))
            .contains("REVISION >= 2")
        );
        assert!(
            asked(quote!(
                fn f() {
                    rt::pool().recycle()
                }
            ))
            .contains("REVISION >= 3")
        );
    }
}

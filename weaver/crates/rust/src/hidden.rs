//! The hidden modules that `weave cargo` adds to a crate: the runtime, the aspects and their flags.

use super::aspects::time_of;
use super::edits::{Edited, Edits};
use super::names::PASTED_RUNTIME;
use super::package::Package;
use super::proceed::compiled_signature;
use super::source::{leaves, parse_file, span_of};
use super::spelling::spell;
use super::support;
use super::survey::{imports, values_of};
use proc_macro2::TokenTree;
use quote::{ToTokens, quote};
use std::collections::HashSet;
use syn::{Attribute, Item, Meta};
use weave_base::Time;

/// The macros of `std` that a `no_std` crate may well define for itself.
const STD_MACROS: [&str; 8] =
    ["dbg", "eprint", "format", "print", "thread_local", "vec", "panic", "write"];

/// A crate's own lints are not for code that is no part of it.
const ALLOWED: &str = "#[allow(dead_code, unused_imports, unused_qualifications, unused_extern_crates, unused_results, \
    missing_docs, missing_debug_implementations, missing_copy_implementations, unreachable_pub, private_interfaces, \
    unsafe_code, non_snake_case, single_use_lifetimes, unnameable_types)]";

/// The limit that `rustc` has in a crate that sets none.
const RECURSION_LIMIT: usize = 128;

/// Declares the hidden modules in the crate's root, and gives what must follow its last line.
/// `paths` are literals for the aspect files.
pub fn declare(
    package: &Package,
    paths: impl Iterator<Item = String>,
    root: usize,
    edits: &mut Edits,
) -> String {
    let end = package.sources.files()[root].text.len();
    let tree = parse_file(&package.sources, root).expect("a root that is woven has been parsed");
    let first_item = tree.items.first().map_or(end, |item| span_of(root, item).range().start);
    raise_recursion_limit(package, &tree.attrs, first_item, edits);

    let mut modules = String::new();
    for (file, (module, path)) in package.names.modules.iter().zip(paths).enumerate() {
        let flags =
            support::flags(&package.aspects, &package.names, file).map(spell).unwrap_or_default();
        modules += &format!("{ALLOWED} #[path = {path}] mod {module}; {flags} ");
    }
    // After the last line, aspects can use the crate's macros. That will not do if those hide `std`'s.
    let mut files = package.sources.files().iter().skip(package.names.modules.len());
    let has_rival = files.any(|file| {
        STD_MACROS.iter().any(|name| file.text.contains(&format!("macro_rules! {name}")))
    });
    if has_rival {
        edits.insert(first_item, std::mem::take(&mut modules));
    }
    format!("\n{ALLOWED}\nmod {PASTED_RUNTIME} {{\n{}}}\n{modules}", weave_runtime::ADVICE_SOURCE)
}

/// `rustc` takes one generic function that it meets all along a chain of calls, as it does advice, for a
/// recursion. And each piece of advice nests a future a few types deeper.
fn raise_recursion_limit(
    package: &Package,
    attributes: &[Attribute],
    first_item: usize,
    edits: &mut Edits,
) {
    let links: usize = package.plan.sites.iter().map(|site| site.chain.len()).sum();
    let raised =
        |limit: usize| format!("\"{}\"", limit.saturating_mul(8).saturating_add(4 * links));
    let written = values_of("recursion_limit", attributes);
    for (text, _) in &written {
        if let Ok(limit) = text.value().parse() {
            edits.replace(text.span().byte_range(), raised(limit));
        }
    }
    if !written.iter().any(|(_, is_certain)| *is_certain) {
        edits.insert(first_item, format!("#![recursion_limit = {}] ", raised(RECURSION_LIMIT)));
    }
}

/// An aspect file as plain Rust, with its lines where they were.
pub fn aspect_file(package: &Package, file: usize, is_edition_2015: bool) -> Edited {
    let text = &package.sources.files()[file].text;
    let items = parse_file(&package.sources, file).map_or(Vec::new(), |tree| tree.items);
    let mut edits = Edits::default();
    for (item, is_kept) in items.iter().zip(needed(package, file, &items)) {
        let range = span_of(file, item).range();
        if !is_kept {
            edits.blank(range, text);
            continue;
        }
        if is_edition_2015 {
            // There a `use` starts at the crate's root, which may have neither of these.
            for pair in leaves(item.to_token_stream()).windows(2) {
                if pair[0].to_string() == "use"
                    && ["std", "weave_runtime"].contains(&&*pair[1].to_string())
                {
                    edits.insert(pair[1].span().byte_range().start, "self::");
                }
            }
        }
        let Item::Fn(function) = item else { continue };
        let Some((attribute, time)) =
            function.attrs.iter().find_map(|own| Some((own, time_of(own)?)))
        else {
            continue;
        };
        let inlining = support::inlining(function).map(spell).unwrap_or_default();
        edits.overwrite(span_of(file, attribute).range(), text, &inlining);
        let mut function = function.clone();
        let signature = span_of(file, &function.sig).range();
        if let Some(compiled) = compiled_signature(&function.sig) {
            edits.overwrite(signature.clone(), text, &spell(compiled.to_token_stream()));
            function.sig = compiled;
        }
        let signature = signature.start;
        let start = if let syn::Visibility::Inherited = function.vis {
            signature
        } else {
            span_of(file, &function.vis).range().start
        };
        edits.overwrite(start..signature, text, "pub(crate) ");
        if let (Time::Around, Meta::List(list)) = (time, &attribute.meta) {
            edits.insert(
                range.end,
                support::gate_of(&function, list.tokens.clone()).map(spell).unwrap_or_default(),
            );
        }
    }
    let runtime = package.names.runtime(proc_macro2::Span::call_site());
    // A glob would not do for `std`, which a `no_std` crate may have made a name for `core`.
    let has_std = items.iter().any(|item| matches!(item, Item::ExternCrate(item) if item.ident == "std" && item.rename.is_none()));
    let std = (!has_std).then(|| quote!(use #runtime::prelude::std;));
    let imports = spell(quote!(use #runtime::prelude::*; use #runtime as weave_runtime; #std));
    edits.insert(text.len(), format!("\n{imports}\n"));
    edits.apply(text)
}

/// Which items this crate needs. Advice that matches nothing in it may name what it does not have, as
/// advice for a library does in that library's tests. So that goes, with whatever only it mentions.
fn needed(package: &Package, file: usize, items: &[Item]) -> Vec<bool> {
    let applied: HashSet<_> = package.plan.sites.iter().flat_map(|site| &site.chain).collect();
    let idle = package.aspects.advice.iter_enumerated().filter(|(id, _)| !applied.contains(id));
    let idle: HashSet<_> = idle.map(|(_, advice)| advice.whole).collect();
    let is_for_macros = |item: &Item| matches!(item, Item::Use(item) if spell(item.tree.to_token_stream()).starts_with("weave_macros"));
    let mut is_kept: Vec<bool> = items
        .iter()
        .map(|item| !idle.contains(&span_of(file, item)) && !is_for_macros(item))
        .collect();

    let words = |item: &Item| -> HashSet<String> {
        let words = leaves(item.to_token_stream()).into_iter().flat_map(|token| match token {
            // A format string can mention a name too.
            TokenTree::Literal(text) => {
                text.to_string().split(['{', '}', ':']).map(String::from).collect()
            }
            other => vec![other.to_string()],
        });
        words.collect()
    };
    let mentions: Vec<_> = items.iter().map(words).collect();
    loop {
        let is_left_over = |index: &usize| {
            let names = declared(&items[*index]);
            let mut users = (0..items.len())
                .filter(|other| {
                    other != index && names.iter().any(|name| mentions[*other].contains(name))
                })
                .peekable();
            is_kept[*index] && users.peek().is_some() && users.all(|user| !is_kept[user])
        };
        let Some(index) = (0..items.len()).find(is_left_over) else { return is_kept };
        is_kept[index] = false;
    }
}

/// The names that an item is used by, if it can be used in no other way. An import from outside the crate is harmless.
fn declared(item: &Item) -> Vec<String> {
    match item {
        Item::Fn(item) if !item.attrs.iter().any(|attribute| time_of(attribute).is_some()) => {
            vec![item.sig.ident.to_string()]
        }
        Item::Static(syn::ItemStatic { ident, .. })
        | Item::Const(syn::ItemConst { ident, .. })
        | Item::Type(syn::ItemType { ident, .. }) => {
            vec![ident.to_string()]
        }
        Item::Use(item) => imports(&item.tree, &[])
            .into_iter()
            .filter(|(_, path)| path[0] == "crate")
            .map(|(name, _)| name)
            .collect(),
        _ => Vec::new(),
    }
}

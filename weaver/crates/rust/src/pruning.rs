//! Choosing the items of an aspect file that one crate gets.
//!
//! Advice that matches nothing in a crate may name what that crate lacks, as advice for a library does
//! in the library's binary. So it is left out, and with it each item that no other advice leads to.

use super::loading::Unit;
use super::mirror::Setting;
use super::package::Package;
use super::resolve::Place;
use super::source::{leaves, span_of};
use super::survey::{imports, is_macro};
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::collections::HashSet;
use syn::{Attribute, Item};

/// What a path may start with in any crate.
const ALWAYS_THERE: [&str; 6] = ["std", "core", "alloc", "weave_runtime", "self", "super"];

/// Whether each of `items`, which are the root of an aspect, is kept.
pub fn needed(package: &Package, unit: &Unit, items: &[Item], setting: &Setting) -> Vec<bool> {
    let applied: HashSet<_> = package.plan.sites.iter().flat_map(|site| &site.chain).collect();
    let is_applied = |item: &Item| {
        let whole = span_of(unit.file, item);
        package.aspects.advice.position(|own| own.whole == whole).map(|id| applied.contains(&id))
    };
    let advice = Vec::from_iter(items.iter().map(is_applied));
    if !advice.contains(&Some(false)) {
        return vec![true; items.len()];
    }
    let declared = Vec::from_iter(items.iter().map(declared));
    let is_own = |name: &String| {
        items
            .iter()
            .zip(&declared)
            .any(|(item, names)| !matches!(item, Item::Use(_)) && names.contains(name))
    };
    let root = Place::root_of(&package.units[0].of);
    let is_missing = |path: &[String]| match path {
        [first, ..] if first == "crate" => !package.resolver.finds(&root, path),
        [first, ..] => {
            let is_imported = declared.iter().flatten().any(|own| own == first) && path.len() > 1;
            !(ALWAYS_THERE.contains(&&**first)
                || setting.externs.contains(first)
                || is_own(first)
                || is_imported)
        }
        [] => false,
    };
    let missing_imports = |item: &Item| match item {
        Item::Use(own) => {
            imports(&own.tree, &[]).into_iter().filter(|(_, path)| is_missing(path)).collect()
        }
        _ => Vec::new(),
    };
    let missing = Vec::from_iter(items.iter().flat_map(missing_imports).map(|(name, _)| name));
    let lacks = |header: &TokenStream| {
        words(header.clone()).iter().any(|word| missing.contains(word))
            || paths_from_the_root(header.clone()).iter().any(|path| is_missing(path))
    };

    // Nothing needs to mention a trait or an `impl` for it to have its effect.
    let is_needed = |index: usize, mentioned: &HashSet<String>| match &items[index] {
        _ if let Some(is_applied) = advice[index] => {
            is_applied || declared[index].iter().any(|name| mentioned.contains(name))
        }
        _ if declared[index].iter().any(|name| mentioned.contains(name)) => true,
        Item::Use(_) => missing_imports(&items[index]).is_empty(),
        Item::Impl(own) => {
            let (of_type, of_trait) = (&own.self_ty, own.trait_.as_ref().map(|(path, _)| path));
            let header = quote!(#of_trait for #of_type);
            let owners = Vec::from_iter(words(header.clone()).into_iter().filter(is_own));
            !lacks(&header) && owners.iter().all(|own| mentioned.contains(own))
        }
        Item::Fn(syn::ItemFn { attrs, .. }) | Item::Static(syn::ItemStatic { attrs, .. }) => {
            attrs.iter().any(has_an_effect)
        }
        Item::Trait(_) => !lacks(&items[index].to_token_stream()),
        _ => declared[index].is_empty(),
    };
    let (mut kept, mut mentioned) = (vec![false; items.len()], HashSet::new());
    while let Some(index) = (0..items.len()).find(|&own| !kept[own] && is_needed(own, &mentioned)) {
        kept[index] = true;
        mentioned.extend(words(items[index].to_token_stream()));
    }
    kept
}

fn words(tokens: TokenStream) -> Vec<String> {
    let words = leaves(tokens).into_iter().flat_map(|token| match token {
        // A format string can mention a name too.
        TokenTree::Literal(text) => {
            text.to_string().split(['{', '}', ':', '$']).map(String::from).collect()
        }
        other => vec![other.to_string().trim_start_matches("r#").to_owned()],
    });
    words.collect()
}

fn paths_from_the_root(tokens: TokenStream) -> Vec<Vec<String>> {
    let words = words(tokens);
    let starts = (0..words.len()).filter(|&start| words[start] == "crate");
    let path = |start: usize| {
        let later = words[start + 1..].chunks_exact(3).take_while(|own| own[..2] == [":", ":"]);
        Vec::from_iter([&words[start]].into_iter().chain(later.map(|own| &own[2])).cloned())
    };
    starts.map(path).collect()
}

/// The names that an item is used by.
fn declared(item: &Item) -> Vec<String> {
    let names = match item {
        Item::Fn(item) => vec![item.sig.ident.to_string()],
        Item::Static(syn::ItemStatic { ident, .. })
        | Item::Const(syn::ItemConst { ident, .. })
        | Item::Type(syn::ItemType { ident, .. })
        | Item::Struct(syn::ItemStruct { ident, .. })
        | Item::Enum(syn::ItemEnum { ident, .. })
        | Item::Union(syn::ItemUnion { ident, .. })
        | Item::Trait(syn::ItemTrait { ident, .. })
        | Item::Mod(syn::ItemMod { ident, .. })
        | Item::Macro(syn::ItemMacro { ident: Some(ident), .. }) => vec![ident.to_string()],
        Item::Use(item) => imports(&item.tree, &[]).into_iter().map(|(name, _)| name).collect(),
        // As `thread_local!` and `lazy_static!` declare them.
        Item::Macro(item) => {
            let mut words = words(item.mac.tokens.clone());
            words.retain(|word| word != "ref");
            let statics = words.windows(3).filter(|own| own[0] == "static" && own[2] == ":");
            statics.map(|own| own[1].clone()).collect()
        }
        _ => Vec::new(),
    };
    let named = names.into_iter().filter(|name| name != "_" && name != "*");
    named.map(|name| name.trim_start_matches("r#").to_owned()).collect()
}

/// Whether an item with this attribute does something though nothing names it.
fn has_an_effect(attribute: &Attribute) -> bool {
    let effects = ["export_name", "link_section", "no_mangle", "test", "unsafe"];
    is_macro(&attribute.meta) || effects.iter().any(|name| attribute.path().is_ident(name))
}

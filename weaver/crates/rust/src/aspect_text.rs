//! A file of an aspect as plain Rust, with its lines where they were.

use super::aspects::{Home, Marker, Role, is_rule, marker_of};
use super::edits::{Edited, Edits};
use super::loading::Unit;
use super::mirror::Setting;
use super::package::Package;
use super::pruning;
use super::source::{leaves, parse_file, span_of};
use super::spelling::spell;
use super::support;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Item, ItemFn, Meta, Visibility};

/// The macros of `std` that `#![no_implicit_prelude]` may take away.
const STD_MACROS: &str = "assert, assert_eq, assert_ne, concat, debug_assert, format_args, matches, \
    panic, stringify, todo, unimplemented, unreachable, write, writeln";

struct Compiler<'a> {
    package: &'a Package,
    aspect: usize,
    file: usize,
    text: &'a str,
    is_for_others: bool,
    edits: Edits,
}

/// `edits` are those that the file has already.
pub fn compile(package: &Package, unit: &Unit, setting: &Setting, edits: Edits) -> Edited {
    let owns = |units: &Vec<Unit>| units.iter().any(|own| own.file == unit.file);
    let aspect = package.aspect_units.iter().position(owns).expect("it is an aspect's");
    let (file, text) = (unit.file, &package.sources.files()[unit.file].text);
    let is_for_others = package.aspects.all[aspect].home != Home::EachCrate;
    let tree = parse_file(&package.sources, file).expect("an aspect has been parsed");
    let mut compiler = Compiler { package, aspect, file, text, is_for_others, edits };
    for attribute in tree.attrs.iter().filter(|own| own.path().is_ident("shared")) {
        compiler.remove(attribute);
    }
    let is_root = unit.module.path.len() == 1;
    let kept = match is_root && !is_for_others {
        true => pruning::needed(package, unit, &tree.items, setting),
        false => vec![true; tree.items.len()],
    };
    for (item, is_kept) in tree.items.iter().zip(kept) {
        if !is_kept {
            compiler.remove(item);
        } else if compiler.item(item) && setting.is_edition_2015 && !is_for_others {
            compiler.anchor_imports(item);
        }
    }
    if !is_for_others {
        compiler.edits.insert(text.len(), format!("\n{}\n", imports(package, &tree.items)));
    }
    if is_root
        && is_for_others
        && setting.is_edition_2015
        && !text.contains("extern crate weave_runtime")
    {
        compiler.edits.insert(text.len(), "\nextern crate weave_runtime;\n");
    }
    compiler.edits.apply(text)
}

/// What a module of an aspect has in any crate.
fn imports(package: &Package, items: &[Item]) -> String {
    let runtime = package.names.runtime(proc_macro2::Span::call_site());
    // A glob would not do for `std`, which a `no_std` crate may have made a name for `core`.
    let has_std = items.iter().any(|item| match item {
        Item::ExternCrate(item) => item.ident == "std" && item.rename.is_none(),
        _ => false,
    });
    let std = (!has_std).then(|| quote!(use #runtime::prelude::std;));
    let mut imports = spell(quote!(use #runtime::prelude::*; use #runtime as weave_runtime; #std));
    if package.sources.files()[package.units[0].file].text.contains("no_implicit_prelude") {
        let std = spell(quote!(#runtime::prelude::std));
        imports += &format!(
            " use {std}::prelude::rust_2024::*; \
             mod __macros {{ pub use {std}::{{{STD_MACROS}}}; }} use self::__macros::*;"
        );
    }
    imports
}

impl Compiler<'_> {
    fn remove(&mut self, node: &impl ToTokens) {
        let range = span_of(self.file, node).range();
        self.edits.extract(&range);
        self.edits.blank(range, self.text)
    }

    /// Says whether the item is still there.
    fn item(&mut self, item: &Item) -> bool {
        let is_pointcut =
            |own: &ItemFn| own.attrs.iter().any(|own| marker_of(own) == Some(Marker::Pointcut));
        let is_for_weave = match item {
            Item::Use(own) => spell(own.tree.to_token_stream()).starts_with("weave_macros"),
            Item::Fn(own) => is_pointcut(own),
            _ => false,
        };
        match item {
            _ if is_for_weave => self.remove(item),
            Item::Fn(function) => self.advice(function),
            Item::Const(own) => {
                for attribute in own.attrs.iter().filter(|own| is_rule(own)) {
                    let range = span_of(self.file, attribute).range();
                    self.edits.overwrite(range, self.text, "#[allow(dead_code)]")
                }
            }
            Item::Mod(module) => {
                let name = module.ident.unraw().to_string();
                if self
                    .package
                    .aspects
                    .advice
                    .iter()
                    .any(|own| own.aspect == self.aspect && own.module.contains(&name))
                {
                    self.expose(&module.vis, &module.mod_token);
                }
                module
                    .content
                    .iter()
                    .flat_map(|(_, items)| items)
                    .for_each(|item| _ = self.item(item));
            }
            Item::Struct(own) if self.is_held(&own.ident) => {
                self.expose(&own.vis, &own.struct_token)
            }
            Item::Enum(own) if self.is_held(&own.ident) => self.expose(&own.vis, &own.enum_token),
            _ => {}
        }
        !is_for_weave
    }

    /// Whether a woven function holds a value of this type, which it could not if that were private.
    fn is_held(&self, name: &syn::Ident) -> bool {
        self.package.aspects.advice.iter().any(|advice| {
            let computed =
                advice.parameters.iter().filter(|own| matches!(own.role, Role::Computed));
            let mut types =
                computed.map(|own| &own.ty).chain(advice.is_held.then_some(&advice.result));
            types.any(|ty| ty.mentions(&name.to_string()))
        })
    }

    fn advice(&mut self, function: &ItemFn) {
        let Some(attribute) = function.attrs.iter().find(|own| marker_of(own).is_some()) else {
            return;
        };
        let inlining = support::inlining(function).map(spell).unwrap_or_default();
        self.edits.overwrite(span_of(self.file, attribute).range(), self.text, &inlining);
        self.expose(&function.vis, &function.sig);
        let pointcut = match &attribute.meta {
            Meta::List(list) => list.tokens.clone(),
            _ => TokenStream::new(),
        };
        let may_be_tested = self.package.protection.has_seals() || support::may_be_tested(pointcut);
        let (signature, beside) =
            support::compile(function, may_be_tested, &support::visibility(self.is_for_others));
        let [old, new] = [&function.sig, &signature].map(|own| spell(own.to_token_stream()));
        if old != new {
            self.edits.overwrite(span_of(self.file, &function.sig).range(), self.text, &new);
        }
        self.edits.insert(span_of(self.file, function).range().end, spell(beside));
    }

    /// Lets the woven functions see an item. `next` is what follows its visibility.
    fn expose(&mut self, old: &Visibility, next: &impl ToTokens) {
        let end = span_of(self.file, next).range().start;
        let start = match old {
            Visibility::Inherited => end,
            _ => span_of(self.file, old).range().start,
        };
        self.edits.overwrite(
            start..end,
            self.text,
            &(spell(support::visibility(self.is_for_others)) + " "),
        );
    }

    /// In edition 2015 a `use` starts at the crate's root, which may have neither of these.
    fn anchor_imports(&mut self, item: &Item) {
        for pair in leaves(item.to_token_stream()).windows(2) {
            if pair[0].to_string() == "use"
                && ["std", "weave_runtime"].contains(&&*pair[1].to_string())
            {
                self.edits.insert(pair[1].span().byte_range().start, "self::");
            }
        }
    }
}

//! The names that one module or block declares, as plain data that outlives its syntax tree.

use crate::modules::{items_among, paths_of};
use crate::pattern::Path;
use crate::source::Position;
use crate::spelling::Written;
use crate::survey::{alternatives, imports};
use crate::world::{Cfg, Crate};
use std::collections::{BTreeMap, BTreeSet};
use std::ops::RangeInclusive;
use std::sync::Arc;
use syn::ext::IdentExt;
use syn::{GenericParam, Ident, Item, ItemMod, ItemTrait, ItemType, LitStr, TraitItem};

#[derive(Default)]
pub struct Scope {
    /// A name has several entries if it is in several namespaces, or under several `cfg`s.
    pub entries: BTreeMap<String, Vec<(Entry, Visibility)>>,
    pub globs: Vec<(Path, Visibility)>,
    /// The names that are there under any `cfg`, and so are sure to hide those of the globs.
    pub certain: BTreeSet<String>,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Visibility {
    Private,
    InCrate,
    Public,
}

#[derive(Clone)]
pub enum Entry {
    /// A path that starts with `::` has an empty first segment.
    Import(Path),
    ExternCrate(String),
    Module(Declaration),
    Item(Definition),
}

#[derive(Clone)]
pub struct Declaration {
    /// Its `#[path]`.
    pub path: Option<String>,
    /// Its items and its braces, if it has no file.
    pub inline: Option<(Arc<Scope>, RangeInclusive<Position>)>,
}

#[derive(Clone)]
pub enum Definition {
    Type,
    /// With the methods that pass `#[track_caller]` on to their implementations.
    Trait(Arc<[String]>),
    Alias(Arc<Alias>),
    Function,
}

pub struct Alias {
    /// Each with its default.
    pub parameters: Vec<(String, Option<Written>)>,
    pub ty: Written,
}

impl Scope {
    pub fn of<'a>(items: impl IntoIterator<Item = &'a Item>, own: &Crate) -> Scope {
        let mut scope = Scope::default();
        items.into_iter().for_each(|item| scope.add(item, own));
        scope
    }

    fn add(&mut self, item: &Item, own: &Crate) {
        let defines = |name: &Ident, kind| vec![(name.unraw().to_string(), Entry::Item(kind))];
        let (attributes, visibility, entries) = match item {
            Item::Struct(syn::ItemStruct { attrs, vis, ident, .. })
            | Item::Enum(syn::ItemEnum { attrs, vis, ident, .. })
            | Item::Union(syn::ItemUnion { attrs, vis, ident, .. }) => {
                (attrs, vis, defines(ident, Definition::Type))
            }
            Item::Trait(item) => (&item.attrs, &item.vis, defines(&item.ident, trait_of(item))),
            Item::Type(item) => (&item.attrs, &item.vis, defines(&item.ident, alias_of(item))),
            Item::Fn(item) => {
                (&item.attrs, &item.vis, defines(&item.sig.ident, Definition::Function))
            }
            Item::ForeignMod(block) => {
                let functions = block.items.iter().flat_map(|item| match item {
                    syn::ForeignItem::Fn(own) => defines(&own.sig.ident, Definition::Function),
                    _ => Vec::new(),
                });
                (&block.attrs, &syn::Visibility::Public(Default::default()), functions.collect())
            }
            Item::Mod(item) => (&item.attrs, &item.vis, declarations_of(item, own)),
            Item::ExternCrate(item) => {
                let name = item.rename.as_ref().map_or(&item.ident, |(_, name)| name);
                let entry = Entry::ExternCrate(item.ident.to_string());
                (&item.attrs, &item.vis, vec![(name.to_string(), entry)])
            }
            Item::Use(item) => {
                let start = Vec::from_iter(item.leading_colon.map(|_| String::new()));
                let imports = imports(&item.tree, &start).into_iter();
                let entries = imports.map(|(name, path)| (name, Entry::Import(path)));
                (&item.attrs, &item.vis, entries.collect())
            }
            Item::Macro(item) if item.ident.is_none() && !own.leaves_out(&item.attrs) => {
                return items_among(item.mac.tokens.clone())
                    .iter()
                    .for_each(|item| self.add(item, own));
            }
            _ => return,
        };
        let visibility = match visibility {
            syn::Visibility::Public(_) => Visibility::Public,
            syn::Visibility::Restricted(_) => Visibility::InCrate,
            syn::Visibility::Inherited => Visibility::Private,
        };
        for (name, entry) in entries.into_iter().filter(|_| !own.leaves_out(attributes)) {
            if matches!(own.cfg, Cfg::Known(_))
                || !attributes.iter().any(|own| own.path().is_ident("cfg"))
            {
                self.certain.insert(name.clone());
            }
            match entry {
                Entry::Import(path) if name == "*" => self.globs.push((path, visibility)),
                entry => self.entries.entry(name).or_default().push((entry, visibility)),
            }
        }
    }
}

fn declarations_of(module: &ItemMod, own: &Crate) -> Vec<(String, Entry)> {
    let inline = module.content.as_ref().map(|(braces, items)| {
        let [first, last] = [braces.span.open(), braces.span.close()]
            .map(|own| (own.start().line, own.start().column));
        (Arc::new(Scope::of(items, own)), first..=last)
    });
    let declare = |path: Option<LitStr>| {
        let declaration = Declaration { path: path.map(|own| own.value()), inline: inline.clone() };
        (module.ident.unraw().to_string(), Entry::Module(declaration))
    };
    paths_of(module).into_iter().map(declare).collect()
}

fn trait_of(item: &ItemTrait) -> Definition {
    let tracked = item.items.iter().filter_map(|member| {
        let TraitItem::Fn(method) = member else { return None };
        let mut metas = method.attrs.iter().flat_map(|attribute| alternatives(&attribute.meta));
        metas
            .any(|meta| meta.path().is_ident("track_caller"))
            .then(|| method.sig.ident.unraw().to_string())
    });
    Definition::Trait(tracked.collect())
}

fn alias_of(item: &ItemType) -> Definition {
    let parameter = |parameter: &GenericParam| match parameter {
        GenericParam::Type(own) => {
            Some((own.ident.to_string(), own.default.as_ref().map(|(_, ty)| Written::new(ty))))
        }
        GenericParam::Const(own) => Some((own.ident.to_string(), None)),
        GenericParam::Lifetime(_) => None,
    };
    let parameters = item.generics.params.iter().filter_map(parameter).collect();
    Definition::Alias(Arc::new(Alias { parameters, ty: Written::new(&item.ty) }))
}

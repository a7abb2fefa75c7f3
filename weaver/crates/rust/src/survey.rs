//! Finding the functions among some items, each with its names.

use super::calls::Macros;
use super::pattern::{Identity, Path, UNKNOWN};
use super::resolve::Scope;
use super::spelling::spell;
use super::world::Crate;
use super::wrap::macros_called_in;
use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use std::collections::{HashMap, HashSet};
use std::sync::Arc;
use syn::ext::IdentExt;
use syn::visit_mut::{self, VisitMut};
use syn::*;

pub struct Function<'a> {
    pub identity: Identity,
    /// The functions that it stands in.
    pub enclosing: &'a [Identity],
    pub is_public: bool,
    /// Whether nothing outside its module can name it.
    pub is_private: bool,
    /// The names of the generic parameters of its `impl` or trait.
    pub outer_generics: &'a [String],
    /// What `Self` is, in an `impl`.
    pub self_type: Option<&'a Type>,
    /// The paths of the type and of the trait of its `impl`, as they are written there.
    pub written_owners: &'a [Option<Path>; 2],
    /// The items of the blocks around it, the outermost first.
    pub blocks: &'a [Arc<Scope>],
    /// Whether an attribute macro gets to read it, by standing on it or on an item around it.
    pub is_seen_by_macro: bool,
    pub attributes: &'a [Attribute],
    pub signature: &'a mut Signature,
    pub body: &'a mut Block,
}

/// What else a survey has come across.
#[derive(Default)]
pub struct Findings {
    pub declared: Declared,
    /// The functions that stand in a macro's definition or input.
    pub in_macros: Vec<(Ident, Identity)>,
}

/// What declarations say about functions that stand elsewhere.
#[derive(Default)]
pub struct Declared {
    /// The traits and methods that pass `#[track_caller]` on to their implementations.
    pub tracked: HashSet<(String, String)>,
    /// The name of each type, and whether it has a lifetime parameter. Types can share a name.
    pub types: HashSet<(String, bool)>,
    /// The macros whose definitions use `stringify!`.
    pub echoing_macros: HashSet<String>,
    pub macros: Macros,
}

impl Declared {
    pub fn extend(&mut self, other: Declared) {
        self.tracked.extend(other.tracked);
        self.types.extend(other.types);
        self.echoing_macros.extend(other.echoing_macros);
        self.macros.extend(other.macros);
    }
}

/// The attributes that the compiler or one of its tools reads by itself.
const BUILT_IN: &str = "allow automatically_derived bench cfg cfg_attr clippy cold coverage deny \
    deprecated diagnostic doc expect export_name forbid ignore inline instruction_set link_section \
    macro_use must_use naked no_implicit_prelude no_mangle panic_handler path rustfmt should_panic \
    target_feature test track_caller warn";

struct Surveyor<'a, F> {
    own: &'a Crate,
    /// Whether an item is left to a macro of its own.
    is_excluded: &'a dyn Fn(&Attribute) -> bool,
    visit: F,
    module: Path,
    /// The functions, types and traits that are open inside the module.
    within: Path,
    enclosing: Vec<Identity>,
    /// What the names that the module declares or imports stand for.
    names: HashMap<String, Path>,
    owner: Owner,
    is_seen_by_macro: bool,
    blocks: Vec<Arc<Scope>>,
    findings: Findings,
}

#[derive(Clone, Default)]
struct Owner {
    of_type: Option<Path>,
    of_trait: Option<Path>,
    /// Whether its methods are public without saying so.
    is_public: bool,
    generics: Vec<String>,
    self_type: Option<Type>,
    written: [Option<Path>; 2],
}

/// Visits the functions of `items`, which are in `module`. One inside another comes first.
pub fn survey(
    items: &mut [Item],
    own: &Crate,
    module: &[String],
    is_excluded: &dyn Fn(&Attribute) -> bool,
    visit: impl FnMut(Function<'_>),
) -> Findings {
    let mut surveyor = Surveyor {
        own,
        is_excluded,
        visit,
        module: module.to_vec(),
        within: Path::new(),
        enclosing: Vec::new(),
        names: HashMap::new(),
        owner: Owner::default(),
        is_seen_by_macro: false,
        blocks: Vec::new(),
        findings: Findings::default(),
    };
    surveyor.items(items);
    surveyor.findings
}

fn name_of(name: &Ident) -> String {
    name.unraw().to_string()
}

/// A type, without the references and the brackets around it.
fn referent(ty: &Type) -> &Type {
    match ty {
        Type::Reference(TypeReference { elem, .. })
        | Type::Paren(TypeParen { elem, .. })
        | Type::Group(TypeGroup { elem, .. }) => referent(elem),
        _ => ty,
    }
}

/// The path that an `impl` for this type is known by.
pub fn path_of(ty: &Type) -> Option<&syn::Path> {
    match referent(ty) {
        Type::Path(ty) => Some(&ty.path),
        Type::TraitObject(ty) if let Some(TypeParamBound::Trait(first)) = ty.bounds.first() => {
            Some(&first.path)
        }
        _ => None,
    }
}

pub fn names_of(generics: &Generics) -> Vec<String> {
    let name = |parameter: &GenericParam| match parameter {
        GenericParam::Type(TypeParam { ident, .. })
        | GenericParam::Const(ConstParam { ident, .. }) => ident.to_string(),
        GenericParam::Lifetime(parameter) => parameter.lifetime.ident.to_string(),
    };
    generics.params.iter().map(name).collect()
}

/// An attribute, or those that it stands for under some `cfg`.
pub fn alternatives(meta: &Meta) -> Vec<Meta> {
    match meta {
        Meta::List(list) if list.path.is_ident("cfg_attr") => {
            let parts = list.parse_args_with(|input: parse::ParseStream<'_>| {
                // A condition such as `true` is no `Meta`.
                while !input.peek(Token![,]) {
                    input.parse::<TokenTree>()?;
                }
                input.parse::<Token![,]>()?;
                punctuated::Punctuated::<Meta, Token![,]>::parse_terminated(input)
            });
            parts.iter().flatten().flat_map(alternatives).collect()
        }
        Meta::List(list) if list.path.is_ident("unsafe") => list.parse_args().into_iter().collect(),
        _ => vec![meta.clone()],
    }
}

/// Whether the attribute is a macro, and not one that the compiler knows.
pub fn is_macro(attribute: &Meta) -> bool {
    let first = attribute.path().segments.first();
    first.is_some_and(|first| !BUILT_IN.split_whitespace().any(|known| first.ident == known))
}

fn has_macro(attributes: &[Attribute]) -> bool {
    attributes
        .iter()
        .flat_map(|attribute| alternatives(&attribute.meta))
        .any(|meta| is_macro(&meta))
}

/// What each `name = "..."` says, and whether it is without a condition.
pub fn values_of(name: &str, attributes: &[Attribute]) -> Vec<(LitStr, bool)> {
    let values = attributes.iter().flat_map(|attribute| {
        alternatives(&attribute.meta).into_iter().filter_map(|meta| match meta {
            Meta::NameValue(MetaNameValue {
                path,
                value: Expr::Lit(ExprLit { lit: Lit::Str(value), .. }),
                ..
            }) if path.is_ident(name) => Some((value, attribute.path().is_ident(name))),
            _ => None,
        })
    });
    values.collect()
}

/// The names that a `use` brings in, each with the path that it is written with. A glob is named `*`.
pub fn imports(tree: &UseTree, prefix: &[String]) -> Vec<(String, Path)> {
    let path = |last: &Ident| match name_of(last) {
        last if last == "self" && !prefix.is_empty() => prefix.to_vec(),
        last => [prefix, &[last]].concat(),
    };
    match tree {
        UseTree::Path(tree) => imports(&tree.tree, &path(&tree.ident)),
        UseTree::Name(UseName { ident }) => {
            Vec::from_iter(path(ident).pop().map(|name| (name, path(ident))))
        }
        UseTree::Rename(tree) => vec![(name_of(&tree.rename), path(&tree.ident))],
        UseTree::Group(group) => {
            group.items.iter().flat_map(|tree| imports(tree, prefix)).collect()
        }
        UseTree::Glob(_) => vec![("*".into(), prefix.to_vec())],
    }
}

impl<F: FnMut(Function<'_>)> Surveyor<'_, F> {
    fn items(&mut self, items: &mut [Item]) {
        let outer = std::mem::take(&mut self.names);
        for item in items.iter() {
            if let Item::Mod(ItemMod { ident, .. })
            | Item::Struct(ItemStruct { ident, .. })
            | Item::Enum(ItemEnum { ident, .. })
            | Item::Union(ItemUnion { ident, .. })
            | Item::Trait(ItemTrait { ident, .. })
            | Item::Type(ItemType { ident, .. }) = item
            {
                self.names.insert(name_of(ident), [&self.module[..], &[name_of(ident)]].concat());
            }
        }
        for item in items.iter() {
            let Item::Use(item) = item else { continue };
            let imports = imports(&item.tree, &[]).into_iter().filter(|(name, _)| name != "*");
            for (name, path) in imports.filter(|_| !self.own.leaves_out(&item.attrs)) {
                self.names.insert(name, self.resolve(path));
            }
        }
        items.iter_mut().for_each(|item| self.visit_item_mut(item));
        self.names = outer;
    }

    fn resolve(&self, mut path: Path) -> Path {
        let start = match path[0].as_str() {
            "crate" => self.module[..1].to_vec(),
            "self" => self.module.clone(),
            "super" => {
                let ups = path.iter().take_while(|segment| *segment == "super").count();
                path.drain(1..ups);
                let floor = 1 + usize::from(self.module.iter().any(|segment| segment == UNKNOWN));
                self.module[..self.module.len().saturating_sub(ups).max(floor)].to_vec()
            }
            first => self.names.get(first).cloned().unwrap_or_else(|| vec![first.into()]),
        };
        path.splice(..1, start);
        path
    }

    fn identity(&self, name: &Ident) -> Identity {
        let [of_type, of_trait] =
            [&self.owner.of_type, &self.owner.of_trait].map(|own| Vec::from_iter(own.clone()));
        let path = [&self.module[..], &self.within, &[name_of(name)]].concat();
        Identity { crate_name: self.own.name.clone(), path, of_type, of_trait }
    }

    fn inside(&mut self, name: String, owner: Owner, visit: impl FnOnce(&mut Self)) {
        let outer = std::mem::replace(&mut self.owner, owner);
        self.within.push(name);
        visit(self);
        self.within.pop();
        self.owner = outer;
    }

    fn excludes(&self, attributes: &[Attribute]) -> bool {
        attributes.iter().any(self.is_excluded) || self.own.leaves_out(attributes)
    }

    fn function(
        &mut self,
        attributes: &[Attribute],
        visibility: &Visibility,
        signature: &mut Signature,
        body: &mut Block,
    ) {
        if self.excludes(attributes) {
            return;
        }
        let is_seen_by_macro = self.is_seen_by_macro || has_macro(attributes);
        let outer = std::mem::replace(&mut self.is_seen_by_macro, is_seen_by_macro);
        self.enclosing.push(self.identity(&signature.ident));
        self.inside(name_of(&signature.ident), Owner::default(), |this| this.visit_block_mut(body));
        let identity = self.enclosing.pop().expect("it has been pushed");
        self.is_seen_by_macro = outer;
        let is_public = self.owner.is_public || matches!(visibility, Visibility::Public(_));
        let is_private =
            self.owner.of_trait.is_none() && matches!(visibility, Visibility::Inherited);
        let (outer_generics, self_type) = (&self.owner.generics, self.owner.self_type.as_ref());
        (self.visit)(Function {
            identity,
            enclosing: &self.enclosing,
            is_public,
            is_private,
            outer_generics,
            self_type,
            written_owners: &self.owner.written,
            blocks: &self.blocks,
            is_seen_by_macro,
            attributes,
            signature,
            body,
        });
    }

    fn functions_in(&mut self, tokens: TokenStream) {
        let tokens = Vec::from_iter(tokens);
        for (index, token) in tokens.iter().enumerate() {
            match (token, &tokens[index + 1..]) {
                (
                    TokenTree::Ident(word),
                    [TokenTree::Ident(name), ..]
                    | [TokenTree::Punct(_), TokenTree::Ident(name), ..],
                ) if word == "fn" => {
                    self.findings.in_macros.push((name.clone(), self.identity(name)))
                }
                (TokenTree::Group(group), _) => self.functions_in(group.stream()),
                _ => {}
            }
        }
    }
}

impl<F: FnMut(Function<'_>)> VisitMut for Surveyor<'_, F> {
    fn visit_item_mut(&mut self, item: &mut Item) {
        let outer = self.is_seen_by_macro;
        match item {
            Item::Mod(ItemMod { attrs, .. })
            | Item::Impl(ItemImpl { attrs, .. })
            | Item::Trait(ItemTrait { attrs, .. }) => self.is_seen_by_macro |= has_macro(attrs),
            Item::Struct(ItemStruct { ident, generics, .. })
            | Item::Enum(ItemEnum { ident, generics, .. })
            | Item::Type(ItemType { ident, generics, .. }) => {
                let borrows = generics.lifetimes().next().is_some();
                self.findings.declared.types.insert((name_of(ident), borrows));
            }
            _ => {}
        }
        visit_mut::visit_item_mut(self, item);
        self.is_seen_by_macro = outer;
    }

    fn visit_item_mod_mut(&mut self, module: &mut ItemMod) {
        if self.excludes(&module.attrs) {
            return;
        }
        let Some((_, items)) = &mut module.content else { return };
        let path = [&self.module[..], &self.within, &[name_of(&module.ident)]].concat();
        let outer = (std::mem::replace(&mut self.module, path), std::mem::take(&mut self.within));
        // The resolver knows no module that is inside a block.
        let depth = self.blocks.len();
        self.blocks.extend((depth > 0).then(|| Arc::new(Scope::of(&*items, self.own))));
        self.items(items);
        self.blocks.truncate(depth);
        (self.module, self.within) = outer;
    }

    fn visit_block_mut(&mut self, block: &mut Block) {
        let items = block
            .stmts
            .iter()
            .filter_map(|own| if let Stmt::Item(item) = own { Some(item) } else { None });
        let depth = self.blocks.len();
        self.blocks.extend(items.clone().next().map(|_| Arc::new(Scope::of(items, self.own))));
        visit_mut::visit_block_mut(self, block);
        self.blocks.truncate(depth);
    }

    fn visit_item_impl_mut(&mut self, item: &mut ItemImpl) {
        if self.excludes(&item.attrs) {
            return;
        }
        let written = [path_of(&item.self_ty), item.trait_.as_ref().map(|(path, _)| path)]
            .map(|path| Some(path?.segments.iter().map(|own| name_of(&own.ident)).collect()));
        let [of_type, of_trait] = written.clone().map(|path| Some(self.resolve(path?)));
        let of_type =
            of_type.unwrap_or_else(|| vec![spell(referent(&item.self_ty).to_token_stream())]);
        let name = of_type[of_type.len() - 1].clone();
        let owner = Owner {
            of_type: Some(of_type),
            is_public: of_trait.is_some(),
            of_trait,
            generics: names_of(&item.generics),
            self_type: Some(Type::clone(&item.self_ty)),
            written,
        };
        self.inside(name, owner, |this| visit_mut::visit_item_impl_mut(this, item));
    }

    fn visit_item_trait_mut(&mut self, item: &mut ItemTrait) {
        if self.excludes(&item.attrs) {
            return;
        }
        let of_trait = Some(self.identity(&item.ident).path);
        let owner = Owner {
            of_trait,
            is_public: matches!(item.vis, Visibility::Public(_)),
            generics: names_of(&item.generics),
            ..Owner::default()
        };
        self.inside(name_of(&item.ident), owner, |this| {
            visit_mut::visit_item_trait_mut(this, item)
        });
    }

    fn visit_item_fn_mut(&mut self, item: &mut ItemFn) {
        let outer = std::mem::take(&mut self.owner);
        self.function(&item.attrs, &item.vis, &mut item.sig, &mut item.block);
        self.owner = outer;
    }

    fn visit_impl_item_fn_mut(&mut self, item: &mut ImplItemFn) {
        self.function(&item.attrs, &item.vis, &mut item.sig, &mut item.block)
    }

    fn visit_trait_item_fn_mut(&mut self, item: &mut TraitItemFn) {
        let mut metas = item.attrs.iter().flat_map(|attribute| alternatives(&attribute.meta));
        if metas.any(|meta| meta.path().is_ident("track_caller")) {
            self.findings
                .declared
                .tracked
                .extend(self.within.last().map(|owner| (owner.clone(), name_of(&item.sig.ident))));
        }
        if let Some(body) = &mut item.default {
            self.function(&item.attrs, &Visibility::Inherited, &mut item.sig, body)
        }
    }

    fn visit_item_macro_mut(&mut self, item: &mut ItemMacro) {
        if let Some(name) = &item.ident {
            let called = macros_called_in(item.mac.tokens.clone());
            let declared = &mut self.findings.declared;
            declared.echoing_macros.extend(called.contains("stringify").then(|| name_of(name)));
            declared.macros.define(name_of(name), item.mac.tokens.clone());
        }
        self.visit_macro_mut(&mut item.mac)
    }

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        self.functions_in(call.tokens.clone())
    }
}

//! What matching needs to know of a function, as plain data.

use super::aspects::{Aspects, bound_name, result_type};
use super::matching::may_enclose;
use super::pattern::{Identity, Path, Pattern};
use super::pointcut::Pointcut;
use super::protection::{Protection, Rights, Seal};
use super::resolve::{Context, Place, Resolver};
use super::retreat::Retreat;
use super::source::leaves;
use super::spelling::{Written, spell};
use super::survey::{Declared, Function, alternatives, is_macro, names_of};
use super::wrap::{bindings_of, echoes_self, has_closure_bound, has_hidden_exit, may_be_constant};
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{FnArg, Meta, Receiver, ReceiverKind, Type, parse_quote};

/// Types of the standard library that borrow mutably, and whose lifetime is often left out.
const BORROWERS_IN_STD: &str =
    "ChunksMut Drain IterMut OccupiedEntry PeekMut RefMut Splice VacantEntry ValuesMut";

pub struct Facts {
    pub identity: Identity,
    /// The functions that it stands in.
    pub enclosing: Vec<Identity>,
    pub place: Place,
    pub context: Context,
    /// Whether every name in its signature that is no generic is sure to be its module's.
    pub sees_only_its_module: bool,
    pub is_public: bool,
    pub is_async: bool,
    /// The names of the generic parameters of its `impl` or trait.
    pub outer_generics: Vec<String>,
    /// Each by its path, and in full.
    pub attributes: Vec<[String; 2]>,
    /// With the receiver, so that they count as in the signature.
    pub parameters: Vec<Input>,
    pub result: Written,
    /// Why no advice can apply.
    pub obstacle: Option<&'static str>,
    pub tracks_caller: bool,
    /// Whether `after` advice can follow the body with no closure around it. This is worked out only
    /// if the function tracks its caller.
    pub has_plain_exits: bool,
    pub lends_from_mutable: bool,
    /// Whether an attribute macro reads its signature, which must then stay as it is.
    pub is_seen_by_macro: bool,
    /// Whether a macro is known to show the text of its `self`, which must then keep that name.
    pub echoes_self: bool,
    /// Whether it takes `mut self`.
    pub has_mut_self: bool,
    /// What has been given up here, because `rustc` refused it.
    pub retreats: Vec<Retreat>,
    /// The sealed module that it is in.
    pub seal: Option<Seal>,
    pub exposure: Exposure,
    pub rights: Rights,
}

/// When a join point is open to advice.
#[derive(Clone, Copy)]
pub enum Exposure {
    Always,
    FromOutside(Seal),
    Never(Seal),
}

/// A parameter of a function.
pub struct Input {
    /// The names that its pattern binds, or `self`.
    pub variables: Vec<String>,
    pub ty: Written,
    pub form: InputForm,
    /// Whether it is under a `cfg`, so that advice cannot count on it.
    pub is_conditional: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum InputForm {
    Receiver,
    Variable,
    /// A name that may as well be a unit struct, and is a variable only if advice asks for it.
    Doubtful,
    Pattern,
}

/// What is known around the functions of one file.
pub struct Surroundings<'a> {
    pub aspects: &'a Aspects,
    pub resolver: &'a Resolver,
    pub declared: &'a Declared,
    pub protection: &'a Protection,
}

impl Input {
    fn of(input: &FnArg, self_type: Option<&Type>) -> Input {
        let (variables, ty, form, attributes) = match input {
            FnArg::Receiver(own) => {
                let ty = Written::new(&type_of(own, self_type));
                (vec!["self".into()], ty, InputForm::Receiver, &own.attrs)
            }
            FnArg::Typed(typed) => {
                let is_variable = |name: &syn::Ident| !may_be_constant(name, &typed.ty);
                let form = match bound_name(&typed.pat) {
                    Some(name) if is_variable(name) => InputForm::Variable,
                    Some(_) => InputForm::Doubtful,
                    None => InputForm::Pattern,
                };
                let bindings =
                    bindings_of(&typed.pat, &|own| form != InputForm::Pattern || is_variable(own));
                let names = bindings.iter().map(|own| own.ident.unraw().to_string());
                (names.collect(), Written::new(&typed.ty), form, &typed.attrs)
            }
        };
        let is_conditional = attributes.iter().any(|attribute| attribute.path().is_ident("cfg"));
        Input { variables, ty, form, is_conditional }
    }
}

impl Facts {
    pub fn of(function: &Function<'_>, place: Place, around: &Surroundings<'_>) -> Facts {
        let place = Place { blocks: function.blocks.to_vec(), ..place };
        let mut facts = Facts::as_written(function, place, around.declared);
        let (name, [of_type, of_trait]) = (function.identity.name(), function.written_owners);
        let declared = around.protection.0.iter().map(|own| &own.pattern);
        let patterns = around.aspects.pointcuts().flat_map(Pointcut::patterns).chain(declared);
        let patterns = Vec::from_iter(patterns.filter(|own| own.asks_for_owner_of(name)));
        let paths_of = |written: &Option<Path>| match written {
            Some(path) if !patterns.is_empty() && !function.outer_generics.contains(&path[0]) => {
                other_paths(path, &patterns, &facts.place, around.resolver)
            }
            _ => Vec::new(),
        };
        let (types, traits) = (paths_of(of_type), paths_of(of_trait));
        facts.identity.of_type.extend(types);
        facts.identity.of_trait.extend(traits);
        facts.protect(around.protection, function.is_private);
        let may_lose_its_caller =
            || !around.aspects.calls.is_empty() || may_enclose(&facts, around);
        if let Some(path) = of_trait.as_ref().filter(|_| may_lose_its_caller()) {
            let by_name = || {
                let owner = function.identity.of_trait[0].last().cloned().unwrap_or_default();
                around.declared.tracked.contains(&(owner, name.into()))
            };
            facts.tracks_caller |=
                around.resolver.tracks(&facts.place, path, name).unwrap_or_else(by_name);
        }
        facts.has_plain_exits = facts.tracks_caller
            && !has_hidden_exit(function.body)
            && !has_closure_bound(function.signature);
        facts
    }

    /// The attribute that merges a closure with this function again. With it, a closure would lose the
    /// function's target features.
    pub fn inlining(&self) -> Option<TokenStream> {
        let has_features = self.attributes.iter().any(|[path, _]| path == "target_feature");
        (!has_features).then(|| quote!(#[inline(always)]))
    }

    fn protect(&mut self, protection: &Protection, is_private: bool) {
        let (package, identity) = (self.place.of.package, &self.identity);
        self.seal = protection.seal(package, identity);
        self.rights = protection.rights(package, identity);
        self.exposure = match self.seal.filter(|_| !protection.exports(package, identity)) {
            Some(seal) if is_private => Exposure::Never(seal),
            Some(seal) => Exposure::FromOutside(seal),
            None => Exposure::Always,
        };
    }

    fn as_written(function: &Function<'_>, place: Place, declared: &Declared) -> Facts {
        let Function { identity, signature, .. } = function;
        let metas: Vec<Meta> = function
            .attributes
            .iter()
            .flat_map(|attribute| alternatives(&attribute.meta))
            .collect();
        let attributes: Vec<_> = metas
            .iter()
            .map(|meta| [spell(meta.path().to_token_stream()), spell(meta.to_token_stream())])
            .collect();
        let has = |name: &str| attributes.iter().any(|[path, _]| path == name);
        let obstacles = [
            (signature.constness.is_some(), "a `const fn` cannot call advice"),
            (
                metas.iter().any(may_add_const),
                "a macro may make it a `const fn`, which cannot call advice",
            ),
            (signature.variadic.is_some(), "a variadic function cannot be wrapped"),
            (has("naked"), "a naked function has no Rust in its body"),
        ];
        Facts {
            identity: identity.clone(),
            enclosing: function.enclosing.to_vec(),
            place,
            context: Context {
                generics: [function.outer_generics, &names_of(&signature.generics)].concat(),
                self_type: function.self_type.map(Written::new),
            },
            sees_only_its_module: function.blocks.is_empty(),
            is_public: function.is_public,
            outer_generics: function.outer_generics.to_vec(),
            is_async: signature.asyncness.is_some(),
            parameters: signature
                .inputs
                .iter()
                .map(|own| Input::of(own, function.self_type))
                .collect(),
            result: Written::new(&result_type(signature)),
            obstacle: obstacles.into_iter().find(|(holds, _)| *holds).map(|(_, reason)| reason),
            has_plain_exits: false,
            tracks_caller: has("track_caller"),
            lends_from_mutable: lends_from_mutable(function, declared),
            is_seen_by_macro: function.is_seen_by_macro,
            echoes_self: signature.receiver().is_some()
                && echoes_self(&declared.echoing_macros, function.body.to_token_stream()),
            has_mut_self: signature.receiver().is_some_and(|own| own.mutability.is_some()),
            retreats: Vec::new(),
            attributes,
            seal: None,
            exposure: Exposure::Always,
            rights: Rights::default(),
        }
    }

    /// Those of code that is known by its path alone: a function in a macro, or a `static`.
    pub fn unread(identity: Identity, place: Place, protection: &Protection) -> Facts {
        let mut facts = Facts {
            identity,
            enclosing: Vec::new(),
            place,
            context: Context::default(),
            sees_only_its_module: false,
            is_public: false,
            is_async: false,
            outer_generics: Vec::new(),
            attributes: Vec::new(),
            parameters: Vec::new(),
            result: Written::new(&parse_quote!(())),
            obstacle: Some("a macro writes this function, and weave does not expand macros"),
            tracks_caller: false,
            has_plain_exits: false,
            lends_from_mutable: false,
            is_seen_by_macro: true,
            echoes_self: false,
            has_mut_self: false,
            retreats: Vec::new(),
            seal: None,
            exposure: Exposure::Always,
            rights: Rights::default(),
        };
        facts.protect(protection, false);
        facts
    }
}

/// Where a type or a trait is defined, and the re-exports of it that these patterns spell out.
fn other_paths(
    written: &[String],
    patterns: &[&Pattern],
    place: &Place,
    resolver: &Resolver,
) -> Vec<Path> {
    let mut paths = resolver.definitions(place, written);
    let root = Place::root_of(&place.of);
    let spelled = patterns.iter().flat_map(|pattern| pattern.owners_in(&place.of.name));
    let same = spelled
        .filter(|own| resolver.definitions(&root, own).iter().any(|own| paths.contains(own)));
    paths.extend(Vec::from_iter(same.map(|own| [&[place.of.prefix()], &own[1..]].concat())));
    paths
}

fn type_of(receiver: &Receiver, self_type: Option<&Type>) -> Type {
    match &receiver.kind {
        ReceiverKind::Reference(_, lifetime, mutability) => {
            parse_quote!(&#lifetime #mutability Self)
        }
        ReceiverKind::Typed(_, ty) => Type::clone(ty),
        _ if let Some(reference @ Type::Reference(_)) = self_type => reference.clone(),
        _ => parse_quote!(Self),
    }
}

/// As `#[const_fn]` and `#[rustversion::attr(since(1.61), const)]` do.
fn may_add_const(attribute: &Meta) -> bool {
    let is_const = |token: &TokenTree| matches!(token, TokenTree::Ident(word) if word == "const" || word == "const_fn");
    is_macro(attribute) && leaves(attribute.to_token_stream()).iter().any(is_const)
}

/// The words of a type, with `Self` spelled out and `'_` where a lifetime is known to be left out.
fn words_of(ty: &Type, self_type: Option<&Type>, declared: &Declared) -> Vec<String> {
    let words = Vec::from_iter(leaves(ty.to_token_stream()).iter().map(TokenTree::to_string));
    let borrows = |name: &String| {
        let is_declared = |borrows| declared.types.contains(&(name.clone(), borrows));
        !is_declared(false)
            && (is_declared(true) || BORROWERS_IN_STD.split_whitespace().any(|known| name == known))
    };
    let spelled_out = |(index, word): (usize, &String)| match (self_type, &words[index + 1..]) {
        (Some(own), following)
            if word == "Self" && following.first().is_none_or(|next| next != ":") =>
        {
            words_of(own, None, declared)
        }
        (_, [open, tick, ..]) if open == "<" && tick == "'" => vec![word.clone()],
        _ if borrows(word) => vec![word.clone(), "'".into(), "_".into()],
        _ => vec![word.clone()],
    };
    words.iter().enumerate().flat_map(spelled_out).collect()
}

/// Whether the result may borrow from a `&mut` parameter, by the rules of elision.
fn lends_from_mutable(function: &Function<'_>, declared: &Declared) -> bool {
    let Function { signature, self_type, .. } = function;
    let words = |ty: &Type| words_of(ty, *self_type, declared);
    let inputs = signature.inputs.iter().map(|input| match input {
        FnArg::Receiver(receiver) => words(&type_of(receiver, *self_type)),
        FnArg::Typed(typed) => words(&typed.ty),
    });
    let inputs: Vec<Vec<String>> = inputs.collect();
    let is_mutable = |words: &Vec<String>| {
        words.iter().any(|word| word == "mut") && words.iter().any(|word| word == "&")
    };
    let lender_of_elided = match signature.receiver() {
        Some(_) if inputs[0].iter().any(|word| word == "&") => &inputs[..1],
        _ => &inputs[..],
    };
    let result = words(&result_type(signature));
    (0..result.len()).any(|index| {
        match Vec::from_iter(result[index..].iter().take(2).map(String::as_str))[..] {
            ["impl", _] => inputs.iter().any(is_mutable),
            ["&", "'"] | ["'", "static"] => false,
            ["&", _] | ["'", "_"] => lender_of_elided.iter().any(is_mutable),
            ["'", name] => inputs
                .iter()
                .any(|words| words.windows(4).any(|four| four == ["&", "'", name, "mut"])),
            _ => false,
        }
    })
}

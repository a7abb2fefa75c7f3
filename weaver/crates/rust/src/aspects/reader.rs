//! Finding the advice, the named pointcuts and the rules among the items of an aspect.

use super::demands;
use super::named::Definitions;
use super::rules::{RULES, Rule, is_rule};
use super::signature::SignatureReader;
use super::{Advice, Aspect, Aspects, Home, Part};
use crate::modules::condition_of;
use crate::pointcut::Pointcut;
use crate::source::{leaves, span_of};
use crate::spelling::spell;
use crate::survey::{alternatives, imports};
use crate::world::Crate;
use proc_macro2::TokenTree;
use quote::ToTokens;
use std::collections::HashSet;
use std::sync::Arc;
use syn::ext::IdentExt;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, Item, Meta};
use weave_base::Time;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::{Sources, Span};

/// One of the attributes that aspects have on their functions.
#[derive(Clone, Copy, PartialEq)]
pub enum Marker {
    Advice(Time),
    /// `before` advice whose result is held until the function is left.
    During,
    Pointcut,
}

const TIMES: [Time; 4] = [Time::Before, Time::Around, Time::After, Time::OnPanic];

pub fn marker_of(attribute: &Attribute) -> Option<Marker> {
    match &*name_of(attribute)? {
        "pointcut" => Some(Marker::Pointcut),
        "during" => Some(Marker::During),
        name => TIMES.into_iter().find(|time| name == time.name()).map(Marker::Advice),
    }
}

/// The name of an attribute, if it may be one of weave's.
pub fn name_of(attribute: &Attribute) -> Option<String> {
    let mut names = attribute.path().segments.iter().map(|own| own.ident.to_string()).peekable();
    names.next_if_eq("weave_macros");
    names.next().filter(|_| names.next().is_none())
}

pub struct Reader<'a> {
    pub aspects: Aspects,
    pub definitions: Definitions,
    sources: &'a Sources,
    errors: &'a mut Vec<Diagnostic>,
    /// Every word that follows a `#[pointcut(..)] fn`, which is known before any is read.
    pointcut_names: HashSet<String>,
    file: usize,
}

impl<'a> Reader<'a> {
    pub fn new(sources: &'a Sources, parts: &[Part], errors: &'a mut Vec<Diagnostic>) -> Self {
        fn names_in(items: &[Item]) -> Vec<String> {
            let is_pointcut = |own: &Attribute| marker_of(own) == Some(Marker::Pointcut);
            let names = |item: &Item| match item {
                Item::Fn(own) if own.attrs.iter().any(is_pointcut) => {
                    vec![own.sig.ident.to_string()]
                }
                Item::Mod(syn::ItemMod { content: Some((_, items)), .. }) => names_in(items),
                _ => Vec::new(),
            };
            items.iter().flat_map(names).collect()
        }
        let pointcut_names = parts.iter().flat_map(|part| names_in(&part.tree.items)).collect();
        let (aspects, definitions) = Default::default();
        Reader { aspects, definitions, sources, errors, pointcut_names, file: 0 }
    }

    pub fn part(&mut self, mut part: Part, root: &Arc<Crate>, is_package: bool) {
        self.file = part.file;
        let mut items = std::mem::take(&mut part.tree.items);
        if part.aspect == self.aspects.all.len() {
            let home = match part.tree.attrs.iter().any(|own| own.path().is_ident("shared")) {
                _ if is_package => Home::Package,
                true => Home::Shared,
                false => Home::EachCrate,
            };
            let span = Span::new(part.file, 0..0);
            self.aspects.all.push(Aspect { home, root: root.clone(), span, state: None });
        }
        let state = &mut self.aspects.all[part.aspect].state;
        *state = state.or(first_static(&items).map(|name| span_of(part.file, &name)));
        if is_package || part.module.is_empty() {
            self.items(&mut items, &part, (&part.module, part.condition.as_deref()));
        }
        items.iter_mut().for_each(|item| visit_mut::visit_item_mut(self, item));
    }

    /// Reads the functions that have a marker, and takes that off them.
    fn items(
        &mut self,
        items: &mut [Item],
        part: &Part,
        (module, condition): (&[String], Option<&str>),
    ) {
        let has_own_shown = items.iter().any(declares_shown);
        for item in items {
            let whole = span_of(self.file, &item);
            match item {
                Item::Fn(function) => {
                    let mut markers = function.attrs.iter().map(marker_of).enumerate();
                    let Some((index, Some(marker))) = markers.find(|(_, own)| own.is_some()) else {
                        continue;
                    };
                    let attribute = function.attrs.remove(index);
                    if !self.admits(&attribute, condition) {
                        continue;
                    }
                    let pointcut = self.pointcut(&attribute, &function.attrs);
                    let is_held = marker == Marker::During;
                    let time = if let Marker::Advice(time) = marker { time } else { Time::Before };
                    let reader = SignatureReader { file: self.file, has_own_shown, is_held };
                    let outcome = pointcut.and_then(|pointcut| match marker {
                        Marker::Pointcut => {
                            self.definitions.declare(part.aspect, self.file, function, pointcut)
                        }
                        _ => reader.read(function, time).map(|asked| {
                            let start = function.sig.ident.span().start();
                            self.aspects.advice.extend(pointcut.map(|pointcut| Advice {
                                aspect: part.aspect,
                                module: module.to_vec(),
                                place: (part.path.clone(), (start.line, start.column)),
                                name: function.sig.ident.to_string(),
                                time,
                                is_held,
                                span: span_of(self.file, &function.sig.ident),
                                whole,
                                pointcut,
                                parameters: asked.parameters,
                                result: asked.result,
                                right_on_result: demands::on_result(function),
                                is_async: function.sig.asyncness.is_some(),
                                proceeds_in_one_place: demands::mentions_of_proceed(function) == 1,
                                proceed_bounds: asked.proceed_bounds,
                            }))
                        }),
                    });
                    self.errors.extend(outcome.err());
                }
                Item::Const(constant) if let Some(at) = constant.attrs.iter().position(is_rule) => {
                    let attribute = constant.attrs.remove(at);
                    if !self.admits(&attribute, condition) {
                        continue;
                    }
                    let rule = self.pointcut(&attribute, &constant.attrs).and_then(|pointcut| {
                        let read = |own| Rule::read(part, constant, &attribute, own);
                        pointcut.map(read).transpose()
                    });
                    match rule {
                        Ok(rule) => self.aspects.rules.extend(rule),
                        Err(error) => self.errors.push(error),
                    }
                }
                Item::Mod(syn::ItemMod { attrs, ident, content: Some((_, items)), .. })
                    if self.aspects.all[part.aspect].home == Home::Package =>
                {
                    let (inner, own) =
                        ([module, &[ident.unraw().to_string()]].concat(), condition_of(attrs));
                    self.items(items, part, (&inner, own.as_deref().or(condition)))
                }
                _ => {}
            }
        }
    }

    /// Whether an item with this attribute counts, in a module under this `cfg`.
    fn admits(&mut self, attribute: &Attribute, condition: Option<&str>) -> bool {
        match condition {
            // A package's own tests are no part of it.
            Some("test") => return false,
            Some(condition) => self.errors.push(
                self.mistake(attribute, format!("{} cannot be under `cfg`", kind_of(attribute)))
                    .note(format!("its module is under `cfg({condition})`")),
            ),
            None => {}
        }
        true
    }

    /// Gives nothing if the pointcut has a mistake, which it has then reported. `others` are the
    /// item's other attributes.
    fn pointcut(
        &mut self,
        attribute: &Attribute,
        others: &[Attribute],
    ) -> Result<Option<Pointcut>, Diagnostic> {
        let Meta::List(list) = &attribute.meta else {
            let (what, name) = match marker_of(attribute) {
                Some(Marker::Pointcut) => ("this name is given no pointcut", "pointcut"),
                Some(_) => ("this advice has no pointcut", "before"),
                None => ("this rule has no pointcut", RULES[0]),
            };
            return Err(self
                .mistake(attribute, what)
                .help(format!("write it as in `#[{name}(execution(\"crate::**\"))]`")));
        };
        let brackets = Span::new(self.file, list.delimiter.span().join().byte_range());
        let pointcut =
            Pointcut::parse(&self.sources.files()[self.file].text, brackets, self.errors);
        match others.iter().find(|attribute| attribute.path().is_ident("cfg")) {
            Some(condition) if is_rule(attribute) => {
                Err(self.mistake(condition, "a rule cannot be under `cfg`"))
            }
            Some(condition) => Err(self
                .mistake(condition, "advice cannot be under `cfg`")
                .help("test `cfg!(...)` in its body")),
            None => Ok(pointcut),
        }
    }

    fn mistake(&self, place: &impl ToTokens, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error("bad-advice", message, span_of(self.file, place))
    }

    /// Whether an attribute starts as a pointcut does, whatever its name.
    fn has_pointcut(&self, attribute: &Meta) -> bool {
        let Meta::List(list) = attribute else { return false };
        let words = Vec::from_iter(leaves(list.tokens.clone()).iter().map(ToString::to_string));
        match &words[words.iter().take_while(|word| *word == "!").count()..] {
            [first, rest @ ..]
                if first == "public" || first == "async" || self.pointcut_names.contains(first) =>
            {
                rest.first().is_none_or(|next| next == "&" || next == "|")
            }
            [first, next, ..] => {
                first == "cflow"
                    || ["execution", "attribute", "call", "within"].contains(&&**first)
                        && next.starts_with(['"', 'r'])
            }
            _ => false,
        }
    }
}

/// Finds the attributes of advice that are left once those in their right place have been taken.
impl VisitMut for Reader<'_> {
    fn visit_attribute_mut(&mut self, attribute: &mut Attribute) {
        if let Some(marker) = marker_of(attribute) {
            let what = if marker == Marker::Pointcut { "a named pointcut" } else { "advice" };
            let message =
                format!("{what} is a function at the top level of its file, with one pointcut");
            self.errors.push(self.mistake(attribute, message));
        } else if is_rule(attribute) {
            let message = "a rule is a `const` at the top level of its file, with one pointcut";
            self.errors.push(self.mistake(attribute, message));
        } else if let Some(meant) =
            alternatives(&attribute.meta).iter().find(|meta| self.has_pointcut(meta))
        {
            let name = spell(meant.path().to_token_stream());
            let times =
                Vec::from_iter(TIMES.map(Time::name).into_iter().chain(["during", "pointcut"]));
            let last = name.rsplit("::").next().unwrap_or_default();
            self.errors.push(
                match attribute.path().is_ident("cfg_attr") && times.contains(&last) {
                    true => self
                        .mistake(attribute, "advice cannot be under `cfg_attr`")
                        .help("test `cfg!(...)` in its body"),
                    false => self
                        .mistake(meant.path(), format!("`{name}` is no kind of advice"))
                        .suggest(last, times.into_iter().chain(RULES))
                        .note(
                            "advice is marked `#[before(..)]`, `#[during(..)]`, `#[around(..)]`, \
                             `#[after(..)]` or `#[on_panic(..)]`",
                        ),
                },
            );
        }
    }
}

fn kind_of(attribute: &Attribute) -> &'static str {
    if is_rule(attribute) { "a rule" } else { "advice" }
}

/// Whether the item gives the name `Shown` to something that is not the runtime's.
fn declares_shown(item: &Item) -> bool {
    match item {
        Item::Struct(syn::ItemStruct { ident, .. })
        | Item::Enum(syn::ItemEnum { ident, .. })
        | Item::Type(syn::ItemType { ident, .. }) => ident == "Shown",
        Item::Use(item) => imports(&item.tree, &[])
            .iter()
            .any(|(name, path)| name == "Shown" && !path.iter().any(|own| own == "weave_runtime")),
        _ => false,
    }
}

/// Also finds one in a function, or in a macro such as `thread_local!`.
fn first_static(items: &[Item]) -> Option<TokenTree> {
    let tokens = leaves(items.iter().map(ToTokens::to_token_stream).collect());
    tokens.windows(3).enumerate().find_map(|(index, words)| {
        let is_lifetime = index > 0 && tokens[index - 1].to_string() == "'";
        let name = &words[1 + usize::from(words[1].to_string() == "mut")];
        (words[0].to_string() == "static" && !is_lifetime).then(|| name.clone())
    })
}

//! What an editor shows of the ML languages. The checker notes what each name means, and that is
//! described later, when the types are settled and the editor asks.

use crate::check::{Checker, Constructors, STRUCTURES, Target, Value};
use crate::describe::Describer;
use crate::listing;
use crate::syntax::Name;
use crate::tree::Tables;
use crate::tree::members::Member;
use crate::types::{ARROW, PAIR, Scheme, Slot, Ty};
use std::collections::HashMap;
use weave_base::diagnostic::wording::{code, list};
use weave_base::index::{Mention, Role};
use weave_base::source::Span;

pub enum Meaning {
    /// With its type at this place, if it is used here.
    Value(Value, Option<Ty>),
    /// A `#label`, with its type at this place.
    Selector(Ty),
    Type(Scheme, Constructors),
    /// What TinyAspect declares outside expressions, and where.
    Member(Member, Span),
    /// A "structure", a "signature" or a "functor", and where it is declared.
    Module(&'static str, Option<Span>),
}

impl Checker {
    /// Notes what `name` means, and what the structures that qualify it do.
    pub fn mention(&mut self, name: &Name, meaning: impl FnOnce() -> Meaning) {
        if self.mentions.is_none() || name.span.is_in_library() || self.is_copying {
            return;
        }
        let mut own = Vec::new();
        for (end, _) in name.text.match_indices('.') {
            let path = Name { text: name.text[..end].into(), span: name.span.prefix(end) };
            let structure = self.resolve_quietly(&path, STRUCTURES);
            own.extend(structure.map(|own| (path, Meaning::Module("structure", own.place))));
        }
        own.push((name.clone(), meaning()));
        self.mentions.iter_mut().for_each(|all| all.append(&mut own));
    }
}

pub fn mentions(meanings: Vec<(Name, Meaning)>, tables: &Tables) -> Vec<Mention> {
    let types = &tables.types;
    let describer = || Describer::for_an_editor(types);
    // A function's pair is declared at the function's name.
    let pairs = tables.variables.iter().filter(|own| types.arguments_of(own.ty, PAIR).is_some());
    let pairs: HashMap<Span, Ty> = pairs.map(|own| (own.span, own.ty)).collect();
    let rights = |pair: Ty| {
        let held = Slot::ALL.into_iter().filter(|&slot| types.right(pair, slot).is_some());
        let held = Vec::from_iter(held.map(|slot| slot.describe().to_owned()));
        (!held.is_empty()).then(|| format!("Advice may {}.", list(&held, "and")))
    };
    let mut headings = HashMap::new();
    let mention = |(Name { text, span }, meaning): (Name, Meaning)| {
        let last = text.rsplit('.').next().unwrap_or_default();
        let at = if last.len() < text.len() { span.suffix(last.len()) } else { span };
        match meaning {
            Meaning::Value(value, instance) => {
                let (ty, place) = (value.scheme.body, value.place(tables));
                let describe = || listing::value(describer(), tables, &text, &value);
                let heading = headings.entry((ty, text.clone())).or_insert_with(describe).clone();
                let is_function = types.arguments_of(ty, ARROW).is_some();
                let role = match types.arguments_of(ty, PAIR) {
                    _ if value.is_constructor => Role::Constructor,
                    Some(_) => Role::Pointcut,
                    None if is_function => Role::Function,
                    None => Role::Variable,
                };
                let instance = instance.filter(|_| !value.scheme.parameters.is_empty());
                let instance = instance.map(|ty| describer().ty(ty));
                let instance = instance.filter(|own| !heading.ends_with(&format!(": {own}")));
                let instance = instance.map(|own| format!("Here it is {}.", code(&own)));
                let pair = place.and_then(|own| pairs.get(&own)).filter(|_| is_function);
                let shown = pair.map(|&own| format!("Its pair is {}.", code(&describer().ty(own))));
                let notes = instance.into_iter().chain(shown).chain(rights(*pair.unwrap_or(&ty)));
                Mention::new(at, role, place, heading).notes(notes)
            }
            Meaning::Selector(ty) => {
                Mention::new(span, Role::Field, None, format!("{text} : {}", describer().ty(ty)))
            }
            Meaning::Type(meaning, constructors) => {
                let mut heading = listing::ty(describer(), types, last, &meaning, &constructors);
                // `type int = int` says no more than its head.
                let own = types.constructor_of(&meaning).map(|own| &types.names[own].name);
                if constructors.is_empty()
                    && own.is_some_and(|own| own.rsplit('.').next() == Some(last))
                {
                    heading.truncate(heading.find(" = ").unwrap_or(heading.len()));
                }
                Mention::new(at, Role::Type, Some(types.origin(meaning.body)), heading)
            }
            Meaning::Member(member, place) => {
                let (role, heading) = match member {
                    Member::Value(ty) => {
                        let is_function = types.arguments_of(ty, ARROW).is_some();
                        let role = if is_function { Role::Function } else { Role::Variable };
                        (role, format!("val {text} : {}", describer().ty(ty)))
                    }
                    Member::Pointcut(ty) => {
                        (Role::Pointcut, format!("pointcut {text} : pc({})", describer().ty(ty)))
                    }
                    Member::Module(_) => (Role::Module, format!("{} {text}", member.noun())),
                };
                Mention::new(at, role, Some(place), heading)
            }
            Meaning::Module(noun, place) => {
                let role = if noun == "signature" { Role::Signature } else { Role::Module };
                Mention::new(at, role, place, format!("{noun} {text}"))
            }
        }
    };
    // The parser makes up some names, such as `it`, and gives them the place of an expression.
    let written =
        meanings.into_iter().filter(|(name, _)| name.span.range().len() == name.text.len());
    written.map(mention).collect()
}

impl Value {
    /// Where it is declared, if that is known.
    pub fn place(&self, tables: &Tables) -> Option<Span> {
        match self.target {
            Target::Variable(variable, _) => {
                self.named_at.or(Some(tables.variables[variable].span))
            }
            _ => self.named_at,
        }
    }
}

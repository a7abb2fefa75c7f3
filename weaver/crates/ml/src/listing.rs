//! `weave check --types`: what a program declares, with the types that were inferred.

use crate::check::{Binding, Constructors, Environment, Target, TypeBinding, Value};
use crate::describe::Describer;
use crate::tree::members::{Member, Signature};
use crate::tree::{Family, Tables};
use crate::types::*;
use weave_base::source::Span;

/// A structure can hold another many times over, so a listing ends after this many lines.
const MOST_LINES: usize = 100_000;

/// One line for each name, as a signature would have it.
pub fn types(declared: &[Environment], tables: &Tables) -> String {
    let mut listing = Listing { tables, lines: Vec::new(), depth: 0 };
    declared.iter().for_each(|environment| listing.environment(environment));
    listing.lines.extend((listing.lines.len() >= MOST_LINES).then(|| "...\n".into()));
    listing.lines.concat()
}

struct Listing<'a> {
    tables: &'a Tables,
    lines: Vec<String>,
    depth: usize,
}

impl Listing<'_> {
    fn line(&mut self, text: String) {
        if self.lines.len() < MOST_LINES {
            self.lines.push(format!("{}{text}\n", "  ".repeat(self.depth)));
        }
    }

    fn enclosed(&mut self, opening: String, members: impl FnOnce(&mut Self)) {
        if self.lines.len() < MOST_LINES {
            self.line(opening);
            self.depth += 1;
            members(self);
            self.depth -= 1;
            self.line("end".into());
        }
    }

    fn describer(&self) -> Describer<'_> {
        Describer::of_declarations(&self.tables.types)
    }

    fn environment(&mut self, environment: &Environment) {
        environment.signatures.keys().for_each(|name| self.line(format!("signature {name}")));
        environment.functors.keys().for_each(|name| self.line(format!("functor {name}")));
        for (name, binding) in &environment.types {
            match binding {
                TypeBinding::Type(meaning, constructors) => {
                    self.line(ty(self.describer(), &self.tables.types, name, meaning, constructors))
                }
                TypeBinding::Signature(signature) => {
                    self.signature(format!("signature {name} ="), signature)
                }
                TypeBinding::Hidden => {}
            }
        }
        for (name, structure) in &environment.structures {
            self.enclosed(format!("structure {name} : sig"), |this| this.environment(structure));
        }
        let mut values = Vec::from_iter(&environment.values);
        // A pair is declared where its function is, and is listed after it.
        values.sort_by_key(|(name, binding)| (self.place(binding), name.starts_with('$')));
        for (name, binding) in values {
            match binding {
                // A constructor is listed with its datatype.
                Binding::Value(own)
                    if let Some(Family::Datatype(..)) = family(self.tables, own) => {}
                Binding::Value(own) => self.line(value(self.describer(), self.tables, name, own)),
                Binding::Member(_, member) => self.member(name, member),
            }
        }
    }

    fn place(&self, binding: &Binding) -> Option<Span> {
        match binding {
            Binding::Member(variable, _)
            | Binding::Value(Value { target: Target::Variable(variable, _), .. }) => {
                Some(self.tables.variables[*variable].span)
            }
            Binding::Value(_) => None,
        }
    }

    fn member(&mut self, name: &str, member: &Member) {
        let described = |ty| Describer::exact(&self.tables.types).ty(ty);
        match member {
            Member::Value(ty) => self.line(format!("val {name} : {}", described(*ty))),
            Member::Pointcut(ty) => self.line(format!("pointcut {name} : pc({})", described(*ty))),
            Member::Module(signature) => self.signature(format!("structure {name} :"), signature),
        }
    }

    fn signature(&mut self, lead: String, signature: &Signature) {
        match signature {
            Signature::Structure(structure) => {
                let mut members = Vec::from_iter(&structure.members);
                members.sort_by_key(|(_, (_, span))| span);
                self.enclosed(format!("{lead} sig"), |this| {
                    members.iter().for_each(|(name, (member, _))| this.member(name, member))
                });
            }
            Signature::Functor(parameter, result) => {
                self.signature(format!("{lead} functor of"), parameter);
                self.signature("to".into(), result);
            }
            Signature::Unknown => unreachable!("a program with a mistake is not listed"),
        }
    }
}

/// The declaration of a type, as a signature would have it.
pub fn ty(
    mut describer: Describer<'_>,
    types: &Types,
    name: &str,
    meaning: &Scheme,
    constructors: &Constructors,
) -> String {
    let parameters: Vec<String> = meaning.parameters.iter().map(|&ty| describer.ty(ty)).collect();
    let head = match &parameters[..] {
        [] => name.to_owned(),
        [only] => format!("{only} {name}"),
        several => format!("({}) {name}", several.join(", ")),
    };
    if !constructors.is_empty() {
        let constructor =
            |(name, value): &(String, Value)| match types.arguments_of(value.scheme.body, ARROW) {
                Some(parts) => format!("{name} of {}", describer.ty(parts[0])),
                None => name.clone(),
            };
        return format!(
            "datatype {head} = {}",
            Vec::from_iter(constructors.iter().map(constructor)).join(" | ")
        );
    }
    match types.node(meaning.body) {
        Node::Applied(Head::Named(own), _)
            if let Definition {
                name: own, kind: DefinitionKind::Hiding(_), has_equality, ..
            } = &types.names[*own]
                && own.rsplit('.').next() == Some(name) =>
        {
            format!("{}type {head}", if *has_equality { "eq" } else { "" })
        }
        _ => format!("type {head} = {}", describer.ty(meaning.body)),
    }
}

/// The declaration of a value, as a signature would have it.
pub fn value(mut describer: Describer<'_>, tables: &Tables, name: &str, value: &Value) -> String {
    let ty = value.scheme.body;
    match (family(tables, value), tables.types.arguments_of(ty, ARROW)) {
        (Some(Family::Exception(_)), Some(parts)) => {
            format!("exception {name} of {}", describer.ty(parts[0]))
        }
        (Some(Family::Exception(_)), None) => format!("exception {name}"),
        _ => format!("val {name} : {}", describer.ty(ty)),
    }
}

fn family(tables: &Tables, value: &Value) -> Option<Family> {
    let constructor = value.target.constructor().filter(|_| value.is_constructor);
    constructor.map(|id| tables.constructors[id].family)
}

//! The declarations of an ML program, as an editor lists them.

use crate::syntax::modules::{self, ModuleDeclaration, SignatureKind, Spec, StructureKind};
use crate::syntax::{Datatype, Declaration, Expr, ExprKind, Name, Pattern, PatternKind, Sort};
use weave_base::index::{Entry, Role};

pub fn named(name: &Name, role: Role) -> Entry {
    Entry::new(&name.text, role, name.span)
}

pub fn entries(declaration: &Declaration) -> Vec<Entry> {
    let all = |declarations: &[Declaration]| Vec::from_iter(declarations.iter().flat_map(entries));
    match declaration {
        Declaration::Values(values) => {
            let plain = values.plain.iter().flat_map(|(pattern, value)| {
                // An expression at the top level is `val it = ...`, with no place of its own for `it`.
                let names = variables(pattern).into_iter().filter(|name| name.span != value.span);
                names.map(|name| binding(name, value))
            });
            plain.chain(values.recursive.iter().map(|own| binding(&own.name, &own.value))).collect()
        }
        Declaration::Types(types) => {
            types.iter().map(|(head, ty)| named(&head.name, Role::Type).to(ty.span)).collect()
        }
        Declaration::Datatypes(datatypes, types) => {
            let types = types.iter().map(|(head, ty)| named(&head.name, Role::Type).to(ty.span));
            datatypes.iter().map(datatype).chain(types).collect()
        }
        Declaration::Abstype(types, members) => {
            entries(types).into_iter().chain(all(members)).collect()
        }
        Declaration::Replication(name, _) => vec![named(name, Role::Type)],
        Declaration::Exceptions(own) => {
            own.iter().map(|(name, _)| named(name, Role::Constructor)).collect()
        }
        Declaration::Local(hidden, shown) => all(hidden).into_iter().chain(all(shown)).collect(),
        Declaration::Extern { name, ty, .. } => vec![named(name, Role::Function).to(ty.span)],
        Declaration::Module(ModuleDeclaration::Structures(own)) => {
            own.iter().map(|(name, body)| structure(name, body)).collect()
        }
        Declaration::Module(ModuleDeclaration::Functors(own)) => {
            own.iter().map(|(name, functor)| structure(name, &functor.body)).collect()
        }
        Declaration::Module(ModuleDeclaration::Signatures(own)) => {
            own.iter().map(|(name, body)| named(name, Role::Signature).with(specs(body))).collect()
        }
        Declaration::Invalid(declared) => {
            let entry = |(sort, name): &(Sort, Name)| match sort {
                Sort::Value => Some(named(name, Role::Variable)),
                Sort::Type => Some(named(name, Role::Type)),
                Sort::Structure | Sort::Functor => Some(named(name, Role::Module)),
                Sort::Signature => Some(named(name, Role::Signature)),
                Sort::Constructor | Sort::Opened => None,
            };
            declared.iter().filter_map(entry).collect()
        }
        Declaration::Open(_) | Declaration::Fixity | Declaration::Export(..) => Vec::new(),
    }
}

fn binding(name: &Name, value: &Expr) -> Entry {
    match &value.without_types().kind {
        ExprKind::Clauses(clauses) => {
            clauses.iter().fold(named(name, Role::Function), |own, (_, body)| own.to(body.span))
        }
        ExprKind::Fn(_) => named(name, Role::Function).to(value.span),
        _ => named(name, Role::Variable).to(value.span),
    }
}

/// Those of a name or a tuple.
fn variables(pattern: &Pattern) -> Vec<&Name> {
    match &pattern.kind {
        PatternKind::Record(fields, _) => {
            fields.iter().flat_map(|(_, own)| variables(own)).collect()
        }
        _ => Vec::from_iter(pattern.name()),
    }
}

fn datatype(Datatype { head, constructors }: &Datatype) -> Entry {
    let constructors = constructors.iter().map(|(name, argument)| {
        named(name, Role::Constructor).to(argument.as_ref().map_or(name.span, |own| own.span))
    });
    named(&head.name, Role::Type).with(constructors)
}

fn structure(name: &Name, body: &modules::Structure) -> Entry {
    match &body.kind {
        StructureKind::Ascribed(inner, _) => structure(name, inner),
        StructureKind::Let(_, inner) => structure(name, inner).to(body.span),
        StructureKind::Struct(members) => {
            named(name, Role::Module).to(body.span).with(members.iter().flat_map(entries))
        }
        StructureKind::Path(_) | StructureKind::Apply(..) => {
            named(name, Role::Module).to(body.span)
        }
    }
}

fn specs(signature: &modules::Signature) -> Vec<Entry> {
    let entries = |spec: &Spec| match spec {
        Spec::Value(name, ty, _) => vec![named(name, Role::Variable).to(ty.span)],
        Spec::Type { head, .. } => vec![named(&head.name, Role::Type)],
        Spec::Datatypes(datatypes) => datatypes.iter().map(datatype).collect(),
        Spec::Replication(name, _) => vec![named(name, Role::Type)],
        Spec::Exception(name, _) => vec![named(name, Role::Constructor)],
        Spec::Structure(name, own) => vec![named(name, Role::Module).with(specs(own))],
        Spec::Include(_) | Spec::SharedTypes(_) | Spec::SharedStructures(_) => Vec::new(),
    };
    match &signature.kind {
        SignatureKind::Specs(all) => all.iter().flat_map(entries).collect(),
        SignatureKind::Where(inner, ..) => specs(inner),
        SignatureKind::Name(_) => Vec::new(),
    }
}

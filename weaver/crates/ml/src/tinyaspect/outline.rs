//! TinyAspect's declarations, as an editor lists them.

use super::syntax::{Declaration, Module, ModuleKind};
use crate::outline::{self, named};
use weave_base::index::{Entry, Role};
use weave_base::source::Sources;

pub fn entries(declarations: &[Declaration], sources: &Sources) -> Vec<Entry> {
    let entry = |declaration: &Declaration| match declaration {
        Declaration::Core(core) => outline::entries(core),
        Declaration::Pointcut(name, own) => vec![named(name, Role::Pointcut).to(own.span)],
        Declaration::Around { span, body, .. } => {
            vec![Entry::new(sources.text(*span), Role::Advice, *span).to(body.span)]
        }
        Declaration::Structure(name, module) => {
            vec![named(name, Role::Module).to(module.span).with(entries(members(module), sources))]
        }
        Declaration::Signature(name, ty) => vec![named(name, Role::Signature).to(ty.span)],
    };
    declarations.iter().flat_map(entry).collect()
}

fn members(module: &Module) -> &[Declaration] {
    match &module.kind {
        ModuleKind::Struct(members) => members,
        ModuleKind::Seal(inner, _) | ModuleKind::Functor(_, _, inner) => members(inner),
        ModuleKind::Path(_) | ModuleKind::Apply(..) => &[],
    }
}

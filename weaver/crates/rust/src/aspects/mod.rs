//! Aspects: their advice, what each piece asks for, and their control flows.

mod named;
mod reader;
mod signature;

pub use named::Aim;
pub use reader::{Marker, marker_of};
pub use signature::{computation_of, is_site};

use super::pointcut::{Pointcut, PointcutKind};
use super::proceed::Proceed;
use super::source::Position;
use super::spelling::Written;
use super::world::Crate;
use index_vec::IndexVec;
use reader::Reader;
use std::path::PathBuf;
use std::sync::Arc;
use syn::{Ident, Pat, ReturnType, Signature, Type, parse_quote};
use weave_base::diagnostic::Diagnostic;
use weave_base::source::{Sources, Span};
use weave_base::{Time, ids};
use weave_plan::AdviceId;

ids!(FlowId);

/// The advice of some aspects, in the order that it is written.
#[derive(Default)]
pub struct Aspects {
    pub(super) all: Vec<Aspect>,
    pub(super) advice: IndexVec<AdviceId, Advice>,
    /// Each comes after those that its pointcut tests.
    pub(super) flows: IndexVec<FlowId, Flow>,
}

/// A file or a package of advice.
pub struct Aspect {
    pub home: Home,
    pub root: Arc<Crate>,
    /// The start of its root.
    pub span: Span,
    /// The name of its first `static`.
    pub state: Option<Span>,
}

/// Where an aspect is compiled.
#[derive(Clone, Copy, PartialEq)]
pub enum Home {
    /// In each woven crate.
    EachCrate,
    /// Once, from a file that starts with `#![shared]`.
    Shared,
    /// Once, from a package.
    Package,
}

/// A file of an aspect. Its root comes first.
pub struct Part {
    pub aspect: usize,
    pub file: usize,
    pub path: PathBuf,
    /// From the aspect's root.
    pub module: Vec<String>,
    /// The `cfg` that its module is under.
    pub condition: Option<String>,
    pub tree: syn::File,
}

pub struct Advice {
    pub aspect: usize,
    /// From the aspect's root.
    pub module: Vec<String>,
    /// The place whose module gives its types their meaning.
    pub place: (PathBuf, Position),
    /// As it is written, perhaps with `r#`.
    pub name: String,
    pub time: Time,
    /// Whether it is `during` advice: it runs as `before` does, and its result is held.
    pub is_held: bool,
    /// The place of its name, and then of the whole item.
    pub span: Span,
    pub whole: Span,
    pub pointcut: Pointcut,
    pub parameters: Vec<Parameter>,
    /// What `around` or `during` advice returns.
    pub result: Written,
    pub is_async: bool,
    pub proceeds_in_one_place: bool,
    /// The places of what it demands of its `proceed`.
    pub proceed_bounds: Vec<Span>,
}

pub struct Parameter {
    pub role: Role,
    pub ty: Written,
    pub span: Span,
}

pub enum Role {
    Site,
    /// A variable of the function's, or `this`.
    Argument(String),
    /// All of them, each as a `Shown`.
    Arguments,
    /// What the parameter's `#[from(..)]` makes of the site and the arguments.
    Computed,
    Result,
    /// A variable as a `Shown`, or with none the result.
    Shown(Option<String>),
    Proceed(Proceed),
}

pub struct Flow {
    pub aspect: usize,
    /// Where it begins. With none, that is in the advice of its aspect.
    pub entry: Option<Pointcut>,
    /// The place of the `cflow`.
    span: Span,
}

impl Aspects {
    /// `roots` has each aspect, and whether it is a package. `aims` are places in `sources`.
    pub(super) fn read(
        sources: &Sources,
        roots: Vec<(Arc<Crate>, bool)>,
        parts: Vec<Part>,
        aims: &[(usize, &Aim)],
        errors: &mut Vec<Diagnostic>,
    ) -> Aspects {
        let mut reader = Reader::new(sources, &parts, errors);
        for part in parts {
            let (root, is_package) = &roots[part.aspect];
            reader.part(part, root, *is_package);
        }
        let (mut aspects, mut definitions) = (reader.aspects, reader.definitions);
        definitions.aim(aims, sources, errors);
        definitions.expand(aspects.advice.as_raw_slice_mut(), errors);
        for advice in &mut aspects.advice {
            number_flows(advice, &mut aspects.flows);
        }
        aspects
    }

    /// A warning for each aspect that has no advice.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let is_idle = |(index, _): &(usize, _)| self.advice.iter().all(|own| own.aspect != *index);
        let warn = |(_, aspect): (_, &Aspect)| {
            let kind = if aspect.home == Home::Package { "package" } else { "file" };
            Diagnostic::warning(
                "no-advice",
                format!("this aspect {kind} has no advice"),
                aspect.span,
            )
            .help("mark a function with `#[before(..)]`, `#[around(..)]` or `#[after(..)]`")
        };
        self.all.iter().enumerate().filter(is_idle).map(warn).collect()
    }

    /// To wrap all that a named pointcut matches takes advice of two kinds, plain and `async`.
    /// It is no mistake that one of such twins does not apply where the other does.
    pub(super) fn has_a_twin_that(
        &self,
        advice: &Advice,
        applies: impl Fn(AdviceId) -> bool,
    ) -> bool {
        self.advice.iter_enumerated().any(|(id, other)| {
            [advice, other].iter().all(|own| own.time == Time::Around || own.is_held)
                && other.is_async != advice.is_async
                && other.pointcut.span == advice.pointcut.span
                && applies(id)
        })
    }

    pub(super) fn flow_of_advice(&self, aspect: usize) -> Option<FlowId> {
        self.flows.position(|flow| flow.entry.is_none() && flow.aspect == aspect)
    }
}

/// Each `cflow` of an aspect is one flow, however often a name brings it in. So are all those of advice.
fn number_flows(advice: &mut Advice, flows: &mut IndexVec<FlowId, Flow>) {
    let aspect = advice.aspect;
    advice.pointcut.rewrite(&mut |Pointcut { kind, span }| {
        let PointcutKind::Flow(entry, id) = kind else { return };
        let is_same = |flow: &Flow| flow.span == *span || entry.is_none() && flow.entry.is_none();
        let known = flows.position(|flow| flow.aspect == aspect && is_same(flow));
        *id = known.unwrap_or_else(|| {
            flows.push(Flow { aspect, entry: entry.as_deref().cloned(), span: *span })
        });
    })
}

impl Advice {
    /// The flows that its pointcut tests, the inner ones first.
    pub fn flows(&self) -> Vec<FlowId> {
        let mut flows = Vec::new();
        self.pointcut.walk(&mut |part| match part.kind {
            PointcutKind::Flow(_, flow) if !flows.contains(&flow) => flows.push(flow),
            _ => {}
        });
        flows
    }

    pub fn proceed(&self) -> Option<Proceed> {
        self.parameters.iter().find_map(|parameter| match parameter.role {
            Role::Proceed(proceed) => Some(proceed),
            _ => None,
        })
    }
}

pub fn result_type(signature: &Signature) -> Type {
    match &signature.output {
        ReturnType::Type(_, ty) => Type::clone(ty),
        ReturnType::Default => parse_quote!(()),
    }
}

/// The name that a parameter binds, if its pattern is no more than that.
pub fn bound_name(pattern: &Pat) -> Option<&Ident> {
    match pattern {
        Pat::Ident(binding) if binding.by_ref.is_none() && binding.subpat.is_none() => {
            Some(&binding.ident)
        }
        _ => None,
    }
}

/// `_amount` is `amount` to advice: the underscore says only that one side does not use it.
pub fn plain(name: &str) -> &str {
    name.strip_prefix('_').unwrap_or(name)
}

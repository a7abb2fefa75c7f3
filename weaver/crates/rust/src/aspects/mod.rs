//! Aspects: their advice, what each piece asks for, their control flows and their rules.

mod demands;
mod named;
mod reader;
mod rules;
mod signature;

pub use named::Aim;
pub use reader::{Marker, marker_of};
pub use rules::{Rule, is_rule};
pub use signature::{computation_of, is_site};

use super::pattern::Segments;
use super::pointcut::{Pointcut, PointcutKind};
use super::proceed::Proceed;
use super::protection::Right;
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

ids!(CallId, FlowId);

/// The advice of some aspects, in the order that it is written.
#[derive(Default)]
pub struct Aspects {
    pub(super) all: Vec<Aspect>,
    pub(super) advice: IndexVec<AdviceId, Advice>,
    /// Each comes after those that its pointcut tests.
    pub(super) flows: IndexVec<FlowId, Flow>,
    pub(super) rules: Vec<Rule>,
    /// The pattern of each `call`, with its place.
    pub(super) calls: IndexVec<CallId, (Segments, Span)>,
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
    /// The right that `around` advice needs on the result.
    pub right_on_result: Right,
    pub is_async: bool,
    pub proceeds_in_one_place: bool,
    /// The places of what it demands of its `proceed`.
    pub proceed_bounds: Vec<Span>,
}

pub struct Parameter {
    pub role: Role,
    pub ty: Written,
    pub span: Span,
    /// The right that the advice needs on an argument or a result, to get it as this.
    pub right: Right,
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
        let Aspects { advice, rules, flows, calls, .. } = &mut aspects;
        let of_advice = advice.iter_mut().map(|own| (own.aspect, &mut own.pointcut));
        let of_rules = rules.iter_mut().map(|own| (own.aspect, &mut own.pointcut));
        let mut pointcuts = Vec::from_iter(of_advice.chain(of_rules));
        definitions.expand(&mut pointcuts, errors);
        pointcuts.into_iter().for_each(|(_, pointcut)| number_calls(pointcut, calls, errors));
        advice.iter_mut().for_each(|advice| number_flows(advice, flows));
        errors.extend(rules.iter().filter_map(Rule::undecidable));
        aspects
    }

    /// Those of the advice and of the rules.
    pub(super) fn pointcuts(&self) -> impl Iterator<Item = &Pointcut> {
        let of_rules = self.rules.iter().map(|own| &own.pointcut);
        self.advice.iter().map(|own| &own.pointcut).chain(of_rules)
    }

    /// A warning for each aspect that has neither advice nor a rule.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let is_idle = |(index, _): &(usize, _)| {
            self.advice.iter().all(|own| own.aspect != *index)
                && self.rules.iter().all(|own| own.aspect != *index)
        };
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

/// Only the calls of functions that some pattern names are ever found, so a pointcut must ask for no others.
fn number_calls(
    pointcut: &mut Pointcut,
    calls: &mut IndexVec<CallId, (Segments, Span)>,
    errors: &mut Vec<Diagnostic>,
) {
    let unbounded = |own: &Pointcut| {
        (own.is_about_calls() && own.at_other_calls_can_be(true)).then(|| {
            let message = "this pointcut matches calls that none of its patterns names";
            Diagnostic::error("bad-advice", message, own.span)
                .help("say which calls are meant, as in `call(\"crate::**\") && !call(..)`")
        })
    };
    let mut mistakes = Vec::from_iter(unbounded(pointcut));
    pointcut.rewrite(&mut |Pointcut { kind, span }| match kind {
        PointcutKind::Flow(Some(entry), _) => mistakes.extend(unbounded(entry)),
        PointcutKind::Call(pattern, id) => match pattern.for_callees() {
            Some(segments) => {
                let known = calls.position(|(_, own)| own == span);
                *id = known.unwrap_or_else(|| calls.push((segments, *span)))
            }
            None => mistakes.push(
                Diagnostic::error(
                    "bad-advice",
                    "`call` cannot tell one `impl` from another",
                    *span,
                )
                .note("a call of a trait's method is known by that trait alone")
                .help("write `Trait::method`, or use `execution` for one type's method"),
            ),
        },
        _ => {}
    });
    mistakes.retain(|new| errors.iter().all(|old| old.span() != new.span()));
    errors.extend(mistakes);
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

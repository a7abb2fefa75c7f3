//! Ptolemy's typing rules: Figure 14 of the paper, with event subtyping and negation.

use super::syntax::{self, PointcutKind};
use super::tree::*;
use crate::check::{Checker, Declarer, Part, Position, circular};
use crate::class_table::{Class, ClassTable, Declared, Layers, Method, MethodId};
use crate::syntax::{Declaration, Member};
use crate::tree::{Expr, ExprKind};
use crate::types::Type;
use std::cmp::Reverse;
use std::collections::BTreeSet;
use weave_base::diagnostic::{Diagnostic, wording};
use weave_base::source::Span;
use weave_base::syntax::Name;
use weave_core::graph;
use weave_core::ir::{ClassId, Time};

/// CHECK EVTYPE. This fails if `extends` is broken.
pub fn event_types(
    declarer: &mut Declarer<'_>,
    declarations: &[&Declaration],
) -> Option<EventTypes> {
    let written = declarations.iter().filter_map(|declaration| match declaration {
        Declaration::EventType(event) => Some(event),
        _ => None,
    });
    let written: Vec<&syntax::EventType> = written.collect();

    let earlier = declarer.diagnostics.len();
    let mut parents = Vec::<Vec<EventTypeId>>::new();
    for event in &written {
        let resolved = event.parents.iter().map(|name| event_type_named(&declarer.table, name));
        parents.push(
            resolved
                .filter_map(|parent| parent.map_err(|error| declarer.diagnostics.push(error)).ok())
                .collect(),
        );
    }
    let names: Vec<&Name> = written.iter().map(|event| &event.name).collect();
    declarer.diagnostics.extend(circular(&names, &parents, "extends"));
    if declarer.diagnostics.len() > earlier {
        return None;
    }

    let own = |(index, event): (usize, &&syntax::EventType)| {
        let context =
            declarer.variables(event.context.as_deref().unwrap_or_default(), "context variable");
        EventType {
            name: event.name.clone(),
            result: declarer.ty(&event.result, Position::EventResult),
            context: context.into_iter().map(|(name, ty)| (name.text, (ty, name.span))).collect(),
            supertypes: [index.into()].into(),
        }
    };
    let mut types: EventTypes = written.iter().enumerate().map(own).collect();
    for id in graph::components(&parents).into_iter().flatten() {
        for (&parent, mention) in parents[id.index()].iter().zip(&written[id.index()].parents) {
            inherit(declarer, &mut types, id, parent, mention.span);
        }
    }
    Some(types)
}

fn inherit(
    declarer: &mut Declarer<'_>,
    types: &mut EventTypes,
    id: EventTypeId,
    parent: EventTypeId,
    mention: Span,
) {
    let table = &declarer.table;
    let (event, base) = (&types[id], &types[parent]);
    let (name, base_name) = (&event.name.text, &base.name.text);
    if !event.result.agrees_with(&base.result) {
        declarer.diagnostics.push(
            Diagnostic::error(
                "bad-event-type",
                format!("`{name}` cannot extend `{base_name}`, whose result is another"),
                mention,
            )
            .also(event.name.span, format!("its result is `{}`", table.show(&event.result)))
            .also(base.name.span, format!("its result is `{}`", table.show(&base.result)))
            .note("an event type has exactly the result of those that it extends"),
        );
    }
    let mut context = event.context.clone();
    for (variable, (ty, span)) in &base.context {
        let (other, other_span) = context.entry(variable.clone()).or_insert((ty.clone(), *span));
        if !other.agrees_with(ty) {
            declarer.diagnostics.push(
                Diagnostic::error(
                    "bad-event-type",
                    format!("in the context of `{name}`, `{variable}` has two types"),
                    mention,
                )
                .also(*other_span, format!("`{}` here", table.show(other)))
                .also(*span, format!("`{}` here", table.show(ty))),
            );
            *other = Type::Unknown;
        }
    }
    let supertypes = &event.supertypes | &base.supertypes;
    (types[id].context, types[id].supertypes) = (context, supertypes);
}

fn event_type_named(table: &ClassTable, name: &Name) -> Result<EventTypeId, Diagnostic> {
    table.named(name, "event type", |declared| match declared {
        Declared::EventType(id) => Some(id),
        _ => None,
    })
}

pub fn bindings(declarer: &mut Declarer<'_>, types: EventTypes, parts: &[Part<'_>]) -> Events {
    let rules = Rules { table: &declarer.table, types: &types };
    let mut bindings = Vec::new();
    for part in parts {
        for member in part.members {
            if let Member::Binding(binding) = member {
                bindings.extend(
                    rules
                        .binding(part.class, binding)
                        .map_err(|errors| declarer.diagnostics.extend(errors)),
                );
            }
        }
    }
    bindings.sort_by_cached_key(|binding| {
        Reverse((rules.table.hierarchy.lineage(binding.class).count(), binding.span))
    });
    Events { types, bindings }
}

struct Rules<'a> {
    table: &'a ClassTable,
    types: &'a EventTypes,
}

/// The result of a pointcut: a type, or one of the two bounds that no handler can have.
#[derive(Clone, PartialEq)]
enum Bound {
    Top,
    Type(Type),
    Bottom,
}

impl Rules<'_> {
    /// CHECK BINDING.
    fn binding(
        &self,
        class: ClassId,
        binding: &syntax::Binding,
    ) -> Result<Binding, Vec<Diagnostic>> {
        let (table, name) = (self.table, &binding.handler);
        let (pointcut, result) = self.pointcut(&binding.pointcut).map_err(|error| vec![error])?;
        let handler = table
            .method(class, &name.text, &Layers::new())
            .ok_or_else(|| vec![table.no_method(class, name, &[])])?;
        let misfit = match binding.time {
            Time::Around => self.result_mismatch(&pointcut, &result, handler, binding.span),
            _ => self.observer_mismatch(binding, handler),
        };
        let binding = Binding { time: binding.time, class, pointcut, handler, span: binding.span };
        let errors = match misfit {
            // Its parameters are not where they should be.
            Some(error) if binding.time != Time::Around => vec![error],
            misfit => misfit.into_iter().chain(self.context_mismatches(&binding)).collect(),
        };
        if errors.is_empty() { Ok(binding) } else { Err(errors) }
    }

    /// The method of a `before` or an `after` has no say in the event, so any pointcut fits it.
    fn observer_mismatch(&self, binding: &syntax::Binding, id: MethodId) -> Option<Diagnostic> {
        let Method { name, parameters, result, .. } = &self.table.methods[id];
        let takes_the_rest = |(name, ty): &(Name, Type)| {
            matches!(ty, Type::Thunk(_))
                && !self.types.iter().any(|event| event.context.contains_key(&name.text))
        };
        let fault = match result.agrees_with(&Type::Void) {
            false => "be `void`",
            true if parameters.first().is_some_and(takes_the_rest) => "take no thunk",
            true => return None,
        };
        let message =
            format!("`{}` is bound by `{}`, so it must {fault}", name.text, binding.time.name());
        let error =
            Diagnostic::error("bad-binding", message, binding.span).also(name.span, "the method");
        Some(error.help(
            "a handler that runs the rest of the chain, or gives its result, is bound by `when`",
        ))
    }

    fn result_mismatch(
        &self,
        pointcut: &Pointcut,
        result: &Bound,
        id: MethodId,
        span: Span,
    ) -> Option<Diagnostic> {
        let table = self.table;
        let handler = &self.table.methods[id];
        let (message, help) = match result {
            Bound::Top => (
                "this pointcut has no result type, so no handler fits it".to_owned(),
                "join `cflow` and `!` to an event type with `&&`; the sides of `||` need results \
                 with a common superclass"
                    .to_owned(),
            ),
            Bound::Bottom => (
                "this pointcut has no result type, so no handler fits it".to_owned(),
                "no event has both results; to require an enclosing event, write `cflow(...)`"
                    .to_owned(),
            ),
            Bound::Type(Type::Unknown) => return None,
            Bound::Type(ty) => {
                let thunk = Type::Thunk(ty.clone().into());
                let shown = table.show(ty);
                let name = &handler.name.text;
                let message = if !handler.result.agrees_with(ty) {
                    format!(
                        "the handler `{name}` returns `{}`, but its pointcut's result is `{shown}`",
                        table.show(&handler.result)
                    )
                } else if !handler
                    .parameters
                    .first()
                    .is_some_and(|(_, first)| first.agrees_with(&thunk))
                {
                    format!("the first parameter of the handler `{name}` must be a `thunk {shown}`")
                } else {
                    return None;
                };
                (message, format!("declare it as `{shown} {name}(thunk {shown} next, ...)`"))
            }
        };
        let error =
            Diagnostic::error("bad-binding", message, span).also(handler.name.span, "the handler");
        let error = self.showing_events(error, pointcut, |event| {
            format!("its result is `{}`", table.show(&event.result))
        });
        Some(
            error
                .note(
                    "rule CHECK BINDING: a handler returns exactly its pointcut's result, and \
                     first takes a thunk of it",
                )
                .help(help),
        )
    }

    fn context_mismatches(&self, binding: &Binding) -> Vec<Diagnostic> {
        let (table, pointcut, span) = (self.table, &binding.pointcut, binding.span);
        let handler = &self.table.methods[binding.handler];
        let mismatch = |(name, wanted): &(Name, Type)| {
            let error = match pointcut.context.get(&name.text) {
                Some((given, _)) if table.is_subtype(given, wanted) => return None,
                Some((given, declaration)) => {
                    let message = format!(
                        "the handler `{}` cannot take `{}` from this pointcut",
                        handler.name.text, name.text
                    );
                    Diagnostic::error("bad-binding", message, span)
                        .also(name.span, format!("the handler takes `{}`", table.show(wanted)))
                        .also(*declaration, format!("the pointcut gives `{}`", table.show(given)))
                }
                None => {
                    let message = format!("this pointcut does not expose `{}`", name.text);
                    let error = Diagnostic::error("bad-binding", message, span)
                        .also(name.span, "the handler asks for it here");
                    let error =
                        self.showing_events(error, pointcut, |event| exposure(&event.context));
                    let note = "`||` exposes only what both sides do, at a common type; `!` \
                                exposes nothing";
                    let error = if matches!(pointcut.kind, PointcutKind::Event(_)) {
                        error
                    } else {
                        error.note(note)
                    };
                    error.suggest(&name.text, pointcut.context.keys().map(String::as_str))
                }
            };
            Some(error.note(
                "rule CHECK BINDING: each later parameter names a context variable, at its type \
                 or a supertype",
            ))
        };
        binding.context(table).iter().filter_map(mismatch).collect()
    }

    /// Labels the declaration of each event type in `pointcut`.
    fn showing_events(
        &self,
        error: Diagnostic,
        pointcut: &Pointcut,
        label: impl Fn(&EventType) -> String,
    ) -> Diagnostic {
        let mut events = BTreeSet::new();
        let mut pending = vec![pointcut];
        while let Some(pointcut) = pending.pop() {
            match &pointcut.kind {
                PointcutKind::Event(id) => _ = events.insert(*id),
                PointcutKind::Cflow(inner) | PointcutKind::Not(inner) => pending.push(inner),
                PointcutKind::And(parts) | PointcutKind::Or(parts) => pending.extend(parts),
            }
        }
        events
            .iter()
            .map(|&id| &self.types[id])
            .fold(error, |error, event| error.also(event.name.span, label(event)))
    }

    /// The PCD TYPE rules.
    fn pointcut(&self, pointcut: &syntax::Pointcut) -> Result<(Pointcut, Bound), Diagnostic> {
        let all = |parts: &[syntax::Pointcut]| {
            parts.iter().map(|part| self.pointcut(part)).collect::<Result<(Vec<_>, Vec<_>), _>>()
        };
        let (kind, context, result) = match &pointcut.kind {
            PointcutKind::Event(name) => {
                let id = event_type_named(self.table, name)?;
                (
                    PointcutKind::Event(id),
                    self.types[id].context.clone(),
                    Bound::Type(self.types[id].result.clone()),
                )
            }
            PointcutKind::Cflow(inner) => {
                let (inner, _) = self.pointcut(inner)?;
                let context = inner.context.clone();
                (PointcutKind::Cflow(inner.into()), context, Bound::Top)
            }
            PointcutKind::Not(inner) => {
                (PointcutKind::Not(self.pointcut(inner)?.0.into()), Context::new(), Bound::Top)
            }
            PointcutKind::And(parts) => {
                let (parts, results) = all(parts)?;
                let context = parts.iter().flat_map(|part| part.context.clone()).collect();
                (
                    PointcutKind::And(parts),
                    context,
                    results.into_iter().fold(Bound::Top, |a, b| self.lower_bound(a, b)),
                )
            }
            PointcutKind::Or(parts) => {
                let (parts, results) = all(parts)?;
                let common = |(name, (ty, span)): (&String, &(Type, Span))| {
                    let join =
                        |ty, part: &Pointcut| self.table.join(&ty, &part.context.get(name)?.0);
                    Some((name.clone(), (parts.iter().try_fold(ty.clone(), join)?, *span)))
                };
                let context = parts[0].context.iter().filter_map(common).collect();
                (
                    PointcutKind::Or(parts),
                    context,
                    results.into_iter().fold(Bound::Bottom, |a, b| self.upper_bound(a, b)),
                )
            }
        };
        Ok((Pointcut { kind, context, span: pointcut.span }, result))
    }

    fn upper_bound(&self, a: Bound, b: Bound) -> Bound {
        match (a, b) {
            (Bound::Bottom, other) | (other, Bound::Bottom) => other,
            (Bound::Type(a), Bound::Type(b)) => {
                self.table.join(&a, &b).map_or(Bound::Top, Bound::Type)
            }
            _ => Bound::Top,
        }
    }

    fn lower_bound(&self, a: Bound, b: Bound) -> Bound {
        match (a, b) {
            (Bound::Top, other) | (other, Bound::Top) => other,
            (Bound::Type(a), Bound::Type(b)) if self.table.is_subtype(&a, &b) => Bound::Type(a),
            (Bound::Type(a), Bound::Type(b)) if self.table.is_subtype(&b, &a) => Bound::Type(b),
            _ => Bound::Bottom,
        }
    }
}

fn exposure(context: &Context) -> String {
    let names: Vec<String> = context.keys().map(|name| format!("`{name}`")).collect();
    if names.is_empty() {
        "it has no context".into()
    } else {
        format!("its context is {}", wording::list(&names, "and"))
    }
}

impl Checker<'_> {
    pub fn ptolemy(&mut self, form: &syntax::Form, span: Span) -> Expr {
        let same_type = |form: fn(Box<Expr>) -> Form, operand: Expr| {
            let ty = operand.ty.clone();
            Expr::new(ExprKind::Ptolemy(form(operand.into())), ty, span)
        };
        match form {
            syntax::Form::Register(object) => same_type(Form::Register, self.reference(object)),
            syntax::Form::Unregister(object) => same_type(Form::Unregister, self.reference(object)),
            syntax::Form::Invoke(operand) => {
                let thunk = self.expr(operand);
                match thunk.ty.clone() {
                    Type::Thunk(result) => {
                        Expr::new(ExprKind::Ptolemy(Form::Invoke(thunk.into())), *result, span)
                    }
                    ty if ty.fits_anywhere() => thunk,
                    ty => self.reject(self.mismatch("a thunk", &ty, operand.span)),
                }
            }
            syntax::Form::Event(types, body) => {
                let outer = self.enclosing_event.replace(types[0].span);
                let body = self.expr(body);
                self.enclosing_event = outer;
                // Each event of a list is a site of its own: the first at the keyword, the others
                // at their names.
                let place = |index: usize| {
                    if index == 0 { span.to(types[0].span) } else { types[index].span }
                };
                types
                    .iter()
                    .enumerate()
                    .rev()
                    .fold(body, |body, (index, name)| self.event(name, body, place(index)))
            }
        }
    }

    /// What comes before the main body: each aspect's object is made and registered.
    pub fn deploy_aspects(&self) -> Vec<Expr> {
        let deploy = |(id, class): (ClassId, &Class)| {
            let typed = |kind| Expr::new(kind, Type::Class(id), class.name.span);
            let object = typed(ExprKind::New(id, Vec::new()));
            let object = typed(ExprKind::Ptolemy(Form::Instate(id, object.into())));
            typed(ExprKind::Ptolemy(Form::Register(object.into())))
        };
        self.table
            .classes
            .iter_enumerated()
            .filter(|(_, class)| class.is_aspect)
            .map(deploy)
            .collect()
    }

    /// EVENT EXP TYPE.
    fn event(&mut self, name: &Name, body: Expr, span: Span) -> Expr {
        let id = match event_type_named(self.table, name) {
            Ok(id) => id,
            Err(error) => return self.reject(error),
        };
        let table = self.table;
        let event = &self.events.types[id];
        self.require_result(&body, &event.result, event.name.span, "this event type's result");
        let mut context = Vec::new();
        for (variable, (wanted, declaration)) in &event.context {
            let found = self.variable(variable);
            context.extend(found);
            let problem = match found.map(|id| &self.variables[id].ty) {
                Some(ty) if table.is_subtype(ty, wanted) => continue,
                Some(ty) => format!("here `{variable}` has the type `{}`", table.show(ty)),
                None if self.gaps.may_declare(variable, span) => continue,
                None => format!("no local or parameter is named `{variable}`"),
            };
            let message =
                format!("`{}` needs `{} {variable}` in scope", name.text, table.show(wanted));
            let mut error = Diagnostic::error("bad-event", message, span)
                .label(problem)
                .also(*declaration, "declared here");
            if let Some(field) = self.own_field(variable).filter(|_| found.is_none()) {
                error = error.also(table.fields[field].name.span, "a field is not context").help(
                    format!(
                        "before the event, write `{} {variable} = this.{variable};`",
                        table.show(wanted)
                    ),
                );
            }
            self.reject(error.note(
                "rule EVENT EXP TYPE: each context variable is a local or a parameter, of its \
                 type or a subtype",
            ));
        }
        Expr::new(
            ExprKind::Ptolemy(Form::Event(id, context, body.into())),
            event.result.clone(),
            span,
        )
    }
}

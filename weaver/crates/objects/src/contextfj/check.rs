//! ContextFJ's typing rules: Figure 4 of the paper, with fields in layers, `with` and `without`.
//!
//! `mtype` is [`ClassTable::method`], and the rules of valid overriding are with the declarations.

use super::syntax::{self, Form};
use super::tree::Scope;
use crate::check::{Checker, Declarer, Part, circular};
use crate::class_table::{ClassTable, Declared, Layer, Layers, Method, MethodId};
use crate::syntax::{Declaration, Expression, Member};
use crate::tree::{Callee, Expr, ExprKind};
use std::collections::{BTreeMap, HashMap};
use weave_base::diagnostic::{Diagnostic, wording};
use weave_base::source::Span;
use weave_base::syntax::{Gaps, Name};
use weave_core::ir::{Change, ClassId, Hierarchy, LayerId};

/// Enters the layers, and gives what each adds to each class. This fails if it finds a mistake.
pub fn layers<'s>(
    declarer: &mut Declarer<'_>,
    declarations: &[&'s Declaration],
) -> Option<Vec<Part<'s>>> {
    let written = declarations.iter().filter_map(|declaration| match declaration {
        Declaration::Layer(layer) => Some(layer),
        _ => None,
    });
    let written: Vec<&syntax::Layer> = written.collect();

    let earlier = declarer.diagnostics.len();
    let mut parts = Vec::new();
    let Declarer { table, diagnostics } = declarer;
    for layer in &written {
        let requires = layer.requires.iter().filter_map(|name| {
            layer_named(table, name).map_err(|error| diagnostics.push(error)).ok()
        });
        let requires = requires.collect();
        let id = table.layers.push(Layer { name: layer.name.clone(), requires });
        let mut refined = HashMap::new();
        for (name, members) in &layer.classes {
            match refinable(table, name, members, refined.insert(&name.text, name.span)) {
                Ok(class) => {
                    table.refiners.entry(class).or_default().insert(id);
                    parts.push(Part { class, layer: Some(id), members })
                }
                Err(error) => diagnostics.push(error),
            }
        }
    }
    let names: Vec<&Name> = written.iter().map(|layer| &layer.name).collect();
    let requirements: Vec<Vec<LayerId>> =
        table.layers.iter().map(|layer| layer.requires.iter().copied().collect()).collect();
    diagnostics.extend(circular(&names, &requirements, "requires"));
    (diagnostics.len() == earlier).then_some(parts)
}

fn refinable(
    table: &ClassTable,
    name: &Name,
    members: &[Member],
    earlier: Option<Span>,
) -> Result<ClassId, Diagnostic> {
    let class = table.class_named(name)?;
    if class == Hierarchy::ROOT {
        return Err(Diagnostic::error("misplaced", "a layer cannot refine `Object`", name.span));
    }
    if let Some(first) = earlier {
        return Err(Diagnostic::duplicate(
            format!("this layer's part of `{}`", name.text),
            name.span,
            first,
        ));
    }
    match members.iter().find(|member| matches!(member, Member::Constructor(_))) {
        Some(Member::Constructor(constructor)) => {
            let error = Diagnostic::error(
                "misplaced",
                "a layer cannot have a constructor",
                constructor.name.span,
            );
            Err(error
                .note("a layer's fields start at their first values, or else at their defaults"))
        }
        _ => Ok(class),
    }
}

fn layer_named(table: &ClassTable, name: &Name) -> Result<LayerId, Diagnostic> {
    table.named(name, "layer", |declared| match declared {
        Declared::Layer(id) => Some(id),
        _ => None,
    })
}

/// `with` changes the order of the active layers, and never which they are. So only `proceed`, which
/// looks below its own layer in its own class, can be hurt by it.
#[derive(Default)]
pub struct Moves {
    /// Each layer that a `with` names, and the first that does.
    moved: BTreeMap<LayerId, Span>,
    /// Each method that proceeds, with the method that gives that its type, and its first `proceed`.
    proceeds: BTreeMap<MethodId, (MethodId, Span)>,
}

impl Moves {
    /// Each `proceed` must keep its type if the moved layers are not below its own.
    pub fn stranded_proceeds(&self, table: &ClassTable, gaps: &Gaps) -> Vec<Diagnostic> {
        let stranded = |(&own, &(next, span)): (&MethodId, &(MethodId, Span))| {
            let Method { name, class, layer, .. } = &table.methods[own];
            let mut below = table.layers[(*layer)?].requires.clone();
            below.retain(|layer| !self.moved.contains_key(layer));
            let instead = table.method_from(*class, &name.text, &below, &table.assumed_in(*layer));
            if gaps.may_declare_everywhere(&name.text)
                || instead.is_some_and(|instead| {
                    table.methods[instead].has_the_type_of(&table.methods[next])
                })
            {
                return None;
            }
            let moved = table.methods[next].layer?;
            let (moved_name, own_name) =
                (&table.layers[moved].name.text, &table.layers[(*layer)?].name.text);
            let fate = instead.map_or("nothing to go on to".into(), |instead| {
                format!("`{}`, of another type", table.show_method(instead))
            });
            let message = format!(
                "moved above `{own_name}`, `{moved_name}` would leave a `proceed` with {fate}"
            );
            let error = Diagnostic::error("bad-layer-change", message, self.moved[&moved])
                .also(span, format!("this counts on `{}`", table.full_name(next)));
            Some(error.help("`ensure` activates a layer without moving it"))
        };
        self.proceeds.iter().filter_map(stranded).collect()
    }
}

/// What a search for a member may assume, which decides how a missing layer can be supplied.
#[derive(Clone, Copy, PartialEq)]
pub enum Assuming {
    /// The layers that are known to be active here.
    Active,
    /// Only what the method's own layer declares, as `super` and `proceed` must.
    Declared,
}

impl Checker<'_> {
    pub fn contextfj(&mut self, form: &Form, span: Span) -> Expr {
        match form {
            Form::Proceed(arguments) => self.proceed(arguments, span.prefix("proceed".len())),
            Form::Change(change, name, body) => {
                let layer = layer_named(self.table, name);
                let outer = self.layers.clone();
                match &layer {
                    Ok(layer) if *change == Change::Without => _ = self.layers.remove(layer),
                    // Its requirements are assumed too, so that a missing one is reported only
                    // here.
                    Ok(layer) => self.layers.extend(self.table.assumed_in(Some(*layer))),
                    Err(_) => self.layers.extend(self.table.layers.indices()),
                }
                let body = self.expr(body);
                self.layers = outer;
                match layer.and_then(|layer| self.allow(*change, layer, name).map(|()| layer)) {
                    Ok(layer) => {
                        if *change == Change::With {
                            self.moves.moved.entry(layer).or_insert(span.to(name.span));
                        }
                        let ty = body.ty.clone();
                        Expr::new(
                            ExprKind::Scope(Scope { change: *change, layer, body: body.into() }),
                            ty,
                            span,
                        )
                    }
                    Err(error) => self.reject(error),
                }
            }
        }
    }

    fn own_layer(&self) -> Option<LayerId> {
        self.owner.method().and_then(|method| self.table.methods[method].layer)
    }

    /// T-SUPERB and T-SUPERP: an `ensure` around the call makes no difference.
    pub fn layers_for_super(&self) -> Layers {
        self.table.assumed_in(self.own_layer())
    }

    /// T-PROCEED.
    fn proceed(&mut self, arguments: &[Expression], span: Span) -> Expr {
        let table = self.table;
        let (Some(id), Some(layer)) = (self.owner.method(), self.own_layer()) else {
            let error =
                Diagnostic::error("misplaced", "only a method in a layer can `proceed`", span);
            let rejected =
                self.reject(error.help("to call an inherited method, write `super.name(...)`"));
            return self.unchecked_call(rejected, arguments);
        };
        let own = &table.methods[id];
        let (required, name) = (&table.layers[layer].requires, &own.name.text);
        if let Some(next) =
            table.method_from(own.class, name, required, &table.assumed_in(Some(layer)))
        {
            self.moves.proceeds.entry(id).or_insert((next, span));
            return self.invocation(Callee::Proceed, next, arguments, span);
        }
        if self.gaps.may_declare_everywhere(name) {
            return self.unchecked_call(Expr::unknown(span), arguments);
        }
        let others = table
            .providers(own.class, name)
            .into_iter()
            .filter(|&(other, _)| other != layer)
            .collect();
        let error = self
            .needs_layer(
                &format!("the method `{name}` to proceed to"),
                span,
                others,
                Assuming::Declared,
            )
            .unwrap_or_else(|| {
                let message = format!("`proceed` has no `{name}` to go on to");
                Diagnostic::error("unknown-name", message, span)
                    .note("this layer adds the method; it refines none")
            });
        let rejected = self.reject(error);
        self.unchecked_call(rejected, arguments)
    }

    /// The error for a member that exists only in `providers`, which are not known to be active.
    pub fn needs_layer(
        &self,
        what: &str,
        span: Span,
        providers: Vec<(LayerId, Span)>,
        assuming: Assuming,
    ) -> Option<Diagnostic> {
        let name = |layer: LayerId| &self.table.layers[layer].name.text;
        let first = name(providers.first()?.0);
        let names: Vec<String> =
            providers.iter().map(|&(layer, _)| format!("`{}`", name(layer))).collect();
        let message = format!("{what} exists only under the layer {}", wording::list(&names, "or"));
        let mut error =
            Diagnostic::error("inactive-layer", message, span).label("not known to be active here");
        for &(layer, declaration) in &providers {
            error = error.also(declaration, format!("added by `{}`", name(layer)));
        }
        if assuming == Assuming::Declared {
            error = error.note("`super` and `proceed` ignore any `ensure` or `with` around them");
        }
        Some(self.offer(error, first, assuming))
    }

    /// Says how `layer` can be made known to be active.
    fn offer(&self, mut error: Diagnostic, layer: &str, assuming: Assuming) -> Diagnostic {
        if assuming == Assuming::Active {
            error = error.help(format!("put this inside `ensure {layer} {{ ... }}`"));
        }
        match self.own_layer().map(|own| &self.table.layers[own].name.text) {
            Some(own) if own != layer => {
                error.help(format!("declare `layer {own} requires {layer}`"))
            }
            _ => error,
        }
    }

    /// T-ENSURE, and the conditions under which `without` cannot break it.
    fn allow(&self, change: Change, id: LayerId, name: &Name) -> Result<(), Diagnostic> {
        let table = self.table;
        let layer = &self.table.layers[id];
        let refuse = |why: String| {
            Diagnostic::error(
                "bad-layer-change",
                format!("`{}` cannot be deactivated, because {why}", name.text),
                name.span,
            )
        };
        if change != Change::Without {
            let Some(&missing) = layer.requires.difference(&self.layers).next() else {
                return Ok(());
            };
            let missing = &table.layers[missing].name.text;
            let message =
                format!("`{}` requires `{missing}`, which is not known to be active", name.text);
            let error = Diagnostic::error("inactive-layer", message, name.span)
                .also(layer.name.span, "declared here");
            return Err(self.offer(
                error.note("rule T-ENSURE: a layer is activated after all that it requires"),
                missing,
                Assuming::Active,
            ));
        }

        if let Some(dependent) = table.layers.iter().find(|other| other.requires.contains(&id)) {
            return Err(refuse(format!("`{}` requires it", dependent.name.text))
                .also(dependent.name.span, "declared here"));
        }
        let reachable =
            "through `proceed` or `super`, its methods can still run while it is inactive";
        if let Some(field) = table.fields.iter().find(|field| field.layer == Some(id)) {
            return Err(refuse("it has a field".into())
                .also(field.name.span, "declared here")
                .note(reachable));
        }
        let is_its_alone = |&(_, method): &(MethodId, &Method)| {
            let without_it = table.method(method.class, &method.name.text, &layer.requires);
            method.layer == Some(id)
                && !self.gaps.may_declare_everywhere(&method.name.text)
                && !without_it.is_some_and(|other| table.methods[other].has_the_type_of(method))
        };
        match table.methods.iter_enumerated().find(is_its_alone) {
            Some((id, method)) => {
                let error = refuse(format!(
                    "it adds `{}` to `{}`",
                    table.show_method(id),
                    table.class_name(method.class)
                ));
                Err(error.also(method.name.span, "declared here").note(reachable))
            }
            None => Ok(()),
        }
    }
}

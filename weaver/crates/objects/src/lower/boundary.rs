//! The functions through which a host makes objects and calls their methods.

use super::{Calls, lower_type};
use crate::class_table::{ClassTable, Declared, Extern, Layers, MethodId, passes_a_thunk};
use crate::contextfj::lower::activation;
use crate::tree::Program;
use crate::types::Type as SourceType;
use index_vec::IndexVec;
use std::collections::BTreeSet;
use weave_base::source::Span;
use weave_base::syntax::Name;
use weave_core::ir::{self, *};

/// Adds to `functions` one for each call that the host can make.
pub fn lower(
    program: &Program,
    calls: &Calls<'_>,
    functions: &mut IndexVec<FunctionId, Function<Unwoven>>,
) -> Boundary {
    let table = &program.table;
    let declared = |Extern { name, parameters, result }: &Extern| ir::Extern {
        name: name.text.clone(),
        span: name.span,
        prototype: prototype(parameters, result),
    };
    let mut boundary =
        Boundary { externs: table.externs.iter().map(declared).collect(), ..Boundary::default() };
    for &(declared, span) in &program.exports {
        match declared {
            Declared::Class(class) => {
                let methods = callable_methods(table, class)
                    .into_iter()
                    .map(|id| method(table, calls, class, id, span));
                for (role, name, function) in
                    [constructor(table, class, span)].into_iter().chain(methods)
                {
                    let own =
                        function.parameters.iter().skip(matches!(role, Role::Method(_)).into());
                    let parameters = own
                        .map(|&local| {
                            (function.locals[local].name.clone(), function.locals[local].ty.clone())
                        })
                        .collect();
                    let prototype = Prototype { parameters, result: function.body.ty.clone() };
                    boundary.exports.push(Export {
                        role,
                        name,
                        span,
                        op: Op::Call(functions.push(function)),
                        prototype,
                    });
                }
                boundary.classes.push((class, table.fields_of(class)));
            }
            Declared::Layer(layer) => boundary.layers.push(ExportedLayer {
                name: table.layers[layer].name.text.clone(),
                span,
                steps: activation(table, layer),
            }),
            Declared::EventType(_) => unreachable!("an event type is not exported"),
        }
    }
    boundary
}

fn prototype(parameters: &[(Name, SourceType)], result: &SourceType) -> Prototype {
    Prototype {
        parameters: parameters
            .iter()
            .map(|(name, ty)| (name.text.clone(), lower_type(ty)))
            .collect(),
        result: lower_type(result),
    }
}

/// The methods that exist under any layers. A method with a thunk is for events to call.
fn callable_methods(table: &ClassTable, class: ClassId) -> Vec<MethodId> {
    let names =
        table.hierarchy.lineage(class).flat_map(|class| table.classes[class].methods.keys());
    let methods: BTreeSet<MethodId> =
        names.filter_map(|name| table.method(class, name, &Layers::new())).collect();
    methods
        .into_iter()
        .filter(|&id| !passes_a_thunk(&table.methods[id].parameters, &table.methods[id].result))
        .collect()
}

fn entry(name: String, class: ClassId, locals: Locals, body: Expr<Unwoven>) -> Function<Unwoven> {
    let owner = Some(class).filter(|&class| class != Hierarchy::ROOT);
    let header = Header {
        owner,
        ..Header::new(format!("export_{name}"), body.span).about("The host's way in, exported")
    };
    Function { header, parameters: locals.0.indices().collect(), locals, body }
}

fn constructor(
    table: &ClassTable,
    class: ClassId,
    span: Span,
) -> (Role, String, Function<Unwoven>) {
    let mut locals = Locals::default();
    let operands = table.all_fields(class).into_iter().map(|field| {
        let (field, ty) = (&table.fields[field], lower_type(&table.fields[field].ty));
        match field.layer {
            Some(_) => Expr::default_of(ty, span),
            None => {
                let parameter = locals.add(&field.name.text, ty);
                locals.read(parameter, span)
            }
        }
    });
    let body = Expr::apply(Op::New(class), operands.collect::<Vec<_>>(), Type::Object(class), span);
    (
        Role::Constructor(class),
        table.class_name(class).into(),
        entry("new".into(), class, locals, body),
    )
}

fn method(
    table: &ClassTable,
    calls: &Calls<'_>,
    class: ClassId,
    id: MethodId,
    span: Span,
) -> (Role, String, Function<Unwoven>) {
    let method = &table.methods[id];
    let mut locals = Locals::default();
    let name = &method.name.text;
    let Prototype { parameters, result } = prototype(&method.parameters, &method.result);
    locals.add("this", Type::Object(class));
    for (name, ty) in parameters {
        _ = locals.add(name, ty);
    }
    let operands = locals.0.indices().map(|local| locals.read(local, span)).collect();
    let send = MethodCall {
        method: name.clone(),
        lookup: Lookup::Virtual,
        signature: calls.get(name.as_str()).copied(),
        operands,
    };
    (
        Role::Method(class),
        format!("{}.{name}", table.class_name(class)),
        entry(name.clone(), class, locals, Expr::stage(Unwoven::Send(send), result, span)),
    )
}

//! The functions through which a host makes objects and calls their methods.

use super::{Calls, callee, construction, lower_type};
use crate::class_table::{self, ClassTable, Heading, Layers, MethodId, passes_a_thunk};
use crate::contextfj::lower::activation;
use crate::ptolemy::lower::global_of;
use crate::tree::{Exported, Program};
use crate::types::Type as SourceType;
use index_vec::IndexVec;
use std::collections::BTreeSet;
use weave_base::source::Span;
use weave_base::syntax::Name;
use weave_core::ir::{self, *};

/// A way in for the host: its role, its name in the source, and its function.
type Entry = (Role, String, Function<Unwoven>);

/// Adds to `functions` one for each call that the host can make.
pub fn lower(
    program: &Program,
    calls: &Calls<'_>,
    functions: &mut IndexVec<FunctionId, Function<Unwoven>>,
) -> Boundary {
    let table = &program.table;
    let declared = |Heading { name, parameters, result }: &Heading| ir::Extern {
        name: name.text.clone(),
        span: name.span,
        prototype: prototype(parameters, result),
    };
    let mut boundary =
        Boundary { externs: table.externs.iter().map(declared).collect(), ..Boundary::default() };
    for &(ref exported, span) in &program.exports {
        let entries = match *exported {
            Exported::Function(id) => vec![function(program, id, span)],
            Exported::Class(class) => {
                boundary.classes.push((class, table.base_fields(class)));
                let first = if table.classes[class].is_aspect {
                    aspect(table, class, span)
                } else {
                    constructor(program, class, span)
                };
                let methods = callable_methods(table, class)
                    .into_iter()
                    .map(|id| method(table, calls, class, id, span));
                [first].into_iter().chain(methods).collect()
            }
            Exported::Layer(layer) => {
                let name = table.layers[layer].name.text.clone();
                boundary.layers.push(ExportedLayer { name, span, steps: activation(table, layer) });
                continue;
            }
        };
        for (role, name, function) in entries {
            let own = function.parameters.iter().skip(matches!(role, Role::Method(_)).into());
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

/// Makes a parameter of each, and gives what reads them.
fn parameters<'p>(
    declared: impl Iterator<Item = (&'p Name, &'p SourceType)>,
    span: Span,
) -> (Locals, Vec<Expr<Unwoven>>) {
    let mut locals = Locals::default();
    declared.for_each(|(name, ty)| _ = locals.add(&name.text, lower_type(ty)));
    let reads = locals.0.indices().map(|local| locals.read(local, span)).collect();
    (locals, reads)
}

fn function(program: &Program, id: class_table::FunctionId, span: Span) -> Entry {
    let heading = &program.table.functions[id];
    let (locals, operands) =
        parameters(heading.parameters.iter().map(|(name, ty)| (name, ty)), span);
    let body = Expr::apply(callee(program, id), operands, lower_type(&heading.result), span);
    let name = &heading.name.text;
    (Role::Function, name.clone(), entry(name.clone(), Hierarchy::ROOT, locals, body))
}

/// The host cannot make an aspect's object, so it is given the one that there is.
fn aspect(table: &ClassTable, class: ClassId, span: Span) -> Entry {
    let object = Expr::apply(Op::Load(global_of(table, class)), [], Type::Nullable(class), span);
    let function =
        entry("object".into(), class, Locals::default(), object.converted(&Type::Object(class)));
    (Role::Value, table.class_name(class).into(), function)
}

fn constructor(program: &Program, class: ClassId, span: Span) -> Entry {
    let table = &program.table;
    let fields = table
        .fields_of(class)
        .into_iter()
        .map(|field| (&table.fields[field].name, &table.fields[field].ty));
    let (mut locals, arguments) = parameters(fields, span);
    let body = construction(program, class, span, &mut locals, arguments);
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
) -> Entry {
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

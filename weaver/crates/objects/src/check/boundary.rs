//! `export` and `extern`: what a host may use, and what it supplies.

use super::{Declarer, Position};
use crate::class_table::{Declared, Heading, passes_a_thunk};
use crate::syntax::Declaration;
use crate::tree::Exported;
use std::collections::HashMap;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;
use weave_base::syntax::Name;

/// Enters the externs, and gives what is exported.
pub fn declare(
    declarer: &mut Declarer<'_>,
    declarations: &[&Declaration],
) -> Vec<(Exported, Span)> {
    let mut exports = Vec::new();
    let mut seen = HashMap::new();
    for declaration in declarations {
        match declaration {
            Declaration::Export(names) => {
                for name in names {
                    match seen.insert(&name.text, name.span) {
                        Some(first) => declarer.diagnostics.push(Diagnostic::duplicate(
                            format!("the export `{}`", name.text),
                            name.span,
                            first,
                        )),
                        None => exports
                            .extend(export(declarer, name).map(|exported| (exported, name.span))),
                    }
                }
            }
            Declaration::Extern { result, name, parameters } => {
                let parameters = declarer.variables(parameters, "parameter");
                let result = declarer.ty(result, Position::MethodResult);
                declare_extern(declarer, Heading { name: name.clone(), parameters, result });
            }
            _ => {}
        }
    }
    exports
}

/// A function may share its name with a class or a layer. Then both are exported.
fn export(
    Declarer { table, diagnostics }: &mut Declarer<'_>,
    name: &Name,
) -> impl Iterator<Item = Exported> + use<> {
    let declared = table.named(name, "class, layer or function", |declared| match declared {
        Declared::Class(class) => Some(Exported::Class(class)),
        Declared::Layer(layer) => Some(Exported::Layer(layer)),
        Declared::EventType(_) => None,
    });
    let function = table.function_names.get(&name.text).copied();
    diagnostics.extend(match function {
        Some(function) => thunk_crossing(&table.functions[function], name.span),
        None => declared.as_ref().err().cloned(),
    });
    declared.into_iter().chain(function.map(Exported::Function))
}

fn declare_extern(Declarer { table, diagnostics }: &mut Declarer<'_>, function: Heading) {
    let Name { text, span } = &function.name;
    let first = table.extern_named(text).map(|first| &table.externs[first]);
    if let Some(first) =
        first.or(table.function_names.get(text).map(|&first| &table.functions[first]))
    {
        let noun = if table.extern_named(text).is_some() { "extern" } else { "function" };
        let (earlier, later) = (first.name.span.min(*span), first.name.span.max(*span));
        diagnostics.push(Diagnostic::duplicate(format!("the {noun} `{text}`"), later, earlier));
    }
    diagnostics.extend(thunk_crossing(&function, *span));
    table.externs.push(function);
}

fn thunk_crossing(function: &Heading, span: Span) -> Option<Diagnostic> {
    passes_a_thunk(&function.parameters, &function.result).then(|| {
        Diagnostic::error("cannot-cross", "a thunk cannot cross between the program and Rust", span)
            .note("a thunk must not outlive its event")
    })
}

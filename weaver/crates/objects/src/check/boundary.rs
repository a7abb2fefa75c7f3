//! `export` and `extern`: what a host may use, and what it supplies.

use super::{Declarer, Position};
use crate::class_table::{Declared, Extern, passes_a_thunk};
use crate::syntax::Declaration;
use std::collections::HashMap;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;
use weave_base::syntax::Name;

/// Enters the externs, and gives what is exported.
pub fn declare(
    declarer: &mut Declarer<'_>,
    declarations: &[&Declaration],
) -> Vec<(Declared, Span)> {
    let mut exports = Vec::new();
    let mut seen = HashMap::new();
    for declaration in declarations {
        match declaration {
            Declaration::Export(names) => {
                for name in names {
                    let exportable = |declared| {
                        Some(declared).filter(|_| !matches!(declared, Declared::EventType(_)))
                    };
                    match (
                        declarer.table.named(name, "class or layer", exportable),
                        seen.insert(&name.text, name.span),
                    ) {
                        (Err(error), _) => declarer.diagnostics.push(error),
                        (_, Some(first)) => declarer.diagnostics.push(Diagnostic::duplicate(
                            format!("the export `{}`", name.text),
                            name.span,
                            first,
                        )),
                        (Ok(declared), None) => exports.push((declared, name.span)),
                    }
                }
            }
            Declaration::Extern { result, name, parameters } => {
                let parameters = declarer.variables(parameters, "parameter");
                let result = declarer.ty(result, Position::MethodResult);
                declare_extern(declarer, Extern { name: name.clone(), parameters, result });
            }
            _ => {}
        }
    }
    exports
}

fn declare_extern(Declarer { table, diagnostics }: &mut Declarer<'_>, function: Extern) {
    let Name { text, span } = &function.name;
    if let Some(first) = table.extern_named(text) {
        diagnostics.push(Diagnostic::duplicate(
            format!("the extern `{text}`"),
            *span,
            table.externs[first].name.span,
        ));
    }
    if passes_a_thunk(&function.parameters, &function.result) {
        let error = Diagnostic::error(
            "cannot-cross",
            "a thunk cannot cross between the program and Rust",
            *span,
        );
        diagnostics.push(error.note("a thunk must not outlive its event"));
    }
    table.externs.push(function);
}

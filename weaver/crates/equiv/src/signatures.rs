//! Requiring that the two modules have one signature.

use std::collections::{BTreeSet, HashSet};
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;
use weave_ml::tinyaspect::Surface;

/// Adds an error for each member of `path` that the two do not agree on.
pub fn compare(path: &str, sides: [(&Surface, Span); 2], errors: &mut Vec<Diagnostic>) {
    let error = |message, span| Diagnostic::error("different-signatures", message, span);
    let [(a, a_span), (b, b_span)] = sides;
    let (Surface::Structure(a), Surface::Structure(b)) = (a, b) else {
        // Members are written in the order of their names.
        if a.to_string() != b.to_string() {
            let error = error(format!("`{path}` is not of one type in both programs"), a_span);
            errors.push(
                error.label(format!("here it is `{a}`")).also(b_span, format!("here it is `{b}`")),
            );
        }
        return;
    };
    for name in a.keys().chain(b.keys()).collect::<BTreeSet<_>>() {
        let path = format!("{path}.{name}");
        match (a.get(name), b.get(name)) {
            (Some(a), Some(b)) => compare(&path, [(&a.0, a.1), (&b.0, b.1)], errors),
            (Some((_, declared)), None) | (None, Some((_, declared))) => errors.push(
                error(format!("only one of the programs has `{path}`"), *declared)
                    .also(if a.contains_key(name) { b_span } else { a_span }, "this has none")
                    .help("if it is private, seal both structures with one signature"),
            ),
            (None, None) => unreachable!("the name is from one of them"),
        }
    }
}

/// Adds the name of every member, at any depth.
pub fn add_names(surface: &Surface, names: &mut HashSet<String>) {
    match surface {
        Surface::Structure(members) => members.iter().for_each(|(name, (member, _))| {
            names.insert(name.clone());
            add_names(member, names)
        }),
        Surface::Functor(parameter, result) => {
            add_names(parameter, names);
            add_names(result, names)
        }
        Surface::Value(_) | Surface::Pointcut(_) => {}
    }
}

//! The aspect-aware signature of a structure: its members, and a pointcut for each function whose
//! internal calls are advised from outside. Sealing with it hides nothing that an aspect relies on.

use super::Program;
use super::elaborate::{Meaning, Members, Mention, elaborate};
use super::tree::{Member, Signature, Structure};
use crate::check::Binding;
use crate::describe::Describer;
use crate::lexer::is_sign;
use crate::tree::VariableId;
use crate::types::Ty;
use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;
use weave_base::diagnostic::wording::{nearest, one_line};
use weave_base::limits;
use weave_base::source::{Sources, Span};

/// A function of the structure, or of one inside it.
struct Reachable {
    path: String,
    label: VariableId,
    ty: Ty,
}

/// A pointcut that the structure has to export, and each `call` with what must take its place.
struct Opening {
    name: String,
    function: Reachable,
    changes: Vec<(Span, String)>,
}

pub fn interface(program: &Program, module: &str, sources: &Sources) -> Result<String, String> {
    let (structure, members) = find(program, module)?;
    let mut printer = Printer { program, lines: Vec::new() };
    printer.members(&structure, 1)?;

    let mut declarations = Vec::new();
    let mut changes = BTreeSet::new();
    for Opening { name, function: Reachable { path, ty, .. }, changes: own } in
        openings(program, module, &structure, &members)?
    {
        let padding = if path.ends_with('*') { " " } else { "" };
        declarations.push(format!("pointcut {name} = call({padding}{path}{padding})"));
        printer.lines.push(format!("  pointcut {name} : pc({})", printer.ty(ty)));
        changes.extend(own);
    }

    let name = format!("{}_INTERFACE", as_word(module, "module").to_uppercase());
    let mut text = format!(
        "signature {name} = sig\n{}end\n",
        printer.lines.iter().map(|line| format!("{line}\n")).collect::<String>()
    );
    if !declarations.is_empty() {
        text += &format!("\n(* Before sealing {module}, add to the end of its body:\n\n");
        text.extend(declarations.iter().map(|declaration| format!("  {declaration}\n")));
        text += "\nand write these in place of each `call`:\n\n";
        // A file's name must not open or close a comment.
        let place = |span| {
            one_line(&sources.locate(span).to_string()).replace("(*", "( *").replace("*)", "* )")
        };
        text.extend(
            changes.iter().map(|(span, pointcut)| format!("  {}: {pointcut}\n", place(*span))),
        );
        text += "*)\n";
    }
    Ok(text)
}

/// Elaborates the program again with the structure sealed, to see which advice would lose by it.
fn openings(
    program: &Program,
    module: &str,
    structure: &Structure,
    members: &Members,
) -> Result<Vec<Opening>, String> {
    let declared = &program.flat.structures;
    let original = || {
        declared
            .iter()
            .filter(|(_, (own, _))| Arc::ptr_eq(own, members))
            .min_by_key(|(_, (_, time))| *time)
    };
    let Some((declared_as, (_, time))) = declared
        .get_key_value(module)
        .filter(|(_, (own, _))| Arc::ptr_eq(own, members))
        .or_else(original)
    else {
        // No declaration has these members: a seal has made them, so they are not open.
        return Ok(Vec::new());
    };
    let signature = Signature::Structure(structure.clone());
    let mut variables = program.tables.variables.clone();
    let trial = elaborate(
        &program.modular,
        &program.tables.types,
        &mut variables,
        Some((*time, &signature)),
    )
    .map_err(|refusal| refusal.message().to_owned())?;

    let [open, sealed] = [members, &trial.structures[declared_as].0].map(|members| {
        let mut functions = Vec::new();
        reachable(structure, members, "", &mut functions);
        functions
    });
    let paths: HashMap<VariableId, &str> =
        sealed.iter().map(|function| (function.label, &*function.path)).collect();
    let mentions = by_label(&program.flat.mentions, &trial.mentions);
    let advised = by_label(&program.flat.advised, &trial.advised);

    let mut taken: BTreeSet<String> = structure.members.keys().cloned().collect();
    let mut openings = Vec::new();
    let mut seen = BTreeSet::new();
    for function in open.into_iter().filter(|function| seen.insert(function.label)) {
        let [uses, calls] = [&mentions, &advised]
            .map(|all| all.get(&function.label).map_or(&[][..], Vec::as_slice));
        let is_outside = |call: &&Mention| paths.contains_key(&call.label);
        let misses_calls = calls
            .iter()
            .copied()
            .filter(is_outside)
            .any(|call| uses.iter().any(|used| used.label != call.label));
        // Advice on a new label runs first, even before later advice on the old one.
        if !misses_calls && calls.is_sorted_by_key(is_outside) {
            continue;
        }
        let mut name = format!("{}_calls", as_word(&function.path, "operator"));
        while !taken.insert(name.clone()) {
            name.push('\'');
        }
        let change = |call: &Mention| {
            let written = &program.tables.variables[call.written].name;
            let holder =
                written.strip_suffix(&format!(".{}", paths[&call.label])).unwrap_or(module);
            let is_of_parameter = program
                .modular
                .paths
                .get(&call.written)
                .is_some_and(|(root, _)| trial.parameters.contains(root));
            let proviso = if is_of_parameter {
                ", once the parameter's signature and every argument have that"
            } else {
                ""
            };
            (call.span, format!("{holder}.{name}{proviso}"))
        };
        let changes = calls.iter().copied().filter(is_outside).map(change).collect();
        openings.push(Opening { name, function, changes });
    }
    Ok(openings)
}

/// The mentions in the trial, by the label that each has in the program as it is.
fn by_label<'t>(actual: &[Mention], trial: &'t [Mention]) -> HashMap<VariableId, Vec<&'t Mention>> {
    let mut grouped = HashMap::<_, Vec<_>>::new();
    for (actual, trial) in actual.iter().zip(trial) {
        grouped.entry(actual.label).or_default().push(trial);
    }
    grouped
}

/// A path as one alphanumeric name, or else `fallback`.
fn as_word(path: &str, fallback: &str) -> String {
    if path.contains(is_sign) { fallback.into() } else { path.replace('.', "_") }
}

fn find(program: &Program, path: &str) -> Result<(Structure, Members), String> {
    let mut names = path.split('.');
    let root = names.next().unwrap_or_default();
    let modules = program.declared.values.iter().filter_map(|(name, binding)| match binding {
        Binding::Member(_, Member::Module(signature)) => Some((name.as_str(), signature)),
        _ => None,
    });
    let unknown = || {
        let hint = nearest(root, modules.clone().map(|(name, _)| name))
            .map(|near| format!("; did you mean `{near}`?"));
        format!("the program has no structure `{}`{}", one_line(path), hint.unwrap_or_default())
    };
    let as_structure = |signature: &Arc<Signature>| match &**signature {
        Signature::Structure(structure) => Ok(structure.clone()),
        _ => Err(format!("`{path}` is a functor, or inside one; name a structure that applies it")),
    };
    let structure =
        as_structure(modules.clone().find(|(name, _)| *name == root).ok_or_else(unknown)?.1)?;
    names.try_fold(
        (structure, program.flat.structures[root].0.clone()),
        |(structure, members), name| match (structure.members.get(name), members.get(name)) {
            (Some((Member::Module(signature), _)), Some(Meaning::Structure(inner))) => {
                Ok((as_structure(signature)?, inner.clone()))
            }
            (Some((Member::Module(signature), _)), _) => {
                as_structure(signature).and(Err(unknown()))
            }
            _ => Err(unknown()),
        },
    )
}

fn reachable(structure: &Structure, members: &Members, prefix: &str, found: &mut Vec<Reachable>) {
    for (name, (member, _)) in &structure.members {
        match (member, &members[name]) {
            (Member::Value(ty), Meaning::Variable(label)) => {
                found.push(Reachable { path: format!("{prefix}{name}"), label: *label, ty: *ty })
            }
            (Member::Module(signature), Meaning::Structure(inner))
                if let Signature::Structure(nested) = &**signature =>
            {
                reachable(nested, inner, &format!("{prefix}{name}."), found)
            }
            _ => {}
        }
    }
}

struct Printer<'p> {
    program: &'p Program,
    lines: Vec<String>,
}

impl Printer<'_> {
    fn ty(&self, ty: Ty) -> String {
        Describer::exact(&self.program.tables.types).ty(ty)
    }

    /// In the order of their declaration.
    fn members(&mut self, structure: &Structure, depth: usize) -> Result<(), String> {
        let mut members: Vec<_> = structure.members.iter().collect();
        members.sort_by_key(|(_, (_, span))| *span);
        for (name, (member, _)) in members {
            let indent = "  ".repeat(depth);
            match member {
                Member::Value(ty) => {
                    self.lines.push(format!("{indent}val {name} : {}", self.ty(*ty)))
                }
                Member::Pointcut(ty) => {
                    self.lines.push(format!("{indent}pointcut {name} : pc({})", self.ty(*ty)))
                }
                Member::Module(signature) => {
                    self.lines.push(format!("{indent}structure {name} : "));
                    self.signature(signature, depth)?;
                }
            }
        }
        Ok(())
    }

    fn append(&mut self, text: &str) {
        if let Some(line) = self.lines.last_mut() {
            line.push_str(text);
        }
    }

    fn signature(&mut self, signature: &Signature, depth: usize) -> Result<(), String> {
        if self.lines.len() > limits::ELABORATION {
            return Err(format!("the signature has more than {} lines", limits::ELABORATION));
        }
        match signature {
            Signature::Functor(parameter, result) => {
                let (open, close) = if matches!(**parameter, Signature::Functor(..)) {
                    ("(", ") -> ")
                } else {
                    ("", " -> ")
                };
                self.append(open);
                self.signature(parameter, depth)?;
                self.append(close);
                self.signature(result, depth)?;
            }
            Signature::Structure(structure) if structure.members.is_empty() => {
                self.append("sig end")
            }
            Signature::Structure(structure) => {
                self.append("sig");
                self.members(structure, depth + 1)?;
                self.lines.push(format!("{}end", "  ".repeat(depth)));
            }
            Signature::Unknown => unreachable!("the program has no mistake"),
        }
        Ok(())
    }
}

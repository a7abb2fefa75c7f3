//! The aspect-aware signature of a structure: its members, and a pointcut for each function whose
//! internal calls are advised from outside. Sealing with it hides nothing that an aspect relies on.

use super::Program;
use super::check::{Member, Signature, Structure};
use super::elaborate::{Meaning, Members, Mention};
use crate::diagnostic::wording::{nearest, one_line};
use crate::front::ml::check::Binding;
use crate::front::ml::describe::Describer;
use crate::front::ml::tree::VariableId;
use crate::front::ml::types::Ty;
use crate::limits;
use crate::source::Sources;
use std::collections::BTreeSet;
use std::sync::Arc;

/// A function of the structure, or of one inside it.
struct Reachable {
    path: String,
    label: VariableId,
    ty: Ty,
}

pub fn interface(program: &Program, module: &str, sources: &Sources) -> Result<String, String> {
    let (structure, members) = find(program, module)?;
    let extent = program.flat.structures.get(module).map_or(0..0, |(_, extent)| extent.clone());
    let mut printer = Printer { program, lines: Vec::new() };
    printer.members(&structure, 1)?;

    let mut functions = Vec::new();
    reachable(&structure, &members, "", &mut functions);
    let mut taken: BTreeSet<String> = structure.members.keys().cloned().collect();
    let (mut declarations, mut changes, mut seen) = (Vec::new(), BTreeSet::new(), BTreeSet::new());
    for Reachable { path, label, ty } in
        functions.into_iter().filter(|function| seen.insert(function.label))
    {
        // Sealing makes a new label, which only what is mentioned through the structure from then on uses.
        let is_used_apart = program
            .flat
            .mentions
            .iter()
            .any(|mention| mention.label == label && mention.time < extent.end)
            || !is_declared_in(program, label, module);
        let calls: Vec<&Mention> =
            program.flat.advised.iter().filter(|call| call.label == label).collect();
        let outside: Vec<&Mention> =
            calls.iter().copied().filter(|call| call.time >= extent.end).collect();
        // Advice on the new label runs first, even before later advice on an exported pointcut.
        let would_reorder = !calls.is_sorted_by_key(|call| call.time >= extent.end);
        if !(is_used_apart || would_reorder) || outside.is_empty() {
            continue;
        }
        let mut name = format!(
            "{}_calls",
            if path.ends_with(char::is_alphanumeric) || path.ends_with(['\'', '_']) {
                path.replace('.', "_")
            } else {
                "operator".into()
            }
        );
        while !taken.insert(name.clone()) {
            name.push('\'');
        }
        let padding = if path.ends_with('*') { " " } else { "" };
        declarations.push(format!("pointcut {name} = call({padding}{path}{padding})"));
        printer.lines.push(format!("  pointcut {name} : pc({})", printer.ty(ty)));
        changes.extend(outside.iter().map(|call| (call.span, format!("{module}.{name}"))));
    }

    let name = format!("{}_INTERFACE", module.replace('.', "_").to_uppercase());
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

fn is_declared_in(program: &Program, label: VariableId, module: &str) -> bool {
    program.tables.variables[label]
        .full_name()
        .strip_prefix(module)
        .is_some_and(|rest| rest.starts_with('.'))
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
        self.lines.last_mut().into_iter().for_each(|line| line.push_str(text));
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

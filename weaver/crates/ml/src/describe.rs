//! Types as a program would write them.

use super::syntax::is_tuple;
use super::types::Slot;
use super::types::*;

/// Prints the types of one message, so that a variable has one name throughout.
pub struct Describer<'a> {
    types: &'a Types,
    variables: Vec<Ty>,
    /// How many more parts may be shown.
    room: usize,
    /// What to call a variable that nothing has settled, if not by a letter.
    open: Option<&'static str>,
    /// Whether it describes a whole declaration, whose variables are named afresh from `'a`.
    renames: bool,
}

/// How tightly a type holds together, loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Tightness {
    Arrow,
    Product,
    Atom,
}

impl<'a> Describer<'a> {
    /// For messages, in which a large type is cut short.
    pub fn new(types: &'a Types) -> Self {
        Describer { types, variables: Vec::new(), room: 200, open: None, renames: false }
    }

    /// For types that are to be read back as TinyAspect.
    pub fn exact(types: &'a Types) -> Self {
        Describer { room: usize::MAX, open: Some("int"), ..Describer::new(types) }
    }

    /// For the type of one declaration, in full.
    pub fn of_declarations(types: &'a Types) -> Self {
        Describer { room: usize::MAX, renames: true, ..Describer::new(types) }
    }

    /// For the type of one declaration, cut short if it is large.
    pub fn for_an_editor(types: &'a Types) -> Self {
        Describer { renames: true, ..Describer::new(types) }
    }

    pub fn ty(&mut self, ty: Ty) -> String {
        self.within(ty, Tightness::Arrow)
    }

    fn within(&mut self, ty: Ty, context: Tightness) -> String {
        let Some(room) = self.room.checked_sub(1) else { return "...".into() };
        self.room = room;
        let (text, own) = match self.types.node(ty) {
            Node::Applied(Head::Named(ARROW), parts) => (
                format!("{} -> {}", self.within(parts[0], Tightness::Product), self.ty(parts[1])),
                Tightness::Arrow,
            ),
            Node::Applied(Head::Named(PAIR), slots) => (self.pair(ty, slots), Tightness::Atom),
            Node::Applied(Head::Named(name), arguments) => {
                let name = &self.types.names[*name].name;
                let text = match arguments[..] {
                    [] => name.clone(),
                    [only] => format!("{} {name}", self.within(only, Tightness::Atom)),
                    _ => format!("({}) {name}", self.each(arguments, Tightness::Arrow).join(", ")),
                };
                (text, Tightness::Atom)
            }
            Node::Applied(Head::Record(labels), _) if labels.is_empty() => {
                ("unit".into(), Tightness::Atom)
            }
            Node::Applied(Head::Record(labels), fields) if is_tuple(labels) => {
                (self.each(fields, Tightness::Atom).join(" * "), Tightness::Product)
            }
            Node::Applied(Head::Record(labels), fields) => {
                let fields: Vec<_> = labels
                    .iter()
                    .zip(fields.iter())
                    .map(|(label, &field)| format!("{label} : {}", self.ty(field)))
                    .collect();
                (format!("{{{}}}", fields.join(", ")), Tightness::Atom)
            }
            Node::Variable(variable) => {
                (self.variable(self.types.find(ty), variable), Tightness::Atom)
            }
            Node::Link(_) => unreachable!("links have been followed"),
        };
        if own < context { format!("({text})") } else { text }
    }

    fn pair(&mut self, pair: Ty, slots: &[Ty]) -> String {
        let types = self.types;
        let sides = [
            ("arg", Slot::ReadArgument, Slot::WriteArgument),
            ("res", Slot::ReadResult, Slot::WriteResult),
        ];
        let side = |(name, read, write)| {
            let (read, write) = (types.right(pair, read), types.right(pair, write));
            Some(format!(
                "{name}:{}{} {}",
                read.map_or("", |_| "r"),
                write.map_or("", |_| "w"),
                self.ty(read.or(write)?)
            ))
        };
        let mut fields: Vec<String> = sides.into_iter().filter_map(side).collect();
        fields.extend(types.right(pair, Slot::Label).map(|_| "lab:r".into()));
        fields.extend(
            slots
                .iter()
                .any(|&slot| matches!(types.node(slot), Node::Variable(_)))
                .then(|| "...".into()),
        );
        format!("{{{{{}}}}}", fields.join(", "))
    }

    fn each(&mut self, types: &[Ty], context: Tightness) -> Vec<String> {
        types.iter().map(|&ty| self.within(ty, context)).collect()
    }

    fn variable(&mut self, ty: Ty, variable: &Unknown) -> String {
        match (&variable.kind, self.open) {
            (VariableKind::Overloaded(set), _) if self.renames || !set.is_only_ordered() => {
                self.types.names[set.default_type()].name.clone()
            }
            (VariableKind::Rigid(name), _) if !self.renames => name.to_string(),
            (VariableKind::Fields(fields), _) => {
                let fields: String = fields
                    .iter()
                    .map(|(label, &field)| format!("{label} : {}, ", self.ty(field)))
                    .collect();
                format!("{{{fields}...}}")
            }
            (_, Some(name)) => name.into(),
            _ => {
                let rank = self
                    .variables
                    .iter()
                    .position(|&known| known == ty)
                    .unwrap_or(self.variables.len());
                self.variables.extend((rank == self.variables.len()).then_some(ty));
                let primes = if variable.needs_equality { "''" } else { "'" };
                // Beside the program's own names, these are taken from the end of the alphabet.
                let letter = char::from(if self.renames {
                    b'a' + (rank % 26) as u8
                } else {
                    b'z' - (rank % 26) as u8
                });
                let weak = if self.renames && variable.level != GENERIC { "_" } else { "" };
                format!("{primes}{weak}{letter}{}", "'".repeat(rank / 26))
            }
        }
    }
}

//! Making two types equal, or finding the parts of them that differ.

use super::syntax::Label;
use super::types::*;

pub enum Clash {
    /// The parts of the first type and of the second that differ.
    Differ(Ty, Ty),
    /// A variable would have to contain itself.
    Circular,
    NoEquality(Ty),
    NotOrdered(Ty),
    NoField(Ty, Label),
    /// This named variable would be used outside the declaration that it belongs to.
    Escapes(Ty),
    /// This datatype would be used outside the `let` that declares it.
    LeavesLet(Ty),
    TooLarge,
}

impl From<TooLarge> for Clash {
    fn from(_: TooLarge) -> Self {
        Clash::TooLarge
    }
}

impl Types {
    pub fn unify(&mut self, first: Ty, second: Ty) -> Result<(), Clash> {
        self.unify_within(first, second, &Fuel::new())
    }

    fn unify_within(&mut self, first: Ty, second: Ty, fuel: &Fuel) -> Result<(), Clash> {
        fuel.burn()?;
        let (first, second) = (self.find(first), self.find(second));
        let freedom = |node: &Node| match node {
            Node::Variable(Unknown { kind: VariableKind::Free, .. }) => 2,
            Node::Variable(Unknown {
                kind: VariableKind::Overloaded(_) | VariableKind::Fields(_),
                ..
            }) => 1,
            _ => 0,
        };
        match (self.node(first).clone(), self.node(second).clone()) {
            _ if first == second => Ok(()),
            _ if self.is_unknown(first) => self.make_unknown(second, first),
            _ if self.is_unknown(second) => self.make_unknown(first, second),
            (Node::Applied(a, these), Node::Applied(b, those)) if a == b => these
                .iter()
                .zip(those.iter())
                .try_for_each(|(&a, &b)| self.unify_within(a, b, fuel)),
            (a, b) if freedom(&a) + freedom(&b) == 0 => Err(Clash::Differ(first, second)),
            // The newer of two variables points to the older, which keeps chains of links short.
            (a, b) if (freedom(&a), first) > (freedom(&b), second) => {
                self.bind(first, second, fuel)
            }
            _ => self.bind(second, first, fuel),
        }
    }

    /// What an unknown type would have settled in `ty` is unknown too, and gets no default.
    fn make_unknown(&mut self, ty: Ty, unknown: Ty) -> Result<(), Clash> {
        for variable in self.variables(ty)? {
            match self.node_mut(variable) {
                Node::Variable(Unknown { kind: VariableKind::Rigid(_), .. }) => {}
                node @ Node::Variable(_) => *node = Node::Link(unknown),
                _ => {}
            }
        }
        Ok(())
    }

    fn bind(&mut self, variable: Ty, ty: Ty, fuel: &Fuel) -> Result<(), Clash> {
        let Node::Variable(Unknown { level, horizon, needs_equality, kind }) =
            self.node(variable).clone()
        else {
            unreachable!("only a variable is bound")
        };
        let is_its_default = matches!(kind, VariableKind::Overloaded(_))
            && (self.arguments_of(ty, INT).is_some() || self.overloads(ty).is_some());
        if variable < self.first_open && !is_its_default {
            self.leniency = Some(Leniency::Late(ty));
        }
        for part in self.all_parts(ty)? {
            match self.node(part) {
                _ if part == variable => return Err(Clash::Circular),
                Node::Applied(Head::Named(name), _) if self.names[*name].level > level => {
                    return Err(Clash::LeavesLet(part));
                }
                Node::Applied(Head::Named(name), _) if *name >= horizon => {
                    self.leniency = Some(Leniency::Escape(part))
                }
                Node::Variable(_) => {
                    if let Node::Variable(inner) = self.node_mut(part) {
                        inner.horizon = inner.horizon.min(horizon);
                    }
                }
                _ => {}
            }
        }
        match kind {
            VariableKind::Overloaded(set) => match self.node_mut(ty) {
                Node::Applied(Head::Named(name), _) if set.contains(*name) => {}
                Node::Variable(Unknown { kind: VariableKind::Overloaded(own), .. })
                    if let Some(shared) = set.shared_with(*own) =>
                {
                    *own = shared
                }
                _ if set.is_only_ordered() => return Err(Clash::NotOrdered(ty)),
                _ => return Err(Clash::Differ(ty, variable)),
            },
            VariableKind::Fields(fields) => {
                for (label, field) in fields {
                    let own = self.field(ty, label, field)?;
                    self.unify_within(own, field, fuel)?;
                }
            }
            _ => {}
        }
        self.limit_level(ty, level)?;
        if needs_equality {
            self.require_equality(ty)?;
        }
        *self.node_mut(variable) = Node::Link(ty);
        Ok(())
    }

    /// The field of `record` with this label. A flexible record that has none gains `field`.
    fn field(&mut self, record: Ty, label: Label, field: Ty) -> Result<Ty, Clash> {
        match self.node(record).clone() {
            Node::Applied(Head::Record(labels), fields)
                if let Ok(index) = labels.binary_search(&label) =>
            {
                Ok(fields[index])
            }
            Node::Variable(Unknown {
                kind: VariableKind::Fields(mut fields),
                level,
                horizon,
                needs_equality,
            }) => {
                if self.variables(field)?.contains(&self.find(record)) {
                    return Err(Clash::Circular);
                }
                let own = *fields.entry(label).or_insert(field);
                *self.node_mut(record) = Node::Variable(Unknown {
                    kind: VariableKind::Fields(fields),
                    level,
                    horizon,
                    needs_equality,
                });
                self.limit_level(own, level)?;
                Ok(own)
            }
            _ => Err(Clash::NoField(record, label)),
        }
    }

    /// Keeps the variables of `ty` from being generalised by any declaration deeper than `level`.
    pub fn limit_level(&mut self, ty: Ty, level: usize) -> Result<(), Clash> {
        for ty in self.variables(ty)? {
            match self.node_mut(ty) {
                Node::Variable(Unknown { kind: VariableKind::Rigid(_), level: own, .. })
                    if *own > level =>
                {
                    return Err(Clash::Escapes(ty));
                }
                Node::Variable(variable) => variable.level = variable.level.min(level),
                _ => {}
            }
        }
        Ok(())
    }

    fn require_equality(&mut self, ty: Ty) -> Result<(), Clash> {
        match self.node(ty) {
            Node::Variable(Unknown {
                kind: VariableKind::Rigid(_), needs_equality: false, ..
            }) => return Err(Clash::NoEquality(ty)),
            Node::Applied(Head::Named(REF | ARRAY), _) => return Ok(()),
            Node::Applied(Head::Named(name), _) if !self.names[*name].has_equality => {
                return Err(Clash::NoEquality(ty));
            }
            Node::Applied(Head::Named(name), _) if self.equal_by_argument.contains(name) => {
                self.leniency = Some(Leniency::Equality(ty))
            }
            _ => {}
        }
        if let Node::Variable(variable) = self.node_mut(ty) {
            variable.needs_equality = true;
        }
        Vec::from_iter(self.parts(ty)).into_iter().try_for_each(|part| self.require_equality(part))
    }

    /// Whether `ty` has equality, supposing that its variables do.
    pub fn has_equality(&self, ty: Ty) -> bool {
        match self.node(ty) {
            Node::Applied(Head::Named(REF | ARRAY), _) => true,
            Node::Applied(Head::Named(name), _) if !self.names[*name].has_equality => false,
            _ => self.parts(ty).all(|part| self.has_equality(part)),
        }
    }
}

//! Types during inference: a graph of nodes, each of which remembers where it came from.
//!
//! Generalisation is by levels, as in Rémy's "Extension of ML Type System with a Sorted Equation
//! Theory on Types". The variables of a scheme stay in the graph, so the checked tree can name
//! them.

mod overloads;
mod pairs;

pub use overloads::Overloads;
pub use pairs::Slot;

use super::syntax::Label;
use super::tree::ConstructorId;
use index_vec::IndexVec;
use std::cell::Cell;
use std::collections::{BTreeMap, HashSet};
use std::sync::Arc;
use weave_base::limits;
use weave_base::source::Span;
use weave_core::ir::ids;

ids!(Ty, TypeName);

macro_rules! known {
    ($kind:ident, $first:expr, $name:ident $($rest:ident)*) => {
        // A name holds its place in the order even where only the interpreter uses it.
        #[allow(dead_code)]
        pub const $name: $kind = $kind::from_raw_unchecked($first);
        known!($kind, $first + 1, $($rest)*);
    };
    ($kind:ident, $first:expr,) => {};
}
pub(super) use known;

// The last four are the first datatypes of the library.
known!(TypeName, 0, ARROW INT STRING CHAR EXN ADVICE STACK PAIR PRESENT ABSENT
    INT32 INT_INF WORD WORD8 WORD32 REAL ARRAY VECTOR UNKNOWN BOOL LIST OPTION REF);

/// The level of a variable that some scheme quantifies.
pub const GENERIC: usize = usize::MAX;

#[derive(Clone)]
pub struct Types {
    nodes: IndexVec<Ty, (Node, Span)>,
    pub names: IndexVec<TypeName, Definition>,
    /// The datatypes of functors that have equality only because an argument's types do.
    pub equal_by_argument: HashSet<TypeName>,
    /// The first type after the latest `;` at the top level, by which Standard ML settles all before.
    pub first_open: Ty,
    /// What the latest unification has let pass, until that is reported.
    pub leniency: Option<Leniency>,
}

/// What Standard ML rejects, though it cannot go wrong.
#[derive(Clone)]
pub enum Leniency {
    /// This type has passed the horizon of a variable.
    Escape(Ty),
    /// This type settles a variable that is older than [`Types::first_open`].
    Late(Ty),
    /// This type is compared, and is one of [`Types::equal_by_argument`].
    Equality(Ty),
}

/// A moment, by which to tell the types that have been made since.
#[derive(Clone, Copy)]
pub struct Mark {
    name: TypeName,
    node: Ty,
}

#[derive(Clone)]
pub enum Node {
    Variable(Unknown),
    Link(Ty),
    Applied(Head, Arc<[Ty]>),
}

#[derive(Clone, PartialEq)]
pub enum Head {
    Named(TypeName),
    /// The labels are in order.
    Record(Arc<[Label]>),
}

/// A type variable.
#[derive(Clone)]
pub struct Unknown {
    pub level: usize,
    /// The first type to be declared after it. Standard ML lets it stand for none of those.
    pub horizon: TypeName,
    pub needs_equality: bool,
    pub kind: VariableKind,
}

#[derive(Clone)]
pub enum VariableKind {
    Free,
    /// One that the program names, which stands for every type.
    Rigid(Arc<str>),
    Overloaded(Overloads),
    /// A record with at least these fields.
    Fields(BTreeMap<Label, Ty>),
}

#[derive(Clone)]
pub struct Definition {
    pub name: String,
    /// Whether it has equality when its arguments do.
    pub has_equality: bool,
    /// The level of the `let` that declares it. No variable from outside that can stand for it.
    pub level: usize,
    pub kind: DefinitionKind,
}

#[derive(Clone)]
pub enum DefinitionKind {
    Primitive,
    Datatype {
        parameters: Vec<Ty>,
        constructors: Vec<ConstructorId>,
    },
    /// An abstract type, and what an opaque signature hides behind it.
    Hiding(Scheme),
}

/// A type with parameters: that of a polymorphic value, or the meaning of a type's name.
#[derive(Clone)]
pub struct Scheme {
    pub parameters: Vec<Ty>,
    pub body: Ty,
}

/// Bounds a walk, since a type that shares its parts can be exponentially large.
pub struct Fuel(Cell<usize>);

/// A type has passed [`limits::TYPE_SIZE`].
pub struct TooLarge;

impl Fuel {
    pub fn new() -> Self {
        Fuel(Cell::new(limits::TYPE_SIZE))
    }

    pub fn burn(&self) -> Result<(), TooLarge> {
        self.0.set(self.0.get().checked_sub(1).ok_or(TooLarge)?);
        Ok(())
    }
}

impl Types {
    pub fn new() -> Self {
        let primitives = [
            ("->", false),
            ("int", true),
            ("string", true),
            ("char", true),
            ("exn", false),
            ("advice", false),
            ("stack", false),
            ("pair", false),
            ("present", false),
            ("absent", false),
            ("Int32.int", true),
            ("IntInf.int", true),
            ("word", true),
            ("Word8.word", true),
            ("Word32.word", true),
            ("real", false),
            ("array", true),
            ("vector", true),
            ("_", true),
        ];
        let define = |(name, has_equality): (&str, _)| Definition {
            name: name.into(),
            has_equality,
            level: 0,
            kind: DefinitionKind::Primitive,
        };
        Types {
            nodes: IndexVec::new(),
            names: primitives.into_iter().map(define).collect(),
            equal_by_argument: HashSet::new(),
            first_open: Ty::new(0),
            leniency: None,
        }
    }

    pub fn variable(&mut self, level: usize, kind: VariableKind, origin: Span) -> Ty {
        let needs_equality = matches!(&kind, VariableKind::Rigid(name) if name.starts_with("''"));
        let horizon = self.names.next_idx();
        self.nodes.push((Node::Variable(Unknown { level, horizon, needs_equality, kind }), origin))
    }

    pub fn named(&mut self, name: TypeName, arguments: &[Ty], origin: Span) -> Ty {
        self.nodes.push((Node::Applied(Head::Named(name), arguments.into()), origin))
    }

    pub fn record(&mut self, mut fields: Vec<(Label, Ty)>, origin: Span) -> Ty {
        fields.sort();
        let (labels, fields): (Vec<_>, Vec<_>) = fields.into_iter().unzip();
        self.nodes.push((Node::Applied(Head::Record(labels.into()), fields.into()), origin))
    }

    /// The node that `ty` has been unified with.
    pub fn find(&self, mut ty: Ty) -> Ty {
        while let Node::Link(next) = self.nodes[ty].0 {
            ty = next;
        }
        ty
    }

    /// Never a link.
    pub fn node(&self, ty: Ty) -> &Node {
        &self.nodes[self.find(ty)].0
    }

    pub fn node_mut(&mut self, ty: Ty) -> &mut Node {
        let ty = self.find(ty);
        &mut self.nodes[ty].0
    }

    pub fn origin(&self, ty: Ty) -> Span {
        self.nodes[self.find(ty)].1
    }

    /// `ty` as it is named at `span`, which is then where it comes from.
    pub fn written_at(&mut self, ty: Ty, span: Span) -> Ty {
        match self.node(ty).clone() {
            node @ Node::Applied(..) => self.nodes.push((node, span)),
            _ => ty,
        }
    }

    /// The arguments of `ty`, if it is of this type constructor.
    pub fn arguments_of(&self, ty: Ty, name: TypeName) -> Option<&[Ty]> {
        match self.node(ty) {
            Node::Applied(Head::Named(own), arguments) if *own == name => Some(arguments),
            _ => None,
        }
    }

    /// Whether `ty` is that of something that has been reported.
    pub fn is_unknown(&self, ty: Ty) -> bool {
        self.arguments_of(ty, UNKNOWN).is_some()
    }

    /// All the curried parameters of `ty`, and what is left.
    pub fn uncurried(&self, mut ty: Ty) -> (Vec<Ty>, Ty) {
        let mut parameters = Vec::new();
        while let Some(&[parameter, rest]) = self.arguments_of(ty, ARROW) {
            parameters.push(parameter);
            ty = rest;
        }
        (parameters, ty)
    }

    /// The types directly inside `ty`, those that a flexible record is known to have included.
    pub fn parts(&self, ty: Ty) -> impl DoubleEndedIterator<Item = Ty> {
        let (arguments, fields) = match self.node(ty) {
            Node::Applied(_, arguments) => (&**arguments, None),
            Node::Variable(Unknown { kind: VariableKind::Fields(fields), .. }) => {
                (&[][..], Some(fields))
            }
            _ => (&[][..], None),
        };
        arguments.iter().chain(fields.into_iter().flat_map(BTreeMap::values)).copied()
    }

    /// `ty` and every type inside it, from left to right, with repeats.
    pub fn all_parts(&self, ty: Ty) -> Result<Vec<Ty>, TooLarge> {
        let fuel = Fuel::new();
        let mut found = Vec::new();
        let mut pending = vec![ty];
        while let Some(ty) = pending.pop() {
            fuel.burn()?;
            found.push(self.find(ty));
            pending.extend(self.parts(ty).rev());
        }
        Ok(found)
    }

    pub fn variables(&self, ty: Ty) -> Result<Vec<Ty>, TooLarge> {
        let mut parts = self.all_parts(ty)?;
        parts.retain(|&part| matches!(self.node(part), Node::Variable(_)));
        Ok(parts)
    }

    /// A copy of `ty` with `arguments` for `parameters`. What came from the library now comes from
    /// `at`.
    pub fn substitute(
        &mut self,
        ty: Ty,
        parameters: &[Ty],
        arguments: &[Ty],
        at: Span,
        fuel: &Fuel,
    ) -> Result<Ty, TooLarge> {
        fuel.burn()?;
        let ty = self.find(ty);
        let (Node::Applied(head, parts), origin) = self.nodes[ty].clone() else {
            return Ok(parameters
                .iter()
                .position(|&parameter| parameter == ty)
                .map_or(ty, |index| arguments[index]));
        };
        if parameters.is_empty() && !origin.is_in_library() {
            return Ok(ty);
        }
        let parts = parts
            .iter()
            .map(|&part| self.substitute(part, parameters, arguments, at, fuel))
            .collect::<Result<_, _>>()?;
        Ok(self
            .nodes
            .push((Node::Applied(head, parts), if origin.is_in_library() { at } else { origin })))
    }

    /// A copy of `ty` in which the abstract types from `first` on are what they hide.
    pub fn reveal(&mut self, ty: Ty, first: TypeName, fuel: &Fuel) -> Result<Ty, TooLarge> {
        fuel.burn()?;
        let (Node::Applied(head, parts), origin) = self.nodes[self.find(ty)].clone() else {
            return Ok(ty);
        };
        let parts: Arc<[Ty]> =
            parts.iter().map(|&part| self.reveal(part, first, fuel)).collect::<Result<_, _>>()?;
        match head {
            Head::Named(name)
                if name >= first
                    && let DefinitionKind::Hiding(hidden) = &self.names[name].kind =>
            {
                let Scheme { parameters, body } = hidden.clone();
                self.substitute(body, &parameters, &parts, origin, fuel)
            }
            _ => Ok(self.nodes.push((Node::Applied(head, parts), origin))),
        }
    }

    pub fn close_variables(&mut self) {
        self.first_open = self.nodes.next_idx();
    }

    pub fn mark(&self) -> Mark {
        Mark { name: self.names.next_idx(), node: self.nodes.next_idx() }
    }

    /// The type constructor that `scheme` is, if it is nothing more.
    pub fn constructor_of(&self, scheme: &Scheme) -> Option<TypeName> {
        let Node::Applied(Head::Named(name), arguments) = self.node(scheme.body) else {
            return None;
        };
        arguments
            .iter()
            .map(|&ty| self.find(ty))
            .eq(scheme.parameters.iter().copied())
            .then_some(*name)
    }

    /// The type constructor that `scheme` is, if that is new and so can still be given a meaning.
    pub fn flexible(&self, scheme: &Scheme, since: Mark) -> Option<TypeName> {
        self.constructor_of(scheme).filter(|&name| name >= since.name)
    }

    /// Puts `meaning` for every mention of a flexible type.
    pub fn realise(
        &mut self,
        name: TypeName,
        meaning: &Scheme,
        since: Mark,
    ) -> Result<(), TooLarge> {
        for ty in (since.node.index()..self.nodes.len()).map(Ty::new) {
            if let (Node::Applied(Head::Named(own), arguments), origin) = &self.nodes[ty]
                && *own == name
            {
                let (arguments, origin) = (arguments.clone(), *origin);
                let Scheme { parameters, body } = meaning;
                self.nodes[ty].0 = Node::Link(self.substitute(
                    *body,
                    parameters,
                    &arguments,
                    origin,
                    &Fuel::new(),
                )?);
            }
        }
        Ok(())
    }

    /// Has each link lead straight to its end, once no more will be made.
    pub fn shorten_links(&mut self) {
        for ty in self.nodes.indices() {
            if let Node::Link(next) = self.nodes[ty].0 {
                self.nodes[ty].0 = Node::Link(self.find(next));
            }
        }
    }

    /// Where some type has grown past the limit, through unifications that each saw only a part.
    pub fn oversized(&self) -> Option<Span> {
        fn size(types: &Types, ty: Ty, sizes: &mut IndexVec<Ty, usize>) -> usize {
            let ty = types.find(ty);
            if sizes[ty] == 0 {
                sizes[ty] = types
                    .parts(ty)
                    .fold(1, |sum, part| size(types, part, sizes).saturating_add(sum));
            }
            sizes[ty]
        }
        let mut sizes = index_vec::index_vec![0; self.nodes.len()];
        self.nodes
            .indices()
            .find(|&ty| size(self, ty, &mut sizes) > limits::TYPE_SIZE)
            .map(|ty| self.origin(ty))
    }
}

impl From<Ty> for Scheme {
    fn from(body: Ty) -> Self {
        Scheme { parameters: Vec::new(), body }
    }
}

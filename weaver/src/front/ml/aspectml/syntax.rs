//! AspectML's modules and aspect forms as they are written.

use crate::front::ml::syntax::{Datatype, Declaration, Expr, Name, Pattern, Type, TypeHead};
pub use crate::ir::Permission;
use crate::ir::{End, Time};
use crate::source::Span;
use std::sync::Arc;

pub enum Form {
    Advice {
        time: Time,
        is_volatile: bool,
        frame: Box<Frame>,
        stack: Pattern,
        body: Expr,
    },
    /// `advice >> then` or `advice << then`, with the place of the sign.
    Install(End, Span, Expr, Expr),
    Return(Expr, Expr),
    StackCase(Expr, Vec<(Top, Pattern, Expr)>),
    Narrow(Expr, Type),
}

/// `<| pairs as pair(value) |>`.
pub struct Frame {
    pub pairs: Expr,
    pub pair: Pattern,
    pub value: Pattern,
}

/// What an arm of `scase` asks of the top of the stack.
pub enum Top {
    Nothing,
    Anything,
    Frame(Box<Frame>),
}

/// The `[a,b]` of a `fun`.
#[derive(Clone, Copy)]
pub struct Rights {
    pub argument: Permission,
    pub result: Permission,
    pub span: Span,
}

/// `{{arg: r t, res: w t, lab: r}}`.
#[derive(Default)]
pub struct PairType {
    pub argument: Option<(Permission, Type)>,
    pub result: Option<(Permission, Type)>,
    pub has_label: bool,
}

pub enum ModuleDeclaration {
    Structures(Vec<(Name, Structure)>),
    Signatures(Vec<(Name, Arc<Signature>)>),
    Functors(Vec<(Name, Arc<Functor>)>),
}

pub struct Functor {
    /// Without one, the members of the parameter are in scope themselves.
    pub parameter: Option<Name>,
    pub signature: Signature,
    pub body: Structure,
}

pub struct Structure {
    pub kind: StructureKind,
    pub span: Span,
}

pub enum StructureKind {
    Path(Name),
    Struct(Vec<Declaration>),
    Ascribed(Box<Structure>, Ascription),
    Apply(Name, Box<Structure>),
    Let(Vec<Declaration>, Box<Structure>),
}

pub struct Ascription {
    pub signature: Signature,
    pub is_opaque: bool,
}

pub struct Signature {
    pub kind: SignatureKind,
    /// That of its first word.
    pub span: Span,
}

pub enum SignatureKind {
    Name(Name),
    Specs(Vec<Spec>),
    /// The name in the head may be qualified.
    Where(Box<Signature>, TypeHead, Type),
}

pub enum Spec {
    /// With the type variables that are written in it.
    Value(Name, Type, Vec<Name>),
    Type {
        head: TypeHead,
        meaning: Option<Type>,
        has_equality: bool,
    },
    Datatypes(Vec<Datatype>),
    Replication(Name, Name),
    Exception(Name, Option<Type>),
    Structure(Name, Signature),
    Include(Signature),
}

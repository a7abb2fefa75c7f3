//! Standard ML's modules as they are written.

use super::{Datatype, Declaration, Name, Type, TypeHead};
use std::sync::Arc;
use weave_base::source::Span;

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
    /// The place of its first word.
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
    SharedTypes(Vec<Name>),
    SharedStructures(Vec<Name>),
}

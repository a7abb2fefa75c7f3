//! What a program shares with the Rust that embeds it.

use super::{Change, ClassId, FieldId, FunctionId, LayerId, Op, SignatureId, Type, ids};
use index_vec::IndexVec;
use weave_base::source::Span;

ids!(ExternId);

#[derive(Clone, Default)]
pub struct Boundary {
    /// The host may use these in any order, once `main` has run.
    pub exports: Vec<Export>,
    /// The classes whose objects the host can make, and the fields of each that it can read.
    pub classes: Vec<(ClassId, Vec<FieldId>)>,
    pub layers: Vec<ExportedLayer>,
    pub externs: IndexVec<ExternId, Extern>,
}

#[derive(Clone)]
pub struct Export {
    pub role: Role,
    /// As the source spells it.
    pub name: String,
    /// Where it is exported.
    pub span: Span,
    /// A call, or the load or store of a global.
    pub op: Op,
    pub prototype: Prototype,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Function,
    /// Its function takes nothing, and gives the value.
    Value,
    Read,
    Assignment,
    Constructor(ClassId),
    /// Its function takes the receiver first, which is not in its prototype.
    Method(ClassId),
}

#[derive(Clone)]
pub struct Prototype {
    pub parameters: Vec<(String, Type)>,
    pub result: Type,
}

#[derive(Clone)]
pub struct ExportedLayer {
    pub name: String,
    pub span: Span,
    /// What activates it: the layers that it requires come first.
    pub steps: Vec<(Change, LayerId)>,
}

/// A function that the host supplies.
#[derive(Clone)]
pub struct Extern {
    pub name: String,
    pub span: Span,
    pub prototype: Prototype,
}

/// A global that the host can read or assign without an `export`. That is a join point, but has no
/// shadow in the program, so it is neither listed as a site nor an excuse for unmatched advice.
pub struct Access {
    pub op: Op,
    pub signature: SignatureId,
}

impl Boundary {
    pub fn is_empty(&self) -> bool {
        self.exports.is_empty() && self.layers.is_empty() && self.externs.is_empty()
    }

    /// The functions that the host can call.
    pub fn entries(&self) -> impl Iterator<Item = FunctionId> {
        self.exports.iter().filter_map(Export::function)
    }

    /// The layers that the host can activate.
    pub fn activated(&self) -> impl Iterator<Item = LayerId> {
        self.layers.iter().flat_map(|exported| &exported.steps).map(|&(_, layer)| layer)
    }
}

impl Export {
    pub fn function(&self) -> Option<FunctionId> {
        match self.op {
            Op::Call(function) => Some(function),
            _ => None,
        }
    }
}

impl Prototype {
    pub fn types(&self) -> impl Iterator<Item = &Type> {
        self.parameters.iter().map(|(_, ty)| ty).chain([&self.result])
    }
}

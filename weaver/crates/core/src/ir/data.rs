//! Algebraic data, byte strings, cells and exceptions.
//!
//! There are no function values: a front end makes each function type a datatype with a constructor
//! for each closure, and calls them through a function that matches on it.

use super::{ClassId, Constant, LayerId, LocalId, Type, ids};
use index_vec::IndexVec;
use std::collections::BTreeMap;
use std::sync::Arc;

ids!(DataId);

#[derive(Clone, Default)]
pub struct Datatypes {
    pub data: IndexVec<DataId, Data>,
    pub records: Vec<Arc<Record>>,
    /// Present if the program raises or handles any, or has a `return`.
    pub exceptions: Option<Exceptions>,
}

#[derive(Clone)]
pub struct Data {
    pub name: String,
    /// What it is, if its name cannot say so.
    pub about: Option<String>,
    /// The constructors that the program mentions, by an index that need not be dense.
    pub constructors: BTreeMap<usize, Constructor>,
    /// Whether [`Op::Compare`](super::Op::Compare) may be used on it.
    pub is_comparable: bool,
    /// Whether it stands for a function type, so that only the program's own code makes its
    /// values.
    pub holds_closures: bool,
    /// Whether no other data holds it, so that fields of any size can stay in line.
    pub is_transient: bool,
}

#[derive(Clone)]
pub struct Constructor {
    pub name: String,
    pub fields: Vec<Type>,
    /// Whether its first field is the identity of a local exception, and no part of its argument.
    pub has_identity: bool,
}

/// A tuple whose fields have names.
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Record {
    pub labels: Vec<String>,
    pub fields: Vec<Type>,
}

#[derive(Clone, Copy)]
pub struct Exceptions {
    pub data: DataId,
    /// The constructor that an arithmetic overflow is caught as.
    pub overflow: Option<usize>,
    /// The constructor whose string is shown if it is not caught.
    pub with_message: Option<usize>,
}

/// The constructors of lists and options.
pub const EMPTY: usize = 0;
pub const FILLED: usize = 1;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DataOp {
    /// Makes a tuple or a record.
    Tuple,
    Field(usize),
    /// Makes a list, an option or a value of a datatype, from the fields of this constructor.
    Construct(usize),
    /// Makes a list from its elements.
    List,
    /// Reverses a list, onto a second if there is one.
    Reverse,
    /// Joins two lists.
    Append,
    /// The element of a list that equals a value, if it has one.
    Find,
    NewRef,
    Deref,
    SetRef,
    /// Adds to the vector in a cell, at its start or at its end.
    Insert(End),
    /// Makes a vector or an array with no elements.
    Empty,
    Sequence(SequenceOp),
    Bytes(BytesOp),
    /// Fails with an exception.
    Raise,
    /// The exception that a failure is, if it is one.
    Caught,
    /// Fails as it failed before.
    Rethrow,
    ConstructorName,
    /// Fails in a way that no handler of exceptions catches.
    Unwind,
    IsUnwinding,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum End {
    First,
    Last,
}

/// On strings, vectors and arrays, and `Size` on lists too. None checks its index or its length.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SequenceOp {
    Size,
    At,
    Update,
    /// Makes an array of a length, with one value in every cell.
    Fill,
    /// Makes a vector of the elements of an array, which is left empty.
    Freeze,
    /// Makes a string of the bytes of an array.
    Pack,
}

/// None checks its indices or codes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum BytesOp {
    Slice,
    /// Joins its operands.
    Concatenate,
    /// Joins the elements of a list. A string before that goes between them.
    Join,
    Implode,
    Explode,
    /// Whether a string has a byte.
    Has,
    /// Whether a byte passes this method of `u8`.
    Is(&'static str),
    FromInt,
    Code,
    FromCode,
    /// Prints its operands.
    Print,
}

#[derive(Clone)]
pub enum Pattern {
    Constant(Constant),
    /// With a variable for each field that is wanted.
    Constructor(usize, Vec<Option<LocalId>>),
    /// An object of exactly one of these classes.
    Classes(Vec<ClassId>),
    /// A chain whose next entry is of this kind.
    Entry {
        kind: usize,
        receiver: LocalId,
        rest: LocalId,
    },
    Layer(LayerId),
    Otherwise,
}

impl Pattern {
    pub fn constructor(&self) -> Option<usize> {
        match self {
            Pattern::Constructor(index, _) => Some(*index),
            _ => None,
        }
    }

    /// The variables that it declares.
    pub fn locals(&self) -> Vec<LocalId> {
        match self {
            Pattern::Constructor(_, fields) => fields.iter().flatten().copied().collect(),
            Pattern::Entry { receiver, rest, .. } => vec![*receiver, *rest],
            _ => Vec::new(),
        }
    }

    pub fn locals_mut(&mut self) -> Vec<&mut LocalId> {
        match self {
            Pattern::Constructor(_, fields) => fields.iter_mut().flatten().collect(),
            Pattern::Entry { receiver, rest, .. } => vec![receiver, rest],
            _ => Vec::new(),
        }
    }
}

impl Data {
    pub fn new(name: impl Into<String>) -> Self {
        Data {
            name: name.into(),
            about: None,
            constructors: BTreeMap::new(),
            is_comparable: false,
            holds_closures: false,
            is_transient: false,
        }
    }

    pub fn about(self, about: impl Into<String>) -> Self {
        Data { about: Some(about.into()), ..self }
    }

    /// The constructor whose one field is of this type.
    pub fn holding(&self, ty: &Type) -> Option<usize> {
        self.constructors
            .iter()
            .find(|(_, constructor)| constructor.fields == std::slice::from_ref(ty))
            .map(|(&index, _)| index)
    }

    /// Adds a constructor after the others, and gives its index.
    pub fn add(&mut self, name: impl Into<String>, fields: Vec<Type>) -> usize {
        let index = self.constructors.last_key_value().map_or(0, |(last, _)| last + 1);
        self.constructors
            .insert(index, Constructor { name: name.into(), fields, has_identity: false });
        index
    }
}

impl Datatypes {
    pub fn is_closure(&self, ty: &Type) -> bool {
        ty.data().is_some_and(|data| self.data[data].holds_closures)
    }

    /// The fields of a constructor of a list, an option or a datatype.
    pub fn fields(&self, ty: &Type, constructor: usize) -> Option<Vec<Type>> {
        match (ty, constructor) {
            (Type::List(_) | Type::Option(_), EMPTY) => Some(Vec::new()),
            (Type::List(element), FILLED) => Some(vec![Type::clone(element), ty.clone()]),
            (Type::Option(content), FILLED) => Some(vec![Type::clone(content)]),
            (Type::Data(data), _) => {
                Some(self.data[*data].constructors.get(&constructor)?.fields.clone())
            }
            _ => None,
        }
    }

    /// Whether Rust's `==` means what it should at this type, and takes no stack for it.
    pub fn is_comparable(&self, ty: &Type) -> bool {
        /// Rust compares no longer tuple.
        const LONGEST_TUPLE: usize = 12;
        match ty {
            Type::Unit
            | Type::Int
            | Type::Bool
            | Type::Text
            | Type::Byte
            | Type::Bytes
            | Type::Number(_)
            | Type::Array(_)
            | Type::Ref(_) => true,
            Type::Tuple(fields) if fields.len() > LONGEST_TUPLE => false,
            Type::Tuple(_)
            | Type::Record(_)
            | Type::List(_)
            | Type::Option(_)
            | Type::Vector(_) => ty.parts().iter().all(|part| self.is_comparable(part)),
            Type::Data(data) => self.data[*data].is_comparable,
            _ => false,
        }
    }

    /// Whether `op` takes `operands` to `result`.
    pub(super) fn fits(&self, op: DataOp, operands: &[&Type], result: &Type) -> bool {
        use Type::*;
        let are = |fields: &[Type]| fields.iter().eq(operands.iter().copied());
        let is_exception =
            |data: &DataId| self.exceptions.is_some_and(|exceptions| exceptions.data == *data);
        match (op, operands, result) {
            (DataOp::Tuple, _, Tuple(_) | Record(_)) => are(result.fields()),
            (DataOp::Field(index), [whole], _) => whole.fields().get(index) == Some(result),
            (DataOp::Construct(index), _, _) => {
                self.fields(result, index).is_some_and(|fields| are(&fields))
            }
            (DataOp::Reverse, [_] | [_, _], List(_)) | (DataOp::Append, [_, _], List(_)) => {
                operands.iter().all(|operand| *operand == result)
            }
            (DataOp::List, _, List(element)) => {
                operands.iter().all(|operand| **operand == **element)
            }
            (DataOp::Find, &[List(element), wanted], Option(found)) => {
                **element == *wanted && element == found
            }
            (DataOp::NewRef, &[ty], Ref(inner))
            | (DataOp::Deref, &[Ref(inner)], ty)
            | (DataOp::SetRef, &[Ref(inner), ty], Unit) => **inner == *ty,
            (DataOp::Insert(_), &[Ref(array), element], Unit) => {
                **array == Vector(element.clone().into())
            }
            (DataOp::Sequence(op), _, _) => op.fits(operands, result),
            (DataOp::Bytes(op), _, _) => op.fits(operands, result),
            (DataOp::Raise, [Data(data)], Never) => is_exception(data),
            (DataOp::Caught, [Failure], Option(content)) => {
                matches!(&**content, Data(data) if is_exception(data))
            }
            (DataOp::Empty, [], Vector(_) | Array(_))
            | (DataOp::ConstructorName, [Data(_)], Bytes)
            | (DataOp::Rethrow, [Failure], Never)
            | (DataOp::Unwind, [], Never)
            | (DataOp::IsUnwinding, [Failure], Bool) => true,
            _ => false,
        }
    }
}

impl SequenceOp {
    fn fits(self, operands: &[&Type], result: &Type) -> bool {
        use Type::*;
        match (self, operands, result) {
            (SequenceOp::Size, [Bytes | List(_) | Vector(_) | Array(_)], Int)
            | (SequenceOp::At, [Bytes, Int], Byte) => true,
            (SequenceOp::At, &[Vector(element) | Array(element), Int], value)
            | (SequenceOp::Update, &[Array(element), Int, value], Unit)
            | (SequenceOp::Fill, &[Int, value], Array(element)) => **element == *value,
            (SequenceOp::Freeze, [Array(from)], Vector(to)) => from == to,
            (SequenceOp::Pack, [Array(element)], Bytes) => **element == Byte,
            _ => false,
        }
    }
}

impl BytesOp {
    fn fits(self, operands: &[&Type], result: &Type) -> bool {
        use Type::*;
        match (self, operands, result) {
            (BytesOp::Concatenate, _, Bytes) | (BytesOp::Print, _, Unit) => {
                operands.iter().all(|operand| **operand == Bytes)
            }
            (BytesOp::Join, [List(element)] | [Bytes, List(element)], Bytes) => **element == Bytes,
            (BytesOp::Implode, [List(element)], Bytes)
            | (BytesOp::Explode, [Bytes], List(element)) => **element == Byte,
            (BytesOp::Slice, [Bytes, Int, Int], Bytes)
            | (BytesOp::Has, [Bytes, Byte], Bool)
            | (BytesOp::Is(_), [Byte], Bool)
            | (BytesOp::FromInt, [Int], Bytes)
            | (BytesOp::Code, [Byte], Int)
            | (BytesOp::FromCode, [Int], Byte) => true,
            _ => false,
        }
    }
}

impl DataOp {
    /// Whether it puts its last operand into its first.
    pub fn assigns(self) -> bool {
        matches!(self, DataOp::SetRef | DataOp::Insert(_) | DataOp::Sequence(SequenceOp::Update))
    }

    pub fn can_fail(self) -> bool {
        matches!(
            self,
            DataOp::Bytes(BytesOp::Print)
                | DataOp::Sequence(SequenceOp::Fill)
                | DataOp::Raise
                | DataOp::Rethrow
                | DataOp::Unwind
        )
    }
}

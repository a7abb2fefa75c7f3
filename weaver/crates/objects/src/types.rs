//! The types of the object languages, and subtyping.

use super::class_table::ClassTable;
use weave_core::ir::ClassId;

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    Int,
    Boolean,
    String,
    Void,
    Class(ClassId),
    Thunk(Box<Type>),
    /// The type of `null`, below every class.
    Null,
    /// The type of `return`, which fits anywhere.
    Never,
    /// The type of what has been reported already. It fits anywhere, and anything fits it.
    Unknown,
}

impl Type {
    /// Whether no more can be said against an expression of this type.
    pub fn fits_anywhere(&self) -> bool {
        matches!(self, Type::Never | Type::Unknown)
    }

    pub fn is_reference(&self) -> bool {
        matches!(self, Type::Class(_) | Type::Null)
    }

    /// Equality that does not repeat a complaint.
    pub fn agrees_with(&self, other: &Type) -> bool {
        self == other || *self == Type::Unknown || *other == Type::Unknown
    }
}

impl ClassTable {
    pub fn is_subtype(&self, sub: &Type, of: &Type) -> bool {
        match (sub, of) {
            (Type::Class(sub), Type::Class(of)) => self.hierarchy.is_subclass(*sub, *of),
            (Type::Null, Type::Class(_)) | (Type::Never, _) => true,
            _ => sub.agrees_with(of),
        }
    }

    /// The nearest common supertype, if there is one.
    pub fn join(&self, a: &Type, b: &Type) -> Option<Type> {
        match (a, b) {
            (Type::Unknown, _) | (_, Type::Unknown) => Some(Type::Unknown),
            (Type::Class(a), Type::Class(b)) => {
                Some(Type::Class(self.hierarchy.common_ancestor(*a, *b)))
            }
            _ if self.is_subtype(a, b) => Some(b.clone()),
            _ if self.is_subtype(b, a) => Some(a.clone()),
            _ => None,
        }
    }

    /// The type as the source writes it.
    pub fn show(&self, ty: &Type) -> String {
        match ty {
            Type::Int => "int".into(),
            Type::Boolean => "boolean".into(),
            Type::String => "String".into(),
            Type::Void => "void".into(),
            Type::Class(class) => self.classes[*class].name.text.clone(),
            Type::Thunk(result) => format!("thunk {}", self.show(result)),
            Type::Null => "null".into(),
            Type::Never | Type::Unknown => "_".into(),
        }
    }
}

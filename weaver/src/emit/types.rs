//! The Rust types of the IR's types.

use super::Emitter;
use crate::ir::Type;
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    pub(super) fn ty(&self, ty: &Type) -> TokenStream {
        match ty {
            Type::Unit => quote!(()),
            Type::Int => quote!(i64),
            Type::Bool => quote!(bool),
            Type::Text => quote!(Text),
        }
    }
}

pub fn is_copy(ty: &Type) -> bool {
    matches!(ty, Type::Unit | Type::Int | Type::Bool)
}

/// What a variable of this type holds before it is assigned.
pub fn default_value(ty: &Type) -> TokenStream {
    match ty {
        Type::Unit => quote!(()),
        Type::Int => quote!(0),
        Type::Bool => quote!(false),
        Type::Text => quote!(Text::Literal("")),
    }
}

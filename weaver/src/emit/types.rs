//! The Rust types of the IR's types.

use super::Emitter;
use crate::ir::{Hierarchy, Type};
use proc_macro2::TokenStream;
use quote::quote;

impl Emitter<'_> {
    pub(super) fn ty(&self, ty: &Type) -> TokenStream {
        match ty {
            Type::Unit | Type::Never => quote!(()),
            Type::Int => quote!(i64),
            Type::Bool => quote!(bool),
            Type::Text => quote!(Text),
            Type::Layers => quote!(rt::Sequence),
            Type::Layer => quote!(Option<Layer>),
            Type::Object(Hierarchy::ROOT) => quote!(rt::Object),
            Type::Object(class) => {
                let referent = self.referent(*class);
                quote!(Rc<#referent>)
            }
            Type::Nullable(class) => {
                let object = self.ty(&Type::Object(*class));
                quote!(Option<#object>)
            }
            Type::Thunk(result) => {
                let result = self.ty(result);
                quote!(Thunk<#result>)
            }
            Type::Chain(table) => {
                let entry = &self.names.tables[*table].entry;
                quote!(&[#entry])
            }
        }
    }

    /// The same, where a thunk must say that it lives for `'t`.
    pub(super) fn lasting_ty(&self, ty: &Type) -> TokenStream {
        let Type::Thunk(result) = ty else { return self.ty(ty) };
        let result = self.ty(result);
        quote!(Thunk<'t, #result>)
    }
}

pub fn is_copy(ty: &Type) -> bool {
    !matches!(ty, Type::Text | Type::Object(_) | Type::Nullable(_))
}

/// The type that lets a value of `ty` be assigned through a shared reference.
pub fn cell_for(ty: &Type) -> TokenStream {
    if is_copy(ty) { quote!(Cell) } else { quote!(Slot) }
}

/// What a global or a dynamic variable holds before it is given a value.
pub fn default_value(ty: &Type) -> TokenStream {
    match ty {
        Type::Int => quote!(0),
        Type::Bool => quote!(false),
        Type::Text => quote!(Text::Literal("")),
        Type::Nullable(_) => quote!(None),
        Type::Thunk(_) => quote!(&|_, _| unreachable!()),
        _ => unreachable!("no global is a {ty:?}"),
    }
}

//! The Rust types of the IR's types.

use super::Emitter;
use super::numbers::number_type;
use crate::ir::{Hierarchy, Number, Type};
use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote};

impl Emitter<'_> {
    pub(super) fn ty(&self, ty: &Type) -> TokenStream {
        self.names.aliases.get(ty).map_or_else(|| self.spelled_out(ty), ToTokens::to_token_stream)
    }

    pub(super) fn aliases(&self) -> TokenStream {
        let declaration = |ty| self.names.aliases.get(ty).map(|name| (name, self.spelled_out(ty)));
        self.inventory
            .types
            .iter()
            .filter_map(declaration)
            .map(|(name, ty)| quote!(type #name = #ty;))
            .collect()
    }

    fn spelled_out(&self, ty: &Type) -> TokenStream {
        match ty {
            Type::Unit | Type::Never => quote!(()),
            Type::Int => quote!(i64),
            Type::Bool => quote!(bool),
            Type::Text => quote!(Text),
            Type::Number(number) => number_type(*number),
            Type::Byte => quote!(u8),
            Type::Bytes => quote!(Str),
            Type::Failure => quote!(rt::Error),
            Type::Tuple(_)
            | Type::List(_)
            | Type::Option(_)
            | Type::Vector(_)
            | Type::Array(_)
            | Type::Ref(_) => {
                let parts = ty.parts().iter().map(|part| self.ty(part));
                match ty {
                    Type::List(_) if self.is_frames(ty) => quote!(Frames<#(#parts)*>),
                    Type::List(_) => quote!(List<#(#parts)*>),
                    Type::Option(_) => quote!(Option<#(#parts)*>),
                    Type::Vector(_) => quote!(Rc<Vec<#(#parts)*>>),
                    Type::Array(_) => quote!(rt::Array<#(#parts)*>),
                    Type::Ref(_) => quote!(Ref<#(#parts)*>),
                    _ => quote!((#(#parts),*)),
                }
            }
            Type::Record(record) => self.names.records[record].0.to_token_stream(),
            Type::Data(data) => self.names.data[*data].name.to_token_stream(),
            Type::Layers if self.program.layers.are_sets => quote!(rt::LayerSet),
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

    /// The Rust type, in a place where a thunk or a stack must say that it lives for `'t`.
    pub(super) fn lasting_ty(&self, ty: &Type) -> TokenStream {
        let (name, argument) = match ty {
            Type::Thunk(result) => (quote!(Thunk), self.ty(result)),
            Type::List(frame) if self.is_frames(ty) => (quote!(Frames), self.ty(frame)),
            _ => return self.ty(ty),
        };
        quote!(#name<'t, #argument>)
    }

    /// Whether it is AspectML's stack, and that lives on Rust's.
    pub(super) fn is_frames(&self, ty: &Type) -> bool {
        self.inventory.frames.as_ref() == Some(ty)
    }

    /// What a global or a dynamic variable holds before it is given a value.
    pub(super) fn default_value(&self, ty: &Type) -> TokenStream {
        let parts = ty.parts().iter().map(|part| self.default_value(part));
        match ty {
            Type::Unit => quote!(()),
            Type::Number(Number::Real) => quote!(0.0),
            Type::Number(Number::IntInf) => quote!(rt::IntInf::from(0)),
            Type::Int | Type::Number(_) | Type::Byte => quote!(0),
            Type::Bool => quote!(false),
            Type::Text => quote!(Text::Literal("")),
            Type::Bytes => quote!(Str::new("")),
            Type::Nullable(_) | Type::Option(_) => quote!(None),
            Type::Thunk(_) => quote!(&|_, _| unreachable!()),
            Type::Tuple(_) | Type::Record(_) => self.tuple(ty, parts),
            Type::List(_) if self.is_frames(ty) => quote!(Frames::Empty),
            Type::List(_) => quote!(List::NIL),
            Type::Vector(_) => quote!(Rc::default()),
            Type::Array(_) => quote!(rt::Array::from(Vec::new())),
            Type::Ref(_) => quote!(Ref::new(#(#parts)*)),
            Type::Data(data) => {
                let name = &self.names.data[*data].name;
                let Some((index, _)) = self.layouts[*data].default else {
                    return quote!(#name::Blank);
                };
                let fields = &self.program.datatypes.data[*data].constructors[&index].fields;
                self.applied(
                    ty,
                    index,
                    fields.iter().map(|field| self.default_value(field)).collect(),
                )
            }
            _ => unreachable!("no global is a {ty:?}"),
        }
    }
}

/// A field in the literal of a struct.
pub fn field(name: &Ident, value: TokenStream) -> TokenStream {
    let mut tokens = value.clone().into_iter();
    let is_namesake = matches!((tokens.next(), tokens.next()), (Some(TokenTree::Ident(own)), None) if own == *name);
    if is_namesake { value } else { quote!(#name: #value) }
}

pub fn is_copy(ty: &Type) -> bool {
    !matches!(ty, Type::Text | Type::Object(_) | Type::Nullable(_))
        && !ty.is_shared_data()
        && ty.fields().iter().all(is_copy)
}

/// The type that lets a value of `ty` be assigned through a shared reference.
pub fn cell_for(ty: &Type) -> TokenStream {
    if is_copy(ty) { quote!(Cell) } else { quote!(Slot) }
}

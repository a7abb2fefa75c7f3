//! Values on their way between the program and Rust. What is the same on both sides is not
//! converted.

use crate::emit::Emitter;
use crate::emit::types::is_copy;
use crate::ir::Type;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

/// A value, or a reference to one, that can stand before a `.`.
pub struct Operand {
    tokens: TokenStream,
    is_reference: bool,
}

impl Operand {
    pub fn value(name: &Ident) -> Self {
        Operand::place(quote!(#name))
    }

    pub fn place(tokens: TokenStream) -> Self {
        Operand { tokens, is_reference: false }
    }

    fn element() -> Self {
        Operand { tokens: quote!(it), is_reference: true }
    }

    fn borrowed(&self) -> TokenStream {
        let tokens = &self.tokens;
        let sign = (!self.is_reference).then(|| quote!(&));
        quote!(#sign #tokens)
    }

    fn copied(&self) -> TokenStream {
        let tokens = &self.tokens;
        let sign = self.is_reference.then(|| quote!(*));
        quote!(#sign #tokens)
    }

    /// Converts an option or a tuple by its parts.
    fn by_parts(
        &self,
        ty: &Type,
        convert: impl Fn(&Operand, &Type) -> Option<TokenStream>,
    ) -> TokenStream {
        let tokens = &self.tokens;
        let converted = |part: Operand, ty| convert(&part, ty).unwrap_or_else(|| part.copied());
        if let Type::Option(content) = ty {
            let content = converted(Operand::element(), content);
            return quote!(#tokens.as_ref().map(|it| #content));
        }
        let fields = ty.fields().iter().enumerate().map(|(index, ty)| {
            let index = Literal::usize_unsuffixed(index);
            converted(Operand::place(quote!(#tokens.#index)), ty)
        });
        quote!((#(#fields),*))
    }
}

impl Emitter<'_> {
    /// What the host has for a value of `ty`.
    pub(super) fn owned_type(&self, ty: &Type) -> TokenStream {
        let parts = ty.parts().iter().map(|part| self.owned_type(part));
        let handle = ty.class().map(|class| &self.names.host.handles[&class]);
        match ty {
            Type::Text | Type::Bytes => quote!(String),
            Type::List(_) | Type::Vector(_) | Type::Array(_) => quote!(Vec<#(#parts)*>),
            Type::Option(_) => quote!(Option<#(#parts)*>),
            Type::Tuple(_) => quote!((#(#parts),*)),
            Type::Object(_) => quote!(host::#handle),
            Type::Nullable(_) => quote!(Option<host::#handle>),
            _ => self.ty(ty),
        }
    }

    /// The host's type for an argument, which is borrowed where Rust's would be.
    pub(super) fn lent_type(&self, ty: &Type) -> TokenStream {
        let handle = ty.class().map(|class| &self.names.host.handles[&class]);
        match ty {
            Type::Text | Type::Bytes => quote!(&str),
            Type::List(element) | Type::Vector(element) | Type::Array(element) => {
                let element = self.owned_type(element);
                quote!(&[#element])
            }
            Type::Nullable(_) => quote!(Option<&host::#handle>),
            _ => self.owned_type(ty),
        }
    }

    /// Lends a value of the host's type.
    pub(super) fn lend(&self, value: TokenStream, ty: &Type) -> TokenStream {
        match ty {
            _ if is_lent(ty) => quote!(&#value),
            Type::Nullable(_) => quote!(#value.as_ref()),
            _ => value,
        }
    }

    /// The type of an export's parameter, and its value. An object may be given without `Some`.
    pub(super) fn parameter_from_host(&self, name: &Ident, ty: &Type) -> (TokenStream, Operand) {
        match ty.class().map(|class| &self.names.host.handles[&class]) {
            Some(handle) => {
                (quote!(impl Into<Option<&'h host::#handle>>), Operand::place(quote!(#name.into())))
            }
            None => {
                (self.lent_type(ty), Operand { tokens: quote!(#name), is_reference: is_lent(ty) })
            }
        }
    }

    /// The program's value for the host's. It can fail, on an object that `owner` did not make.
    pub(super) fn inward(
        &self,
        value: &Operand,
        ty: &Type,
        owner: &TokenStream,
    ) -> Option<TokenStream> {
        let tokens = &value.tokens;
        let borrowed = value.borrowed();
        Some(match ty {
            _ if is_copy(ty) => return None,
            Type::Text => quote!(Text::copy(#borrowed)),
            Type::Bytes => quote!(Str::copy(#borrowed)),
            Type::List(element) => {
                let element =
                    self.inward(&Operand::element(), element, owner).unwrap_or(quote!(*it));
                quote!(List::copy(#borrowed, |it| #element))
            }
            Type::Vector(element) | Type::Array(element) => {
                let element =
                    self.inward(&Operand::element(), element, owner).unwrap_or(quote!(*it));
                let ty = self.ty(ty);
                quote!(<#ty>::from(#tokens.iter().map(|it| #element).collect::<Vec<_>>()))
            }
            Type::Number(_) => quote!(#tokens.clone()),
            Type::Nullable(_) => quote!(#tokens.map(|it| #owner.admit(&it.handle)).transpose()?),
            _ => value.by_parts(ty, |part, ty| self.inward(part, ty, owner)),
        })
    }

    /// The host's value for the program's. An object is never a part, and so is moved.
    pub(super) fn outward(
        &self,
        value: &Operand,
        ty: &Type,
        owner: &TokenStream,
    ) -> Option<TokenStream> {
        let tokens = &value.tokens;
        let handle = ty.class().map(|class| &self.names.host.handles[&class]);
        Some(match ty {
            _ if is_copy(ty) => return None,
            Type::Text => quote!(#tokens.to_string()),
            Type::Bytes => quote!(#tokens.text().into_owned()),
            Type::Number(_) => quote!(#tokens.clone()),
            Type::List(element) | Type::Vector(element) | Type::Array(element) => {
                let element =
                    self.outward(&Operand::element(), element, owner).unwrap_or(quote!(*it));
                let copy = matches!(ty, Type::Array(_)).then(|| quote!(.elements()));
                quote!(#tokens #copy.iter().map(|it| #element).collect::<Vec<_>>())
            }
            Type::Object(_) => quote!(host::#handle { handle: #owner.lend(#tokens) }),
            Type::Nullable(_) => {
                quote!(#tokens.map(|it| host::#handle { handle: #owner.lend(it) }))
            }
            _ => value.by_parts(ty, |part, ty| self.outward(part, ty, owner)),
        })
    }
}

/// Whether the host's argument is a `&str` or a slice.
fn is_lent(ty: &Type) -> bool {
    matches!(ty, Type::Text | Type::Bytes | Type::List(_) | Type::Vector(_) | Type::Array(_))
}

//! The heading of a function, and how it is called.

use super::Emitter;
use super::body::Body;
use super::print::Function;
use super::types::is_copy;
use crate::ir::{FunctionId, Header, Inlining, Type};
use proc_macro2::TokenStream;
use quote::quote;
use weave_plan::Origin;

impl Emitter<'_> {
    /// The `Outcome` of a call under no join point. The arguments are its to keep.
    pub(super) fn call_from_outside(
        &self,
        id: FunctionId,
        arguments: Vec<TokenStream>,
    ) -> TokenStream {
        let outside = self.program.dynamics.iter().map(|variable| {
            let borrow = (!is_copy(&variable.ty)).then(|| quote!(&));
            let value = self.default_value(&variable.ty);
            quote!(#borrow #value)
        });
        let effects = self.analysis.effects[id];
        let dynamics = &self.names.dynamics.raw;
        let program = effects.uses_program.then(|| quote!(program));
        let flow = effects.uses_flow.then(|| quote!(&Flow { #(#dynamics: #outside),* }));
        let own =
            arguments.into_iter().zip(&self.is_borrowed[id]).map(|(argument, &is_borrowed)| {
                if is_borrowed { quote!(&#argument) } else { argument }
            });
        let path = self.path(id, self.program.main);
        let arguments = program.into_iter().chain(flow).chain(own);
        let call = quote!(#path(#(#arguments),*));
        match &self.program.functions[id].body.ty {
            _ if effects.can_fail => call,
            Type::Unit => quote!({ #call; Ok(()) }),
            _ => quote!(Ok(#call)),
        }
    }

    /// The same, as a function of `program`.
    pub(super) fn entry_from_outside(
        &self,
        id: FunctionId,
        arguments: Vec<TokenStream>,
    ) -> TokenStream {
        let effects = self.analysis.effects[id];
        if effects.changes_program && effects.can_fail && !effects.uses_flow && arguments.is_empty()
        {
            return self.path(id, self.program.main);
        }
        let program = if effects.uses_program { quote!(program) } else { quote!(_) };
        let call = self.call_from_outside(id, arguments);
        quote!(|#program| #call)
    }

    /// How `caller` names a function.
    pub(super) fn path(&self, id: FunctionId, caller: FunctionId) -> TokenStream {
        let functions = &self.program.functions;
        let name = &self.names.functions[id];
        let holder = match &functions[id].header {
            Header { owner: Some(class), .. } => &self.names.classes[*class],
            Header { module, .. } if *module == functions[caller].header.module => {
                return quote!(#name);
            }
            Header { module: Some(module), .. } => &self.names.modules[module],
            _ => return quote!(super::#name),
        };
        quote!(#holder::#name)
    }

    pub(super) fn function(&self, id: FunctionId) -> TokenStream {
        let function = &self.program.functions[id];
        let effects = self.analysis.effects[id];
        let (header, result) = (&function.header, &function.body.ty);
        let comment =
            header.about.as_ref().filter(|_| !header.span.is_in_library()).map(|about| {
                self.printer.comment(format!("{about} at {}.", self.place(header.span)))
            });

        // A thunk in the result can only be one of those that were passed in.
        let lifetime = matches!(result, Type::Thunk(_)).then(|| quote!(<'t>));
        let lasts = lifetime.is_some();
        let spell = |ty: &Type| if lasts { self.lasting_ty(ty) } else { self.ty(ty) };

        let body = Body::new(self, id);
        let changing = effects.changes_program.then(|| quote!(mut));
        let program = effects.uses_program.then(|| quote!(program: &#changing Program));
        let flow = effects.uses_flow.then(|| quote!(flow: &Flow));
        let own = function
            .parameters
            .iter()
            .map(|&local| body.variables.parameter(local, spell(&function.locals[local].ty)));
        let parameters: Vec<_> = program.into_iter().chain(flow).chain(own).collect();
        let lifetime = lifetime.or(body.variables.share_lifetime.then(|| quote!(<'a>)));
        let value = self.lasting_ty(result);
        let result = match (effects.can_fail, result) {
            (true, _) => quote!(-> Outcome<#value>),
            (false, Type::Unit) => quote!(),
            (false, _) => quote!(-> #value),
        };
        let name = &self.names.functions[id];
        let body = body.finish();
        let visibility = header.module.as_ref().map(|_| quote!(pub(super)));
        let inlining = match header.inlining {
            Inlining::Unhinted => quote!(),
            Inlining::Hinted => quote!(#[inline]),
            // Unoptimised, inlining would only make frames larger and builds slower.
            Inlining::Always => quote!(#[cfg_attr(not(debug_assertions), inline(always))]),
            Inlining::Never => quote!(#[inline(never)]),
        };
        let heading = quote!(#inlining #visibility fn f #lifetime (#(#parameters),*) #result);
        let depth = if header.owner.is_some() || header.module.is_some() { 2 } else { 1 };
        let item = self.printer.function(Function {
            heading,
            name,
            body,
            depth,
            origin: Origin::Function(header.span),
        });
        quote!(#comment #item)
    }
}

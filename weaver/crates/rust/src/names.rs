//! Where woven functions find the advice, the flags and the runtime.
//!
//! Each aspect is a module at the crate's root, and its flags are in a module beside that. Under
//! `weave cargo`, what is compiled once is imported there from the hub.

use super::aspects::{Advice, Aspects, FlowId};
use super::pattern::{Identity, UNKNOWN};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote_spanned};
use std::path::{Component, Path};

/// The crate through which `weave cargo` gives every woven crate what they share.
pub const HUB: &str = "__woven";

/// The name that the runtime has there.
pub const SUPPLIED_RUNTIME: &str = "__woven_runtime";

pub struct Names {
    /// One for each aspect.
    pub modules: Vec<String>,
    is_for_cargo: bool,
}

impl Names {
    /// Each macro works these out by itself, so they follow from the paths alone.
    pub fn for_macros(paths: &[String]) -> Names {
        let module = |path: &String| {
            let path = Path::new(path).with_extension("");
            let parts = path.components().filter(|part| *part != Component::CurDir);
            let parts = parts.map(|part| word(&part.as_os_str().to_string_lossy()));
            format!("__weave_{}", Vec::from_iter(parts).join("_in_"))
        };
        Names { modules: paths.iter().map(module).collect(), is_for_cargo: false }
    }

    /// These differ from those of the macros, as a crate may go through both doors.
    pub fn for_cargo(aspects: usize) -> Names {
        let module = |aspect| {
            if aspect == 0 {
                "__woven_aspects".into()
            } else {
                format!("__woven_aspects{}", aspect + 1)
            }
        };
        Names { modules: (0..aspects).map(module).collect(), is_for_cargo: true }
    }

    pub fn is_for_cargo(&self) -> bool {
        self.is_for_cargo
    }

    pub fn runtime(&self, span: Span) -> TokenStream {
        let supplied = Ident::new(SUPPLIED_RUNTIME, span);
        if self.is_for_cargo {
            quote_spanned!(span=> crate::#supplied)
        } else {
            quote_spanned!(span=> ::weave_runtime::advice)
        }
    }

    /// Only `weave cargo` has one.
    pub fn hub(&self, span: Span) -> TokenStream {
        let hub = Ident::new(HUB, span);
        quote_spanned!(span=> crate::#hub)
    }

    /// The path of the advice, or of the function beside it whose name `derive` gives.
    pub fn advice(
        &self,
        advice: &Advice,
        derive: impl Fn(Ident) -> Ident,
        span: Span,
    ) -> TokenStream {
        let aspect = Ident::new(&self.modules[advice.aspect], span);
        let modules = advice.module.iter().map(|name| identifier(name, span));
        let name = derive(identifier(&advice.name, span));
        quote_spanned!(span=> crate::#aspect::#(#modules::)*#name)
    }

    pub fn flags(&self, aspect: usize, span: Span) -> Ident {
        format_ident!("{}_flags", self.modules[aspect], span = span)
    }

    pub fn flag(&self, aspects: &Aspects, flow: FlowId, span: Span) -> TokenStream {
        let (module, flag) =
            (self.flags(aspects.flows[flow].aspect, span), flag(aspects, flow, span));
        quote_spanned!(span=> crate::#module::#flag)
    }

    /// An expression for `Site::path`.
    pub fn path_of(&self, function: &Identity, span: Span) -> TokenStream {
        let path = function.written();
        let Some(known) = path.strip_prefix(&format!("crate::{UNKNOWN}")) else {
            return quote_spanned!(span=> #path);
        };
        // `module_path!` would count the inline modules that the macro has seen for itself.
        let (runtime, name) = (self.runtime(span), known.rsplit("::").next().unwrap_or(known));
        let owner = function
            .of_type
            .first()
            .or(function.of_trait.first())
            .map(|_| &function.path[function.path.len() - 2]);
        let tail = owner.map_or(format!("::{name}"), |owner| format!("::{owner}::{name}"));
        quote_spanned!(span=> #runtime::prelude::std::concat!(#runtime::prelude::std::module_path!(), #tail))
    }
}

/// The function that runs `around` advice if a condition holds, and otherwise only proceeds.
pub fn gate(advice: &Ident) -> Ident {
    format_ident!("__{}_if", advice, span = advice.span())
}

/// The function that computes the parameter of `around` advice at this position.
pub fn computation(advice: &Ident, position: usize) -> Ident {
    format_ident!("__{}_from_{position}", advice, span = advice.span())
}

/// An identifier for a name that may be a keyword.
fn identifier(name: &str, span: Span) -> Ident {
    let bare = name.trim_start_matches("r#");
    let is_keyword = bare != name || bare == "gen" || syn::parse_str::<Ident>(name).is_err();
    if is_keyword { Ident::new_raw(bare, span) } else { Ident::new(name, span) }
}

/// Flags are numbered within their aspect.
pub fn flag(aspects: &Aspects, flow: FlowId, span: Span) -> Ident {
    let aspect = aspects.flows[flow].aspect;
    let rank = aspects.flows[..flow].iter().filter(|earlier| earlier.aspect == aspect).count();
    format_ident!("FLOW_{rank}", span = span)
}

fn word(text: &str) -> String {
    let spelled = |c: char| {
        if matches!(c, 'a'..='z' | '0'..='9' | '_') {
            c.to_string()
        } else {
            format!("u{:x}", u32::from(c))
        }
    };
    text.chars().map(spelled).collect()
}

//! Where woven functions find the advice, the flags and the runtime.
//!
//! Each aspect file is a module at the crate's root, and its flags are in a module beside that.

use super::aspects::{Advice, Aspects, FlowId};
use super::pattern::{Identity, UNKNOWN};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote_spanned};
use std::path::{Component, Path};

/// The module that `weave cargo` pastes the runtime into.
pub const PASTED_RUNTIME: &str = "__woven_runtime";

pub struct Names {
    /// One for each aspect file.
    pub modules: Vec<String>,
    is_runtime_pasted: bool,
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
        Names { modules: paths.iter().map(module).collect(), is_runtime_pasted: false }
    }

    /// These differ from those of the macros, as a crate may go through both doors.
    pub fn for_cargo(files: usize) -> Names {
        let module = |file| {
            if file == 0 {
                "__woven_aspects".into()
            } else {
                format!("__woven_aspects{}", file + 1)
            }
        };
        Names { modules: (0..files).map(module).collect(), is_runtime_pasted: true }
    }

    pub fn is_for_cargo(&self) -> bool {
        self.is_runtime_pasted
    }

    pub fn runtime(&self, span: Span) -> TokenStream {
        let pasted = Ident::new(PASTED_RUNTIME, span);
        if self.is_runtime_pasted {
            quote_spanned!(span=> crate::#pasted)
        } else {
            quote_spanned!(span=> ::weave_runtime::advice)
        }
    }

    pub fn advice(&self, advice: &Advice, is_gated: bool, span: Span) -> TokenStream {
        let module = Ident::new(&self.modules[advice.span.file()], span);
        let name = advice
            .name
            .strip_prefix("r#")
            .map_or_else(|| Ident::new(&advice.name, span), |name| Ident::new_raw(name, span));
        let name = if is_gated { gate(&name) } else { name };
        quote_spanned!(span=> crate::#module::#name)
    }

    pub fn flags(&self, file: usize, span: Span) -> Ident {
        format_ident!("{}_flags", self.modules[file], span = span)
    }

    pub fn flag(&self, aspects: &Aspects, flow: FlowId, span: Span) -> TokenStream {
        let (module, flag) =
            (self.flags(aspects.flows[flow].span.file(), span), flag(aspects, flow, span));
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
            .as_ref()
            .or(function.of_trait.as_ref())
            .map(|_| &function.path[function.path.len() - 2]);
        let tail = owner.map_or(format!("::{name}"), |owner| format!("::{owner}::{name}"));
        quote_spanned!(span=> #runtime::prelude::std::concat!(#runtime::prelude::std::module_path!(), #tail))
    }
}

/// The function that runs `around` advice if a condition holds, and otherwise only proceeds.
pub fn gate(advice: &Ident) -> Ident {
    format_ident!("__{}_if", advice, span = advice.span())
}

/// Flags are numbered within their file.
pub fn flag(aspects: &Aspects, flow: FlowId, span: Span) -> Ident {
    let file = aspects.flows[flow].span.file();
    let rank = aspects.flows[..flow].iter().filter(|earlier| earlier.span.file() == file).count();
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

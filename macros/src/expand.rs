//! What all the macros do once they have the sources.

use crate::features;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use std::sync::{Mutex, PoisonError};
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Sources;
use weave_base::{Error, Language, Options};

/// A diagnostic as the compiler is to show it.
pub struct Report {
    first: Span,
    last: Span,
    message: String,
}

impl Report {
    /// For text that the compiler cannot point into. The message has the place and an excerpt.
    pub fn with_excerpt(diagnostic: &Diagnostic, sources: &Sources, span: Span) -> Self {
        let rendered = diagnostic.render(sources, false);
        // The compiler would repeat the leading `error`.
        let message = rendered.split_once(": ").map_or(&*rendered, |(_, message)| message);
        Report::new(diagnostic, message, span, span)
    }

    /// The compiler shows only its own codes, so weave's goes in the message.
    pub fn new(diagnostic: &Diagnostic, message: &str, first: Span, last: Span) -> Self {
        Report { first, last, message: format!("[{}] {message}", diagnostic.code()) }
    }

    pub fn into_error(self) -> TokenStream {
        let ends = [self.first, self.last].map(|span| Ident::new("here", span));
        syn::Error::new_spanned(quote!(#(#ends)*), self.message).into_compile_error()
    }

    /// Stable Rust gives a macro no warnings of its own.
    pub fn into_warning(self) -> TokenStream {
        let message = self.message;
        let mention = quote_spanned!(self.first=> weave_warning);
        quote! {
            const _: () = {
                #[deprecated(note = #message)]
                const fn weave_warning() {}
                #mention()
            };
        }
    }
}

/// The program's items and warnings, or else its errors. The compiler does not complain of what is
/// missing from a module where a macro has failed, so those errors are the only ones.
pub fn expand(
    language: Language,
    sources: &Sources,
    options: Options,
    report: impl Fn(&Diagnostic) -> Report,
) -> syn::Result<TokenStream> {
    let weave = features::weaver(language)?;
    match with_fallback_tokens(|| weave(sources, options)) {
        Ok((rust, warnings)) => {
            let mut items = without_allowances(rust.parse()?);
            items.extend(warnings.iter().map(|warning| report(warning).into_warning()));
            Ok(items)
        }
        Err(Error::Rejected(diagnostics)) => Ok(diagnostics
            .iter()
            .filter(|diagnostic| diagnostic.is_error())
            .map(|error| report(error).into_error())
            .collect()),
        Err(other) => Err(syn::Error::new(Span::call_site(), other)),
    }
}

/// An `allow` is an error where the host forbids its lint. `rustc`'s lints spare what a macro
/// writes, so only the one for Clippy's stays.
fn without_allowances(items: TokenStream) -> TokenStream {
    let mut kept = Vec::new();
    for token in items {
        match (kept.last(), token) {
            (Some(TokenTree::Punct(sign)), TokenTree::Group(attribute))
                if sign.as_char() == '#' && attribute.stream().to_string().starts_with("allow") =>
            {
                kept.pop();
                kept.extend(
                    attribute
                        .to_string()
                        .contains("clippy")
                        .then(|| quote!(#[allow(clippy::all)]))
                        .into_iter()
                        .flatten(),
                );
            }
            (_, TokenTree::Group(block)) if block.delimiter() == Delimiter::Brace => {
                kept.push(Group::new(Delimiter::Brace, without_allowances(block.stream())).into())
            }
            (_, other) => kept.push(other),
        }
    }
    kept.into_iter().collect()
}

/// The weaver builds tokens on a thread with a deep stack, where the compiler's own are unusable.
pub fn with_fallback_tokens<T>(weave: impl FnOnce() -> T) -> T {
    static SWITCH: Mutex<()> = Mutex::new(());
    let _only_one = SWITCH.lock().unwrap_or_else(PoisonError::into_inner);
    proc_macro2::fallback::force();
    let result = weave();
    proc_macro2::fallback::unforce();
    result
}

//! What each of this crate's features brings, and what a macro says when its feature is off.

use proc_macro2::Span;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Sources;
use weave_base::{Error, Language, Options};

/// Gives a program as a Rust module, and its warnings.
type Weaver = fn(&Sources, Options) -> Result<(String, Vec<Diagnostic>), Error>;

pub fn weaver(language: Language) -> syn::Result<Weaver> {
    match language {
        #[cfg(feature = "pascal")]
        Language::Pascal => Ok(|sources, options| weave(weave_pascal::check, sources, options)),
        #[cfg(feature = "ml")]
        Language::TinyAspect => {
            Ok(|sources, options| weave(weave_ml::tinyaspect::check, sources, options))
        }
        #[cfg(feature = "ml")]
        Language::AspectMl => {
            Ok(|sources, options| weave(weave_ml::aspectml::check, sources, options))
        }
        #[cfg(feature = "objects")]
        Language::Ptolemy => {
            Ok(|sources, options| weave(weave_objects::ptolemy::check, sources, options))
        }
        #[cfg(feature = "objects")]
        Language::ContextFj => {
            Ok(|sources, options| weave(weave_objects::contextfj::check, sources, options))
        }
        _ => Err(off(match language {
            Language::TinyAspect | Language::AspectMl => "ml",
            Language::Ptolemy | Language::ContextFj => "objects",
            _ => language.name(),
        })),
    }
}

#[cfg(any(feature = "ml", feature = "objects", feature = "pascal"))]
fn weave<P: weave_core::Lower>(
    check: fn(&Sources, &mut Vec<Diagnostic>, Option<&mut weave_base::index::Index>) -> Option<P>,
    sources: &Sources,
    options: Options,
) -> Result<(String, Vec<Diagnostic>), Error> {
    let check = |sources: &_, diagnostics: &mut _| check(sources, diagnostics, None);
    let (compiled, _) = weave_core::compile(check, sources, options)?;
    Ok((compiled.rust(weave_core::Layout::Module)?, compiled.warnings))
}

fn off(feature: &str) -> syn::Error {
    let message = format!(
        "this needs the feature `{feature}` of `weave-macros`: add it to that dependency's \
         `features` in Cargo.toml"
    );
    syn::Error::new(Span::call_site(), message)
}

/// The macros for ordinary Rust, where their feature is off.
#[cfg(not(feature = "rust"))]
pub mod advice {
    use proc_macro2::TokenStream;

    pub fn aspects(_: TokenStream) -> syn::Result<TokenStream> {
        Err(super::off("rust"))
    }

    pub fn woven(_: TokenStream, _: TokenStream) -> syn::Result<TokenStream> {
        Err(super::off("rust"))
    }

    pub fn declare(_: TokenStream, _: TokenStream) -> syn::Result<TokenStream> {
        Err(super::off("rust"))
    }
}

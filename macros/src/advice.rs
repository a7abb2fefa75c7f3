//! Advice on ordinary Rust.

pub use weave_rust::macros::advice as declare;

use crate::expand::{Report, with_fallback_tokens};
use crate::{compilation, files};
use proc_macro2::TokenStream;
use std::fs;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Sources;
use weave_rust::Aspects;
use weave_rust::macros::{self, Arguments};

pub fn aspects(input: TokenStream) -> syn::Result<TokenStream> {
    let arguments: Arguments = syn::parse2(input)?;
    let (sources, paths) = files::read(&arguments.files)?;
    let report =
        |own: &Diagnostic| Report::with_excerpt(own, &sources, arguments.files[own.file()].span());
    match read(&sources, &paths) {
        Ok(aspects) => {
            // These are the names that errors and panics will give.
            let real = |path: &String| {
                fs::canonicalize(path).map_or(path.clone(), |real| real.display().to_string())
            };
            let paths = Vec::from_iter(paths.iter().map(real));
            let mut items = macros::modules(&arguments, &paths, &aspects)?;
            items.extend(aspects.warnings().iter().map(|own| report(own).into_warning()));
            Ok(items)
        }
        Err(errors) => {
            let mut items: TokenStream =
                errors.iter().map(|error| report(error).into_error()).collect();
            items.extend(files::watch(&paths));
            Ok(items)
        }
    }
}

pub fn woven(arguments: TokenStream, item: TokenStream) -> syn::Result<TokenStream> {
    let arguments: Arguments = syn::parse2(arguments)?;
    let (sources, paths) = files::read(&arguments.files)?;
    let aspects = read(&sources, &paths).map_err(|errors| {
        let (first, file) = (&errors[0], &arguments.files[errors[0].file()]);
        syn::Error::new(
            file.span(),
            format!("this is not woven, because of the mistake at {}", first.location(&sources)),
        )
    })?;
    let (own, resolver) = compilation::current();
    macros::woven(&arguments, item, (&aspects, &sources), (&own, &resolver))
}

/// Only the library's own tokens know their places in a text.
fn read(sources: &Sources, paths: &[String]) -> Result<Aspects, Vec<Diagnostic>> {
    with_fallback_tokens(|| macros::read(sources, paths))
}

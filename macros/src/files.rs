//! A program in files.

use crate::expand::{self, Report};
use proc_macro2::TokenStream;
use quote::quote;
use std::fs::File;
use std::path::PathBuf;
use syn::LitStr;
use weave_base::invocation;
use weave_base::source::Sources;

pub fn expand(input: TokenStream) -> syn::Result<TokenStream> {
    let (options, input) = invocation::switches(input)?;
    let (literals, language) = invocation::paths(input)?;
    let (sources, paths) = read(&literals)?;
    let mut items = watch(&paths);
    items.extend(expand::expand(language, &sources, options, |diagnostic| {
        Report::with_excerpt(diagnostic, &sources, literals[diagnostic.file()].span())
    })?);
    Ok(items)
}

/// Reads files whose paths start at the package's root. Also gives those paths in full.
pub fn read(literals: &[LitStr]) -> syn::Result<(Sources, Vec<String>)> {
    let root = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let mut sources = Sources::new();
    let mut paths = Vec::new();
    for literal in literals {
        let name = &literal.value();
        let cannot_read =
            |cause| syn::Error::new(literal.span(), format!("cannot read `{name}`: {cause}"));
        let path = std::path::absolute(root.join(name)).map_err(cannot_read)?;
        File::open(&path).and_then(|file| sources.read(name, file)).map_err(cannot_read)?;
        paths.push(path.to_string_lossy().into_owned());
    }
    Ok((sources, paths))
}

/// This is how a macro tells Cargo to rebuild when the files change.
pub fn watch(paths: &[String]) -> TokenStream {
    quote!(#(const _: &[u8] = ::core::include_bytes!(#paths);)*)
}

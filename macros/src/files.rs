//! A program in files.

use crate::expand::{self, Report};
use proc_macro2::TokenStream;
use quote::quote;
use std::fs::File;
use std::path::PathBuf;
use weaver::{Sources, invocation};

pub fn expand(input: TokenStream) -> syn::Result<TokenStream> {
    let (options, input) = invocation::switches(input)?;
    let (paths, language) = invocation::paths(input)?;

    let root = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let mut sources = Sources::new();
    let mut items = TokenStream::new();
    for literal in &paths {
        let name = &literal.value();
        let cannot_read =
            |cause| syn::Error::new(literal.span(), format!("cannot read `{name}`: {cause}"));
        let path = std::path::absolute(root.join(name)).map_err(cannot_read)?;
        File::open(&path).and_then(|file| sources.read(name, file)).map_err(cannot_read)?;
        // This is how a macro tells Cargo to rebuild when the file changes.
        let path = path.to_string_lossy();
        items.extend(quote!(
            const _: &[u8] = ::std::include_bytes!(#path);
        ));
    }
    items.extend(expand::expand(language, &sources, options, |diagnostic| {
        Report::with_excerpt(diagnostic, &sources, paths[diagnostic.file()].span())
    })?);
    Ok(items)
}

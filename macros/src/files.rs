//! A program in files.

use crate::expand::{self, Report};
use proc_macro2::{Span, TokenStream};
use quote::quote;
use std::fs::File;
use std::path::PathBuf;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{LitStr, Token};
use weaver::{Language, Sources};

pub fn expand(input: TokenStream) -> syn::Result<TokenStream> {
    let paths = Punctuated::<LitStr, Token![,]>::parse_terminated.parse2(input)?;
    let span = paths.first().map_or_else(Span::call_site, LitStr::span);
    let names: Vec<String> = paths.iter().map(LitStr::value).collect();
    let language = Language::of_files(&names).map_err(|unknown| syn::Error::new(span, unknown))?;

    let root = PathBuf::from(std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let (mut sources, mut items) = (Sources::new(), TokenStream::new());
    for (literal, name) in paths.iter().zip(&names) {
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
    items.extend(expand::expand(language, &sources, |diagnostic| {
        Report::with_excerpt(diagnostic, &sources, paths[diagnostic.file()].span())
    })?);
    Ok(items)
}

//! The input of weave's macros. The macros and `weave explain FILE.rs` both read it through this.

use crate::diagnostic::wording::list;
use crate::{Language, Options, UnknownLanguage};
use proc_macro2::TokenStream;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Attribute, LitStr, Token};

type Switch = fn(&mut Options) -> &mut bool;

const SWITCHES: [(&str, Switch); 4] = [
    ("deny_residual", |options| &mut options.deny_residual),
    ("deny_warnings", |options| &mut options.deny_warnings),
    ("no_result", |options| &mut options.no_result),
    ("no_static", |options| &mut options.no_static),
];

/// Splits off the leading switches, each of which is written as `#![deny_residual]`.
pub fn switches(input: TokenStream) -> syn::Result<(Options, TokenStream)> {
    let split = |input: ParseStream<'_>| Ok((input.call(Attribute::parse_inner)?, input.parse()?));
    let (attributes, rest) = split.parse2(input)?;
    let mut options = Options::default();
    // An inner doc comment is a comment like any other.
    for attribute in attributes.iter().filter(|attribute| !attribute.path().is_ident("doc")) {
        let path = attribute.meta.require_path_only()?;
        let Some((_, switch)) = SWITCHES.iter().find(|(name, _)| path.is_ident(name)) else {
            let names = SWITCHES.map(|(name, _)| format!("`{name}`"));
            return Err(syn::Error::new_spanned(
                path,
                format!("a switch is {}", list(&names, "or")),
            ));
        };
        *switch(&mut options) = true;
    }
    Ok((options, rest))
}

/// The paths of `include_woven!`, and their language.
pub fn paths(input: TokenStream) -> syn::Result<(Vec<LitStr>, Language)> {
    let paths = Vec::from_iter(Punctuated::<LitStr, Token![,]>::parse_terminated.parse2(input)?);
    let span = paths.first().map_or_else(proc_macro2::Span::call_site, LitStr::span);
    let unknown = |unknown: UnknownLanguage| syn::Error::new(span, unknown);
    let language = Language::of_files(&paths.iter().map(LitStr::value).collect::<Vec<_>>())
        .map_err(unknown)?;
    Ok((paths, language))
}

/// The literal and the width of its opening quote, if `input` is just a raw string.
pub fn raw_string(input: TokenStream) -> Option<(LitStr, usize)> {
    let literal: LitStr = syn::parse2(input).ok()?;
    let spelling = literal.token().to_string();
    let opening = spelling.find('"').filter(|_| spelling.starts_with('r'))? + 1;
    Some((literal, opening))
}

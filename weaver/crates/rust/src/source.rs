//! Parsing Rust files, and finding the places of their parts.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use weave_base::source::{Sources, Span};

/// syn recurses over brackets, and so does rustc, which gives up sooner than this.
const DEEPEST: usize = 3_000;

/// A line and a column.
pub type Position = (usize, usize);

/// Fails with what is wrong, and where.
pub fn parse_file(sources: &Sources, file: usize) -> Result<syn::File, (String, Span)> {
    if let Some(problem) = sources.diagnostics().iter().find(|problem| problem.file() == file) {
        let message =
            if problem.code() == "encoding" { "Rust must be UTF-8" } else { problem.message() };
        return Err((message.into(), problem.span()));
    }
    let text = &sources.files()[file].text;
    let code = match text.strip_prefix("#!") {
        Some(rest) if !rest.trim_start().starts_with('[') => {
            let end = text.find('\n').unwrap_or(text.len());
            &(" ".repeat(end) + &text[end..])
        }
        _ => text,
    };
    let place = |span: proc_macro2::Span| Span::new(file, span.byte_range());
    let tokens: TokenStream = code.parse().map_err(|error: proc_macro2::LexError| {
        (
            "a bracket or a literal is not closed, or a character is stray".into(),
            place(error.span()),
        )
    })?;
    let mut open = vec![tokens.clone().into_iter()];
    while let Some(innermost) = open.last_mut() {
        match innermost.next() {
            Some(TokenTree::Group(group)) if open.len() > DEEPEST => {
                return Err((
                    format!("this is nested more than {DEEPEST} deep"),
                    place(group.span_open()),
                ));
            }
            Some(TokenTree::Group(group)) => open.push(group.stream().into_iter()),
            Some(_) => {}
            None => drop(open.pop()),
        }
    }
    syn::parse2(tokens).map_err(|error| (error.to_string(), place(error.span())))
}

pub fn span_of(file: usize, node: &impl ToTokens) -> Span {
    let ranges = node.to_token_stream().into_iter().map(|token| token.span().byte_range());
    Span::new(file, ranges.reduce(|first, last| first.start..last.end).unwrap_or_default())
}

/// Every token, those in brackets too.
pub fn leaves(tokens: TokenStream) -> Vec<TokenTree> {
    let inside = |token| match token {
        TokenTree::Group(group) => leaves(group.stream()),
        leaf => vec![leaf],
    };
    tokens.into_iter().flat_map(inside).collect()
}

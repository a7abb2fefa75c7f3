//! Rust files as text: parsing them, and changing them without moving a line.

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use std::ops::Range;
use weave_base::source::{Sources, Span};

/// syn recurses over brackets, and so does rustc, which gives up sooner than this.
const DEEPEST: usize = 3_000;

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

/// Changes to a text, none of which overlaps another. Only one at the text's end may add lines.
#[derive(Clone, Default)]
pub struct Edits(Vec<(Range<usize>, String)>);

impl Edits {
    pub fn insert(&mut self, at: usize, text: impl Into<String>) {
        self.replace(at..at, text)
    }

    pub fn replace(&mut self, range: Range<usize>, text: impl Into<String>) {
        self.0.push((range, text.into()))
    }

    /// Leaves spaces, so that no column moves either.
    pub fn blank(&mut self, range: Range<usize>, text: &str) {
        let last_line = text[range.clone()].rsplit('\n').next().unwrap_or_default();
        self.replace(range, " ".repeat(last_line.chars().count()))
    }

    /// The line ends of what is replaced stay, before its replacement.
    pub fn apply(mut self, text: &str) -> String {
        self.0.sort_by_key(|(range, _)| (range.start, range.end));
        let mut edited = String::new();
        let mut done = 0;
        for (range, replacement) in self.0 {
            edited += &text[done..range.start];
            edited.extend(text[range.clone()].matches('\n'));
            edited += &replacement;
            done = range.end;
        }
        edited + &text[done..]
    }
}

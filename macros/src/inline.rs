//! A program in the Rust file itself.
//!
//! Its text is rebuilt with each token at its own line and column. So `:=` and `~1` stay whole, and
//! every position that weave reports, at weave time or at run time, is a true one in that file.

use crate::expand::{self, Report};
use proc_macro::{Delimiter, Spacing, Span, TokenStream, TokenTree};
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Sources;
use weave_base::{Language, invocation};

pub fn expand(language: Language, input: TokenStream) -> TokenStream {
    let (options, input) = match invocation::switches(input.into()) {
        Ok(split) => split,
        Err(error) => return error.into_compile_error().into(),
    };
    let raw = invocation::raw_string(input.clone())
        .map(|(literal, opening)| (literal.span().unwrap(), opening, literal.value()));
    let mut text = Text::new();
    match &raw {
        Some((literal, opening, contents)) => {
            text.move_to((literal.line(), literal.column() + opening));
            text.text += contents;
        }
        None => text.stream(input.into()),
    }
    let span = raw.as_ref().map(|(span, ..)| *span).or(text.tokens.first().map(|(_, span)| *span));
    let mut sources = Sources::new();
    let span = span.unwrap_or_else(Span::call_site);
    sources.add(span.file(), &text.text);

    let report = |diagnostic: &Diagnostic| match (
        text.token_at(diagnostic.range().start),
        text.token_at(diagnostic.range().end.saturating_sub(1).max(diagnostic.range().start)),
    ) {
        (Some(first), Some(last)) => {
            Report::new(diagnostic, &diagnostic.summary(&sources), first.into(), last.into())
        }
        _ => Report::with_excerpt(diagnostic, &sources, span.into()),
    };
    expand::expand(language, &sources, options, report)
        .unwrap_or_else(syn::Error::into_compile_error)
        .into()
}

/// A line and a column, from 1.
type Position = (usize, usize);

struct Text {
    text: String,
    end: Position,
    /// Where each token starts in the text.
    tokens: Vec<(usize, Span)>,
    /// Whether Rust says that nothing comes between the last token and the next.
    is_joint: bool,
}

impl Text {
    fn new() -> Self {
        Text { text: String::new(), end: (1, 1), tokens: Vec::new(), is_joint: false }
    }

    fn token_at(&self, offset: usize) -> Option<Span> {
        let following = self.tokens.partition_point(|&(start, _)| start <= offset);
        self.tokens.get(following.saturating_sub(1)).map(|(_, span)| *span)
    }

    fn stream(&mut self, stream: TokenStream) {
        let mut trees = stream.into_iter();
        while let Some(tree) = trees.next() {
            match tree {
                // A doc comment arrives as an attribute, and is a comment like any other.
                TokenTree::Punct(sign)
                    if sign == '#'
                        && sign.span().source_text().is_some_and(|text| text.starts_with('/')) =>
                {
                    trees.find(|tree| matches!(tree, TokenTree::Group(_)));
                }
                TokenTree::Punct(sign) => {
                    self.token(&sign.to_string(), sign.span());
                    self.is_joint = sign.spacing() == Spacing::Joint;
                }
                TokenTree::Group(group) => {
                    let (open, close) = match group.delimiter() {
                        Delimiter::Parenthesis => ("(", ")"),
                        Delimiter::Bracket => ("[", "]"),
                        Delimiter::Brace => ("{", "}"),
                        Delimiter::None => {
                            self.stream(group.stream());
                            continue;
                        }
                    };
                    self.token(open, group.span_open());
                    self.stream(group.stream());
                    self.token(close, group.span_close());
                }
                word => self.token(&word.to_string(), word.span()),
            }
        }
    }

    fn token(&mut self, spelling: &str, span: Span) {
        let start = start_of(span);
        let previous = self.tokens.last().map(|(_, span)| *span);
        let follows = previous.is_some_and(|previous| {
            start_of(previous) < start && start_of(previous.end()) == start
        });
        if !std::mem::take(&mut self.is_joint) && !follows {
            match start > self.end || previous.is_none() {
                true => self.move_to(start),
                // Another macro has put it here, so its position says nothing of what it touches.
                false if self.text.ends_with(['~', '$', '.']) || spelling == "." => {}
                false => self.push(" "),
            }
        }
        self.tokens.push((self.text.len(), span));
        self.push(spelling);
    }

    fn move_to(&mut self, (line, column): Position) {
        self.push(&"\n".repeat(line.saturating_sub(self.end.0)));
        self.push(&" ".repeat(column.saturating_sub(self.end.1)));
    }

    fn push(&mut self, text: &str) {
        self.text += text;
        self.end =
            text.chars().fold(
                self.end,
                |(line, column), c| if c == '\n' { (line + 1, 1) } else { (line, column + 1) },
            );
    }
}

fn start_of(span: Span) -> Position {
    (span.line(), span.column())
}

//! Finding the weave macros in a Rust file, and the programs that they stand for.

use crate::report::Failure;
use proc_macro2::{Span, TokenStream, TokenTree};
use std::collections::HashMap;
use std::ops::Range;
use std::path::{Path, PathBuf};
use weaver::{Language, Options, Sources, invocation};

const INCLUDE: &str = "include_woven";

pub struct Macro {
    pub title: String,
    pub language: Language,
    pub sources: Sources,
    pub options: Options,
    /// The files that it includes.
    pub paths: Vec<PathBuf>,
}

/// In the order of the file.
pub fn find(path: &Path) -> Result<Vec<Macro>, Failure> {
    let text = std::fs::read_to_string(path).map_err(Failure::cannot("read", path))?;
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', " ");
    let file = RustFile { path, text: &text };
    let tokens: TokenStream = text.parse().map_err(|error: proc_macro2::LexError| {
        file.mistake(
            error.span(),
            "this is not Rust: a bracket or a literal is not closed, or a character is stray",
        )
    })?;

    let mut names: HashMap<String, &str> = Language::ALL
        .iter()
        .map(|language| language.name())
        .chain([INCLUDE])
        .map(|name| (name.into(), name))
        .collect();
    let mut calls = Vec::new();
    let mut pending = vec![tokens];
    while let Some(tokens) = pending.pop() {
        let tokens = Vec::from_iter(tokens);
        let mut rest = &tokens[..];
        while !rest.is_empty() {
            use TokenTree::{Group, Ident, Punct};
            let mut taken = 1;
            match rest {
                // What a rule gives is no program until its variables are filled in.
                [Ident(word), Punct(_), Ident(_), Group(_), ..] if word == "macro_rules" => {
                    taken = 4
                }
                [Ident(name), Ident(word), Ident(other), ..]
                    if word == "as"
                        && let Some(&known) = names.get(&name.to_string()) =>
                {
                    names.insert(other.to_string(), known);
                }
                [Ident(name), Punct(sign), Group(input), ..] if sign.as_char() == '!' => {
                    calls.push((name.clone(), input.stream()))
                }
                [Group(group), ..] => pending.push(group.stream()),
                _ => {}
            }
            rest = &rest[taken..];
        }
    }
    calls.sort_by_key(|(name, _)| name.span().start());
    let ours = calls.into_iter().filter_map(|(name, input)| {
        Some(file.read(names.get(&name.to_string())?, name.span(), input))
    });
    ours.collect()
}

struct RustFile<'a> {
    path: &'a Path,
    text: &'a str,
}

impl RustFile<'_> {
    fn place(&self, span: Span) -> String {
        format!("{}:{}:{}", self.path.display(), span.start().line, span.start().column + 1)
    }

    fn mistake(&self, span: Span, message: impl std::fmt::Display) -> Failure {
        Failure::BadRust {
            file: self.path.display().to_string(),
            line: span.start().line,
            column: span.start().column + 1,
            message: message.to_string(),
        }
    }

    fn read(&self, name: &str, span: Span, input: TokenStream) -> Result<Macro, Failure> {
        let refusal = |error: syn::Error| {
            self.mistake(
                if error.span().byte_range().is_empty() { span } else { error.span() },
                &error,
            )
        };
        let (options, input) = invocation::switches(input).map_err(refusal)?;
        let mut sources = Sources::new();
        let mut paths = Vec::new();
        let language = match Language::ALL.iter().find(|language| language.name() == name) {
            Some(&language) => {
                sources.add_embedded(
                    self.path.display().to_string(),
                    self.text,
                    &self.program(input),
                );
                language
            }
            None => {
                let (literals, language) = invocation::paths(input).map_err(refusal)?;
                paths.extend(
                    literals.iter().map(|literal| self.package_root().join(literal.value())),
                );
                crate::read(&paths, &mut sources)?;
                language
            }
        };
        Ok(Macro {
            title: format!("{name}! at {}", self.place(span)),
            language,
            sources,
            options,
            paths,
        })
    }

    /// The parts of the text that an inline macro takes for its program. Comments are none.
    fn program(&self, input: TokenStream) -> Vec<Range<usize>> {
        if let Some((literal, opening)) = invocation::raw_string(input.clone()) {
            let start = literal.span().byte_range().start + opening;
            return Vec::from_iter(Some(start..start + literal.value().len()));
        }
        let mut parts = Vec::new();
        let mut pending = Vec::from_iter(input);
        while let Some(token) = pending.pop() {
            let range = token.span().byte_range();
            match token {
                _ if ["//", "/*"].iter().any(|sign| self.text[range.clone()].starts_with(sign)) => {
                }
                TokenTree::Group(group) => {
                    parts.extend([group.span_open().byte_range(), group.span_close().byte_range()]);
                    pending.extend(group.stream());
                }
                _ => parts.push(range),
            }
        }
        parts
    }

    /// The nearest folder with a manifest, spelled like the file's own path where that reaches it.
    fn package_root(&self) -> PathBuf {
        let absolute = std::path::absolute(self.path).unwrap_or_default();
        let mut folders = self.path.ancestors().skip(1).chain(absolute.ancestors().skip(1));
        folders
            .find(|folder| folder.join("Cargo.toml").is_file())
            .unwrap_or(Path::new(""))
            .to_owned()
    }
}

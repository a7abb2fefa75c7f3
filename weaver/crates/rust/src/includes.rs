//! Finding the files that a source names other than as modules, which its copy must find too.

use super::modules::only_literal;
use super::source::leaves;
use proc_macro2::{Group, TokenStream, TokenTree};
use std::ops::Range;
use std::path::Path;
use syn::LitStr;

/// A call of `include_str!`, `include_bytes!` or `include!`, or a `#[path]` in a macro's definition.
pub struct Include {
    /// Of its input, without the brackets.
    pub input: Range<usize>,
    pub kind: Kind,
    pub file: Named,
    /// The strings in its input, and then those that this file gives to the macro that it stands in.
    pub strings: [Vec<String>; 2],
    /// The `macro_rules!` that it stands in. Then the path starts where that macro is called.
    pub within: Option<String>,
    /// Whether each call of that in this file gives it nothing but words and relative paths.
    pub is_called_plainly: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Data,
    Code,
    Module,
}

pub enum Named {
    Literally(String),
    /// By `concat!`, `stringify!` or a macro's variable, from no absolute path.
    Relatively,
    /// With the help of something else, such as `env!`.
    Otherwise,
}

pub fn includes(file: TokenStream) -> Vec<Include> {
    let (mut found, mut calls) = (Vec::new(), Vec::new());
    search(file, None, &mut found, &mut calls);
    for include in &mut found {
        let inputs = calls.iter().filter(|(name, _)| include.within.as_ref() == Some(name));
        for input in inputs.map(|(_, input)| leaves(input.clone())) {
            include.is_called_plainly &=
                is_relative(&input) && input.iter().all(|own| own.to_string() != "$");
            include.strings[1].extend(strings(&input));
        }
    }
    found
}

/// `calls` gets the name and the input of every other macro that is called.
fn search(
    tokens: TokenStream,
    within: Option<&str>,
    found: &mut Vec<Include>,
    calls: &mut Vec<(String, TokenStream)>,
) {
    use TokenTree::{Group, Ident, Punct};
    let tokens = Vec::from_iter(tokens);
    for (index, token) in tokens.iter().enumerate() {
        let Group(group) = token else { continue };
        match (&tokens[..index], &Vec::from_iter(group.stream().into_iter().take(4))[..]) {
            ([.., Ident(word), Punct(_), Ident(name)], _) if word == "macro_rules" => {
                search(group.stream(), Some(&name.to_string()), found, calls)
            }
            ([.., Punct(_)], [Ident(word), Punct(_), path])
                if word == "path" && within.is_some() =>
            {
                found.push(include(group, path.clone().into(), Kind::Module, within))
            }
            ([.., Ident(name), Punct(sign)], _) if sign.as_char() == '!' => {
                match &*name.to_string() {
                    "include" => found.push(include(group, group.stream(), Kind::Code, within)),
                    "include_str" | "include_bytes" => {
                        found.push(include(group, group.stream(), Kind::Data, within))
                    }
                    "stringify" | "quote" => {}
                    name => {
                        calls.push((name.into(), group.stream()));
                        search(group.stream(), within, found, calls)
                    }
                }
            }
            _ => search(group.stream(), within, found, calls),
        }
    }
}

fn include(brackets: &Group, input: TokenStream, kind: Kind, within: Option<&str>) -> Include {
    let tokens = leaves(input.clone());
    Include {
        input: brackets.span_open().byte_range().end..brackets.span_close().byte_range().start,
        kind,
        file: match only_literal(input) {
            Some(literal) => Named::Literally(literal.value()),
            None if is_relative(&tokens) => Named::Relatively,
            None => Named::Otherwise,
        },
        strings: [strings(&tokens), Vec::new()],
        within: within.map(String::from),
        is_called_plainly: true,
    }
}

fn strings(tokens: &[TokenTree]) -> Vec<String> {
    let literals = tokens.iter().filter_map(|own| syn::parse2::<LitStr>(own.clone().into()).ok());
    literals.map(|own| own.value()).collect()
}

fn is_relative(tokens: &[TokenTree]) -> bool {
    let is_other_call = |pair: &[TokenTree]| {
        pair[1].to_string() == "!" && !["concat", "stringify"].contains(&&*pair[0].to_string())
    };
    !tokens.windows(2).any(is_other_call)
        && strings(tokens).first().is_none_or(|own| !Path::new(own).has_root())
}

impl Include {
    /// Whether it looks as if it names the file at `path`. `folder` is that of its own file.
    pub fn may_name(&self, folder: &Path, path: &Path) -> bool {
        let [own, given] = &self.strings;
        let text = path.to_string_lossy().replace('\\', "/");
        let has = |piece: &String| text.contains(piece.trim_start_matches(['.', '/']));
        match &self.file {
            Named::Literally(name) if self.within.is_none() => {
                super::normal(&folder.join(name)) == super::normal(path)
            }
            _ if own.is_empty() => {
                given.iter().any(|name| path.ends_with(name.trim_start_matches(['.', '/'])))
            }
            // Every module ends so, so that would rule none out.
            _ if *own == [".rs"] => {
                given.iter().any(|name| path.with_extension("").ends_with(name))
            }
            _ => own.iter().all(has),
        }
    }
}

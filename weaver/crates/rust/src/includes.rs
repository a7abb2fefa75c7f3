//! Finding the files that a source reads as data, which its copy must find too.

use super::modules::only_literal;
use super::source::leaves;
use proc_macro2::{Group, TokenStream, TokenTree};
use std::ops::Range;
use std::path::Path;
use syn::LitStr;

/// A call of `include_str!`, `include_bytes!` or `include!`.
pub struct Include {
    /// Of its input, without the brackets.
    pub input: Range<usize>,
    pub file: Named,
    /// How its last string ends the path, if the file is no code.
    pub data_ending: Option<String>,
    /// The `macro_rules!` that it stands in. Then the path starts where that macro is called.
    pub within: Option<String>,
}

pub enum Named {
    Literally(String),
    /// By `concat!`, `stringify!` or a macro's variable, from no absolute path.
    Relatively,
    /// With the help of something else, such as `env!`.
    Otherwise,
}

pub fn includes(tokens: TokenStream, within: Option<&str>) -> Vec<Include> {
    use TokenTree::{Group, Ident, Punct};
    let (tokens, mut found) = (Vec::from_iter(tokens), Vec::new());
    for (index, token) in tokens.iter().enumerate() {
        let Group(group) = token else { continue };
        found.extend(match &tokens[..index] {
            [.., Ident(word), Punct(_), Ident(name)] if word == "macro_rules" => {
                includes(group.stream(), Some(&name.to_string()))
            }
            [.., Ident(name), Punct(sign)]
                if sign.as_char() == '!'
                    && ["include", "include_str", "include_bytes"]
                        .iter()
                        .any(|own| name == own) =>
            {
                vec![include(group, name != "include", within)]
            }
            _ => includes(group.stream(), within),
        })
    }
    found
}

fn include(input: &Group, is_data: bool, within: Option<&str>) -> Include {
    let tokens = leaves(input.stream());
    let string = |token: &TokenTree| syn::parse2::<LitStr>(token.clone().into()).ok();
    let strings = Vec::from_iter(tokens.iter().filter_map(string).map(|own| own.value()));
    let calls_another = tokens.windows(2).any(|pair| {
        pair[1].to_string() == "!" && !["concat", "stringify"].contains(&&*pair[0].to_string())
    });
    let is_absolute = strings.first().is_some_and(|first| Path::new(first).has_root());
    Include {
        input: input.span_open().byte_range().end..input.span_close().byte_range().start,
        file: match only_literal(input.stream()) {
            Some(literal) => Named::Literally(literal.value()),
            None if calls_another || is_absolute => Named::Otherwise,
            None => Named::Relatively,
        },
        data_ending: strings.last().filter(|last| is_data && *last != ".rs").cloned(),
        within: within.map(String::from),
    }
}

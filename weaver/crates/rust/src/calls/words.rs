//! The names that a crate spells, for which a wildcard in a pattern of calls may stand.

use proc_macro2::{TokenStream, TokenTree};
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Words {
    pub all: BTreeSet<String>,
    /// Those that are called after a dot, or that follow a `::`.
    members: BTreeSet<String>,
    /// Whether a macro's variable stands in such a place, and so any word may.
    has_a_variable_member: bool,
}

impl Words {
    pub fn add(&mut self, tokens: TokenStream) {
        let is = |token: &TokenTree, signs: &str| matches!(token, TokenTree::Punct(own) if signs.contains(own.as_char()));
        let tokens = Vec::from_iter(tokens);
        for (index, token) in tokens.iter().enumerate() {
            let (is_in_a_path, follows_a_dot) = match &tokens[..index] {
                [.., one, other] => (is(one, ":") && is(other, ":"), is(other, ".")),
                _ => (false, false),
            };
            match token {
                TokenTree::Group(group) => self.add(group.stream()),
                TokenTree::Ident(word) => {
                    let word = word.to_string().trim_start_matches("r#").to_owned();
                    let is_called = tokens.get(index + 1).is_some_and(|next| !is(next, ".,;="));
                    self.members
                        .extend((is_in_a_path || follows_a_dot && is_called).then(|| word.clone()));
                    self.all.insert(word);
                }
                _ => {
                    self.has_a_variable_member |= is(token, "$") && (is_in_a_path || follows_a_dot)
                }
            }
        }
    }

    /// Whether the crate may use a method, or another member of a type, of this name.
    pub fn may_be_a_member(&self, name: &str) -> bool {
        self.has_a_variable_member || self.members.contains(name)
    }
}

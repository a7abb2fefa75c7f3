//! The functions that a crate declares, read from its tokens so that those in macros count too.

use super::signature::{Passing, Signature};
use crate::loading::load;
use crate::modules::Module;
use crate::package::Package;
use crate::source::leaves;
use crate::world::Crate;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use std::sync::Arc;
use weave_base::source::Sources;

#[derive(Default)]
pub struct Declarations(Vec<Declaration>);

struct Declaration {
    name: String,
    /// The words in the head of its `impl` or trait. A `$` there may stand for any type.
    head: Option<Arc<[String]>>,
    signature: Signature,
}

impl Declarations {
    pub fn of(package: &Package, own: &Arc<Crate>) -> Declarations {
        let mut sources = Sources::new();
        let units = package.units.iter().filter(|unit| unit.of.root == own.root);
        let mut files = Vec::from_iter(units.map(|unit| &package.sources.files()[unit.file]));
        if files.is_empty() {
            let read = |module: &Module| package.resolver.world.read(&module.file);
            load(own, &mut sources, &mut Vec::new(), read);
            files.extend(sources.files());
        }
        let mut all = Declarations::default();
        let streams = files.iter().filter_map(|file| file.text.parse().ok());
        streams.for_each(|tokens| all.add(tokens, None));
        all
    }

    /// Those that may be methods of the type or the trait of this name, or with none free functions.
    pub fn names_in(&self, owner: Option<&str>) -> impl Iterator<Item = &str> {
        self.0.iter().filter(move |own| own.may_be_in(owner)).map(|own| &*own.name)
    }

    /// Gives nothing if no method is found, or several that differ.
    pub fn signature(&self, owner: &str, name: &str) -> Option<Signature> {
        let found = self.0.iter().filter(|own| own.name == name && own.may_be_in(Some(owner)));
        let mut signatures = found.map(|own| own.signature);
        signatures.next().filter(|first| signatures.all(|other| other == *first))
    }

    fn add(&mut self, tokens: TokenStream, head: Option<&Arc<[String]>>) {
        let tokens = Vec::from_iter(tokens);
        // Where the item in hand starts.
        let mut start = 0;
        for (index, token) in tokens.iter().enumerate() {
            match (token, &tokens[index + 1..]) {
                (TokenTree::Ident(word), [TokenTree::Ident(name), rest @ ..]) if word == "fn" => {
                    let name = name.to_string().trim_start_matches("r#").into();
                    self.0.push(Declaration {
                        name,
                        head: head.cloned(),
                        signature: signature(rest),
                    })
                }
                (TokenTree::Group(group), _) if group.delimiter() == Delimiter::Brace => {
                    let words = tokens[start..index]
                        .iter()
                        .filter(|own| !matches!(own, TokenTree::Group(_)));
                    let words = Vec::from_iter(words.map(TokenTree::to_string));
                    let has = |word: &str| {
                        words.iter().take_while(|own| *own != "where").any(|own| own == word)
                    };
                    match () {
                        _ if has("fn") => self.add(group.stream(), None),
                        // A call of such a method is known by its trait.
                        _ if has("impl") && has("for") => {}
                        _ if has("impl") || has("trait") => {
                            self.add(group.stream(), Some(&words.into()))
                        }
                        _ => self.add(group.stream(), head),
                    }
                    start = index + 1;
                }
                (TokenTree::Group(group), _) => self.add(group.stream(), head),
                (TokenTree::Punct(sign), _) if sign.as_char() == ';' => start = index + 1,
                _ => {}
            }
        }
    }
}

impl Declaration {
    fn may_be_in(&self, owner: Option<&str>) -> bool {
        match (&self.head, owner) {
            (Some(head), Some(owner)) => head.iter().any(|word| word == owner || word == "$"),
            (Some(_), None) => false,
            // A macro that writes only methods is called inside the `impl`.
            (None, _) => owner.is_some() == self.signature.is_method,
        }
    }
}

/// `tokens` follow a function's name.
fn signature(tokens: &[TokenTree]) -> Signature {
    let mut lists = tokens.iter().map_while(|token| match token {
        TokenTree::Group(group) if group.delimiter() == Delimiter::Brace => None,
        TokenTree::Group(group) => Some(receiver(group)),
        TokenTree::Punct(sign) if sign.as_char() == ';' => None,
        _ => Some(None),
    });
    let receiver = lists.find_map(|own| own);
    Signature {
        first: receiver.unwrap_or(Passing::Owned),
        is_method: receiver.is_some(),
        hands_on: false,
    }
}

fn receiver(parameters: &Group) -> Option<Passing> {
    let words =
        Vec::from_iter(leaves(parameters.stream()).iter().take(8).map(TokenTree::to_string));
    let first = words.split(|word| word == ",").next()?;
    let at = first
        .iter()
        .position(|word| word == "self")
        .filter(|&at| !first[..at].contains(&":".into()))?;
    let ty = if first.len() > at + 1 { &first[at + 2..] } else { first };
    Some(Passing::of(&ty.join(" ").replace("' ", "'")))
}

//! The functions that a crate declares, read from its tokens so that those in macros count too.

use super::signature::{Passing, Signature};
use crate::loading::{Unit, load};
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
    /// Below the crate's root.
    module: Vec<String>,
    /// The words in the head of its `impl` or trait. A `$` there may stand for any type.
    head: Option<Arc<[String]>>,
    signature: Signature,
}

impl Declarations {
    pub fn of(package: &Package, own: &Arc<Crate>) -> Declarations {
        let mut all = Declarations::default();
        let mut add = |unit: &Unit, sources: &Sources| {
            let tokens = sources.files()[unit.file].text.parse().unwrap_or_default();
            all.add(tokens, &unit.module.path[1..], None)
        };
        let mut units = package.units.iter().filter(|unit| unit.of.root == own.root).peekable();
        if units.peek().is_none() {
            let (mut sources, read) =
                (Sources::new(), |own: &Module| package.resolver.world.read(&own.file));
            let loaded = load(own, &mut sources, &mut Vec::new(), read);
            loaded.units.iter().for_each(|(unit, _)| add(unit, &sources));
        }
        units.for_each(|unit| add(unit, &package.sources));
        all
    }

    /// Those that may be methods of the type or the trait of this name, or with none free functions.
    pub fn names_in(&self, owner: Option<&str>) -> impl Iterator<Item = &str> {
        self.0.iter().filter(move |own| own.may_be_in(owner)).map(|own| &*own.name)
    }

    /// That of the method with this path below the crate's root. Gives nothing if none is found, or
    /// several that differ.
    pub fn signature(&self, path: &[String]) -> Option<Signature> {
        let [module @ .., owner, name] = path else { return None };
        let mut found = Vec::from_iter(
            self.0.iter().filter(|own| own.name == *name && own.may_be_in(Some(owner))),
        );
        // Types can share a name, and most have their methods beside them.
        if found.iter().any(|own| own.module == module) {
            found.retain(|own| own.module == module);
        }
        let mut signatures = found.iter().map(|own| own.signature);
        signatures.next().filter(|first| signatures.all(|other| other == *first))
    }

    fn add(&mut self, tokens: TokenStream, module: &[String], head: Option<&Arc<[String]>>) {
        let tokens = Vec::from_iter(tokens);
        // Where the item in hand starts.
        let mut start = 0;
        for (index, token) in tokens.iter().enumerate() {
            match (token, &tokens[index + 1..]) {
                (TokenTree::Ident(word), [TokenTree::Ident(name), rest @ ..]) if word == "fn" => {
                    let name = name.to_string().trim_start_matches("r#").into();
                    self.0.push(Declaration {
                        name,
                        module: module.to_vec(),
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
                        _ if let [.., word, name] = &words[..]
                            && word == "mod" =>
                        {
                            self.add(
                                group.stream(),
                                &[module, std::slice::from_ref(name)].concat(),
                                None,
                            )
                        }
                        _ if has("fn") => self.add(group.stream(), module, None),
                        // A call of such a method is known by its trait.
                        _ if has("impl") && has("for") => {}
                        _ if has("impl") || has("trait") => {
                            self.add(group.stream(), module, Some(&words.into()))
                        }
                        _ => self.add(group.stream(), module, head),
                    }
                    start = index + 1;
                }
                (TokenTree::Group(group), _) => self.add(group.stream(), module, head),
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

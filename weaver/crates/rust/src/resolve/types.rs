//! What a type means: its words, with each alias expanded and each path as one word that names the
//! definition. Two types are the same if those words are.

use super::scope::{Alias, Definition};
use super::search::Search;
use super::{Module, Place, Resolver, Target};
use crate::modules::normal;
use crate::spelling::{ANY, Written, length_of_type};
use std::collections::HashMap;

/// The words of a type that are no paths.
const FIXED: &str = "as const dyn extern fn for impl mut unsafe \
    bool char f32 f64 i8 i16 i32 i64 i128 isize str u8 u16 u32 u64 u128 usize";

/// Aliases can be circular, or double at each level.
const MOST_EXPANSIONS: usize = 200;

/// The names in a signature that no module has.
#[derive(Clone, Default)]
pub struct Context {
    pub generics: Vec<String>,
    pub self_type: Option<Written>,
}

type Words = Vec<String>;
type Substitution = HashMap<String, Words>;

impl Resolver {
    /// Also says whether every path in it has led to one definition.
    pub(crate) fn meaning(
        &self,
        place: &Place,
        context: &Context,
        ty: &Written,
    ) -> (Written, bool) {
        let module = self.module_at(place);
        let mut expander = Expander { resolver: self, expansions: 0, is_certain: true };
        let mut names: Substitution =
            context.generics.iter().map(|name| (name.clone(), vec![name.clone()])).collect();
        if let Some(own) = context.self_type.as_ref().filter(|_| ty.mentions("Self")) {
            names.insert("Self".into(), expander.expand(&module, &names, own.words()));
        }
        let words = expander.expand(&module, &names, ty.words());
        (ty.reworded(words), expander.is_certain)
    }

    /// Whether the module around a place is known, and with it all that its names can mean.
    pub(crate) fn knows_module_at(&self, place: &Place) -> bool {
        !self.module_at(place).is_guessed
    }
}

struct Expander<'a> {
    resolver: &'a Resolver,
    expansions: usize,
    is_certain: bool,
}

impl Expander<'_> {
    fn expand(&mut self, module: &Module, names: &Substitution, mut words: &[String]) -> Words {
        let mut meaning = Words::new();
        while let [first, rest @ ..] = words {
            // What follows `<T as Trait>` is a name in that trait.
            let is_associated = meaning.last().is_some_and(|last| last == ">" || last == ":");
            let (path, after) = if is_associated { (Vec::new(), words) } else { path_at(words) };
            if path.is_empty() || after.first().is_some_and(|next| next == "=") {
                meaning.push(first.clone());
                words = rest;
                continue;
            }
            let (arguments, after) = arguments_at(after);
            let arguments = arguments.iter().map(|own| self.expand(module, names, own)).collect();
            meaning.extend(self.apply(module, names, &path, arguments));
            words = after;
        }
        meaning
    }

    fn apply(
        &mut self,
        module: &Module,
        names: &Substitution,
        path: &[String],
        arguments: Vec<Words>,
    ) -> Words {
        let mut meanings = match (names.get(&path[0]), path) {
            (Some(known), [_]) => return known.clone(),
            (Some(_), _) => Vec::new(),
            (None, _) => {
                let targets = Search::new(self.resolver).path(module, path).into_iter();
                targets.filter_map(|target| self.instance(target, &arguments)).collect()
            }
        };
        meanings.dedup();
        if meanings.len() == 1 {
            return meanings.remove(0);
        }
        self.is_certain = false;
        applied(format!("{}?{}", name_of(module, &[]), path.join("::")), &arguments)
    }

    fn instance(&mut self, target: Target, arguments: &[Words]) -> Option<Words> {
        match target {
            Target::Module(_) | Target::Item(.., Definition::Function) => None,
            Target::Item(module, _, Definition::Alias(alias)) => {
                self.expand_alias(&module, &alias, arguments)
            }
            Target::Item(module, name, _) => Some(applied(name_of(&module, &[name]), arguments)),
            Target::Unseen(module, rest) => {
                // It may be an alias or a re-export.
                self.is_certain = false;
                Some(applied(name_of(&module, &rest), arguments))
            }
        }
    }

    fn expand_alias(&mut self, module: &Module, alias: &Alias, given: &[Words]) -> Option<Words> {
        self.expansions += 1;
        if self.expansions > MOST_EXPANSIONS || given.concat().len() > MOST_EXPANSIONS {
            return None;
        }
        let mut names = Substitution::new();
        for (index, (name, default)) in alias.parameters.iter().enumerate() {
            let argument = match given.get(index) {
                Some(argument) => argument.clone(),
                None => self.expand(module, &names, default.as_ref()?.words()),
            };
            names.insert(name.clone(), argument);
        }
        Some(self.expand(module, &names, alias.ty.words()))
    }
}

/// A library and its binary can share a name, so a crate goes by its root.
fn name_of(module: &Module, rest: &[String]) -> String {
    format!("{}::{}", normal(&module.of.root).display(), [&module.path, rest].concat().join("::"))
}

fn applied(name: String, arguments: &[Words]) -> Words {
    match arguments {
        [] => vec![name],
        _ => [vec![name, "<".into()], arguments.join(&",".to_owned()), vec![">".into()]].concat(),
    }
}

/// The path that these words start with, which may be empty, and the words after it.
fn path_at(mut words: &[String]) -> (Vec<String>, &[String]) {
    let is_name =
        |word: &str| word.starts_with(|c: char| c.is_alphabetic() || c == '_') && word != ANY;
    let mut path = Vec::new();
    match words {
        [first, rest @ ..]
            if is_name(first) && !FIXED.split_whitespace().any(|own| own == first) =>
        {
            path.push(first.clone());
            words = rest;
        }
        [first, second, ..] if first == ":" && second == ":" => path.push(String::new()),
        _ => return (path, words),
    }
    while let [first, second, rest @ ..] = words
        && (first == ":" && second == ":")
    {
        let name = rest.first().filter(|name| is_name(name));
        path.extend(name.cloned());
        words = &rest[usize::from(name.is_some())..];
    }
    (path, words)
}

/// The generic arguments that these words start with, and the words after them.
fn arguments_at(mut words: &[String]) -> (Vec<&[String]>, &[String]) {
    let mut arguments = Vec::new();
    while let [first, rest @ ..] = words
        && first == if arguments.is_empty() { "<" } else { "," }
    {
        let (argument, after) = rest.split_at(length_of_type(rest));
        arguments.push(argument);
        words = after;
    }
    if arguments.is_empty() {
        (arguments, words)
    } else {
        (arguments, words.get(1..).unwrap_or(&[]))
    }
}

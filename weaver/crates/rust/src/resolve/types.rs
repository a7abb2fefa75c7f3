//! What a type means: its words, with each alias expanded and each path as one word that names the
//! definition. Two types are the same if those words are.

use super::scope::{Alias, Definition};
use super::{Module, Place, Resolver, Target};
use crate::modules::normal;
use crate::spelling::{ANY, Written, length_of_type};
use crate::world::Cfg;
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
    /// Gives several if its crate is asked about under any `cfg`, and it differs by that. Also says
    /// whether every path in it has led to one definition.
    pub(crate) fn meanings(
        &self,
        place: &Place,
        context: &Context,
        ty: &Written,
    ) -> (Vec<Written>, bool) {
        let (module, mut meanings) = (self.module_at(place), Vec::new());
        loop {
            let mut expander = Expander {
                resolver: self,
                expansions: 0,
                is_certain: true,
                choice: meanings.len(),
                choices: 1,
            };
            let mut names: Substitution =
                context.generics.iter().map(|name| (name.clone(), vec![name.clone()])).collect();
            if let Some(own) = context.self_type.as_ref().filter(|_| ty.mentions("Self")) {
                names.insert("Self".into(), expander.expand(&module, &names, own.words()));
            }
            meanings.push(ty.reworded(with_sorted_bounds(&expander.expand(
                &module,
                &names,
                ty.words(),
            ))));
            if meanings.len() >= expander.choices {
                return (meanings, expander.is_certain);
            }
        }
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
    /// Which to take of the definitions that differ by `cfg`, and how many there have been at most.
    choice: usize,
    choices: usize,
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
        let mut is_open = true;
        let mut meanings = match (names.get(&path[0]), path) {
            (Some(known), [_]) => return known.clone(),
            (Some(_), _) => Vec::new(),
            (None, _) => {
                let targets = self.resolver.follow(module, path);
                is_open =
                    targets.iter().any(|own| matches!(own.clone().split().0.of.cfg, Cfg::Any));
                targets.into_iter().filter_map(|target| self.instance(target, &arguments)).collect()
            }
        };
        meanings.dedup();
        if meanings.len() == 1 {
            return meanings.remove(0);
        }
        self.is_certain = false;
        if is_open && !meanings.is_empty() {
            self.choices = self.choices.max(meanings.len());
            return meanings.swap_remove(self.choice % meanings.len());
        }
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
    let block = module.outer.as_ref().map(|_| format!("{:p}", module.scope));
    let path = [&module.path, block.as_slice(), rest].concat();
    format!("{}::{}", normal(&module.of.root).display(), path.join("::"))
}

/// The order of the traits in `dyn Error + Send + Sync` does not count.
fn with_sorted_bounds(words: &[String]) -> Words {
    let Some(start) = words.iter().position(|word| word == "dyn").map(|own| own + 1) else {
        return words.to_vec();
    };
    let (bounds, rest) = words[start..].split_at(length_of_type(&words[start..]));
    let mut depth = 0;
    let separates = |word: &String| {
        depth +=
            i32::from(["<", "("].contains(&&**word)) - i32::from([">", ")"].contains(&&**word));
        depth == 0 && word == "+"
    };
    let mut bounds = Vec::from_iter(bounds.split(separates).map(with_sorted_bounds));
    bounds.sort();
    [&words[..start], &bounds.join(&"+".to_owned()), &with_sorted_bounds(rest)].concat()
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

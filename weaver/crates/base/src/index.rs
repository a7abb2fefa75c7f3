//! What the names of a program mean, for an editor. A front end fills this in whatever mistakes it finds.

use crate::source::{Sources, Span};
use crate::syntax::{Lexicon, lexer};
use std::collections::BTreeMap;

/// A guess looks at no more of the names that are spelled alike, of which there can be thousands.
const MOST_CANDIDATES: usize = 8;

#[derive(Default)]
pub struct Index {
    /// In reading order, once the index is [finished](Index::finish).
    pub mentions: Vec<Mention>,
    /// Gives the mentions that take long to describe. Diagnostics need not wait for them.
    pub deferred: Option<Box<dyn FnOnce() -> Vec<Mention> + Send + Sync>>,
    /// The declarations at the top level of all files.
    pub outline: Vec<Entry>,
    /// The places that could not be parsed.
    pub gaps: Vec<Span>,
}

/// A name where it is used or declared.
#[derive(Clone, Debug)]
pub struct Mention {
    pub span: Span,
    pub role: Role,
    /// There is none for what the language or its library declares.
    pub declaration: Option<Span>,
    /// What the name is, as the language would write it.
    pub heading: String,
    /// Sentences of Markdown about it.
    pub notes: Vec<String>,
}

/// A declaration in the outline.
#[derive(Debug)]
pub struct Entry {
    pub name: String,
    pub role: Role,
    /// That of its name.
    pub span: Span,
    /// From its name to the last of its parts.
    pub extent: Span,
    pub members: Vec<Entry>,
}

/// What sort of thing a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Variable,
    Function,
    Constructor,
    Type,
    Class,
    Field,
    Method,
    /// A structure, a functor, a layer or an aspect.
    Module,
    Signature,
    /// What advice is aimed at: a pointcut, an event type or a control-flow pair.
    Pointcut,
    Advice,
}

impl Index {
    /// Adds the deferred mentions and those of the names in the gaps, and puts all in order.
    pub fn finish(mut self, sources: &Sources, lexicon: &Lexicon) -> Index {
        self.mentions.extend(self.deferred.take().into_iter().flat_map(|describe| describe()));
        self.sort();
        if !self.gaps.is_empty() {
            self.mentions.extend(self.guesses(sources, lexicon));
            self.sort();
        }
        self
    }

    /// Of the mentions at one place, as in a functor that is applied, the earliest stays.
    fn sort(&mut self) {
        self.mentions.sort_by_cached_key(|mention| mention.span);
        self.mentions.dedup_by_key(|mention| mention.span);
    }

    /// A name in a gap is taken for what the nearest one of its spelling means, unless that is local
    /// to another declaration.
    fn guesses(&self, sources: &Sources, lexicon: &Lexicon) -> Vec<Mention> {
        let names = Vec::from_iter(
            self.gaps.iter().flat_map(|&gap| lexer::names_in(sources, gap, lexicon)),
        );
        let mut by_spelling = BTreeMap::from_iter(names.iter().map(|&(own, _)| (own, Vec::new())));
        for mention in &self.mentions {
            if let Some(all) = by_spelling.get_mut(sources.text(mention.span)) {
                all.push(mention);
            }
        }
        let guess = |(spelling, span): (&str, Span)| {
            let all = by_spelling.get(spelling)?;
            let is_in_scope = |mention: &&&Mention| {
                let owner =
                    mention.declaration.and_then(|own| Some((own, innermost(&self.outline, own)?)));
                owner
                    .is_none_or(|(place, owner)| owner.span == place || owner.extent.contains(span))
            };
            let (earlier, later) = all.split_at(all.partition_point(|own| own.span < span));
            let nearest =
                earlier.iter().rev().chain(later).take(MOST_CANDIDATES).find(is_in_scope)?;
            let note = "Going by its spelling, as there is a syntax error here.".into();
            Some(Mention { span, ..Mention::clone(nearest) }.notes([note]))
        };
        names.into_iter().filter_map(guess).collect()
    }

    /// The name that `place` is in or, failing that, just after.
    pub fn mention_at(&self, place: Span) -> Option<&Mention> {
        let start = |span: Span| (span.file(), span.range().start);
        let after = self.mentions.partition_point(|mention| start(mention.span) <= start(place));
        self.mentions[..after].last().filter(|mention| mention.span.contains(place))
    }
}

fn innermost(entries: &[Entry], place: Span) -> Option<&Entry> {
    let outer = entries.iter().find(|entry| entry.extent.contains(place))?;
    innermost(&outer.members, place).or(Some(outer))
}

impl Mention {
    pub fn new(span: Span, role: Role, declaration: Option<Span>, heading: String) -> Mention {
        let declaration = declaration.filter(|place| !place.is_in_library());
        Mention { span, role, declaration, heading, notes: Vec::new() }
    }

    pub fn notes(self, notes: impl IntoIterator<Item = String>) -> Mention {
        Mention { notes: notes.into_iter().collect(), ..self }
    }
}

impl Entry {
    pub fn new(name: impl Into<String>, role: Role, span: Span) -> Entry {
        Entry { name: name.into(), role, span, extent: span, members: Vec::new() }
    }

    /// Extends it over one of its parts.
    pub fn to(self, part: Span) -> Entry {
        let is_longer = part.range().end > self.extent.range().end;
        Entry { extent: if is_longer { self.extent.to(part) } else { self.extent }, ..self }
    }

    pub fn with(self, members: impl IntoIterator<Item = Entry>) -> Entry {
        let members = Vec::from_iter(members);
        let whole = members.iter().fold(self, |whole, member| whole.to(member.extent));
        Entry { members, ..whole }
    }
}

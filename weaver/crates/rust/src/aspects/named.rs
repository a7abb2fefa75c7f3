//! Named pointcuts: their declarations, what a project puts in their place, and their expansion.

use crate::pointcut::{BUILT_IN, Pointcut, PointcutKind};
use crate::source::span_of;
use std::ops::Range;
use syn::ItemFn;
use syn::ext::IdentExt;
use weave_base::diagnostic::Diagnostic;
use weave_base::limits::POINTCUT_TERMS;
use weave_base::source::{Sources, Span};

/// A pointcut that takes the place of a named one.
#[derive(Clone)]
pub struct Aim {
    /// What messages call the text, such as `weave.toml`.
    pub origin: String,
    /// A text that has the name and the pointcut.
    pub text: String,
    /// Where the name is in that.
    pub name: Range<usize>,
    /// Where the pointcut is in that.
    pub pointcut: Range<usize>,
    /// Whether it may have been meant for other aspects, so that none need declare the name.
    pub is_optional: bool,
}

#[derive(Default)]
pub struct Definitions(Vec<Definition>);

struct Definition {
    aspect: usize,
    name: String,
    span: Span,
    /// None if it has a mistake.
    pointcut: Option<Pointcut>,
}

struct Expander<'a> {
    definitions: &'a Definitions,
    /// The definitions that are being expanded, each with the use of its name.
    open: Vec<(usize, Span)>,
    terms: usize,
}

impl Definitions {
    pub fn declare(
        &mut self,
        aspect: usize,
        file: usize,
        function: &ItemFn,
        pointcut: Option<Pointcut>,
    ) -> Result<(), Diagnostic> {
        let signature = &function.sig;
        let (name, span) = (signature.ident.unraw().to_string(), span_of(file, &signature.ident));
        if let Some(first) = self.0.iter().find(|own| own.aspect == aspect && own.name == name) {
            return Err(Diagnostic::duplicate(format!("pointcut `{name}`"), span, first.span));
        }
        let is_reserved = BUILT_IN.contains(&&*name);
        let mistake = |message: String| Err(Diagnostic::error("bad-advice", message, span));
        self.0.push(Definition { aspect, name: name.clone(), span, pointcut });
        match signature.inputs.is_empty() && function.block.stmts.is_empty() {
            _ if is_reserved => mistake(format!("`{name}` is a pointcut already")),
            false => mistake(format!("a named pointcut is only a name: write `fn {name}() {{}}`")),
            true => Ok(()),
        }
    }

    /// `aims` has the file of each. A later one takes the place of an earlier one.
    pub fn aim(&mut self, aims: &[(usize, &Aim)], sources: &Sources, errors: &mut Vec<Diagnostic>) {
        for &(file, aim) in aims {
            let (text, place) =
                (&sources.files()[file].text, Span::new(file, aim.pointcut.clone()));
            let name = &text[aim.name.clone()];
            if self.0.iter().any(|own| own.name == name) {
                let pointcut = Pointcut::parse_bare(text, place, errors);
                for own in self.0.iter_mut().filter(|own| own.name == name) {
                    own.pointcut = pointcut.clone();
                }
            } else if !aim.is_optional {
                errors.push(self.unknown(name, Span::new(file, aim.name.clone())));
            }
        }
    }

    /// Leaves no name in `pointcuts`, unless it reports a mistake. Each comes with its aspect.
    pub fn expand(&self, pointcuts: &mut [(usize, &mut Pointcut)], errors: &mut Vec<Diagnostic>) {
        let mut unused =
            Vec::from_iter(self.0.iter().map(|own| (own.aspect, own.pointcut.clone())));
        let declared = unused.iter_mut().filter_map(|(aspect, own)| Some((*aspect, own.as_mut()?)));
        for (aspect, pointcut) in
            pointcuts.iter_mut().map(|(aspect, own)| (*aspect, &mut **own)).chain(declared)
        {
            let mut expander = Expander { definitions: self, open: Vec::new(), terms: 0 };
            let is_new = |error: &Diagnostic| {
                !errors.iter().any(|old| old.span() == error.span() || old.code() == "cycle")
            };
            errors.extend(expander.expand(aspect, pointcut).err().filter(is_new));
        }
    }

    /// A name means the aspect's own pointcut, or else that of the only aspect that has one.
    fn find(&self, aspect: usize, name: &str, span: Span) -> Result<usize, Diagnostic> {
        let namesakes = Vec::from_iter((0..self.0.len()).filter(|&own| self.0[own].name == name));
        match namesakes[..] {
            _ if let Some(&own) = namesakes.iter().find(|&&own| self.0[own].aspect == aspect) => {
                Ok(own)
            }
            [] => Err(self.unknown(name, span)),
            [only] => Ok(only),
            [first, second, ..] => Err(Diagnostic::error(
                "duplicate-name",
                format!("two aspects have a pointcut `{name}`"),
                span,
            )
            .also(self.0[first].span, "one is here")
            .also(self.0[second].span, "another is here")),
        }
    }

    fn unknown(&self, name: &str, span: Span) -> Diagnostic {
        let known = self.0.iter().map(|own| &*own.name).chain(["public", "async"]);
        Diagnostic::error("unknown-name", format!("no aspect has a pointcut `{name}`"), span)
            .suggest(name, known)
            .note(format!("an aspect declares one with `#[pointcut(..)] fn {name}() {{}}`"))
    }
}

impl Expander<'_> {
    fn expand(&mut self, aspect: usize, pointcut: &mut Pointcut) -> Result<(), Diagnostic> {
        let mut outcome = Ok(());
        pointcut.rewrite(&mut |part| {
            self.terms += 1;
            if let (Ok(()), PointcutKind::Named(name)) = (&outcome, &part.kind) {
                outcome = self.meaning(aspect, name, part.span).map(|meaning| {
                    if let Some(meaning) = meaning {
                        *part = meaning
                    }
                });
            }
        });
        outcome
    }

    fn meaning(
        &mut self,
        aspect: usize,
        name: &str,
        span: Span,
    ) -> Result<Option<Pointcut>, Diagnostic> {
        let (all, index) = (&self.definitions.0, self.definitions.find(aspect, name, span)?);
        if let Some(first) = self.open.iter().position(|(own, _)| *own == index) {
            let uses = self.open[first + 1..].iter().copied().chain([(index, span)]);
            let steps = uses.map(|(own, span)| (span, format!("this uses `{}`", all[own].name)));
            return Err(Diagnostic::cycle(
                format!("pointcut `{name}` is defined by itself"),
                steps,
            ));
        }
        if self.terms > POINTCUT_TERMS {
            let message = format!(
                "this pointcut has over {POINTCUT_TERMS} terms, once its names are expanded"
            );
            return Err(Diagnostic::error(
                "limit",
                message,
                self.open.first().map_or(span, |own| own.1),
            ));
        }
        let Some(mut pointcut) = all[index].pointcut.clone() else { return Ok(None) };
        self.open.push((index, span));
        self.expand(all[index].aspect, &mut pointcut)?;
        self.open.pop();
        Ok(Some(pointcut))
    }
}

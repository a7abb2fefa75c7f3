//! The patterns of `execution("...")` and its kin, and the names that they are matched against.

use super::resolve::{Place, Resolver};
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::{char, space0, space1};
use nom::combinator::{all_consuming, opt, verify};
use nom::multi::separated_list1;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};
use weave_plan::fits;

/// The segment that stands for the modules around a macro, which it cannot see.
pub const UNKNOWN: &str = "?";
const ANY_SEGMENTS: &str = "**";

pub type Path = Vec<String>;

/// What a function can be called.
#[derive(Clone)]
pub struct Identity {
    pub crate_name: String,
    /// Its modules, the functions that it is inside, its type or trait, and its name.
    pub path: Path,
    /// The paths that the type and the trait of a method are known by.
    pub of_type: Vec<Path>,
    pub of_trait: Vec<Path>,
}

#[derive(Clone)]
pub enum Pattern {
    Path(Segments),
    /// `<Type as Trait>::name`.
    Method {
        of_type: Segments,
        of_trait: Segments,
        name: String,
    },
    /// A pattern as it is written, and then with what it names followed to its definition.
    Either(Vec<Pattern>),
}

#[derive(Clone)]
pub struct Segments(Vec<String>);

/// The positions in some [`Segments`] that the start of a path can lead to, in order.
pub type Progress = Vec<usize>;

/// Ordered so that `min` is "and", and `max` is "or".
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fit {
    No,
    DependsOnModule,
    Yes,
}

impl From<bool> for Fit {
    fn from(fits: bool) -> Fit {
        if fits { Fit::Yes } else { Fit::No }
    }
}

impl Identity {
    /// That of something which has no other names.
    pub fn plain(crate_name: &str, path: &[String]) -> Identity {
        let (of_type, of_trait) = Default::default();
        Identity { crate_name: crate_name.into(), path: path.to_vec(), of_type, of_trait }
    }

    pub fn name(&self) -> &str {
        &self.path[self.path.len() - 1]
    }

    pub fn written(&self) -> String {
        self.path.join("::")
    }
}

impl Pattern {
    /// Fails with the offset of the mistake.
    pub fn parse(text: &str) -> Result<Pattern, usize> {
        let qualified =
            (char('<'), segments, (space1, tag("as"), space1), segments, tag(">::"), segment);
        let method = qualified.map(|(_, of_type, _, of_trait, _, name)| Pattern::Method {
            of_type,
            of_trait,
            name,
        });
        let pattern = delimited(space0, alt((segments.map(Pattern::Path), method)), space0);
        all_consuming(pattern).parse(text).map(|(_, pattern)| pattern).map_err(
            |error| match error {
                nom::Err::Error(error) | nom::Err::Failure(error) => text.len() - error.input.len(),
                nom::Err::Incomplete(_) => text.len(),
            },
        )
    }

    pub fn fit(&self, function: &Identity) -> Fit {
        let fit = |segments: &Segments, path: &[String]| segments.fit(path, &function.crate_name);
        match self {
            Pattern::Path(segments) => {
                // Only a pattern that names a type or a trait follows it out of its module.
                let owners = [&function.of_type, &function.of_trait]
                    .into_iter()
                    .flatten()
                    .filter(|_| segments.names_owner());
                let by_owner = owners
                    .map(|owner| fit(segments, &[&owner[..], &[function.name().into()]].concat()));
                by_owner.fold(fit(segments, &function.path), Fit::max)
            }
            Pattern::Method { of_type, of_trait, name } => {
                // A default method is one of every type.
                let any_type = Fit::from(of_type.fits_any());
                let best =
                    |segments, paths: &[Path]| paths.iter().map(|own| fit(segments, own)).max();
                let by_type = best(of_type, &function.of_type).unwrap_or(any_type);
                let by_trait = best(of_trait, &function.of_trait).unwrap_or(Fit::No);
                by_type.min(by_trait).min(fits(name, function.name()).into())
            }
            Pattern::Either(all) => all.iter().map(|own| own.fit(function)).fold(Fit::No, Fit::max),
        }
    }

    /// Whether it matters, to a method of this name, where its type or its trait is defined.
    pub fn asks_for_owner_of(&self, method: &str) -> bool {
        fits(self.last(), method)
            && !matches!(self, Pattern::Path(segments) if !segments.names_owner())
    }

    /// The types and traits that it spells out, as paths from the root of the crate of this name.
    pub fn owners_in(&self, crate_name: &str) -> Vec<Path> {
        let owners = match self {
            Pattern::Path(Segments(segments)) => vec![&segments[..segments.len() - 1]],
            Pattern::Method { of_type, of_trait, .. } => vec![&of_type.0[..], &of_trait.0],
            Pattern::Either(all) => return all[0].owners_in(crate_name),
        };
        let from_the_root = |owner: &[String]| {
            let rest = owner.get(1..)?;
            let rest = rest.strip_prefix(&[crate_name.to_owned()]).unwrap_or(rest);
            rest.iter()
                .all(|own| !own.contains('*'))
                .then(|| [&["crate".to_owned()], rest].concat())
        };
        owners.into_iter().filter_map(from_the_root).collect()
    }

    /// If it starts with the name of the crate that has this root, it also matches where that crate
    /// defines what it re-exports under such a path.
    pub fn follow_into(&mut self, root: &Place, resolver: &Resolver) {
        let Pattern::Path(Segments(segments)) = self else { return };
        let [_, first, rest @ ..] = &segments[..] else { return };
        let mut all = Vec::new();
        for (index, segment) in rest
            .iter()
            .enumerate()
            .take_while(|(_, own)| *first == root.of.name && *own != ANY_SEGMENTS)
        {
            let module = [&["crate".to_owned()], &rest[..index]].concat();
            let mut names = if segment.contains('*') {
                resolver.names_in(root, &module)
            } else {
                vec![segment.clone()]
            };
            names.retain(|name| fits(segment, name));
            let definitions = names
                .into_iter()
                .flat_map(|name| resolver.definitions(root, &[&module[..], &[name]].concat()));
            all.extend(
                definitions
                    .map(|start| Pattern::Path(Segments([&start, &rest[index + 1..]].concat()))),
            );
            if segment.contains('*') {
                break;
            }
        }
        if !all.is_empty() {
            all.insert(0, self.clone());
            *self = Pattern::Either(all);
        }
    }

    /// What a dependency must have in its name or its text, for a function of it to fit.
    pub fn words_in_a_dependency(&self) -> Option<Vec<String>> {
        let segments = match self {
            Pattern::Path(Segments(segments)) => segments.clone(),
            Pattern::Method { of_type, of_trait, name } => {
                [&of_type.0[..], &of_trait.0, std::slice::from_ref(name)].concat()
            }
            Pattern::Either(all) => return all[0].words_in_a_dependency(),
        };
        let mut words =
            Vec::from_iter(segments.iter().flat_map(|own| own.split('*')).map(String::from));
        words.push(format!("fn {}", self.last().split('*').next()?));
        (segments[0] != "crate").then_some(words)
    }

    /// What the path of a callee must fit. A call through a trait is known only by that trait, so there
    /// is none if this asks for one type's `impl`.
    pub fn for_callees(&self) -> Option<Segments> {
        match self {
            Pattern::Path(segments) => Some(segments.clone()),
            Pattern::Method { of_type, of_trait, name } => of_type
                .fits_any()
                .then(|| Segments([&of_trait.0[..], std::slice::from_ref(name)].concat())),
            Pattern::Either(all) => all[0].for_callees(),
        }
    }

    /// The name that it asks for, with any stars.
    pub fn last(&self) -> &str {
        match self {
            Pattern::Path(Segments(segments)) => &segments[segments.len() - 1],
            Pattern::Method { name, .. } => name,
            Pattern::Either(all) => all[0].last(),
        }
    }
}

fn segment(text: &str) -> IResult<&str, String> {
    let word = take_while1(|c| c == '*' || unicode_ident::is_xid_continue(c));
    let word = verify(word, |word: &str| word == ANY_SEGMENTS || !word.contains(ANY_SEGMENTS));
    preceded(opt(tag("r#")), word)
        .map(|word| if word == "_" { "*" } else { word }.into())
        .parse(text)
}

fn segments(text: &str) -> IResult<&str, Segments> {
    let anchored = |mut segments: Vec<String>| {
        if segments[0] != "crate" {
            segments.insert(0, ANY_SEGMENTS.into());
        }
        // `crate::a::**` is what is inside `a`, and not a function of that name.
        if segments[segments.len() - 1] == ANY_SEGMENTS {
            segments.push("*".into());
        }
        Segments(segments)
    };
    separated_list1(tag("::"), segment).map(anchored).parse(text)
}

impl Segments {
    /// As they are written, and so without the `**` that lets them match the end of a path.
    pub fn written(&self) -> &[String] {
        if self.0[0] == ANY_SEGMENTS { &self.0[1..] } else { &self.0 }
    }

    /// Where a match starts: anywhere in a path, or if it `is_anchored` only at the root.
    pub fn start(&self, is_anchored: bool) -> Progress {
        self.with_skips(usize::from(is_anchored && self.0[0] == ANY_SEGMENTS)).collect()
    }

    /// `crate_name` is what the segment `crate` stands for.
    pub fn step(&self, progress: &[usize], name: &str, crate_name: &str) -> Progress {
        let step = |&at: &usize| match self.0.get(at)?.as_str() {
            ANY_SEGMENTS => Some(at),
            segment if name == "crate" => {
                ["crate", "*", crate_name].contains(&segment).then_some(at + 1)
            }
            segment => fits(segment, name).then_some(at + 1),
        };
        let mut next =
            Vec::from_iter(progress.iter().filter_map(step).flat_map(|at| self.with_skips(at)));
        next.sort_unstable();
        next.dedup();
        next
    }

    /// Whether a path that has got so far fits, once it has this many segments more.
    pub fn is_within(&self, segments: usize, progress: &[usize]) -> bool {
        progress.contains(&(self.0.len() - segments))
    }

    /// The segments without a star that may come next, but for the last.
    pub fn spelled_out_after(&self, progress: &[usize]) -> impl Iterator<Item = &String> {
        let owners = &self.0[..self.0.len() - 1];
        progress.iter().filter_map(|&at| owners.get(at)).filter(|own| !own.contains('*'))
    }

    fn with_skips(&self, at: usize) -> impl Iterator<Item = usize> {
        let is_open = |at: usize| self.0.get(at).is_some_and(|segment| segment == ANY_SEGMENTS);
        std::iter::successors(Some(at), move |&at| is_open(at).then_some(at + 1))
    }

    fn fits_any(&self) -> bool {
        self.0.iter().all(|segment| segment.chars().all(|c| c == '*'))
    }

    fn names_owner(&self) -> bool {
        matches!(&self.0[..], [.., owner, _] if !owner.contains('*'))
    }

    fn fit(&self, path: &[String], crate_name: &str) -> Fit {
        let Some(unknown) = path.iter().position(|segment| segment == UNKNOWN) else {
            return self.ends(path, 0, crate_name).contains(&self.0.len()).into();
        };
        let (before, after) = (&path[..unknown], &path[unknown + 1..]);
        let first = self.ends(before, 0, crate_name).into_iter().min();
        let reaches_the_end = |start| self.ends(after, start, crate_name).contains(&self.0.len());
        if !first.is_some_and(|first| (first..self.0.len()).any(reaches_the_end)) {
            return Fit::No;
        }
        // Only stars fit an empty name, and more modules than segments can change nothing.
        let with = |modules| [before, &vec![String::new(); modules], after].concat();
        let always =
            (0..=self.0.len()).all(|modules| self.fit(&with(modules), crate_name) == Fit::Yes);
        if always { Fit::Yes } else { Fit::DependsOnModule }
    }

    /// Where in the pattern a match of `path` can end, if it starts at `start`.
    fn ends(&self, path: &[String], start: usize, crate_name: &str) -> Progress {
        let start = self.with_skips(start).collect();
        path.iter().fold(start, |progress: Progress, name| self.step(&progress, name, crate_name))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn fit(pattern: &str, path: &str, of_type: &str, of_trait: &str) -> Fit {
        let split =
            |path: &str| (!path.is_empty()).then(|| path.split("::").map(String::from).collect());
        let (path, of_type, of_trait) = (split(path).unwrap(), split(of_type), split(of_trait));
        Pattern::parse(pattern).unwrap().fit(&Identity {
            crate_name: "shop".into(),
            path,
            of_type: Vec::from_iter(of_type),
            of_trait: Vec::from_iter(of_trait),
        })
    }

    #[test]
    fn a_star_stays_in_its_segment_and_two_cross_any() {
        for (pattern, path, expected) in [
            ("crate::**", "crate::f", Fit::Yes),
            ("crate::*", "crate::a::f", Fit::No),
            ("crate::a::*::f*", "crate::a::b::fold", Fit::Yes),
            ("crate::a::*::f*", "crate::a::fold", Fit::No),
            ("crate::a::**::f", "crate::a::f", Fit::Yes),
            ("crate::a::**", "crate::a", Fit::No),
            ("a::f", "crate::x::a::f", Fit::Yes),
            ("shop::f", "crate::f", Fit::Yes),
            ("c*::f", "crate::f", Fit::No),
            ("crate::r#type", "crate::type", Fit::Yes),
            ("crate::**", "crate::?::f", Fit::Yes),
            ("crate::**::Account::*", "crate::?::Account::f", Fit::Yes),
            ("crate::bank::g", "crate::?::f", Fit::No),
            ("crate::bank::f", "crate::?::f", Fit::DependsOnModule),
            ("crate::*", "crate::?::f", Fit::DependsOnModule),
            ("bank::**", "crate::?::f", Fit::DependsOnModule),
        ] {
            assert_eq!(fit(pattern, path, "", ""), expected, "{pattern} on {path}");
        }
    }

    #[test]
    fn a_method_is_found_by_its_type_and_by_its_trait() {
        let show = |pattern| {
            fit(pattern, "crate::view::Account::fmt", "crate::bank::Account", "std::fmt::Display")
        };
        for pattern in [
            "crate::view::**",
            "crate::bank::Account::*",
            "Display::fmt",
            "<Account as fmt::Display>::*",
            "<_ as *>::fmt",
        ] {
            assert_eq!(show(pattern), Fit::Yes, "{pattern}");
        }
        for pattern in ["crate::bank::**", "<Account as Debug>::fmt", "<Vault as Display>::fmt"] {
            assert_eq!(show(pattern), Fit::No, "{pattern}");
        }
    }
}

//! What a crate's author lets advice see and do, as `[package.metadata.weave]` declares it.
//!
//! *Seals* follow Aldrich, "Open Modules: Modular Reasoning about Advice": the calls that a module makes
//! are its own business, and those from outside it are not. *Rights* follow Dantas and Walker,
//! "Protection from Bad Advice": advice may read or replace only what it is given a right to.

use super::aspects::{Advice, Role};
use super::context::{Argument, Mismatch};
use super::facts::Facts;
use super::pattern::{Fit, Identity, Path, Pattern};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;
use weave_base::Time;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;
use weave_plan::Reason;

/// A string of a manifest, and where it is in that.
pub type Quoted = (String, Range<usize>);

/// What one package's manifest says of protection.
#[derive(Clone)]
pub struct Manifest {
    /// What the [`World`](crate::World) knows the package by.
    pub package: usize,
    /// Whether the package gets advice, and is not only called.
    pub is_woven: bool,
    /// What messages call the manifest.
    pub origin: String,
    /// All of it.
    pub text: String,
    /// Patterns of modules.
    pub sealed: Vec<Quoted>,
    /// Patterns of the functions that are open to advice in spite of a seal.
    pub pointcuts: Vec<Quoted>,
    /// Patterns of functions, each with the rights on them.
    pub rights: Vec<(Quoted, Quoted)>,
}

/// The declarations of all the packages.
#[derive(Default)]
pub struct Protection(pub Vec<Declaration>);

pub struct Declaration {
    pub pattern: Pattern,
    pub span: Span,
    pub is_woven: bool,
    package: usize,
    kind: Kind,
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Seal,
    Export,
    /// On the arguments, and on the result.
    Rights([Right; 2]),
}

#[derive(Clone, Copy, PartialEq)]
pub struct Right {
    pub reads: bool,
    pub writes: bool,
}

/// A sealed module.
#[derive(Clone, Copy)]
pub struct Seal {
    /// What the running program knows it by.
    pub number: u64,
    /// The place of its declaration.
    pub span: Span,
}

/// The declarations of rights that hold for one function, each with its place.
#[derive(Clone, Default)]
pub struct Rights(Vec<([Right; 2], Span)>);

impl Protection {
    /// `manifests` has the file of each.
    pub fn read(manifests: &[(usize, &Manifest)], errors: &mut Vec<Diagnostic>) -> Protection {
        let mut all = Vec::new();
        for &(file, Manifest { package, is_woven, sealed, pointcuts, rights, .. }) in manifests {
            let known = errors.len();
            let mut kinds = Vec::from_iter(sealed.iter().map(|own| (own, Kind::Seal)));
            kinds.extend(pointcuts.iter().map(|own| (own, Kind::Export)));
            for (pattern, (text, place)) in rights {
                let pair = text.split_once(',').map(|(one, other)| [one, other].map(Right::parse));
                match pair {
                    Some([Some(one), Some(other)]) => kinds.push((pattern, Kind::Rights([one, other]))),
                    _ => errors.push(
                        Diagnostic::error("syntax", "these are no rights", Span::new(file, place.clone()))
                            .help("write one of `n`, `r`, `w` and `rw` for the arguments, and one for the result, as in `\"n,r\"`"),
                    ),
                }
            }
            for ((text, place), kind) in kinds {
                let span = Span::new(file, place.clone());
                // To seal all that is in a module is to seal the module.
                let text = text.strip_suffix("::**").filter(|_| kind == Kind::Seal).unwrap_or(text);
                match Pattern::parse(text) {
                    Ok(pattern) => {
                        let (package, is_woven) = (*package, *is_woven);
                        all.push(Declaration { pattern, span, is_woven, package, kind })
                    }
                    Err(_) => errors.push(
                        Diagnostic::error("syntax", "this is not a pattern of paths", span)
                            .help("write a path such as `crate::math` or `crate::auth::**`"),
                    ),
                }
            }
            // A mistake in a dependency that gets no advice is not the user's to mend.
            errors.truncate(if *is_woven { errors.len() } else { known });
        }
        Protection(all)
    }

    pub fn has_seals(&self) -> bool {
        self.0.iter().any(|own| own.kind == Kind::Seal && own.is_woven)
    }

    /// The outermost sealed module around a function, which leaves nothing for an inner one to hide.
    pub fn seal(&self, package: usize, function: &Identity) -> Option<Seal> {
        let seals =
            self.0.iter().filter_map(|own| Some((own.module_of(package, function)?, own.span)));
        let (module, span) = seals.min_by_key(|(module, _)| module.len())?;
        let mut number = DefaultHasher::new();
        (&function.crate_name, module).hash(&mut number);
        Some(Seal { number: number.finish() | 1, span })
    }

    pub fn has_rights(&self, package: usize) -> bool {
        self.0.iter().any(|own| own.package == package && matches!(own.kind, Kind::Rights(_)))
    }

    pub fn exports(&self, package: usize, function: &Identity) -> bool {
        self.0.iter().any(|own| own.kind == Kind::Export && own.covers(package, function))
    }

    pub fn rights(&self, package: usize, function: &Identity) -> Rights {
        let rights = self.0.iter().filter_map(|own| match own.kind {
            Kind::Rights(rights) if own.covers(package, function) => Some((rights, own.span)),
            _ => None,
        });
        Rights(rights.collect())
    }
}

impl Declaration {
    pub fn protects(&self, function: &Facts) -> bool {
        self.covers(function.place.of.package, &function.identity)
    }

    fn covers(&self, package: usize, function: &Identity) -> bool {
        match self.kind {
            Kind::Seal => self.module_of(package, function).is_some(),
            _ => self.package == package && self.pattern.fit(&at_home(function)) == Fit::Yes,
        }
    }

    /// The warning for one that covers nothing.
    pub fn idle(&self) -> Diagnostic {
        let message = match self.kind {
            Kind::Seal => "this seals nothing: no module with a function fits it",
            Kind::Export => "this exports nothing: no function fits it",
            Kind::Rights(_) => "this protects nothing: no function fits it",
        };
        Diagnostic::warning("unmatched-protection", message, self.span)
    }

    fn module_of(&self, package: usize, function: &Identity) -> Option<Path> {
        if self.kind != Kind::Seal || self.package != package {
            return None;
        }
        let Identity { crate_name, path, .. } = at_home(function);
        let mut modules =
            (1..path.len()).map(|length| Identity::plain(&crate_name, &path[..length]));
        modules.find(|module| self.pattern.fit(module) == Fit::Yes).map(|module| module.path)
    }
}

/// In a package's own manifest, its paths start with `crate`.
fn at_home(function: &Identity) -> Identity {
    let mut own = function.clone();
    let paths = own.of_type.iter_mut().chain(&mut own.of_trait).chain([&mut own.path]);
    paths.filter(|path| path[0] == function.crate_name).for_each(|path| path[0] = "crate".into());
    own
}

impl Right {
    pub const NONE: Right = Right { reads: false, writes: false };
    pub const READ: Right = Right { reads: true, writes: false };
    pub const ALL: Right = Right { reads: true, writes: true };

    fn parse(text: &str) -> Option<Right> {
        let right = Right { reads: text.contains('r'), writes: text.contains('w') };
        ["n", "r", "w", "rw"].contains(&text.trim()).then_some(right)
    }
}

impl Rights {
    const ARGUMENTS: usize = 0;
    const RESULT: usize = 1;

    /// What both allow.
    pub fn and(self, other: &Rights) -> Rights {
        Rights([&self.0[..], &other.0].concat())
    }

    /// Hides in `arguments` what may not be shown, and fails if the advice needs more than it has.
    pub fn restrict(&self, advice: &Advice, arguments: &mut [Argument]) -> Result<(), Mismatch> {
        let can_read = |side| self.demand(side, Right::READ).is_ok();
        for (parameter, argument) in advice.parameters.iter().zip(arguments) {
            match (&parameter.role, argument) {
                (Role::Argument(_), _) => self.demand(Self::ARGUMENTS, parameter.right)?,
                (Role::Result, _) => self.demand(Self::RESULT, parameter.right)?,
                (_, Argument::Shown(None, is_visible)) => *is_visible &= can_read(Self::RESULT),
                (_, Argument::Shown(_, is_visible)) => *is_visible &= can_read(Self::ARGUMENTS),
                (_, Argument::AllShown(all) | Argument::Computed(_, all)) => {
                    all.iter_mut().for_each(|own| own.1 &= can_read(Self::ARGUMENTS))
                }
                _ => {}
            }
        }
        match advice.time {
            Time::Around => self.demand(Self::RESULT, advice.right_on_result),
            _ => Ok(()),
        }
    }

    fn demand(&self, side: usize, needed: Right) -> Result<(), Mismatch> {
        self.0.iter().try_for_each(|(rights, span)| {
            let verb = match rights[side] {
                Right { reads: false, .. } if needed.reads => "read",
                Right { writes: false, .. } if needed.writes => "replace",
                _ => return Ok(()),
            };
            let what = ["an argument", "the result"][side];
            let text = format!("the advice could {verb} {what}, and is given no right to");
            Err(Mismatch::near(Reason::at(text, *span)))
        })
    }
}

//! The passes, in order, and what a caller can do with their result.

use crate::diagnostic::Diagnostic;
use crate::emit::{self, Layout};
use crate::front::{self, Checked, Machine, Trace};
use crate::language::Language;
use crate::optimise::optimise;
use crate::source::Sources;
use crate::weaving::{self, Weaving};
use crate::{ir, limits};
use std::fmt;
use std::io::Write;
use weave_runtime::{ErrorKind, Io, Stack};

/// How to weave. Start from `Options::default()`.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Do not print the program's result after its output.
    pub no_result: bool,
    /// Send every advised site through a table, in the languages that have tables.
    pub no_static: bool,
    /// Reject a program that draws a warning.
    pub deny_warnings: bool,
    /// Reject a program that has a site which needs a dispatch table.
    pub deny_residual: bool,
    /// Let generated code name files as they were given. By default it holds only as much of a
    /// path as tells the files apart, so that it is the same on every machine. The interpreter always
    /// names them as they were given.
    pub full_paths: bool,
}

/// A program that has been checked and woven.
pub struct Woven<'a> {
    pub(crate) language: Language,
    pub(crate) sources: &'a Sources,
    pub(crate) options: Options,
    checked: Box<dyn Checked>,
    pub(crate) unit: ir::Unit,
    pub(crate) weaving: Weaving,
    warnings: Vec<Diagnostic>,
}

/// Why there is no woven program, or no Rust for it.
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The program is wrong. At least one of the diagnostics is an error.
    Rejected(Vec<Diagnostic>),
    /// No file was added to the sources.
    NoFiles,
    /// An interface or a report was asked for, of something that the program does not have.
    NotFound(String),
    /// The system would not give the weaver a thread to run on.
    System(weave_runtime::Error),
    /// A fault in weave itself.
    Bug(String),
}

/// Parses, checks and weaves a program.
///
/// This and the methods of [`Woven`] work on a thread of their own, with a deep stack. A proc-macro's
/// tokens cannot be used there, so one that calls them must first force `proc_macro2`'s fallback.
///
/// # Errors
/// [`Error::Rejected`] with all that was found, if the program is wrong.
pub fn weave(language: Language, sources: &Sources, options: Options) -> Result<Woven<'_>, Error> {
    if sources.files().is_empty() {
        return Err(Error::NoFiles);
    }
    with_room_to_recurse(|| {
        let mut diagnostics = sources.diagnostics().to_vec();

        let checked = front::check(language, sources, &mut diagnostics);
        let Some(checked) = checked.filter(|_| !diagnostics.iter().any(Diagnostic::is_error))
        else {
            return Err(Error::rejected(in_reading_order(diagnostics), sources));
        };

        // The language is gone from here on.
        let unit = checked
            .lower(!options.no_result, &mut diagnostics)
            .map_err(|refusal| Error::rejected(vec![refusal], sources))?;
        verify("lowering", &unit.program)?;

        // Shadows, pointcuts and advice are gone from here on.
        let weaving = optimised(weaving::weave(&unit, options.no_static, &mut diagnostics))?;

        if options.deny_warnings {
            diagnostics = diagnostics.into_iter().map(Diagnostic::into_error).collect();
        }
        if options.deny_residual {
            diagnostics.extend(weaving.plan.residue());
        }
        let warnings = in_reading_order(diagnostics);
        if warnings.iter().any(Diagnostic::is_error) {
            return Err(Error::rejected(warnings, sources));
        }
        Ok(Woven { language, sources, options, checked, unit, weaving, warnings })
    })
}

impl Woven<'_> {
    /// What is suspicious about the program, in reading order.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// The program as it would be if this advice never applied.
    #[cfg(feature = "explain")]
    pub(crate) fn without(
        &self,
        left_out: &std::collections::BTreeSet<ir::AdviceId>,
    ) -> Result<Weaving, Error> {
        optimised(weaving::weave_without(&self.unit, self.options.no_static, left_out))
    }

    /// Checks that the program can run by itself.
    ///
    /// # Errors
    /// [`Error::Rejected`], if it declares an `extern`.
    pub fn require_no_host(&self) -> Result<(), Error> {
        let Some(function) = self.weaving.program.boundary.externs.first() else { return Ok(()) };
        let message = format!(
            "this program cannot run by itself, since a Rust host must supply `{}`",
            function.name
        );
        let error = Diagnostic::error("needs-host", message, function.span);
        let help = "embed it in a crate, with a macro, a build script or `weave build -o`, and \
                    implement its trait `Host`";
        Err(Error::rejected(vec![error.help(help)], self.sources))
    }

    /// The program as Rust. The same program and options always give the same text.
    ///
    /// # Errors
    /// [`Error::Rejected`], if the program has an `extern` and the layout has a `main`.
    pub fn rust(&self, layout: Layout) -> Result<String, Error> {
        if layout != Layout::Module {
            self.require_no_host()?;
        }
        with_room_to_recurse(|| {
            emit::emit(&self.weaving, self.sources, layout, self.options.full_paths)
                .map_err(Error::unprintable)
        })
    }

    /// Runs the program in its language's reference interpreter.
    ///
    /// # Errors
    /// The program's failure, or that of its input or output. One with an `extern` fails at once.
    pub fn interpret<'r>(&'r self, io: Io<'r>) -> Result<(), weave_runtime::Error> {
        self.run(io, None, u64::MAX).0
    }

    /// The same, unless that takes more than about this many calls, turns of loops and bytes of
    /// text. For weave's own tests.
    #[doc(hidden)]
    pub fn interpret_within<'r>(
        &'r self,
        io: Io<'r>,
        steps: u64,
    ) -> Option<Result<(), weave_runtime::Error>> {
        let (outcome, left) = self.run(io, None, steps);
        (left > 0).then_some(outcome)
    }

    /// Interprets the program, and writes each join point, piece of advice and `proceed` to `trace`.
    ///
    /// # Errors
    /// As for [`Woven::interpret`]. If `trace` fails, the program goes on without it.
    pub fn trace<'r>(
        &'r self,
        io: Io<'r>,
        trace: impl Write + Send + 'r,
    ) -> Result<(), weave_runtime::Error> {
        self.run(io, Some(Trace::new(trace)), u64::MAX).0
    }

    /// Also gives the fuel that is left.
    fn run<'r>(
        &'r self,
        io: Io<'r>,
        trace: Option<Trace<'r>>,
        mut fuel: u64,
    ) -> (Result<(), weave_runtime::Error>, u64) {
        if let Some(function) = self.weaving.program.boundary.externs.first() {
            let place = self.sources.locate(function.span).to_string();
            return (Err(weave_runtime::Error::at(ErrorKind::Extern, place)), fuel);
        }
        let outcome = weave_runtime::on_deep_stack(limits::INTERPRETER_STACK_MIB, |stack| {
            let mut machine = Machine { io, stack, sources: self.sources, trace, fuel };
            let outcome = self.checked.interpret(&mut machine, !self.options.no_result);
            fuel = machine.fuel;
            machine.io.finish(outcome)
        });
        (outcome, fuel)
    }

    /// The aspect-aware signature of the TinyAspect structure at the path `module`, as TinyAspect.
    ///
    /// # Errors
    /// [`Error::NotFound`], if the program has no such structure.
    pub fn interface(&self, module: &str) -> Result<String, Error> {
        with_room_to_recurse(|| {
            self.checked.interface(module, self.sources).map_err(Error::NotFound)
        })
    }
}

impl Error {
    fn rejected(mut diagnostics: Vec<Diagnostic>, sources: &Sources) -> Self {
        if let Some(first) = diagnostics.iter_mut().find(|diagnostic| diagnostic.is_error()) {
            first.place = Some(first.location(sources).to_string());
        }
        Error::Rejected(diagnostics)
    }
    pub(crate) fn unprintable(cause: syn::Error) -> Self {
        Error::Bug(format!("the generated Rust cannot be printed: {cause}"))
    }
}

/// The passes recurse over trees whose height only the stated limits bound.
pub(crate) fn with_room_to_recurse<T: Send>(
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> Result<T, Error> {
    with_stack(|_| work())
}

/// The same, for work that interprets, and so must know where the stack ends.
pub(crate) fn with_stack<T: Send>(
    work: impl FnOnce(Stack) -> Result<T, Error> + Send,
) -> Result<T, Error> {
    weave_runtime::on_deep_stack(limits::COMPILER_STACK_MIB, |stack| Ok(work(stack)))
        .unwrap_or_else(|error| {
            Err(match error.kind() {
                ErrorKind::Bug => Error::Bug("the weaver panicked".into()),
                _ => Error::System(error),
            })
        })
}

fn optimised(mut weaving: Weaving) -> Result<Weaving, Error> {
    verify("weaving", &weaving.program)?;
    optimise(&mut weaving.program);
    verify("optimising", &weaving.program)?;
    Ok(weaving)
}

fn verify<S: ir::Stage>(pass: &str, program: &ir::Program<S>) -> Result<(), Error> {
    ir::check::check(program)
        .map_err(|fault| Error::Bug(format!("{pass} made ill-formed IR {fault}")))
}

fn in_reading_order(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_key(Diagnostic::span);
    diagnostics
}

impl fmt::Debug for Woven<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Woven")
            .field("language", &self.language)
            .field("warnings", &self.warnings)
            .finish_non_exhaustive()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Rejected(diagnostics) => {
                let first = diagnostics.iter().find(|diagnostic| diagnostic.is_error());
                f.write_str("the program is rejected")?;
                if let Some(place) = first.and_then(|first| first.place.as_ref()) {
                    write!(f, " at {place}")?;
                }
                first.map_or(Ok(()), |first| write!(f, ": {}", first.message()))
            }
            Error::NoFiles => f.write_str("a program needs at least one file"),
            Error::NotFound(why) => f.write_str(why),
            Error::System(error) => error.fmt(f),
            Error::Bug(what) => {
                write!(f, "{what}\nthis is a bug in weave; please report it with the program")
            }
        }
    }
}

impl std::error::Error for Error {}

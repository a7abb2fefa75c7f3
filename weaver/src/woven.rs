//! Weaving a program, and what a caller can do with the result.

use crate::front::Checked;
use crate::{Diagnostic, Error, Language, Layout, Options, Sources};
use std::ffi::OsString;
use std::fmt;
use std::io::Write;
use std::process::ExitCode;
use weave_base::diagnostic::wording::one_line;
use weave_base::machine::{Ended, Machine};
use weave_base::trace::Trace;
use weave_base::with_room_to_recurse;
use weave_core::Compiled;
use weave_runtime::{ErrorKind, Io};

/// A program that has been checked and woven.
pub struct Woven<'a> {
    pub(crate) language: Language,
    pub(crate) compiled: Compiled<'a>,
    checked: Checked,
}

/// Parses, checks and weaves a program.
///
/// This and the methods of [`Woven`] work on a thread of their own, with a deep stack. A proc-macro's
/// tokens cannot be used there, so one that calls them must first force `proc_macro2`'s fallback.
///
/// # Errors
/// [`Error::Rejected`] with all that was found, if the program is wrong.
///
/// ```
/// # use weaver::{Error, Language, Options, Sources};
/// let mut sources = Sources::new();
/// sources.add("a.apas", "x := 1;\r\ny := ");
/// let error = weaver::weave(Language::Pascal, &sources, Options::default()).unwrap_err();
/// assert!(error.to_string().starts_with("the program is rejected at a.apas:2:5: expected"));
///
/// let Error::Rejected(diagnostics) = error else { unreachable!() };
/// let location = diagnostics[0].location(&sources);
/// assert_eq!((diagnostics[0].code(), location.file, location.line), ("syntax", "a.apas", 2));
/// ```
pub fn weave(language: Language, sources: &Sources, options: Options) -> Result<Woven<'_>, Error> {
    let check =
        |sources: &_, diagnostics: &mut _| Checked::new(language, sources, diagnostics, None);
    let (compiled, checked) = weave_core::compile(check, sources, options)?;
    Ok(Woven { language, compiled, checked })
}

impl Woven<'_> {
    /// What is suspicious about the program, in reading order.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.compiled.warnings
    }

    #[doc(hidden)]
    pub fn sources(&self) -> &Sources {
        self.compiled.sources
    }

    /// Checks that the program can run by itself.
    ///
    /// # Errors
    /// [`Error::Rejected`], if it declares an `extern`.
    pub fn require_no_host(&self) -> Result<(), Error> {
        let Some((name, span)) = self.compiled.first_extern() else { return Ok(()) };
        let message =
            format!("this program cannot run by itself, since a Rust host must supply `{name}`");
        let error = Diagnostic::error("needs-host", message, span);
        let help = "embed it in a crate, with a macro, a build script or `weave build -o`, and \
                    implement its trait `Host`";
        Err(Error::rejected(vec![error.help(help)], self.compiled.sources))
    }

    /// The program as Rust. The same program and options always give the same text.
    ///
    /// # Errors
    /// [`Error::Rejected`], if the program has an `extern` and the layout has a `main`.
    pub fn rust(&self, layout: Layout) -> Result<String, Error> {
        if layout != Layout::Module {
            self.require_no_host()?;
        }
        self.compiled.rust(layout)
    }

    /// Runs the program in its language's reference interpreter.
    ///
    /// # Errors
    /// The program's failure, or that of its input or output. One with an `extern` fails at once.
    pub fn interpret<'r>(&'r self, io: Io<'r>) -> Result<(), weave_runtime::Error> {
        self.run(io, None, u64::MAX, None).outcome
    }

    /// Interprets the program, unless that takes more than about this many calls, turns of loops and
    /// bytes of text. For weave's own tests.
    #[doc(hidden)]
    pub fn interpret_within<'r>(
        &'r self,
        io: Io<'r>,
        steps: u64,
    ) -> Option<Result<(), weave_runtime::Error>> {
        let Ended { outcome, fuel, .. } = self.run(io, None, steps, None);
        (fuel > 0).then_some(outcome)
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
        self.run(io, Some(Trace::new(trace)), u64::MAX, None).outcome
    }

    /// Traces the start of a run: after about this many steps, it ends as if its stack had. For
    /// weave's own tests.
    #[doc(hidden)]
    pub fn trace_within<'r>(&'r self, io: Io<'r>, trace: impl Write + Send + 'r, steps: u64) {
        let _ = self.run(io, Some(Trace::new(trace)), steps, None);
    }

    /// `weave eval`: interprets the program, and reports a failure with its
    /// line of source and what was under way.
    #[doc(hidden)]
    pub fn eval<'r>(
        &'r self,
        io: Io<'r>,
        trace: Option<impl Write + Send + 'r>,
        command: Vec<OsString>,
    ) -> ExitCode {
        let Ended { outcome, backtrace, .. } =
            self.run(io, trace.map(Trace::new), u64::MAX, Some(command));
        let sources = self.compiled.sources;
        weave_runtime::exit_status_with(outcome, |error| {
            let names: Vec<String> =
                sources.files().iter().map(|file| one_line(&file.name)).collect();
            let files: Vec<_> = names
                .iter()
                .zip(sources.files())
                .map(|(name, file)| (&**name, &*file.text))
                .collect();
            let under_way = error.place().map(|_| backtrace.lines(sources));
            (weave_runtime::excerpt(error, &files), under_way.unwrap_or_default())
        })
    }

    fn run<'r>(
        &'r self,
        io: Io<'r>,
        trace: Option<Trace<'r>>,
        fuel: u64,
        command: Option<Vec<OsString>>,
    ) -> Ended {
        let Compiled { sources, options, .. } = self.compiled;
        if let Some((_, span)) = self.compiled.first_extern() {
            let place = sources.locate(span).to_string();
            let outcome = Err(weave_runtime::Error::at(ErrorKind::Extern, place));
            return Ended { outcome, fuel, backtrace: Default::default() };
        }
        let program = self.checked.interpreter();
        Machine::run(sources, io, trace, fuel, program.stack_mib(), |machine| {
            machine.command = command;
            program.interpret(machine, !options.no_result)
        })
    }

    /// An Aspect Pascal program as Pascal with no advice. It may have more variables.
    ///
    /// # Errors
    /// [`Error::Rejected`], if advice can trigger itself or the result is too large, and
    /// [`Error::NotFound`] for a program in another language.
    pub fn pascal(&self) -> Result<String, Error> {
        let Checked::Pascal(program) = &self.checked else {
            return Err(Error::NotFound("only Aspect Pascal can be woven into Pascal".into()));
        };
        let reject = |errors| Error::rejected(errors, self.compiled.sources);
        let cycles = self.warnings().iter().filter(|warning| warning.code() == "self-triggering");
        let why = "Mini Pascal has no procedures, so advice is written out in place, and this would have no end";
        match Vec::from_iter(cycles.map(|cycle| cycle.clone().denied(why))) {
            cycles if cycles.is_empty() => with_room_to_recurse(|| {
                weave_pascal::weave(program).map_err(|error| reject(vec![error]))
            }),
            cycles => Err(reject(cycles)),
        }
    }

    /// The types that were inferred for the declarations of an ML program, one on each line.
    ///
    /// # Errors
    /// [`Error::NotFound`], for a program in another language.
    pub fn types(&self) -> Result<String, Error> {
        with_room_to_recurse(|| match &self.checked {
            Checked::TinyAspect(program) => Ok(program.types()),
            Checked::AspectMl(program) => Ok(program.types()),
            _ => Err(Error::NotFound(
                "only TinyAspect and AspectML have types that are inferred".into(),
            )),
        })
    }

    /// The aspect-aware signature of the TinyAspect structure at the path `module`, as TinyAspect.
    ///
    /// # Errors
    /// [`Error::NotFound`], if the program has no such structure.
    pub fn interface(&self, module: &str) -> Result<String, Error> {
        let Checked::TinyAspect(program) = &self.checked else {
            let why = "only a TinyAspect structure has an aspect-aware signature";
            return Err(Error::NotFound(why.into()));
        };
        let sources = self.compiled.sources;
        with_room_to_recurse(|| program.interface(module, sources).map_err(Error::NotFound))
    }
}

impl fmt::Debug for Woven<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Woven")
            .field("language", &self.language)
            .field("warnings", &self.compiled.warnings)
            .finish_non_exhaustive()
    }
}

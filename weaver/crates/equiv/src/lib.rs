//! `weave equiv`: a search for a client that tells two implementations of a module apart.
//!
//! Aldrich's bisimulation ("Open Modules", section 5) relates two modules if they give equivalent
//! results, and call the labels that a client can advise in the same order with equivalent
//! arguments. Here a client is ordinary TinyAspect that prints each such event, so two modules
//! differ if some client's output or error does. `sweep` and `generate` make clients, `search` runs
//! them in the reference interpreter, and `shrink` cuts down the first that succeeds.

mod account;
mod behaviour;
mod client;
mod generate;
mod inputs;
mod print;
mod reach;
mod search;
mod shrink;
mod signatures;
mod sweep;

pub use account::Explored;
pub use search::Progress;

use behaviour::{Behaviour, differ};
use client::Client;
use search::{Arena, input_text};
use std::collections::HashSet;
use weave_base::Error;
use weave_base::diagnostic::Diagnostic;
use weave_base::diagnostic::wording::one_line;
use weave_base::machine::{Ended, Interpret, Machine};
use weave_base::source::Sources;
use weave_base::source::Span;
use weave_base::syntax::lexer::lexemes;
use weave_base::with_stack;
use weave_ml::tinyaspect::{self, Subject, Surface};
use weave_runtime::Io;

/// What a client uses of the library.
const LIBRARY_VALUES: [&str; 11] =
    ["print", "readInt", "Int", "Bool", "^", "!", ":=", "+", "<", "<>", "="];
const LIBRARY_TYPES: [&str; 7] = ["unit", "int", "bool", "string", "list", "option", "ref"];

/// Settles which clients are tried, so that a search can be repeated.
#[derive(Clone, Copy, Debug)]
pub struct Search {
    /// Where the random clients start.
    pub seed: u64,
    /// How many clients to make.
    pub budget: usize,
}

/// How a search has ended.
#[derive(Debug)]
pub enum Verdict {
    /// A client tells the modules apart.
    Different {
        /// What the client does, and what each program does then.
        account: String,
        /// Declarations to append to each program.
        witness: String,
    },
    /// None of those that were tried does.
    NoneFound(Explored),
}

/// Compares the module at this path in two TinyAspect programs, which are the two files of
/// `sources` and must both have been accepted. It ends early if `go_on` says no.
///
/// # Errors
/// [`Error::Rejected`] if the signatures differ, and [`Error::NotFound`] if a
/// program has no such module.
pub fn compare(
    sources: &Sources,
    module: &str,
    search: Search,
    mut go_on: impl FnMut(Progress) -> bool + Send,
) -> Result<Verdict, Error> {
    let programs = [0, 1].map(|side| sources.only(side));
    with_stack(|stack| {
        let subjects = programs.each_ref().map(|program| Subject::new(program, module));
        let (surface, places) = shared_surface(&subjects, sources, module)?;
        let mut taken: HashSet<String> = module.split('.').map(str::to_owned).collect();
        signatures::add_names(&surface, &mut taken);
        let mut arena = Arena { sources, module, subjects, surface, taken, stack, fuel: 0 };

        let client = match arena.search(search, &mut go_on)? {
            Ok(client) => arena.shrink(client, &mut go_on),
            Err(explored) => return Ok(Verdict::NoneFound(explored)),
        };
        let witness = witness(&arena, &client);
        let mut subjects = arena.subjects.iter().zip(places);
        if let Some(error) =
            subjects.find_map(|(subject, place)| hidden_name(subject, place, &witness))
        {
            return Err(Error::Rejected(vec![error]));
        }
        let behaviours = confirm(&programs, &witness, &client, arena.fuel)
            .ok_or_else(|| Error::Bug(format!("this witness shows no difference:\n{witness}")))?;
        Ok(Verdict::Different {
            account: account::difference(&mut arena, &client, &behaviours),
            witness,
        })
    })
}

/// Also gives where each program declares the module.
fn shared_surface(
    subjects: &[Subject<'_>; 2],
    sources: &Sources,
    module: &str,
) -> Result<(Surface, [Span; 2]), Error> {
    let [a, b] = [0, 1].map(|side| {
        let file = one_line(&sources.files()[side].name);
        let found = subjects[side]
            .surface()
            .map_err(|lack| Error::NotFound(format!("`{file}` has {lack}")))?;
        found.map_err(|refusal| Error::Rejected(vec![refusal]))
    });
    let (a, b) = (a?, b?);
    let mut errors = Vec::new();
    signatures::compare(module, [(&a.0, a.1), (&b.0, b.1)], &mut errors);
    if errors.is_empty() { Ok((a.0, [a.1, b.1])) } else { Err(Error::Rejected(errors)) }
}

fn witness(arena: &Arena<'_>, client: &Client) -> String {
    let input = match input_text(&client.input) {
        input if input.is_empty() => input,
        input => format!(", and give it the input {input}"),
    };
    format!("(* Append this to each program{input}. *)\n{}", arena.printer().client(client))
}

/// Runs the witness as a user would, and gives what each program does if they differ.
fn confirm(
    programs: &[Sources; 2],
    witness: &str,
    client: &Client,
    fuel: u64,
) -> Option<[Behaviour; 2]> {
    let input = input_text(&client.input);
    let [a, b] = programs.clone().map(|mut program| {
        program.add("witness", witness);
        let checked = tinyaspect::check(&program, &mut Vec::new(), None)?;
        let mut output = Vec::new();
        let io = Io::new(input.as_bytes(), &mut output);
        // Outside the library, a mention of one of its functions is a step more.
        let Ended { outcome, fuel: left, .. } =
            Machine::run(&program, io, None, 4 * fuel, checked.stack_mib(), |machine| {
                checked.interpret(machine, true)
            });
        (left > 0).then(|| Behaviour::new(output, outcome))
    });
    Some([a?, b?]).filter(differ)
}

/// The search gives a client the library, but the top level of the program may hide it.
fn hidden_name(subject: &Subject<'_>, module: Span, witness: &str) -> Option<Diagnostic> {
    let words = lexemes(witness, &tinyaspect::LEXICON);
    let (name, span) = words.filter_map(|(word, _)| word.split('.').next()).find_map(|name| {
        let value = subject.place_of(name).filter(|_| LIBRARY_VALUES.contains(&name));
        let ty = (LIBRARY_TYPES.contains(&name) && subject.declares_type(name)).then_some(module);
        Some((name, value.or(ty)?))
    })?;
    let message = format!(
        "the modules differ, but their witness needs the library's `{name}`, which this program hides"
    );
    Some(
        Diagnostic::error("hidden-library", message, span)
            .help("rename it, or move it into a structure"),
    )
}

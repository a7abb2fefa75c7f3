//! What a search says when it ends.

use super::behaviour::Behaviour;
use super::client::{Client, Module, Step, Term};
use super::print::Printer;
use super::reach::Reach;
use super::search::{Arena, input_text};
use weave_base::diagnostic::wording::{count, list, one_line, shortened};
use weave_ml::tinyaspect::{Surface, Type};

const LONGEST_QUOTE: usize = 100;

/// A line of the account of a difference, with its heading.
type Row = (&'static str, String);

/// The extent of a search that found nothing.
#[derive(Debug)]
pub struct Explored {
    /// How the first program fails, if both do so alike before any client runs.
    pub failure: Option<weave_runtime::Error>,
    pub(super) undecided: usize,
    pub(super) is_cut_short: bool,
    /// The account of the first client that ended with only one of the programs.
    pub(super) stall: Option<String>,
    /// The undecided runs in which one of the programs did end.
    one_sided: usize,
    clients: usize,
    advising: usize,
    members: Vec<String>,
    seed: u64,
}

impl Explored {
    pub(super) fn new(reach: &Reach, seed: u64) -> Self {
        let is_exported = |(value, ty): &&(Term, Type)| {
            matches!((value, ty), (Term::Path(_), Type::Function(..)))
        };
        let functions = reach.values.iter().filter(is_exported).count();
        let kinds = [
            (functions, "function"),
            (reach.pointcuts.len() - functions, "pointcut"),
            (reach.functors.len(), "functor"),
        ];
        let members = kinds.into_iter().filter(|(number, _)| *number > 0);
        Explored {
            failure: None,
            undecided: 0,
            is_cut_short: false,
            stall: None,
            one_sided: 0,
            clients: 0,
            advising: 0,
            members: members.map(|(number, noun)| count(number, noun)).collect(),
            seed,
        }
    }

    pub(super) fn count(&mut self, client: &Client, behaviours: &[Behaviour; 2]) {
        let ended = behaviours.iter().filter(|behaviour| behaviour.is_decided()).count();
        self.clients += 1;
        self.advising +=
            usize::from(client.steps.iter().any(|step| matches!(step, Step::Advise(..))));
        self.undecided += usize::from(ended < 2);
        self.one_sided += usize::from(ended == 1);
    }

    /// In a few sentences.
    pub fn account(&self, module: &str) -> String {
        let Explored { clients, advising, undecided, one_sided, seed, .. } = *self;
        let module = one_line(module);
        if clients == 0 {
            return format!(
                "Undecided: no client of `{module}` was tried, since a program's own declarations \
                 ran out of fuel.\n"
            );
        }
        let members =
            if self.members.is_empty() { "values".into() } else { list(&self.members, "and") };
        let verdict = match &self.stall {
            Some(stall) => format!("{stall}\nThe runs that ended show no difference."),
            None => format!("No difference found in `{module}`."),
        };
        let mut text = format!(
            "{verdict} This is a search, not a proof.\n\
             It tried {} of its {members}, {advising} with advice, from seed {seed}.\n",
            count(clients, "client")
        );
        if undecided > 0 {
            text += &format!("{undecided} ran out of fuel and stay undecided");
            if one_sided > 0 {
                text += &format!(", {one_sided} of them in only one of the programs");
            }
            text += ".\n";
        }
        if self.is_cut_short {
            text += "It stopped when its time was up; with `--budget` it has no time limit.\n";
        }
        text
    }
}

/// A client with which one program `ends`, and the other runs out of fuel.
pub fn stall(arena: &Arena<'_>, client: &Client, ends: [bool; 2]) -> String {
    let files = [0, 1].map(|side| one_line(&arena.sources.files()[side].name));
    let mut rows = moves(arena, client);
    rows.extend((!client.input.is_empty()).then(|| ("input", input_text(&client.input))));
    let deed = |ends| {
        if ends { "ends".into() } else { format!("has not ended after {} steps", arena.fuel) }
    };
    rows.extend(["A", "B"].into_iter().zip(ends.map(deed)));
    let rows: String = rows.iter().map(|(head, row)| format!("  {head:8} {row}\n")).collect();
    format!(
        "Undecided: a client of `{}` ends with only one of A ({}) and B ({}).\n\n{rows}\nThe other never ends, or is much slower.",
        one_line(arena.module),
        files[0],
        files[1]
    )
}

/// What the witness does, and what each program does then.
pub fn difference(arena: &mut Arena<'_>, client: &Client, behaviours: &[Behaviour; 2]) -> String {
    let files = [0, 1].map(|side| one_line(&arena.sources.files()[side].name));
    let mut rows = moves(arena, client);
    let advises = rows.iter().any(|(head, _)| *head == "advice");
    if !client.input.is_empty() {
        rows.push(("input", input_text(&client.input)));
    }
    let [a, b] = behaviours
        .each_ref()
        .map(|behaviour| behaviour.output.split_inclusive(|&byte| byte == b'\n'));
    let agreed: Vec<_> =
        a.clone().zip(b.clone()).take_while(|(a, b)| a == b).map(|(line, _)| line).collect();
    rows.extend(agreed.last().map(|line| ("both", format!("print {}", quote(line, 0)))));
    let next = [a, b].map(|mut lines| lines.nth(agreed.len()));
    let shared = next[0]
        .into_iter()
        .flatten()
        .zip(next[1].into_iter().flatten())
        .take_while(|(a, b)| a == b)
        .count();
    let then = if agreed.is_empty() { "" } else { "then " };
    for ((side, behaviour), line) in ["A", "B"].into_iter().zip(behaviours).zip(next) {
        let deed = match (line, &behaviour.error) {
            (Some(line), _) => format!("prints {}", quote(line, shared)),
            (None, Some(error)) => format!("fails with {error}"),
            (None, None) => "ends".into(),
        };
        rows.push((side, format!("{then}{deed}")));
    }

    let module = arena.module;
    let mut text = format!("`{module}` differs between A ({}) and B ({}).\n\n", files[0], files[1]);
    text.extend(rows.iter().map(|(head, row)| format!("  {head:8} {row}\n")));
    if (advises || applies_a_functor(client)) && arena.agree_if_sealed(client) {
        text += &remedy(module, &arena.surface, client);
    }
    text
}

fn applies_a_functor(client: &Client) -> bool {
    client.steps.iter().any(|step| matches!(step, Step::Structure(_, Module::Applied { .. })))
}

/// The client's advice and calls, by the names that they have in the witness.
fn moves(arena: &Arena<'_>, client: &Client) -> Vec<Row> {
    fn add(steps: &[Step], times: &str, printer: &mut Printer<'_>, rows: &mut Vec<Row>) {
        for step in steps {
            let (head, text) = match step {
                Step::Advise(pointcut, _) => {
                    ("advice", format!("around {}", printer.pointcut(pointcut)))
                }
                Step::Bind(_, call @ Term::Apply(..)) => ("call", printer.term(call)),
                Step::Structure(_, module @ Module::Applied { .. }) => {
                    ("functor", printer.module(module))
                }
                Step::Repeat(count, inner) => {
                    add(inner, &format!(", {count} times"), printer, rows);
                    continue;
                }
                _ => continue,
            };
            let first_line = text.lines().next().unwrap_or_default();
            let rest = if first_line.len() < text.len() { " ..." } else { "" };
            rows.push((head, format!("{}{rest}{times}", shortened(first_line, LONGEST_QUOTE))));
        }
    }
    let mut printer = arena.printer().retelling(client);
    let mut rows = Vec::new();
    add(&client.steps, "", &mut printer, &mut rows);
    if client.steps.is_empty() {
        rows.push(("client", "none: the programs differ by themselves".into()));
    }
    rows
}

/// A line, from far enough into it that the byte at `focus` is seen.
fn quote(line: &[u8], focus: usize) -> String {
    let start = if focus < LONGEST_QUOTE - 10 { 0 } else { focus - LONGEST_QUOTE / 2 };
    let text = String::from_utf8_lossy(&line[start..]);
    let shown = shortened(&one_line(text.strip_suffix('\n').unwrap_or(&text)), LONGEST_QUOTE);
    let ending = if line.ends_with(b"\n") { "" } else { " with no line end" };
    format!("`{}{shown}`{ending}", if start > 0 { "..." } else { "" })
}

fn remedy(module: &str, surface: &Surface, client: &Client) -> String {
    let how = match applies_a_functor(client) {
        true => format!(
            "Seal `{module}`, and the body of each functor in it: sealing leaves a functor's result open."
        ),
        false => format!("Seal it in both programs:\n\n  :> {surface}"),
    };
    format!(
        "\nThe cause is an internal call that is open to advice: with `{module}` sealed, this client \
         sees no difference.\n{how}\n"
    )
}

//! `weave eval --trace`: a tree of join points, advice and `proceed`, in one form for every
//! language.
//!
//! ```text
//! call twice(4) at a.tiny:3:9
//!   around around_twice(4) at a.tiny:2:1
//!     proceed(5) at a.tiny:2:24
//!     => 10
//!   => 10
//! => 10
//! ```

use crate::diagnostic::wording::{one_line, shortened};
use crate::machine::Machine;
use crate::source::Span;
use crate::{JoinPointKind, Time};
use std::io::Write;
use weave_runtime::{Error, Outcome};

/// Past this depth a line gives its depth as a number, so that the text grows linearly.
const DEEPEST_INDENT: usize = 40;
const LONGEST_VALUE: usize = 60;

/// How far a value is shown: parts inside one another, and parts side by side.
pub const VALUE_DEPTH: usize = 4;
const VALUE_WIDTH: usize = 8;

pub struct Trace<'a> {
    writer: Box<dyn Write + Send + 'a>,
    /// For each step under way, what its `proceed` is known by if it is `around` advice.
    open: Vec<Option<Ticket>>,
}

/// Tells one rest of a chain from the others that are under way.
pub type Ticket = (usize, usize);

pub struct Step {
    pub role: Role,
    pub name: String,
    pub values: Vec<String>,
    pub span: Span,
}

pub enum Role {
    JoinPoint(JoinPointKind),
    Advice(Time),
    Around(Ticket),
    /// Its name is that of the advice, and is shown only if something else makes the call.
    Proceed(Ticket),
}

/// What the line that closes a step says. One that gives nothing has no such line.
pub enum Ending {
    Nothing,
    Gives(String),
    Raises(String),
    /// AspectML's `return`, with its value and its pair.
    Returns(String, String),
    Fails(String),
}

impl<'a> Trace<'a> {
    pub fn new(writer: impl Write + Send + 'a) -> Self {
        Trace { writer: Box::new(writer), open: Vec::new() }
    }
}

impl Ending {
    pub fn failure(error: &Error) -> Self {
        Ending::Fails(format!("{:?}", error.kind()))
    }

    pub fn of<T>(outcome: &Outcome<T>, success: impl FnOnce(&T) -> Ending) -> Self {
        outcome.as_ref().map_or_else(Ending::failure, success)
    }
}

impl Machine<'_> {
    pub fn is_traced(&self) -> bool {
        self.trace.is_some()
    }

    #[inline]
    pub fn begin(&mut self, step: impl FnOnce() -> Step) {
        if self.is_traced() {
            out_of_line(|| self.open(step()));
        }
    }

    #[inline]
    pub fn end(&mut self, ending: impl FnOnce() -> Ending) {
        if self.is_traced() {
            out_of_line(|| self.close(ending()));
        }
    }

    fn open(&mut self, Step { role, name, values, span }: Step) {
        let values: Vec<String> =
            values.iter().map(|value| shortened(value, LONGEST_VALUE)).collect();
        let rest = format!("({}) at {}", values.join(", "), self.place(span));
        let innermost = self.trace.as_ref().and_then(|trace| *trace.open.last()?);
        self.write_line(&match role {
            Role::JoinPoint(kind) => format!("{} {name}{rest}", kind.name()),
            Role::Advice(time) => format!("{} {name}{rest}", time.name()),
            Role::Around(_) => format!("{} {name}{rest}", Time::Around.name()),
            Role::Proceed(ticket) if innermost == Some(ticket) => format!("proceed{rest}"),
            Role::Proceed(_) => format!("proceed of {name}{rest}"),
        });
        if let Some(trace) = &mut self.trace {
            trace.open.push(if let Role::Around(ticket) = role { Some(ticket) } else { None });
        }
    }

    fn close(&mut self, ending: Ending) {
        if let Some(trace) = &mut self.trace {
            trace.open.pop();
        }
        let brief = |value: String| shortened(&value, LONGEST_VALUE);
        self.write_line(&match ending {
            Ending::Nothing => return,
            Ending::Gives(value) => format!("=> {}", brief(value)),
            Ending::Raises(exception) => format!("=> raises {}", brief(exception)),
            Ending::Returns(value, pair) => format!("=> returns {} to {pair}", brief(value)),
            Ending::Fails(error) => format!("=> fails with {error}"),
        });
    }

    /// A trace that cannot be written is dropped, and the program goes on.
    fn write_line(&mut self, text: &str) {
        // The two streams may be one. If this fails, so will the program's last flush.
        let _ = self.io.flush();
        self.trace.take_if(|Trace { writer, open }| {
            let depth = if open.len() > DEEPEST_INDENT {
                format!("[{}] ", open.len())
            } else {
                String::new()
            };
            let line = format!(
                "{}{depth}{}\n",
                "  ".repeat(open.len().min(DEEPEST_INDENT)),
                one_line(text)
            );
            writer.write_all(line.as_bytes()).is_err()
        });
    }
}

/// The first few of `parts`, between commas.
pub fn listed<T>(parts: impl IntoIterator<Item = T>, show: impl Fn(T) -> String) -> String {
    let shown = parts.into_iter().take(VALUE_WIDTH + 1).enumerate();
    let shown =
        shown.map(|(index, part)| if index < VALUE_WIDTH { show(part) } else { "...".into() });
    shown.collect::<Vec<_>>().join(", ")
}

/// Keeps the frames of a deep recursion small.
#[cold]
#[inline(never)]
fn out_of_line(work: impl FnOnce()) {
    work();
}

//! The calls and the advice that were under way when an interpreted program failed.
//!
//! Each step adds itself as the failure passes through it, so a program that does not fail pays
//! nothing.

use crate::diagnostic::wording::one_line;
use crate::source::{Sources, Span};

/// Steps further out than this many are only counted.
const SHOWN: usize = 12;

#[derive(Default)]
pub struct Backtrace {
    /// Innermost first.
    steps: Vec<Step>,
    omitted: usize,
}

struct Step {
    what: String,
    span: Span,
    /// How often it stands directly inside itself.
    times: usize,
}

impl Backtrace {
    /// Notes that the failure leaves a step, such as "the call of `f`".
    #[cold]
    #[inline(never)]
    pub fn leave(&mut self, span: Span, what: impl FnOnce() -> String) {
        let is_full = self.steps.len() == SHOWN;
        match self.steps.last_mut() {
            Some(last) if self.omitted == 0 && last.span == span && !span.is_in_library() => {
                last.times += 1
            }
            _ if is_full => self.omitted += 1,
            _ => self.steps.push(Step { what: what(), span, times: 1 }),
        }
    }

    /// Forgets a failure that has been handled.
    pub fn clear(&mut self) {
        self.steps.clear();
        self.omitted = 0;
    }

    /// A line for each step, innermost first.
    pub fn lines(&self, sources: &Sources) -> Vec<String> {
        let line = |Step { what, span, times }: &Step| {
            let place = match span.is_in_library() {
                true => "from the library".to_owned(),
                false => format!("at {}", sources.locate(*span)),
            };
            let times = if *times > 1 { format!(", {times} times") } else { String::new() };
            format!("in {} {place}{times}", one_line(what))
        };
        let more = (self.omitted > 0).then(|| format!("and in {} more", self.omitted));
        self.steps.iter().map(line).chain(more).collect()
    }
}

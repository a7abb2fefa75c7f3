//! `weave equiv`: the time limit, the progress line and the witness's file.

use crate::args::Equiv;
use crate::output::{Output, is_standard_output};
use crate::report::{self, Failure};
use std::io::{self, IsTerminal, Write};
use std::process::ExitCode;
use std::time::{Duration, Instant};
use weaver::equiv::{Progress, Search, Verdict, compare};
use weaver::{Language, Sources};

const DIFFERENT: u8 = 4;
const DEFAULT_BUDGET: usize = 10_000;
/// With the default budget, when the search stops and when shrinking does.
const TIME_TO_SEARCH: Duration = Duration::from_secs(6);
const TIME_TO_SHRINK: Duration = Duration::from_secs(8);
const TIME_TO_REDRAW: Duration = Duration::from_millis(100);

pub fn equiv(equiv: &Equiv, sources: &mut Sources) -> Result<ExitCode, Failure> {
    let started = Instant::now();
    let files = [equiv.a.clone(), equiv.b.clone()];
    let is_foreign =
        |file: &&_| Language::of_file(file).is_some_and(|own| own != Language::TinyAspect);
    if let Some(file) = files.iter().find(is_foreign) {
        return Err(Failure::Environment(format!(
            "only TinyAspect can be compared, and `{}` is not that",
            file.display()
        )));
    }
    crate::read(&files, sources)?;
    let is_piped = equiv.witness.as_deref().is_some_and(is_standard_output);
    let file = equiv
        .witness
        .clone()
        .filter(|_| !is_piped)
        .map(|path| Output::new(path, String::new()))
        .transpose()?;
    file.iter().try_for_each(|file| file.guard_as(Some(Language::TinyAspect), &files))?;

    let budget = equiv.budget.map_or(DEFAULT_BUDGET, usize::from);
    let mut meter = Meter { budget, is_shown: io::stderr().is_terminal(), drawn: None };
    let verdict =
        compare(sources, &equiv.module, Search { seed: equiv.seed, budget }, |progress| {
            let time = started.elapsed();
            meter.show(progress, time);
            let limit =
                if let Progress::Shrinking = progress { TIME_TO_SHRINK } else { TIME_TO_SEARCH };
            equiv.budget.is_some() || time < limit
        });
    meter.clear();

    let (account, witness) = match verdict? {
        Verdict::Different { account, witness } => (account, witness),
        Verdict::NoneFound(mut explored) => {
            return match explored.failure.take() {
                Some(error) => {
                    Err(Failure::Ran(format!("both programs fail before any client runs: {error}")))
                }
                None => report::print(explored.account(&equiv.module)).map(|()| ExitCode::SUCCESS),
            };
        }
    };
    match file {
        Some(file) => {
            let file = Output { text: witness, ..file };
            file.write()?;
            report::print(format!("{account}\nThe witness is in {}.\n", file.shown.display()))?
        }
        None if is_piped => {
            let _ = write!(io::stderr(), "{account}");
            report::print(witness)?
        }
        None => report::print(format!("{account}\n{witness}"))?,
    }
    Ok(ExitCode::from(DIFFERENT))
}

/// One line on a terminal, redrawn in place.
struct Meter {
    budget: usize,
    is_shown: bool,
    drawn: Option<Duration>,
}

impl Meter {
    fn show(&mut self, progress: Progress, time: Duration) {
        if self.is_shown && time > self.drawn.unwrap_or_default() + TIME_TO_REDRAW {
            self.drawn = Some(time);
            draw(&match progress {
                Progress::Searching(tried) => format!("trying client {tried} of {}", self.budget),
                Progress::Shrinking => "shrinking a witness".into(),
            });
        }
    }

    fn clear(&self) {
        self.drawn.inspect(|_| draw(""));
    }
}

fn draw(text: &str) {
    let _ = write!(io::stderr(), "\r{text:50}\r");
}

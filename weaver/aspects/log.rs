//! Writing the trace: lines on standard error, and events for the timeline. Nothing is buffered, so it
//! is all there however the process ends, and in order with what the program prints.

use crate::events::{LIMITS, TALLY, TIMELINE};
use crate::layout::FOLDER;
use crate::mapping::now;
use std::cell::Cell;
use std::fmt::{self, Write as _};
use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex};
use std::{env, process, thread};
use weave_runtime::{Shown, Site};

const LONGEST_VALUE: usize = 60;
/// A deeper call has its depth in front of it, and no more indentation.
const DEEPEST_INDENT: usize = 30;

struct Log {
    /// The numbers of calls that are printed, and that go in the timeline.
    limits: [u64; 2],
    tally: Mutex<File>,
    timeline: File,
    is_full: AtomicBool,
}

static LOG: LazyLock<Option<Log>> = LazyLock::new(|| {
    let (folder, limits) = (PathBuf::from(env::var_os(FOLDER)?), env::var(LIMITS).ok()?);
    let (printed, timed) = limits.split_once(' ')?;
    let open = |name| File::options().create(true).append(true).open(folder.join(name)).ok();
    let limits = [printed.parse().ok()?, timed.parse().ok()?];
    Some(Log {
        limits,
        tally: Mutex::new(open(TALLY)?),
        timeline: open(TIMELINE)?,
        is_full: false.into(),
    })
});

/// A call that is in the trace.
pub struct Call {
    site: &'static Site,
    /// Among those of all processes, from 1.
    number: u64,
    depth: usize,
    is_async: bool,
}

impl Call {
    /// There is none once the trace is full.
    pub fn begin(
        site: &'static Site,
        arguments: &[Shown],
        depth: usize,
        is_async: bool,
    ) -> Option<Call> {
        let call = Call { site, number: LOG.as_ref()?.next_number()?, depth, is_async };
        let arguments =
            Vec::from_iter(arguments.iter().map(|own| format!("{}: {}", own.name, cut(own))));
        let arguments = arguments.join(", ");
        call.write(
            if is_async { 'b' } else { 'B' },
            &format!("{}({arguments})", call.path()),
            &arguments,
        );
        Some(call)
    }

    pub fn end(&self, outcome: &str) {
        self.write(
            if self.is_async { 'e' } else { 'E' },
            &format!("{} {outcome}", self.site.name),
            outcome,
        )
    }

    fn path(&self) -> String {
        let Site { path, crate_name, .. } = self.site;
        path.strip_prefix("crate::").map_or(path.to_string(), |own| format!("{crate_name}::{own}"))
    }

    /// With nowhere to write, the program is to go on as it would.
    fn write(&self, phase: char, line: &str, detail: &str) {
        let Some(Log { limits: [printed, timed], timeline, .. }) = &*LOG else { return };
        let (thread, name) = this_thread();
        if self.number <= *printed {
            let indent = match self.depth {
                depth @ ..=DEEPEST_INDENT => "  ".repeat(depth),
                depth => format!("{depth:>width$} ", width = 2 * DEEPEST_INDENT),
            };
            let _ = io::stderr().write_all(format!("{name} | {indent}{line}\n").as_bytes());
        }
        if self.number <= *timed {
            let numbers = format!("{}\t{}\t{thread}\t{}", now(), process::id(), self.number);
            let event = format!("{phase}\t{numbers}\t{name}\t{}\t{detail}\n", self.path());
            let _ = (&mut &*timeline).write_all(event.as_bytes());
        }
    }
}

impl Log {
    fn next_number(&self) -> Option<u64> {
        if self.is_full.load(Relaxed) {
            return None;
        }
        let mut tally = self.tally.lock().ok()?;
        let number = tally.write_all(b".").and_then(|()| tally.stream_position()).ok();
        let number = number.filter(|own| self.limits.iter().any(|limit| own <= limit));
        self.is_full.store(number.is_none(), Relaxed);
        number
    }
}

/// Its number and its name, which has the number too, since threads can share one.
fn this_thread() -> (u32, String) {
    static COUNT: AtomicU32 = AtomicU32::new(0);
    thread_local!(static NUMBER: Cell<u32> = const { Cell::new(0) });
    if NUMBER.get() == 0 {
        NUMBER.set(COUNT.fetch_add(1, Relaxed) + 1);
    }
    let name = match thread::current().name() {
        Some("main") => "main".into(),
        name => format!("{} {}", cut(&format_args!("{}", name.unwrap_or("thread"))), NUMBER.get()),
    };
    (NUMBER.get(), name)
}

/// The start of a value, on one line. The rest of it is never formatted.
pub fn cut(value: &impl fmt::Debug) -> String {
    struct Start(String, usize);
    impl fmt::Write for Start {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            text.chars().try_for_each(|letter| {
                self.1 = self.1.checked_sub(1).ok_or(fmt::Error)?;
                match letter.is_control() {
                    true => self.0.extend(letter.escape_default()),
                    false => self.0.push(letter),
                }
                Ok(())
            })
        }
    }
    let mut start = Start(String::new(), LONGEST_VALUE);
    if write!(start, "{value:?}").is_err() || start.0.is_empty() {
        start.0.push('…');
    }
    start.0
}

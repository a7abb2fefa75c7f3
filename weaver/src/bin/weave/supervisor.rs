//! Running a program to its end, so that there is a report however that comes.

use signal_hook::consts::{SIGINT, SIGTERM};
use std::io;
use std::process::{Child, Command, ExitCode, ExitStatus};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread::sleep;
use std::time::{Duration, Instant};

const INTERVAL: Duration = Duration::from_millis(1);
/// With many threads, a tick takes long. The ticks then come less often, and leave the program this
/// many parts of the time for each part that they take.
const LEEWAY: u32 = 19;
/// How long a program has to act on a signal that it may have been sent too, before it is sent it.
const GRACE: Duration = Duration::from_millis(500);
/// With nothing to do at a tick, this is how late the end of the program may be noticed.
const IDLE_INTERVAL: Duration = Duration::from_millis(20);

/// Calls `tick` about every millisecond until the program has ended.
pub fn run(program: &mut Command, tick: impl FnMut()) -> io::Result<ExitStatus> {
    watch(program, INTERVAL, tick)
}

pub fn wait_for(program: &mut Command) -> io::Result<ExitStatus> {
    watch(program, IDLE_INTERVAL, || {})
}

fn watch(
    program: &mut Command,
    interval: Duration,
    mut tick: impl FnMut(),
) -> io::Result<ExitStatus> {
    let caught = Arc::new(AtomicUsize::new(0));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register_usize(signal, caught.clone(), signal as usize)?;
    }
    let (mut child, mut pending, mut is_first) = (program.spawn()?, None, true);
    let mut last_cost = Duration::ZERO;
    loop {
        if let Some(status) = child.try_wait()? {
            return Ok(status);
        }
        let signal = caught.swap(0, Ordering::Relaxed) as i32;
        // Ctrl-C reaches the whole group, and many servers take a second one as an order to stop at once.
        if signal != 0 && !(std::mem::take(&mut is_first) && signal == SIGINT && has_a_terminal()) {
            pending = pending.or(Some((signal, Instant::now())));
        }
        if let Some((signal, _)) = pending.take_if(|(_, since)| since.elapsed() > GRACE) {
            pass_on(signal, &mut child);
        }
        let start = Instant::now();
        tick();
        // One slow tick has rather been interrupted.
        let cost = start.elapsed();
        sleep((cost.min(std::mem::replace(&mut last_cost, cost)) * LEEWAY).clamp(interval, GRACE));
    }
}

/// Ends this process as the program ended.
pub fn end_as(status: ExitStatus) -> ExitCode {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        // Other signals would dump this process's core.
        if [SIGINT, SIGTERM].contains(&signal) {
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
        return ExitCode::from(128 + signal as u8);
    }
    ExitCode::from(status.code().and_then(|code| u8::try_from(code).ok()).unwrap_or(1))
}

fn has_a_terminal() -> bool {
    cfg!(windows) || std::fs::File::open("/dev/tty").is_ok()
}

#[cfg(unix)]
fn pass_on(signal: i32, child: &mut Child) {
    use rustix::process::{Pid, Signal, kill_process};
    let _ = kill_process(
        Pid::from_child(child),
        if signal == SIGINT { Signal::INT } else { Signal::TERM },
    );
}

#[cfg(not(unix))]
fn pass_on(_: i32, child: &mut Child) {
    let _ = child.kill();
}

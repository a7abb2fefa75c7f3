//! Fault injection: `FAIL_AT=2` fails the second call of a public function that does I/O.

use std::io;
use std::sync::atomic::{AtomicU32, Ordering};
use weave_runtime::Site;

static CALLS: AtomicU32 = AtomicU32::new(0);

#[around(execution("crate::journal::**") && public)]
fn inject<T>(site: &Site, proceed: impl FnOnce() -> io::Result<T>) -> io::Result<T> {
    let call = CALLS.fetch_add(1, Ordering::Relaxed) + 1;
    match std::env::var("FAIL_AT") == Ok(call.to_string()) {
        true => Err(io::Error::other(format!("a fault in {}", site.name))),
        false => proceed(),
    }
}

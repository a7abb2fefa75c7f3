//! A call-tree profiler, as a lesson: `weave profile` is the one to use. A thread prints its tree when
//! its outermost call ends.
#![shared]

use std::cell::RefCell;
use std::time::{Duration, Instant};
use weave_runtime::Site;

struct Node {
    site: &'static Site,
    calls: u64,
    time: Duration,
    callees: Vec<Node>,
}

thread_local! {
    /// The calls that are under way, each taken out of its caller's node.
    static OPEN: RefCell<Vec<Node>> = const { RefCell::new(Vec::new()) };
}

/// Closes a call, even if it panics.
struct Timer(Instant);

#[around(execution("crate::**") && !execution("<* as GlobalAlloc>::*"))]
fn profile<R>(site: &'static Site, proceed: impl FnOnce() -> R) -> R {
    // A thread that is ending may have lost its tree already.
    let _timer = OPEN.try_with(|open| enter(site, &mut open.borrow_mut()));
    proceed()
}

fn enter(site: &'static Site, open: &mut Vec<Node>) -> Timer {
    let earlier = open.last_mut().and_then(|caller| {
        let index = caller.callees.iter().position(|callee| std::ptr::eq(callee.site, site))?;
        Some(caller.callees.swap_remove(index))
    });
    open.push(earlier.unwrap_or(Node {
        site,
        calls: 0,
        time: Duration::ZERO,
        callees: Vec::new(),
    }));
    Timer(Instant::now())
}

impl Drop for Timer {
    fn drop(&mut self) {
        let time = self.0.elapsed();
        OPEN.with_borrow_mut(|open| {
            let Some(mut node) = open.pop() else { return };
            node.calls += 1;
            node.time += time;
            match open.last_mut() {
                Some(caller) => caller.callees.push(node),
                None => show(&mut node, 0),
            }
        })
    }
}

fn show(node: &mut Node, depth: usize) {
    let milliseconds = node.time.as_secs_f64() * 1000.0;
    eprintln!("{:10.3} ms {:8} {}{}", milliseconds, node.calls, "  ".repeat(depth), node.site);
    node.callees.sort_by_key(|callee| callee.site.path);
    node.callees.iter_mut().for_each(|callee| show(callee, depth + 1));
}

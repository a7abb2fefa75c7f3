//! The aspect of `weave profile`. A call only counts itself and notes that it is under way, in memory
//! that `weave` can read. `weave` looks at that every millisecond, and so learns where the time goes.

mod frame;
mod layout;
mod mapping;
mod tree;

use frame::Frame;
use layout::node;
use std::future::poll_fn;
use std::pin::pin;
use weave_macros::{around, during, pointcut};
use weave_runtime::Site;

#[pointcut(execution("**"))]
fn only() {}

#[during(only)]
#[inline(always)]
fn count(site: &'static Site) -> Frame {
    Frame::enter(site, 1)
}

#[around(only)]
async fn count_polls<F: Future>(site: &'static Site, proceed: F) -> F::Output {
    let (mut task, mut pause) = (pin!(proceed), None);
    poll_fn(|context| {
        let is_first = pause.take().is_none();
        let frame = Frame::enter(site, is_first.into());
        let poll = task.as_mut().poll(context);
        if poll.is_pending() {
            pause = Some(Pause::new(site, &frame));
        }
        poll
    })
    .await
}

/// The time from one poll of a future to the next, or to its cancellation.
struct Pause {
    site: &'static Site,
    /// Of a recursion, only the outermost call's waits count.
    is_timed: bool,
}

impl Pause {
    fn new(site: &'static Site, frame: &Frame) -> Pause {
        let place = frame.place().filter(|(tree, _)| !tree.is_within(frame.caller, site));
        if let Some((tree, node)) = place {
            tree.add(node + node::WAITED, mapping::now().wrapping_neg());
            tree.add(node + node::WAITING, 1);
        }
        Pause { site, is_timed: place.is_some() }
    }
}

/// It may end on another thread than it began on. Only the sums over all nodes have a meaning.
impl Drop for Pause {
    fn drop(&mut self) {
        let frame = self.is_timed.then(|| Frame::enter(self.site, 0));
        if let Some((tree, node)) = frame.as_ref().and_then(Frame::place) {
            tree.add(node + node::WAITED, mapping::now());
            tree.add(node + node::WAITING, 1u64.wrapping_neg());
        }
    }
}

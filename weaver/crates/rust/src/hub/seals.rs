//! Which sealed module has control. The hub holds this text, if a woven crate has such a module.

use std::cell::Cell;
use std::future::{Future, poll_fn};
use std::pin::{Pin, pin};

thread_local!(static HOLDER: Cell<u64> = const { Cell::new(0) });

/// Gives control back to whoever had it, on every way out.
pub struct Custody(u64);

impl Drop for Custody {
    #[inline]
    fn drop(&mut self) {
        HOLDER.set(self.0)
    }
}

#[inline]
pub fn is_outside(seal: u64) -> bool {
    HOLDER.get() != seal
}

/// Gives control to a sealed module, or with 0 to none, until the result is dropped.
#[inline]
pub fn enter(seal: u64) -> Custody {
    Custody(HOLDER.replace(seal))
}

/// Gives control only while `task` is being polled.
pub fn enter_for<'a, F: Future>(
    seal: u64,
    mut task: Pin<&'a mut F>,
) -> impl Future<Output = F::Output> + 'a {
    poll_fn(move |context| {
        let _custody = enter(seal);
        task.as_mut().poll(context)
    })
}

/// An `async` block that gives control each time that it is polled.
pub async fn entering<F: Future>(seal: u64, task: F) -> F::Output {
    enter_for(seal, pin!(task)).await
}

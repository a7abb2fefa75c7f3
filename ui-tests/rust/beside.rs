//! `before` and `after` alone.

use crate::support::count_advice;

#[before(execution("cases::**"))]
fn first() {
    count_advice()
}

#[after(execution("cases::**"))]
fn last<R>(_result: &mut R) {
    count_advice()
}

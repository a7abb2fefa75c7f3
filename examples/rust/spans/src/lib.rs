//! Gives each function that `traced` matches a `tracing` span, with its arguments.
//!
//! The spans go to the program's own subscriber. Arguments may hold secrets.

use std::fmt;
use tracing::{Instrument, Span};
use weave_runtime::{Shown, Site};

/// A project aims this with `--pointcut` or `weave.toml`.
#[pointcut(execution("crate::**") && !execution("crate::main"))]
fn traced() {}

/// What a subscriber calls, such as an argument's `fmt`, gets no span.
#[pointcut(traced && !cflow(advice))]
fn wanted() {}

#[around(wanted)]
fn in_span<R>(#[from(open)] span: Span, proceed: impl FnOnce() -> R) -> R {
    span.in_scope(proceed)
}

#[around(wanted)]
async fn instrumented<R>(#[from(open)] span: Span, proceed: impl Future<Output = R>) -> R {
    proceed.instrument(span).await
}

fn open(site: &Site, arguments: &[Shown]) -> Span {
    tracing::info_span!("call", message = %Call(site, arguments))
}

/// Formats nothing unless the span is enabled.
struct Call<'a>(&'a Site, &'a [Shown<'a>]);

impl fmt::Display for Call<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Call(site, arguments) = self;
        write!(f, "{}{}", site.crate_name, site.path.trim_start_matches(|c| c != ':'))?;
        arguments.iter().try_for_each(|argument| write!(f, " {}={argument:?}", argument.name))
    }
}

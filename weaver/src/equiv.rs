//! `weave equiv`: comparing two implementations of a TinyAspect structure.

use crate::{Error, Language, Options, Sources, weave};
pub use weave_equiv::{Explored, Progress, Search, Verdict};

/// Compares the module at this path in two TinyAspect programs, which are the two files of
/// `sources`. It ends early if `go_on` says no.
///
/// # Errors
/// [`Error::Rejected`] if a program is wrong or the signatures differ, and [`Error::NotFound`] if a
/// program has no such module.
pub fn compare(
    sources: &Sources,
    module: &str,
    search: Search,
    go_on: impl FnMut(Progress) -> bool + Send,
) -> Result<Verdict, Error> {
    // Warnings are dropped, since a module by itself is mostly code that nothing calls.
    let mut errors = Vec::new();
    for program in [0, 1].map(|side| sources.only(side)) {
        let woven = weave(Language::TinyAspect, &program, Options::default());
        match woven.and_then(|woven| woven.require_no_host()) {
            Err(Error::Rejected(own)) => errors.extend(own),
            other => other?,
        }
    }
    match errors.is_empty() {
        true => weave_equiv::compare(sources, module, search, go_on),
        false => Err(Error::Rejected(errors)),
    }
}

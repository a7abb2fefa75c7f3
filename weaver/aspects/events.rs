//! What `weave trace` and its aspect tell each other, beside the counts of the calls left out.

/// The variable that has how many calls are printed, and how many go in the timeline.
pub const LIMITS: &str = "WEAVE_TRACE_LIMITS";

/// The file that gains a byte for each call, so that all processes count together.
pub const TALLY: &str = "tally";

/// The file with a line for each event of the timeline. Its fields, between tabs, are a phase of the
/// Trace Event Format, the time in nanoseconds, the numbers of the process, the thread and the call,
/// the names of the thread and the function, and the arguments or the outcome.
pub const TIMELINE: &str = "timeline";

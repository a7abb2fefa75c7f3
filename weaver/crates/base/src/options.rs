//! The choices that every door offers.

/// How to weave. Start from `Options::default()`.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Do not print the program's result after its output.
    pub no_result: bool,
    /// Send every advised site through a table, in the languages that have tables.
    pub no_static: bool,
    /// Reject a program that draws a warning.
    pub deny_warnings: bool,
    /// Reject a program that has a site which needs a dispatch table.
    pub deny_residual: bool,
    /// Let generated code name files as they were given. By default it holds only as much of a
    /// path as tells the files apart, so that it is the same on every machine. The interpreter always
    /// names them as they were given.
    pub full_paths: bool,
}

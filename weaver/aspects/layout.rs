//! The file in which a process keeps its calls, for `weave` to read while it runs and after it has
//! ended, however that was.
//!
//! It is a row of *areas*, each used by one thread at a time. An area is a row of 64-bit words: a
//! header, an arena that holds a tree of calls, and a table that only the thread reads. A record is
//! known by the position of its first word, and 0 stands for none.

/// The variable that names the folder for these files.
pub const FOLDER: &str = "WEAVE_RECORDING";
/// Their extension. A process holds a lock on its file for as long as it lives.
pub const EXTENSION: &str = "calls";

/// Where the table starts, and where an area ends. Only the words that are used take memory.
pub const ARENA_END: usize = 1 << 21;
/// See [`ARENA_END`].
pub const AREA_WORDS: usize = ARENA_END + (1 << 19);

/// The words at the start of an area.
pub mod header {
    /// The node of the function that the thread is in.
    pub const CURRENT: usize = 0;
    /// What Linux knows the thread by, or 0.
    pub const THREAD: usize = 1;
    /// Where the free part of the arena starts.
    pub const USED: usize = 2;
}

/// The words of a node, which stands for a chain of calls.
pub mod node {
    /// How often its last function has been called there.
    pub const CALLS: usize = 0;
    /// The record of that function: a line, a length in bytes, and its crate, path and file, each
    /// ended by a NUL.
    pub const FUNCTION: usize = 1;
    /// Its latest child.
    pub const CHILD: usize = 2;
    /// The child that its parent had before.
    pub const SIBLING: usize = 3;
    /// The times at which its futures were resumed, less those at which they began to wait. They
    /// are nanoseconds of the system's clock, and wrap around.
    pub const WAITED: usize = 4;
    /// The waits that have begun, less those that have ended.
    pub const WAITING: usize = 5;
    /// Its length, with the words that only the thread reads.
    pub const WORDS: usize = 8;
}

/// The node of a thread that is in no woven function.
pub const ROOT: usize = 8;
/// The parent of the calls for whose chains there was no more room.
pub const OVERFLOW: usize = ROOT + node::WORDS;

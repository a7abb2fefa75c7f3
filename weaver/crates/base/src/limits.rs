//! The stated limits on programs. `docs/limits.md` lists them for users.

/// Bytes in one source file.
pub const FILE_BYTES: usize = 16 << 20;

/// Brackets, blocks, branches and prefix operators inside one another. On its default stack,
/// rustc crashes at about 700.
pub const NESTING: usize = 600;

/// Operators that each take the result of the one before, as in a long sum.
pub const CHAINED_OPERATORS: usize = 5_000;

/// Terms in a pointcut once its names are expanded, which can double it at each step.
pub const POINTCUT_TERMS: usize = 5_000;

/// Copies of one method for known sequences of layers. Past this it takes them at run time.
pub const COPIES_OF_A_METHOD: usize = 32;

/// Parts of one ML type, written out.
pub const TYPE_SIZE: usize = 20_000;

/// Steps in matching signatures and copying the bodies of functors: about one for each node.
pub const ELABORATION: usize = 1_000_000;

/// Nodes in the copies of polymorphic functions beyond the first of each.
pub const MONOMORPHISATION: usize = 1_000_000;

/// Statements and expressions in a Pascal program, once its advice is written out in place.
pub const WOVEN_PASCAL: usize = 1_000_000;

/// Syntax errors shown for one file.
pub const SYNTAX_ERRORS: usize = 20;

/// The depth of calls that every program may count on, and that which AspectML promises.
pub const DEPTH: usize = 100_000;
pub const ML_DEPTH: usize = 1_000_000;

/// The stack on which the passes recurse. It is ample for any tree within the limits above.
pub const COMPILER_STACK_MIB: usize = 512;

/// The stack of the reference interpreters, and that of AspectML's.
pub const INTERPRETER_STACK_MIB: usize = 1024;
pub const ML_INTERPRETER_STACK_MIB: usize = 4096;

//! The library, which is written in AspectML, and the parts of Standard ML's that it lacks.

use super::Dialect;
use super::syntax::Name;
use weave_base::diagnostic::Diagnostic;

pub const CORE: &str = include_str!("core.sml");

pub const BASIS: &str = include_str!("basis.sml");

/// What the core declares only for the sake of qualified names.
pub const HELPERS: &[&str] = &["intToString", "boolToString", "revAppend"];

/// The names of Standard ML's top level that are outside the subset, and the feature of each.
const MISSING: &[(&str, &str)] = &[
    ("real numbers are", "real Real Math / floor ceil round trunc LargeReal IEEEReal"),
    ("words are", "word Word Word8 Word32 Word64 LargeWord"),
    ("arrays are", "array Array Array2 ArraySlice CharArray Word8Array"),
    ("vectors are", "vector Vector VectorSlice CharVector Word8Vector"),
    ("integers of other sizes are", "IntInf LargeInt Int32 Int64 FixedInt Position"),
    ("files and streams are", "TextIO BinIO IO"),
    ("loading a file from a program is", "use"),
    (
        "this part of the Basis is",
        "Substring StringCvt OS Time Timer Date CommandLine General Byte PolyML SMLofNJ Posix \
         Text exnMessage",
    ),
];

/// What AspectML has at its top level, and TinyAspect has not.
const ONLY_IN_ASPECTML: &str = "char exn order LESS EQUAL GREATER o before app map foldl foldr \
                                concat explode implode str substring ord chr getOpt isSome valOf \
                                exnName Int Bool Char String List Option ListPair";

/// Says which feature is missing, if `name` belongs to one.
pub fn explain_absence(name: &Name, dialect: Dialect) -> Option<Diagnostic> {
    let root = name.text.split('.').next()?;
    let lists = |names: &str| names.split(' ').any(|known| known == root);
    let error = |message: String| Diagnostic::error("unsupported", message, name.span);
    if let Some((feature, _)) = MISSING.iter().find(|(_, names)| lists(names)) {
        return Some(
            error(format!("{feature} not supported")).label(format!("there is no `{root}`")),
        );
    }
    (dialect == Dialect::TinyAspect && lists(ONLY_IN_ASPECTML)).then(|| {
        error(format!("TinyAspect's library has no `{}`", name.text))
            .note("AspectML has more of Standard ML")
    })
}

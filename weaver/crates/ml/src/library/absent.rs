//! The parts of Standard ML's library that weave's lacks.

use crate::Dialect;
use crate::syntax::Name;
use weave_base::diagnostic::Diagnostic;

/// Each missing feature, and the names that belong to it.
const MISSING: &[(&str, &str)] = &[
    ("loading a file from a program is", "use"),
    ("binary files are", "BinIO BinPrimIO BIN_IO"),
    (
        "the stream layer of input and output is",
        "StreamIO PrimIO TextPrimIO ImperativeIO STREAM_IO PRIM_IO IMPERATIVE_IO TEXT_STREAM_IO \
         getInstream setInstream mkInstream getOutstream setOutstream mkOutstream",
    ),
    (
        "this part of the Basis is",
        "Date Posix Unix Windows Socket INetSock UnixSock GenericSock NetHostDB NetProtDB \
         NetServDB Text FixedInt Position SysWord SML90 DATE TEXT OS_FILE_SYS OS_IO OS_PATH \
         OS_PROCESS PACK_REAL MONO_ARRAY2 BIT_FLAGS POSIX UNIX SOCKET",
    ),
    ("the extensions of other compilers are", "MLton PolyML SMLofNJ Unsafe Thread Compiler"),
];

/// The Basis has optional structures for each size and each type of element, such as `Int16Array`.
const FAMILIES: &str =
    "Bool Char Int LargeInt LargeReal LargeWord Real Word Wide PackReal PackWord";
const VARIANTS: &str = "Array Array2 ArraySlice Vector VectorSlice Big Little Char String \
                        Substring Text TextIO CharArray CharVector CharArraySlice CharVectorSlice";

/// What AspectML has at its top level, and TinyAspect has not.
const ONLY_IN_ASPECTML: &str = "char exn order real word array vector LESS EQUAL GREATER / o \
                                before app map foldl foldr concat explode implode str substring \
                                ord chr getOpt isSome valOf exnName exnMessage floor ceil round \
                                trunc Char String StringCvt List Option";

/// Whether the library has only a part of this structure of the Basis.
pub fn is_partial(structure: &str) -> bool {
    ["OS", "IO", "TextIO"].contains(&structure)
}

fn is_optional(structure: &str) -> bool {
    FAMILIES.split(' ').filter_map(|family| structure.strip_prefix(family)).any(|rest| {
        let variant = rest.trim_start_matches(|c: char| c.is_ascii_digit());
        !rest.is_empty() && (variant.is_empty() || VARIANTS.split(' ').any(|own| own == variant))
    })
}

/// Says which feature is missing, if `name` belongs to one.
pub fn explain_absence(name: &Name, dialect: Dialect) -> Option<Diagnostic> {
    let root = name.text.split('.').next()?;
    let lists = |names: &str| names.split(' ').any(|known| known == root);
    let error = |message: String| Diagnostic::error("unsupported", message, name.span);
    if dialect == Dialect::TinyAspect
        && (lists(ONLY_IN_ASPECTML) || super::modules().any(|(_, module)| module == root))
    {
        let message = format!("TinyAspect's library has no `{}`", name.text);
        return Some(error(message).note("AspectML has more of Standard ML"));
    }
    let listed = MISSING.iter().find(|(_, names)| lists(names)).map(|(feature, _)| *feature);
    let feature = listed.or(is_optional(root).then_some("this optional part of the Basis is"))?;
    Some(error(format!("{feature} not supported")).label(format!("there is no `{root}`")))
}

//! The library, which is written in AspectML.
//!
//! A file is read only if the program, or a file that is read, spells a name that it declares. So
//! the time of a check does not grow with the library. Its files keep these rules:
//! - A name that ends in a prime is the library's own, and no program sees it.
//! - A `val` has no effect, since it is computed again wherever it is used.
//! - A function gives back no `fn` that can fail, since that failure would have no place in the
//!   program.

mod absent;

pub use absent::{explain_absence, is_partial};

use std::collections::HashSet;
use weave_base::source::Sources;

pub const CORE: &str = include_str!("core.sml");

macro_rules! files {
    ($($names:literal $file:literal)*) => {
        &[$(($names, include_str!(concat!("basis/", $file))),)*]
    };
}

/// The Standard ML Basis Library. Each file has the names that it is read for, unless it always is,
/// and uses only the files above it.
const BASIS: &[(&str, &str)] = files! {
    "" "top_level.sml"
    "" "option.sml"
    "" "list.sml"
    "" "characters.sml"
    "" "string_cvt.sml"
    "" "scanning.sml"
    "" "char.sml"
    "" "string.sml"
    "Bool" "bool.sml"
    "ListPair" "list_pair.sml"
    "Integer'" "integer.sml"
    "Int Int64" "int.sml"
    "Int32" "int32.sml"
    "IntInf LargeInt" "int_inf.sml"
    "Words'" "words.sml"
    "Word Word64 LargeWord" "word.sml"
    "Word8" "word8.sml"
    "Word32" "word32.sml"
    "Math" "math.sml"
    "IEEEReal" "ieee_real.sml"
    "Rounding' floor ceil trunc round" "rounding.sml"
    "RealText'" "real_text.sml"
    "Real Real64 LargeReal" "real.sml"
    "Cells' Traversals' Slices'" "sequences.sml"
    "Vector vector" "vector.sml"
    "VectorSlice" "vector_slice.sml"
    "Array" "array.sml"
    "ArraySlice" "array_slice.sml"
    "ARRAY2" "signatures/array2.sig"
    "MONO_ARRAY" "signatures/mono_array.sig"
    "MONO_ARRAY_SLICE" "signatures/mono_array_slice.sig"
    "MONO_VECTOR" "signatures/mono_vector.sig"
    "MONO_VECTOR_SLICE" "signatures/mono_vector_slice.sig"
    "PACK_WORD" "signatures/pack_word.sig"
    "SUBSTRING" "signatures/substring.sig"
    "Array2" "array2.sml"
    "CharVector" "char_vector.sml"
    "CharVectorSlice" "char_vector_slice.sml"
    "Substring" "substring.sml"
    "CharArray" "char_array.sml"
    "CharArraySlice" "char_array_slice.sml"
    "MonoVector' MonoArray'" "monomorphic.sml"
    "Word8Vector" "word8_vector.sml"
    "Word8VectorSlice" "word8_vector_slice.sml"
    "Word8Array" "word8_array.sml"
    "Word8ArraySlice" "word8_array_slice.sml"
    "RealVector Real64Vector" "real_vector.sml"
    "RealArray Real64Array" "real_array.sml"
    "Byte" "byte.sml"
    "PackWord32Big PackWord32Little" "pack_word32.sml"
    "Time" "time.sml"
    "TIMER" "signatures/timer.sig"
    "Timer" "timer.sml"
    "CommandLine" "command_line.sml"
    "OS" "os.sml"
    "IO" "io.sml"
    "TextIO" "text_io.sml"
    "exnMessage" "exn_message.sml"
    "General" "general.sml"
    "ARRAY" "signatures/array.sig"
    "ARRAY_SLICE" "signatures/array_slice.sig"
    "BOOL" "signatures/bool.sig"
    "BYTE" "signatures/byte.sig"
    "CHAR" "signatures/char.sig"
    "COMMAND_LINE" "signatures/command_line.sig"
    "GENERAL" "signatures/general.sig"
    "IEEE_REAL" "signatures/ieee_real.sig"
    "INTEGER" "signatures/integer.sig"
    "INT_INF" "signatures/int_inf.sig"
    "LIST" "signatures/list.sig"
    "LIST_PAIR" "signatures/list_pair.sig"
    "MATH" "signatures/math.sig"
    "OPTION" "signatures/option.sig"
    "REAL" "signatures/real.sig"
    "STRING" "signatures/string.sig"
    "STRING_CVT" "signatures/string_cvt.sig"
    "TEXT_IO" "signatures/text_io.sig"
    "TIME" "signatures/time.sig"
    "VECTOR" "signatures/vector.sig"
    "VECTOR_SLICE" "signatures/vector_slice.sig"
    "WORD" "signatures/word.sig"
};

/// The files that an AspectML program needs, in order.
pub fn files_for(program: &Sources) -> Vec<&'static str> {
    fn words(text: &str) -> impl Iterator<Item = &str> {
        text.split(|c: char| !c.is_alphanumeric() && c != '_' && c != '\'')
            .filter(|word| !word.is_empty())
    }
    let mut spelled: HashSet<&str> =
        program.files().iter().flat_map(|file| words(file.code())).collect();
    let mut needed = Vec::new();
    for (names, text) in BASIS.iter().rev() {
        if names.is_empty() || words(names).any(|name| spelled.contains(name)) {
            // Within the library, `vector` is only ever the type or a structure's own function.
            spelled.extend(words(text).filter(|&word| word != "vector"));
            needed.push(*text);
        }
    }
    needed.push(CORE);
    needed.reverse();
    needed
}

pub fn is_private(name: &str) -> bool {
    name.ends_with('\'')
}

/// What a program would have if it named it: each "structure" and "signature", with its name.
pub fn modules() -> impl Iterator<Item = (&'static str, &'static str)> {
    BASIS.iter().flat_map(|(names, text)| {
        let noun = if text.contains("\nsignature ") || text.starts_with("signature ") {
            "signature"
        } else {
            "structure"
        };
        let public = names
            .split(' ')
            .filter(|name| name.starts_with(char::is_uppercase) && !is_private(name));
        public.map(move |name| (noun, name))
    })
}

//! What the library cannot write for itself. It checks indices and codes before it calls these.

use crate::types::Overloads;
use weave_core::ir::{ExternId, Number, Owner, Routine};

macro_rules! primitives {
    ($($name:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub enum Primitive {
            $($name,)*
            /// From any number to this one, or else to `int`. A word takes the low bits, and an
            /// integer that cannot hold the value raises `Overflow`.
            Convert(Option<Number>),
            Routine(Routine),
            Extern(ExternId),
        }

        impl Primitive {
            /// The one that the library calls `Primitive.name`, and says to have this result.
            pub fn named(name: &str, result: Option<Number>) -> Option<Primitive> {
                match name {
                    $(stringify!($name) => Some(Primitive::$name),)*
                    "Convert" => Some(Primitive::Convert(result)),
                    _ => routine(name).map(Primitive::Routine),
                }
            }
        }
    };
}

primitives! {
    Add Subtract Multiply Negate Abs Div Mod Quot Rem And Or Xor ShiftLeft ShiftRight
    Equal NotEqual Less LessOrEqual Greater GreaterOrEqual Not
    Deref Assign Ignore
    Size Sub Update NewArray EmptyArray Freeze Pack
    Reverse RevAppend AppendLists
    Append Substring Concat ConcatWith Implode Explode Contains Ord Chr IntToString
    IsDigit IsUpper IsLower IsAlpha IsAlphaNum
    Print ReadInt ExnName Label
}

/// The functions of Rust that are primitives as they stand: their owner, whether they can fail, and
/// their names.
const ROUTINES: &[(Owner, bool, &str)] = &[
    (
        Owner::Number(Number::Real),
        false,
        "sqrt sin cos tan asin acos atan atan2 exp powf ln log10 sinh cosh tanh floor ceil trunc \
         round_ties_even copysign min max is_sign_negative is_nan is_finite to_bits from_bits",
    ),
    (Owner::Number(Number::IntInf), false, "digits highest_bit"),
    (Owner::Runtime, false, "real_as_scientific real_as_fixed real_from_text"),
    (
        Owner::System,
        false,
        "open_file open_text name_of is_open last_failure remove_file current_directory \
         temporary_file environment arguments now elapsed processor_time",
    ),
    (Owner::System, true, "write write_byte flush close peek ready skip take exit"),
];

fn routine(name: &str) -> Option<Routine> {
    ROUTINES.iter().find_map(|&(owner, can_fail, names)| {
        names.split(' ').find(|&own| own == name).map(|name| Routine { owner, name, can_fail })
    })
}

impl Primitive {
    /// The types that it works on, where the library leaves those open.
    pub fn overloads(self) -> Option<Overloads> {
        use Primitive::*;
        match self {
            Add | Subtract | Multiply | Negate => Some(Overloads::NUMBERS),
            Abs => Some(Overloads::SIGNED),
            Div | Mod => Some(Overloads::WHOLE),
            Less | LessOrEqual | Greater | GreaterOrEqual => Some(Overloads::ORDERED),
            _ => None,
        }
    }

    /// A word for it, to build names from.
    pub fn word(self) -> String {
        match self {
            Primitive::Convert(_) => "convert".into(),
            Primitive::Routine(routine) => routine.name.into(),
            _ => format!("{self:?}").to_lowercase(),
        }
    }
}

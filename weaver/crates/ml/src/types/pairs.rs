//! The types of control-flow pairs.
//!
//! Such a type has five slots, one for each right. A slot is absent, or present with the type that
//! the right is on, or a variable. So rights are inferred by unification, and a function that needs
//! some of them is polymorphic in the rest.

use super::{PAIR, PRESENT, Ty, Types};
use weave_core::ir;

#[derive(Clone, Copy)]
pub enum Slot {
    ReadArgument,
    WriteArgument,
    ReadResult,
    WriteResult,
    Label,
}

impl Slot {
    pub const ALL: [Slot; 5] =
        [Slot::ReadArgument, Slot::WriteArgument, Slot::ReadResult, Slot::WriteResult, Slot::Label];

    pub fn describe(self) -> &'static str {
        [
            "read the argument",
            "write the argument",
            "read the result",
            "write the result",
            "read the label",
        ][self as usize]
    }
}

impl Types {
    /// The type that a right is on, if `pair` is known to have it.
    pub fn right(&self, pair: Ty, slot: Slot) -> Option<Ty> {
        Some(self.arguments_of(self.arguments_of(pair, PAIR)?[slot as usize], PRESENT)?[0])
    }

    pub fn rights(&self, pair: Ty) -> ir::Rights {
        let permission = |reading, writing| ir::Permission {
            reads: self.right(pair, reading).is_some(),
            writes: self.right(pair, writing).is_some(),
        };
        ir::Rights {
            argument: permission(Slot::ReadArgument, Slot::WriteArgument),
            result: permission(Slot::ReadResult, Slot::WriteResult),
        }
    }
}

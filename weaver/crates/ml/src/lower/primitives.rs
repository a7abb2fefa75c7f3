//! The primitives, as operations of the IR.

use super::numbers::convert;
use super::{Argument, Expr, Lowering, Operands};
use crate::tree::Primitive;
use weave_base::source::Span;
use weave_core::ir::{BytesOp, Comparison, DataOp, ExprKind, Op, SequenceOp, Type};

impl<'p> Lowering<'p> {
    pub fn primitive(
        &mut self,
        primitive: Primitive,
        argument: Argument<'p>,
        (argument_type, result): (&Type, &Type),
        span: Span,
    ) -> Expr {
        use Primitive::*;
        if let Argument::Written(argument) = argument
            && let Some((cell, value)) = self.scopes.cell_access(primitive, argument)
        {
            let Some(value) = value else { return self.stored(cell, span) };
            let value = self.expr(value);
            let mut steps = Vec::new();
            self.bind(cell, value, &mut steps);
            return Expr::block(steps, span);
        }
        let mut operands = Operands::default();
        match argument_type {
            Type::Tuple(_) | Type::Unit if primitive != Ignore => {
                self.spread(argument, &mut operands)
            }
            _ => operands.values.push(self.whole(argument)),
        }
        let bytes = |op| Op::Data(DataOp::Bytes(op));
        let sequence = |op| Op::Data(DataOp::Sequence(op));
        let op = match primitive {
            Add | Subtract | Multiply | Negate | Abs | Div | Mod | Quot | Rem | And | Or | Xor
            | ShiftLeft | ShiftRight => return self.arithmetic(primitive, operands, span),
            Convert(_) => return convert(operands.values.remove(0), result, span),
            Ignore => return operands.values.remove(0).discarded(),
            Equal | NotEqual if !self.datatypes.is_comparable(&operands.values[0].ty) => {
                let (right, left) = (operands.values.remove(1), operands.values.remove(0));
                let equal = self.equal(left, right);
                return if primitive == Equal { equal } else { equal.inverted() }
                    .after(operands.steps);
            }
            Append | Print => {
                operands.values =
                    operands.values.into_iter().map(pieces).reduce(appended).unwrap_or_default();
                bytes(if primitive == Print { BytesOp::Print } else { BytesOp::Concatenate })
            }
            Equal => Op::Compare(Comparison::Equal),
            NotEqual => Op::Compare(Comparison::NotEqual),
            Less => Op::Compare(Comparison::Less),
            LessOrEqual => Op::Compare(Comparison::LessOrEqual),
            Greater => Op::Compare(Comparison::Greater),
            GreaterOrEqual => Op::Compare(Comparison::GreaterOrEqual),
            Not => Op::Not,
            Deref => Op::Data(DataOp::Deref),
            Assign => Op::Data(DataOp::SetRef),
            Size => sequence(SequenceOp::Size),
            Sub => sequence(SequenceOp::At),
            Update => sequence(SequenceOp::Update),
            NewArray => sequence(SequenceOp::Fill),
            EmptyArray => Op::Data(DataOp::Empty),
            Freeze => sequence(SequenceOp::Freeze),
            Pack => sequence(SequenceOp::Pack),
            Routine(routine) => Op::Routine(routine),
            Substring => bytes(BytesOp::Slice),
            Concat | ConcatWith => bytes(BytesOp::Join),
            Implode => bytes(BytesOp::Implode),
            Explode => bytes(BytesOp::Explode),
            Contains => bytes(BytesOp::Has),
            IsDigit => bytes(BytesOp::Is("is_ascii_digit")),
            IsUpper => bytes(BytesOp::Is("is_ascii_uppercase")),
            IsLower => bytes(BytesOp::Is("is_ascii_lowercase")),
            IsAlpha => bytes(BytesOp::Is("is_ascii_alphabetic")),
            IsAlphaNum => bytes(BytesOp::Is("is_ascii_alphanumeric")),
            Reverse | RevAppend => Op::Data(DataOp::Reverse),
            AppendLists => Op::Data(DataOp::Append),
            Ord => bytes(BytesOp::Code),
            Chr => bytes(BytesOp::FromCode),
            IntToString => bytes(BytesOp::FromInt),

            ReadInt => Op::ReadInt,
            Extern(id) => Op::Extern(id),
            ExnName | Label => Op::Data(DataOp::ConstructorName),
        };
        operands.apply(op, result.clone(), span)
    }
}

/// The strings that `string` joins, so that a chain of `^` copies each once.
fn pieces(string: Expr) -> Vec<Expr> {
    match string.kind {
        ExprKind::Apply(Op::Data(DataOp::Bytes(BytesOp::Concatenate)), pieces) => pieces,
        _ => vec![string],
    }
}

fn appended(mut earlier: Vec<Expr>, later: Vec<Expr>) -> Vec<Expr> {
    earlier.extend(later);
    earlier
}

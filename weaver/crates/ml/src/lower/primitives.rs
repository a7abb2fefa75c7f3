//! The primitives, as operations of the IR.

use super::{Argument, Expr, Lowering, Operands};
use crate::tree::{DIV, Primitive};
use weave_base::source::Span;
use weave_core::ir::{Arithmetic, BytesOp, Comparison, Constant, DataOp, ExprKind, Op, Type};

impl<'p> Lowering<'p> {
    pub fn primitive(
        &mut self,
        primitive: Primitive,
        argument: Argument<'p>,
        result: &Type,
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
        match primitive {
            Negate | Not | Deref | Ignore | Size | Concat | Implode | Ord | Chr | IntToString
            | Print | ExnName | Label => operands.values.push(self.whole(argument)),
            Extern(id)
                if !matches!(
                    self.ty(self.tables.externs[id].argument),
                    Type::Tuple(_) | Type::Unit
                ) =>
            {
                operands.values.push(self.whole(argument))
            }
            _ => self.spread(argument, &mut operands),
        }
        let bytes = |op| Op::Data(DataOp::Bytes(op));
        let op = match primitive {
            Div => return self.division(Arithmetic::FloorDivide, operands, span),
            Mod => return self.division(Arithmetic::FloorRemainder, operands, span),
            Quot => return self.division(Arithmetic::Divide, operands, span),
            Rem => return self.division(Arithmetic::Remainder, operands, span),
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
            Add => Op::Arithmetic(Arithmetic::Add),
            Subtract => Op::Arithmetic(Arithmetic::Subtract),
            Multiply => Op::Arithmetic(Arithmetic::Multiply),
            Negate => Op::Negate,
            Equal => Op::Compare(Comparison::Equal),
            NotEqual => Op::Compare(Comparison::NotEqual),
            Less => Op::Compare(Comparison::Less),
            LessOrEqual => Op::Compare(Comparison::LessOrEqual),
            Greater => Op::Compare(Comparison::Greater),
            GreaterOrEqual => Op::Compare(Comparison::GreaterOrEqual),
            Not => Op::Not,
            Deref => Op::Data(DataOp::Deref),
            Assign => Op::Data(DataOp::SetRef),
            Size => bytes(BytesOp::Size),
            Sub => bytes(BytesOp::At),
            Substring => bytes(BytesOp::Slice),
            Concat => bytes(BytesOp::Join),
            Implode => bytes(BytesOp::Implode),
            Ord => bytes(BytesOp::Code),
            Chr => bytes(BytesOp::FromCode),
            IntToString => bytes(BytesOp::FromInt),

            ReadInt => Op::ReadInt,
            Extern(id) => Op::Extern(id),
            ExnName | Label => Op::Data(DataOp::ConstructorName),
        };
        operands.apply(op, result.clone(), span)
    }

    /// A divisor of zero is the exception `Div`.
    fn division(&mut self, arithmetic: Arithmetic, mut operands: Operands, span: Span) -> Expr {
        if !matches!(operands.values[1].kind, ExprKind::Constant(Constant::Int(..=-1 | 1..))) {
            operands.settle(&mut self.frame.locals);
            let divisor =
                self.frame.locals.pin("divisor", operands.values.remove(1), &mut operands.steps);
            operands.values.push(divisor.at(span));
            let is_zero = divisor.at(span).equals(Expr::constant(Constant::Int(0), span));
            operands.steps.push(Expr::when(is_zero, self.raise(DIV, &Type::Unit, span)));
        }
        operands.apply(Op::Arithmetic(arithmetic), Type::Int, span)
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

//! `=` on the types that Rust's `==` does not serve. These functions check the stack as any others
//! do, and loop on the last field of their own type, so a list of any length can be compared.

use super::{Expr, Lowering};
use weave_base::diagnostic::wording::snake_case;
use weave_base::source::Span;
use weave_core::ir::{
    self, Arithmetic, Connective, Constant, DataOp, EMPTY, ExprKind, FILLED, Header, LocalId,
    Locals, Op, Pattern, SequenceOp, Type,
};

impl Lowering<'_> {
    pub fn equal(&mut self, left: Expr, right: Expr) -> Expr {
        if self.datatypes.is_comparable(&left.ty) {
            return left.equals(right);
        }
        let function = *self.equalities.entry(left.ty.clone()).or_insert_with_key(|ty| {
            self.pending_equalities.push(ty.clone());
            self.functions.push(None)
        });
        let span = left.span;
        Expr::apply(Op::Call(function), [left, right], Type::Bool, span)
    }

    /// Writes them, now that each datatype has all its constructors.
    pub(super) fn write_equalities(&mut self) {
        let span = Span::new(Span::LIBRARY, 0..0);
        while let Some(ty) = self.pending_equalities.pop() {
            let mut locals = Locals::default();
            let [a, b] = ["a", "b"].map(|name| locals.add(name, ty.clone()));
            let constructors: Vec<usize> = match &ty {
                Type::Data(data) => {
                    self.datatypes.data[*data].constructors.keys().copied().collect()
                }
                Type::List(_) | Type::Option(_) => vec![EMPTY, FILLED],
                _ => Vec::new(),
            };
            let arm = |index| {
                let types = self.datatypes.fields(&ty, index).unwrap_or_default();
                let [ours, theirs] = ["a", "b"].map(|name| {
                    types.iter().map(|field| locals.add(name, field.clone())).collect::<Vec<_>>()
                });
                let fields = ours
                    .iter()
                    .zip(&theirs)
                    .flat_map(|(&a, &b)| {
                        leaves(&locals, a, span).into_iter().zip(leaves(&locals, b, span))
                    })
                    .collect();
                let [ours, theirs] = [ours, theirs].map(|fields| {
                    Pattern::Constructor(index, fields.into_iter().map(Some).collect())
                });
                let arms = vec![
                    (theirs, self.all_equal(fields, &ty, span)),
                    (Pattern::Otherwise, Expr::constant(Constant::Bool(false), span)),
                ];
                (ours, locals.read(b, span).matched(arms))
            };
            let arms: Vec<_> = constructors.into_iter().map(arm).collect();
            let body = match arms.is_empty() {
                _ if let Type::Vector(element) = &ty => {
                    self.equal_vectors([a, b], element, &mut locals, span)
                }
                true => self.all_equal(
                    leaves(&locals, a, span).into_iter().zip(leaves(&locals, b, span)).collect(),
                    &ty,
                    span,
                ),
                false => locals.read(a, span).matched(arms),
            };
            let header = Header {
                module: Some("basis".into()),
                ..Header::new(format!("equal_{}", snake_case(&self.name_of(&ty))), span)
            };
            self.functions[self.equalities[&ty]] =
                Some(ir::Function { header, locals, parameters: vec![a, b], body });
        }
    }

    fn equal_vectors(
        &mut self,
        both: [LocalId; 2],
        element: &Type,
        locals: &mut Locals,
        span: Span,
    ) -> Expr {
        let at = locals.add("index", Type::Int);
        let int = |value| Expr::constant(Constant::Int(value), span);
        let sequence =
            |op, operands: Vec<Expr>, ty| Expr::data(DataOp::Sequence(op), operands, ty, span);
        let size = |vector| sequence(SequenceOp::Size, vec![locals.read(vector, span)], Type::Int);
        let [ours, theirs] = both.map(|vector| {
            sequence(
                SequenceOp::At,
                vec![locals.read(vector, span), locals.read(at, span)],
                element.clone(),
            )
        });
        let is_at_end = || locals.read(at, span).equals(size(both[0]));
        let goes_on =
            Expr::short_circuit(Connective::And, is_at_end().inverted(), self.equal(ours, theirs));
        let (is_as_long, has_ended) = (size(both[0]).equals(size(both[1])), is_at_end());
        let next = Expr::apply(
            Op::Arithmetic(Arithmetic::Add),
            [locals.read(at, span), int(1)],
            Type::Int,
            span,
        );
        let search =
            Expr::unit(ExprKind::While(goes_on.into(), locals.assign(at, next).into()), span);
        Expr::short_circuit(
            Connective::And,
            is_as_long,
            has_ended.after(vec![int(0).bound_to(at), search]),
        )
    }

    fn all_equal(&mut self, mut fields: Vec<(Expr, Expr)>, whole: &Type, span: Span) -> Expr {
        let truth = |value| Expr::constant(Constant::Bool(value), span);
        let last = fields
            .iter()
            .rposition(|(field, _)| field.ty == *whole)
            .map(|index| fields.remove(index));
        let tests = fields.into_iter().map(|(a, b)| self.equal(a, b));
        let others =
            tests.reduce(|earlier, test| Expr::short_circuit(Connective::And, earlier, test));
        match (others, last.map(|(a, b)| Expr::leave(Op::Repeat, [a, b], &Type::Bool, span))) {
            (Some(others), Some(again)) => Expr::choose(others, again, truth(false)),
            (others, again) => others.or(again).unwrap_or_else(|| truth(true)),
        }
    }
}

/// The parts of a variable that are neither tuples nor records.
fn leaves(locals: &Locals, local: LocalId, span: Span) -> Vec<Expr> {
    fn gather(whole: &dyn Fn() -> Expr, found: &mut Vec<Expr>) {
        match whole() {
            leaf if leaf.ty.fields().is_empty() => found.push(leaf),
            tuple => {
                for index in 0..tuple.ty.fields().len() {
                    gather(&|| whole().field(index), found);
                }
            }
        }
    }
    let mut found = Vec::new();
    gather(&|| locals.read(local, span), &mut found);
    found
}

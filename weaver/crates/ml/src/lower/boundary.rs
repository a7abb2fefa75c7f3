//! Exports and externs. Curried arguments, or the fields of a sole tuple, are the parameters in
//! Rust.

use super::{Argument, Code, Expr, Home, Lowering};
use crate::tree::{self, ExprKind, PatternKind};
use index_vec::IndexVec;
use weave_core::ir::{Export, Extern, ExternId, Header, Op, Prototype, Role, Type};

impl<'p> Lowering<'p> {
    pub(super) fn export(&mut self, name: &str, value: &'p tree::Expr) {
        let span = value.span;
        let arity = self.tables.types.uncurried(value.ty).0.len();
        let (mut types, result) = self.peel(value.ty, arity, &[]);
        let is_spread = matches!(types[..], [Type::Tuple(_)]);
        if is_spread {
            types = types[0].fields().to_vec();
        }
        let header = Header::new(format!("export_{}", name.replace('.', "_")), span)
            .about("The host's way in, exported");
        let entry = self.helper(header, [].into(), types.clone(), |this, parameters| {
            let mut values: Vec<Expr> = parameters
                .into_iter()
                .map(|parameter| this.frame.locals.read(parameter, span))
                .collect();
            if is_spread {
                values = vec![Expr::tuple(values, span)];
            }
            match values.is_empty() {
                true => this.expr(value),
                false => this.application(
                    value,
                    values.into_iter().map(Argument::Lowered).collect(),
                    false,
                ),
            }
        });
        let names =
            self.parameter_names(value, is_spread).into_iter().chain(std::iter::repeat(None));
        let parameters =
            names.map(|name| name.unwrap_or("argument").to_owned()).zip(types).collect();
        self.exports.push(Export {
            role: if arity == 0 { Role::Value } else { Role::Function },
            name: name.into(),
            span,
            op: Op::Call(entry.id),
            prototype: Prototype { parameters, result },
        });
    }

    /// The names that the function's last clause gives, since that is the most general.
    fn parameter_names(&self, value: &tree::Expr, is_spread: bool) -> Vec<Option<&'p str>> {
        let ExprKind::Variable(variable, _) = value.kind else { return Vec::new() };
        let Home::Code(Code::Function(function), _) = self.scopes.home(variable) else {
            return Vec::new();
        };
        let name = |pattern: &tree::Pattern| {
            Some(self.tables.variables[pattern.variable()?].name.as_str())
        };
        let patterns = &function.clauses[function.clauses.len() - 1].patterns;
        match (&patterns[0].kind, is_spread) {
            (_, false) => patterns.iter().map(name).collect(),
            (PatternKind::Record(fields), _)
                if fields
                    .iter()
                    .zip(1..)
                    .all(|((label, _), number)| *label == tree::Label::Number(number)) =>
            {
                fields.iter().map(|(_, field)| name(field)).collect()
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn externs(&mut self) -> IndexVec<ExternId, Extern> {
        let tables = self.tables;
        let declared = |function: &tree::Extern| {
            let types = match self.ty_at(function.argument, &[]) {
                argument @ (Type::Tuple(_) | Type::Unit) => argument.fields().to_vec(),
                argument => vec![argument],
            };
            let parameters = types.into_iter().map(|ty| ("argument".to_owned(), ty)).collect();
            Extern {
                name: function.name.text.clone(),
                span: function.name.span,
                prototype: Prototype { parameters, result: self.ty_at(function.result, &[]) },
            }
        };
        tables.externs.iter().map(declared).collect()
    }
}

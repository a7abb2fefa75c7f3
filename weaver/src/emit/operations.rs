//! The Rust for each primitive operation.

use super::body::{Body, Expr, Reached};
use super::value::{Behaviour, Holding, Precedence, Value};
use crate::ir::{Arithmetic, Comparison, Connective, Constant, Op, Type};
use crate::weaving::Remark;
use proc_macro2::TokenStream;
use quote::quote;

impl Body<'_> {
    /// `whole` is the application of `op` to `operands`.
    pub fn operation(
        &mut self,
        op: Op,
        operands: &[Expr],
        whole: &Expr,
        remark: Option<Remark>,
    ) -> Reached<Value> {
        if op == Op::Write {
            return self.write(operands.iter().collect(), remark).map(|()| Value::unit());
        }
        let (emitter, effects) = (self.emitter, self.emitter.analysis.of_op(op));
        let lends_program = effects.uses_program && !matches!(op, Op::Load(_) | Op::Store(_));
        let values = self.operands(operands, lends_program)?;
        remark.into_iter().for_each(|remark| self.remark(remark));

        let place = || emitter.place(whole.span);
        let tokens = match (op, values.as_slice()) {
            (Op::Load(global), []) => {
                let name = &emitter.names.globals[global];
                return Ok(Value::new(
                    quote!(program.#name),
                    &whole.ty,
                    Holding::Place,
                    Behaviour::Reads,
                ));
            }
            (Op::Store(global), [value]) => {
                let (name, value) = (&emitter.names.globals[global], value.owned());
                quote!(program.#name = #value)
            }
            (Op::Call(callee), _) => {
                let program = effects.uses_program.then(|| quote!(program));
                let arguments = program.into_iter().chain(values.iter().map(Value::owned));
                let (name, propagate) =
                    (&emitter.names.functions[callee], effects.can_fail.then(|| quote!(?)));
                quote!(#name(#(#arguments),*) #propagate)
            }
            (Op::Arithmetic(arithmetic), [left, right]) => {
                let (function, left, right, place) =
                    (function_for(arithmetic), left.owned(), right.owned(), place());
                quote!(rt::#function(#left, #right, #place)?)
            }
            (Op::Negate, [operand]) => {
                let (operand, place) = (operand.owned(), place());
                quote!(rt::neg(#operand, #place)?)
            }
            (Op::Compare(comparison), [left, right]) => {
                return Ok(left.clone().infix(
                    sign_for(comparison),
                    Precedence::Comparison,
                    right.clone(),
                ));
            }
            (Op::Logic(connective), [left, right]) => {
                // Skipping the right side is the plainer Rust, where nobody could notice.
                let (sign, precedence) = match (connective, right.behaviour >= Behaviour::Acts) {
                    (Connective::And, true) => (quote!(&), Precedence::BitAnd),
                    (Connective::And, false) => (quote!(&&), Precedence::And),
                    (Connective::Or, true) => (quote!(|), Precedence::BitOr),
                    (Connective::Or, false) => (quote!(||), Precedence::Or),
                };
                return Ok(left.clone().infix(sign, precedence, right.clone()));
            }
            (Op::Not, [operand]) => return Ok(operand.clone().not()),
            (Op::ReadInt, []) => {
                let place = place();
                quote!(program.io.read_int(#place)?)
            }
            (Op::FreshLine, []) => quote!(program.io.fresh_line()?),
            _ => unreachable!("the IR checker has counted the operands of {op:?}"),
        };
        if whole.ty == Type::Unit {
            self.push(quote!(#tokens;));
            return Ok(Value::unit());
        }
        let own = match op {
            _ if lends_program => Behaviour::BorrowsProgram,
            Op::Call(_) => Behaviour::Acts,
            _ if effects.can_fail => Behaviour::Acts,
            _ => Behaviour::Stable,
        };
        Ok(Value::computed(tokens, &whole.ty, own, &values))
    }

    pub fn write(&mut self, operands: Vec<&Expr>, remark: Option<Remark>) -> Reached<()> {
        let values = self.operands(operands, true)?;
        remark.into_iter().for_each(|remark| self.remark(remark));
        let (template, arguments) = template(&values);
        self.push(match template.strip_suffix('\n') {
            Some("") => quote!(writeln!(program.io)?;),
            Some(line) => quote!(writeln!(program.io, #line #(, #arguments)*)?;),
            None => quote!(write!(program.io, #template #(, #arguments)*)?;),
        });
        Ok(())
    }
}

/// A format string and its arguments, which print `values` one after another.
fn template(values: &[Value]) -> (String, Vec<TokenStream>) {
    let (mut template, mut arguments) = (String::new(), Vec::new());
    for value in values {
        if let Some(Constant::Text(text)) = &value.constant {
            template += &text.replace('{', "{{").replace('}', "}}");
        } else {
            template += "{}";
            arguments.push(value.tokens.clone());
        }
    }
    (template, arguments)
}

fn function_for(arithmetic: Arithmetic) -> TokenStream {
    match arithmetic {
        Arithmetic::Add => quote!(add),
        Arithmetic::Subtract => quote!(sub),
        Arithmetic::Multiply => quote!(mul),
        Arithmetic::FloorDivide => quote!(floor_div),
        Arithmetic::FloorRemainder => quote!(floor_rem),
    }
}

fn sign_for(comparison: Comparison) -> TokenStream {
    match comparison {
        Comparison::Equal => quote!(==),
        Comparison::NotEqual => quote!(!=),
        Comparison::Less => quote!(<),
        Comparison::LessOrEqual => quote!(<=),
        Comparison::Greater => quote!(>),
        Comparison::GreaterOrEqual => quote!(>=),
    }
}

//! The Rust for each primitive operation.

use super::body::{Body, Diverged, Expr, Reached};
use super::comparisons::compare;
use super::names::label;
use super::numbers::{numeric, routine_call};
use super::types::is_copy;
use super::value::{Behaviour, Holding, Precedence, Value};
use crate::ir::{Arithmetic, Connective, Constant, Function, FunctionId, Op, Type};
use crate::weaving::Remark;
use proc_macro2::TokenStream;
use quote::quote;
use weave_base::source::Span;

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
        let value = match op {
            Op::Unreachable => return self.leave(quote!(unreachable!();)),
            Op::Jump(join) => {
                self.jumped.insert(join);
                let label = label("next", join);
                return self.leave(quote!(break #label;));
            }
            Op::Repeat => return self.tail_call(operands),
            Op::Data(op) => {
                remark.into_iter().for_each(|remark| self.remark(remark));
                self.data_operation(op, operands, whole)?
            }
            _ => self.plain_operation(op, operands, whole, remark)?,
        };
        if whole.ty != Type::Unit {
            return Ok(value);
        }
        if value.behaviour >= Behaviour::Acts || !matches!(op, Op::Data(_) | Op::Load(_)) {
            let tokens = value.tokens;
            self.push(quote!(#tokens;));
        }
        Ok(Value::unit())
    }

    /// Ends with a statement that control does not get past.
    pub fn leave(&mut self, statement: TokenStream) -> Reached<Value> {
        self.push(statement);
        Err(Diverged)
    }

    fn plain_operation(
        &mut self,
        op: Op,
        operands: &[Expr],
        whole: &Expr,
        remark: Option<Remark>,
    ) -> Reached<Value> {
        let emitter = self.emitter;
        let effects = self.emitter.analysis.of_op(op);
        let lends_program =
            effects.uses_program && !matches!(op, Op::Load(_) | Op::Store(_) | Op::Snapshot(_));
        let values = match op {
            Op::Compare(_) => self.typed_operands(operands)?,
            Op::Call(callee) => {
                let Function { locals, parameters, .. } = &emitter.program.functions[callee];
                let role =
                    |&at: &_| Some(locals[at].name.clone()).filter(|_| !locals[at].is_temporary);
                let roles = Vec::from_iter(parameters.iter().map(role));
                self.named_operands(operands, &roles, lends_program, |_| false)?
            }
            _ => self.operands(operands, lends_program)?,
        };
        let borrows = matches!(op, Op::Compare(_) | Op::Call(_)) && !effects.changes_program;
        let values = if borrows { self.with_globals_lent(values, operands) } else { values };
        if let Some(remark) = remark {
            self.remark(remark);
        }

        let place = || emitter.place(whole.span);
        let own = match op {
            _ if lends_program => Behaviour::BorrowsProgram,
            Op::Call(_) => Behaviour::Acts,
            _ if effects.can_fail => Behaviour::Acts,
            Op::Routine(_) => Behaviour::Stable,
            _ => Behaviour::Reads,
        };
        let computed = |tokens| Value::computed(tokens, &whole.ty, own, &values);
        let flow = &self.flow;
        let lent = [
            effects.uses_program.then(|| quote!(program)),
            effects.uses_flow.then(|| quote!(#flow)),
        ];
        let lent = lent.into_iter().flatten();
        Ok(match (op, values.as_slice()) {
            _ if let Some(value) = self.unchanging_state(op, &whole.ty) => value,
            (Op::Load(global), []) => {
                // No borrow of the `Program` may outlast this expression.
                let name = &emitter.names.globals[global];
                let clone = (!is_copy(&whole.ty)).then(|| quote!(.clone()));
                computed(quote!(program.#name #clone))
            }
            (Op::Store(global), [value]) => {
                let name = &emitter.names.globals[global];
                let value = value.owned();
                computed(quote!(program.#name = #value))
            }
            (Op::Dynamic(variable), []) => {
                let name = &emitter.names.dynamics[variable];
                let holding = if is_copy(&whole.ty) { Holding::Owned } else { Holding::Borrowed };
                Value::new(quote!(#flow.#name), &whole.ty, holding, Behaviour::Stable)
            }
            (Op::Call(callee), _) => computed(self.direct_call(callee, lent, &values, whole.span)),
            (Op::Extern(id), _) => {
                let name = &emitter.names.host.externs[id];
                let arguments = values.iter().map(Value::owned);
                computed(quote!(Calls::#name(&mut program.host, &program.io #(, #arguments)*)?))
            }
            (Op::Invoke, [thunk]) => {
                let thunk = thunk.receiver();
                computed(quote!(#thunk(#(#lent),*)?))
            }
            (Op::Arithmetic(arithmetic), [left, right]) => {
                let function = function_for(arithmetic);
                let left = left.owned();
                let right = right.owned();
                let place = place();
                computed(quote!(rt::#function(#left, #right, #place)?))
            }
            (Op::Negate, [operand]) => {
                let operand = operand.owned();
                let place = place();
                computed(quote!(rt::neg(#operand, #place)?))
            }
            (Op::Compare(comparison), [left, right]) => compare(comparison, left, right),
            (Op::Numeric(op), _) => numeric(op, &values, &whole.ty),
            (Op::Routine(routine), _) => computed(routine_call(routine, &values, &place())),
            (Op::Logic(connective), [left, right]) => strict_logic(connective, left, right),
            (Op::Not, [operand]) => operand.clone().not(),
            (Op::ReadInt, []) => {
                let place = place();
                computed(quote!(program.io.read_int(#place)?))
            }
            (Op::Change(change, layer), [active]) => {
                computed(emitter.changed(active.receiver(), change, layer, quote!(program)))
            }
            (Op::HasLayer(layer), [lookup]) => {
                let (lookup, layer) = (lookup.receiver(), &emitter.names.layers[layer]);
                computed(quote!(#lookup.has(Layer::#layer)))
            }
            (Op::NextLayer, [lookup, position]) => {
                let (lookup, position) = (lookup.owned(), position.owned());
                computed(quote!(program.layers.next(#lookup, #position)))
            }
            (Op::Set(field), [object, value]) => {
                let tokens = emitter.field_assignment(object, field, value, &operands[1]);
                Value::computed(tokens, &whole.ty, Behaviour::Acts, &values)
            }
            (Op::FreshLine, []) => computed(quote!(program.io.fresh_line()?)),
            (Op::Concatenate, _) => {
                let (template, arguments) = template(&values);
                computed(quote!(Text::from(format!(#template #(, #arguments)*))))
            }
            _ => emitter.object_operation(op, &values, &whole.ty, &place),
        })
    }

    /// What `op` reads, if that is state which cannot change while this function runs.
    fn unchanging_state(&self, op: Op, ty: &Type) -> Option<Value> {
        let names = &self.emitter.names;
        match op {
            Op::Load(global) if self.emitter.program.constants.contains_key(&global) => {
                let name = &names.globals[global];
                Some(Value::computed(quote!(constants::#name), ty, Behaviour::Stable, &[]))
            }
            Op::Load(global) if self.shares_program && !is_copy(ty) => {
                let name = &names.globals[global];
                Some(Value::new(quote!(program.#name), ty, Holding::Place, Behaviour::Stable))
            }
            Op::Snapshot(table) if self.shares_program => {
                let field = &names.tables[table].field;
                Some(Value::computed(quote!(program.#field.entries()), ty, Behaviour::Stable, &[]))
            }
            _ => None,
        }
    }

    /// `lent` are the arguments that come before the source's own.
    fn direct_call(
        &self,
        callee: FunctionId,
        lent: impl Iterator<Item = TokenStream>,
        values: &[Value],
        span: Span,
    ) -> TokenStream {
        let emitter = self.emitter;
        let pass = |(value, &is_borrowed): (&Value, _)| {
            if is_borrowed { value.borrowed() } else { value.owned() }
        };
        let arguments = lent.chain(values.iter().zip(&emitter.is_borrowed[callee]).map(pass));
        let path = emitter.path(callee, self.id);
        let call = quote!(#path(#(#arguments),*));
        if !emitter.analysis.of_op(Op::Call(callee)).can_fail {
            return call;
        }
        // The library has no places, so its errors take that of the call that enters it.
        if emitter.analysis.fail_without_place.contains(&callee) && !span.is_in_library() {
            let place = emitter.place(span);
            return quote!(rt::placed(#call, #place)?);
        }
        quote!(#call?)
    }

    pub fn write(&mut self, operands: Vec<&Expr>, remark: Option<Remark>) -> Reached<()> {
        let values = self.operands(operands, true)?;
        if let Some(remark) = remark {
            self.remark(remark);
        }
        let (template, arguments) = template(&values);
        self.push(match template.strip_suffix('\n') {
            Some("") => quote!(writeln!(program.io)?;),
            Some(line) => quote!(writeln!(program.io, #line #(, #arguments)*)?;),
            None => quote!(write!(program.io, #template #(, #arguments)*)?;),
        });
        Ok(())
    }
}

/// Both sides are evaluated. Skipping the right one is the plainer Rust, where nobody could notice.
fn strict_logic(connective: Connective, left: &Value, right: &Value) -> Value {
    let (sign, precedence) = match (connective, right.behaviour >= Behaviour::Acts) {
        (Connective::And, true) => (quote!(&), Precedence::BitAnd),
        (Connective::And, false) => (quote!(&&), Precedence::And),
        (Connective::Or, true) => (quote!(|), Precedence::BitOr),
        (Connective::Or, false) => (quote!(||), Precedence::Or),
    };
    left.clone().infix(sign, precedence, right.clone())
}

/// A format string and its arguments, which print `values` one after another.
fn template(values: &[Value]) -> (String, Vec<TokenStream>) {
    let mut template = String::new();
    let mut arguments = Vec::new();
    for value in values {
        match &value.constant {
            Some(Constant::Text(text)) => template += &text.replace('{', "{{").replace('}', "}}"),
            Some(Constant::Null) => template += "null",
            _ => {
                template += "{}";
                let owned = value.owned();
                arguments.push(match value.ty {
                    Type::Object(_) | Type::Nullable(_) => quote!(rt::show(#owned)),
                    // Printing takes an address, which would keep a variable out of the registers.
                    Type::Int if value.behaviour == Behaviour::Reads && value.depth == 0 => {
                        quote!(rt::copied(#owned))
                    }
                    _ => value.tokens.clone(),
                });
            }
        }
    }
    (template, arguments)
}

fn function_for(arithmetic: Arithmetic) -> TokenStream {
    match arithmetic {
        Arithmetic::Add => quote!(add),
        Arithmetic::Subtract => quote!(sub),
        Arithmetic::Multiply => quote!(mul),
        Arithmetic::Divide => quote!(div),
        Arithmetic::Remainder => quote!(rem),
        Arithmetic::FloorDivide => quote!(floor_div),
        Arithmetic::FloorRemainder => quote!(floor_rem),
    }
}

//! The Rust for the operations on algebraic data, byte strings, cells and exceptions.

use super::body::{Body, Expr, Reached};
use super::value::{Behaviour, Holding, Value};
use crate::ir::{BytesOp, Constant, DataOp, End, ExprKind, Op, SequenceOp, Type};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use weave_base::source::Span;

impl Body<'_> {
    pub fn data_operation(
        &mut self,
        op: DataOp,
        operands: &[Expr],
        whole: &Expr,
    ) -> Reached<Value> {
        let (emitter, ty) = (self.emitter, &whole.ty);
        if let (DataOp::Deref, [Expr { kind: ExprKind::Apply(Op::Load(global), _), .. }]) =
            (op, operands)
        {
            let name = &emitter.names.globals[*global];
            return Ok(Value::computed(quote!(program.#name.get()), ty, Behaviour::Reads, &[]));
        }
        if matches!(op, DataOp::Raise | DataOp::Rethrow | DataOp::Unwind) {
            let failure = self.failure(op, operands, whole.span)?;
            return self.leave(quote!(return #failure;));
        }
        let lends_program = emitter.analysis.of_op(Op::Data(op)).uses_program;
        let values = match op {
            DataOp::Field(_)
            | DataOp::Deref
            | DataOp::SetRef
            | DataOp::Find
            | DataOp::Reverse
            | DataOp::Append
            | DataOp::Sequence(_) => self.typed_operands(operands)?,
            _ => self.operands(operands, lends_program)?,
        };
        let values = if matches!(op, DataOp::Field(_)) {
            values
        } else {
            self.with_globals_lent(values, operands)
        };
        let own = match op {
            _ if lends_program => Behaviour::BorrowsProgram,
            DataOp::SetRef | DataOp::Insert(_) => Behaviour::Acts,
            DataOp::Sequence(SequenceOp::Update | SequenceOp::Fill | SequenceOp::Freeze) => {
                Behaviour::Acts
            }
            DataOp::Sequence(_) if matches!(operands[0].ty, Type::Array(_)) => Behaviour::Reads,
            DataOp::Deref => Behaviour::Reads,
            _ => Behaviour::Stable,
        };
        let owned = values.iter().map(Value::owned);
        let pointer = operands.first().and_then(|first| self.variables.pointer(first));
        let first =
            pointer.map(ToTokens::to_token_stream).or_else(|| values.first().map(Value::receiver));
        // An assignment that can close a cycle has the collector watch its cell.
        let closes_cycle = op.assigns()
            && emitter.cycles.is_watched(&operands[0].ty)
            && !matches!(
                operands[operands.len() - 1].data_op(),
                Some((DataOp::Construct(_) | DataOp::List, []))
            );
        let first = if closes_cycle { quote!(#first.watched()) } else { quote!(#first) };
        let tokens = match op {
            DataOp::Tuple => emitter.tuple(ty, owned),
            DataOp::Field(index) => {
                let whole = &values[0];
                let member = emitter.member(&values[0].ty, index);
                let holding =
                    if whole.holding == Holding::Owned { Holding::Owned } else { Holding::Place };
                return Ok(Value {
                    depth: whole.depth,
                    ..Value::new(quote!(#first.#member), ty, holding, whole.behaviour)
                });
            }
            DataOp::Construct(index) => emitter.applied(
                ty,
                index,
                match emitter.is_frames(ty) {
                    true => vec![values[0].owned(), values[1].borrowed()],
                    false => owned.collect(),
                },
            ),
            DataOp::Reverse | DataOp::Append => {
                let receiver = values[0].owned_receiver();
                match (op, values.get(1).map(Value::owned)) {
                    (_, None) => quote!(#receiver.reversed()),
                    (DataOp::Reverse, Some(back)) => quote!(#receiver.reversed_onto(#back)),
                    (_, Some(back)) => quote!(#receiver.followed_by(#back)),
                }
            }
            DataOp::List if values.is_empty() => quote!(List::NIL),
            DataOp::List => quote!(List::from([#(#owned),*])),
            DataOp::Find => {
                let element = values[1].borrowed();
                quote!(#first.find(#element))
            }
            DataOp::NewRef => quote!(Ref::new(#(#owned)*)),
            DataOp::Deref => quote!(#first.get()),
            DataOp::SetRef | DataOp::Insert(_) => {
                let value = values[1].owned();
                let method = match op {
                    DataOp::Insert(End::First) => quote!(prepend),
                    DataOp::Insert(End::Last) => quote!(append),
                    _ => quote!(set),
                };
                quote!(#first.#method(#value))
            }
            DataOp::Empty => emitter.default_value(ty),
            DataOp::Sequence(op) => sequence_operation(op, &first, &values),
            DataOp::Bytes(op) => bytes_operation(op, &first, &values),
            DataOp::Raise | DataOp::Rethrow | DataOp::Unwind => {
                unreachable!("a failure has no value")
            }
            DataOp::Caught => quote!(program.caught(&#first)),
            DataOp::IsUnwinding => quote!(program.signal.is_return(&#first)),
            DataOp::ConstructorName => quote!(Str::new(#first.name())),
        };
        Ok(Value::computed(tokens, ty, own, &values))
    }

    /// The `Outcome` of an operation that always fails.
    pub fn failure(&mut self, op: DataOp, operands: &[Expr], span: Span) -> Reached<TokenStream> {
        let (values, place) =
            (self.operands(operands, op == DataOp::Raise)?, self.emitter.place(span));
        Ok(match (op, values.first()) {
            (DataOp::Raise, Some(exception)) => {
                let exception = exception.owned();
                quote!(raise(program, #exception, #place))
            }
            (_, Some(Value { tokens, .. })) => quote!(Err(#tokens)),
            (_, None) => quote!(program.signal.send(None, #place)),
        })
    }
}

/// `sequence` is the first of `values`, to stand before a `.`.
fn sequence_operation(op: SequenceOp, sequence: &TokenStream, values: &[Value]) -> TokenStream {
    let (length, lent) = (values[0].owned(), values[0].borrowed());
    let others = values[1..].iter().map(Value::owned);
    match (op, &values[0].ty) {
        (SequenceOp::Size, Type::Vector(_)) => quote!(rt::vector_size(#lent)),
        (SequenceOp::At, Type::Vector(_)) => quote!(rt::vector_at(#lent #(, #others)*)),
        (SequenceOp::Size, _) => quote!(#sequence.size()),
        (SequenceOp::At, _) => quote!(#sequence.at(#(#others)*)),
        (SequenceOp::Update, _) => quote!(#sequence.set(#(#others),*)),
        (SequenceOp::Fill, _) => quote!(rt::Array::filled(#length #(, #others)*)?),
        (SequenceOp::Freeze, _) => quote!(#sequence.freeze()),
        (SequenceOp::Pack, _) => quote!(#sequence.pack()),
    }
}

fn bytes_operation(op: BytesOp, first: &TokenStream, values: &[Value]) -> TokenStream {
    let (borrowed, owned) = (values.iter().map(Value::borrowed), values.iter().map(Value::owned));
    let pieces = values.iter().map(|value| match &value.constant {
        Some(Constant::Bytes(bytes)) => match std::str::from_utf8(bytes) {
            Ok(text) if !text.is_ascii() => quote!(#text.as_bytes()),
            _ => Literal::byte_string(bytes).into_token_stream(),
        },
        _ => value.borrowed(),
    });
    match op {
        BytesOp::Slice => {
            let (string, range) = (values[0].receiver(), owned.skip(1));
            quote!(#string.slice(#(#range),*))
        }
        BytesOp::Concatenate => quote!(Str::concat(&[#(#pieces),*])),
        BytesOp::Join if values.len() == 1 => quote!(Str::join(#(#borrowed)*)),
        BytesOp::Join => quote!(Str::join_with(#(#borrowed),*)),
        BytesOp::Explode => quote!(#first.explode()),
        BytesOp::Has => {
            let byte = values[1].owned();
            quote!(#first.has(#byte))
        }
        BytesOp::Is(method) => {
            let method = format_ident!("{method}");
            quote!(#first.#method())
        }
        BytesOp::Implode => quote!(Str::implode(#(#borrowed)*)),
        BytesOp::FromInt => quote!(Str::from_int(#(#owned)*)),
        BytesOp::Code => quote!(i64::from(#(#owned)*)),
        BytesOp::FromCode => quote!(Str::byte(#(#owned)*)),
        BytesOp::Print => quote!(program.io.print(&[#(#pieces),*])?),
    }
}

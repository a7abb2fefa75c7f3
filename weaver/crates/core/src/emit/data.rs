//! The Rust for the operations on algebraic data, byte strings, cells and exceptions.

use super::body::{Body, Expr, Reached};
use super::value::{Behaviour, Holding, Value};
use crate::ir::{BytesOp, Constant, DataOp, EMPTY, End, ExprKind, Op, SequenceOp, Type};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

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
        let lends_program = emitter.analysis.of_op(Op::Data(op)).uses_program;
        let values = match op {
            DataOp::Field(_)
            | DataOp::Deref
            | DataOp::SetRef
            | DataOp::Find
            | DataOp::Sequence(_) => self.typed_operands(operands)?,
            _ => self.operands(operands, lends_program)?,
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
        let place = || emitter.place(whole.span);
        let first = values.first().map(Value::receiver);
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
            DataOp::Construct(index) => self.construct(ty, index, owned.collect()),
            DataOp::Refill(index) => emitter.refill(ty, index, &values),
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
            DataOp::Sequence(op) => sequence_operation(op, &values),
            DataOp::Bytes(op) => bytes_operation(op, &values),
            DataOp::Raise => {
                let place = place();
                return self.fail(quote!(program.raise(#(#owned)*, #place)));
            }
            DataOp::Rethrow => return self.fail(quote!(#first)),
            DataOp::Unwind => {
                let place = place();
                return self
                    .fail(quote!(rt::Error::at(rt::ErrorKind::ReturnWithoutActivation, #place)));
            }
            DataOp::Caught => quote!(program.caught(&#first)),
            DataOp::IsUnwinding => {
                quote!(matches!(#first.kind(), rt::ErrorKind::ReturnWithoutActivation))
            }
            DataOp::ConstructorName => quote!(Str::new(#first.name())),
        };
        Ok(Value::computed(tokens, ty, own, &values))
    }

    fn fail(&mut self, error: TokenStream) -> Reached<Value> {
        self.leave(quote!(return Err(#error);))
    }

    fn construct(&self, ty: &Type, index: usize, fields: Vec<TokenStream>) -> TokenStream {
        match (ty, index) {
            (Type::Data(data), _) => {
                let names = &self.emitter.names.data[*data];
                let name = &names.name;
                let variant = &names.variants[&index];
                match names.boxes.get(&index) {
                    Some(boxed) => quote!(#name::#variant(Rc::new(#boxed(#(#fields),*)))),
                    None if fields.is_empty() => quote!(#name::#variant),
                    None => quote!(#name::#variant(#(#fields),*)),
                }
            }
            (Type::List(_), EMPTY) => quote!(List::NIL),
            (Type::List(_), _) => quote!(List::cons(#(#fields),*)),
            (_, EMPTY) => quote!(None),
            _ => quote!(Some(#(#fields),*)),
        }
    }
}

fn sequence_operation(op: SequenceOp, values: &[Value]) -> TokenStream {
    let (sequence, lent) = (values[0].receiver(), values[0].borrowed());
    let others = values[1..].iter().map(Value::owned);
    match (op, &values[0].ty) {
        (SequenceOp::Size, Type::Vector(_)) => quote!(rt::vector_size(#lent)),
        (SequenceOp::At, Type::Vector(_)) => quote!(rt::vector_at(#lent #(, #others)*)),
        (SequenceOp::Size, _) => quote!(#sequence.size()),
        (SequenceOp::At, _) => quote!(#sequence.at(#(#others)*)),
        (SequenceOp::Update, _) => quote!(#sequence.set(#(#others),*)),
        (SequenceOp::Fill, _) => quote!(rt::Array::filled(#sequence #(, #others)*)?),
        (SequenceOp::Freeze, _) => quote!(#sequence.freeze()),
        (SequenceOp::Pack, _) => quote!(#sequence.pack()),
    }
}

fn bytes_operation(op: BytesOp, values: &[Value]) -> TokenStream {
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
        BytesOp::Join => quote!(Str::join(#(#borrowed)*)),
        BytesOp::Implode => quote!(Str::implode(#(#borrowed)*)),
        BytesOp::FromInt => quote!(Str::from_int(#(#owned)*)),
        BytesOp::Code => quote!(i64::from(#(#owned)*)),
        BytesOp::FromCode => quote!(Str::byte(#(#owned)*)),
        BytesOp::Print => quote!(program.io.print(&[#(#pieces),*])?),
    }
}

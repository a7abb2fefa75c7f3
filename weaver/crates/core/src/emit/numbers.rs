//! The Rust for reals, words and integers of other sizes, and for calls of the runtime.

use super::types::is_copy;
use super::value::{Behaviour, Precedence, Value};
use crate::ir::{Constant, Number, Numeric, Owner, Routine, Type};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

pub fn number_type(number: Number) -> TokenStream {
    match number {
        Number::Int32 => quote!(i32),
        Number::IntInf => quote!(rt::IntInf),
        Number::Word8 => quote!(u8),
        Number::Word32 => quote!(u32),
        Number::Word => quote!(u64),
        Number::Real => quote!(f64),
    }
}

pub fn number_literal(number: Number, bits: u64) -> TokenStream {
    match number {
        Number::Int32 => Literal::i32_suffixed(bits as i32).into_token_stream(),
        Number::Word8 => Literal::u8_suffixed(bits as u8).into_token_stream(),
        Number::Word32 => Literal::u32_suffixed(bits as u32).into_token_stream(),
        Number::Word => Literal::u64_suffixed(bits).into_token_stream(),
        Number::Real => format!("{:?}", f64::from_bits(bits)).parse().expect("a literal is finite"),
        Number::IntInf => unreachable!("an integer of any size has no constants"),
    }
}

/// Its sign and its precedence, if it stands between two operands.
pub fn infix(op: Numeric) -> Option<(TokenStream, Precedence)> {
    Some(match op {
        Numeric::Add => (quote!(+), Precedence::Sum),
        Numeric::Subtract => (quote!(-), Precedence::Sum),
        Numeric::Multiply => (quote!(*), Precedence::Product),
        Numeric::Divide => (quote!(/), Precedence::Product),
        Numeric::Remainder => (quote!(%), Precedence::Product),
        Numeric::And => (quote!(&), Precedence::BitAnd),
        Numeric::Or => (quote!(|), Precedence::BitOr),
        Numeric::Xor => (quote!(^), Precedence::BitXor),
        Numeric::Negate | Numeric::Cast => return None,
    })
}

pub fn numeric(op: Numeric, values: &[Value], ty: &Type) -> Value {
    let first = &values[0];
    let unary = |tokens| Value::computed(tokens, ty, Behaviour::Stable, values);
    let (sign, precedence) = match op {
        _ if let Some(operator) = infix(op) => operator,
        Numeric::Negate => {
            let operand = first
                .bracketed_if(first.precedence <= Precedence::Prefix || first.constant.is_some());
            return unary(quote!(-#operand)).binding(Precedence::Prefix);
        }
        _ => {
            // A bare literal would take the type that it is cast to, which it may not fit.
            let operand = match first.constant {
                Some(Constant::Int(value)) => Literal::i64_suffixed(value).into_token_stream(),
                _ => first.bracketed_if(first.precedence < Precedence::Prefix),
            };
            let target = ty.number().map_or(quote!(i64), number_type);
            // It binds tightly, but a `<` after it would start generic arguments.
            return unary(quote!(#operand as #target)).binding(Precedence::Or);
        }
    };
    Value { ty: ty.clone(), ..first.clone().infix(sign, precedence, values[1].clone()) }
}

pub fn routine_call(routine: Routine, values: &[Value], place: &str) -> TokenStream {
    let name = format_ident!("{}", routine.name);
    let arguments = values
        .iter()
        .map(|value| if is_copy(&value.ty) { value.owned() } else { value.borrowed() });
    let owner = match routine.owner {
        Owner::System if routine.can_fail => {
            return quote!(program.system.#name(&program.io #(, #arguments)*)?);
        }
        Owner::System => return quote!(program.system.#name(#(#arguments),*)),
        Owner::Runtime => quote!(rt),
        Owner::Number(number) => number_type(number),
    };
    match routine.can_fail {
        true => quote!(#owner::#name(#(#arguments,)* #place)?),
        false => quote!(#owner::#name(#(#arguments),*)),
    }
}

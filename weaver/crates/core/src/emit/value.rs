//! Rust expressions under construction, with what their consumers need to know about them.

use super::numbers::number_literal;
use super::types::is_copy;
use crate::ir::{Constant, Type};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

#[derive(Clone)]
pub struct Value {
    pub tokens: TokenStream,
    pub ty: Type,
    pub holding: Holding,
    pub behaviour: Behaviour,
    pub precedence: Precedence,
    /// How deeply its calls are nested.
    pub depth: usize,
    /// What it is, if it is a literal.
    pub constant: Option<Constant>,
    /// A better way to write its negation than with `!`.
    pub negation: Option<TokenStream>,
}

/// How tightly the tokens hold together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
    /// It contains statements, and so is no operand until it is bound to a variable.
    Block,
    Or,
    And,
    Comparison,
    BitOr,
    BitXor,
    BitAnd,
    Sum,
    Product,
    Prefix,
    Postfix,
}

/// What the tokens denote.
#[derive(Clone, Copy, PartialEq)]
pub enum Holding {
    /// A value that the consumer may move.
    Owned,
    /// A variable or a field.
    Place,
    /// A reference to the value.
    Borrowed,
}

/// What evaluating the tokens involves. Each includes those before it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Behaviour {
    /// It has the same value whenever it is evaluated.
    Stable,
    Reads,
    /// It can fail or change something.
    Acts,
    /// It borrows the `Program` mutably, so it cannot be an argument beside it.
    BorrowsProgram,
}

impl Value {
    pub fn new(tokens: TokenStream, ty: &Type, holding: Holding, behaviour: Behaviour) -> Self {
        let precedence = Precedence::Postfix;
        Value {
            tokens,
            ty: ty.clone(),
            holding,
            behaviour,
            precedence,
            depth: 0,
            constant: None,
            negation: None,
        }
    }

    pub fn unit() -> Self {
        Value::new(quote!(()), &Type::Unit, Holding::Owned, Behaviour::Stable)
    }

    pub fn block(tokens: TokenStream, ty: &Type) -> Self {
        Value::new(tokens, ty, Holding::Owned, Behaviour::BorrowsProgram).binding(Precedence::Block)
    }

    pub fn constant(constant: &Constant, ty: &Type) -> Self {
        let tokens = match constant {
            // Where nothing else says that it is an `i64`, a literal is taken for an `i32`.
            &Constant::Int(value) => match i32::try_from(value) {
                Ok(_) => Literal::i64_unsuffixed(value).into_token_stream(),
                Err(_) => Literal::i64_suffixed(value).into_token_stream(),
            },
            &Constant::Number(number, bits) => number_literal(number, bits),
            Constant::Bool(value) => quote!(#value),
            Constant::Text(text) => quote!(Text::Literal(#text)),
            Constant::Byte(byte) => Literal::byte_character(*byte).into_token_stream(),
            Constant::Bytes(bytes) => {
                match (std::str::from_utf8(bytes), Literal::byte_string(bytes)) {
                    (Ok(text), _) => quote!(Str::new(#text)),
                    (Err(_), bytes) => quote!(Str::Literal(#bytes)),
                }
            }
            Constant::Null => quote!(None),
            Constant::Layers(index) => {
                let name = super::names::sequence(*index);
                quote!(sequences::#name)
            }
        };
        let value = Value::new(tokens, ty, Holding::Owned, Behaviour::Stable);
        Value { constant: Some(constant.clone()), ..value }
    }

    /// The result of an operation on `operands`, which itself behaves as `own`.
    pub fn computed(tokens: TokenStream, ty: &Type, own: Behaviour, operands: &[Value]) -> Self {
        let behaviour = operands.iter().map(|operand| operand.behaviour).fold(own, Ord::max);
        let depth = operands.iter().map(|operand| operand.depth + 1).max().unwrap_or(0);
        Value { depth, ..Value::new(tokens, ty, Holding::Owned, behaviour) }
    }

    pub fn held(self, holding: Holding) -> Self {
        Value { holding, ..self }
    }

    pub fn binding(self, precedence: Precedence) -> Self {
        Value { precedence, ..self }
    }

    /// `self sign right`, for an operator that has no effect of its own.
    pub fn infix(self, sign: TokenStream, precedence: Precedence, right: Value) -> Self {
        // Comparisons do not associate.
        let associates = precedence != Precedence::Comparison;
        let first = self.bracketed_if(
            self.precedence < precedence || self.precedence == precedence && !associates,
        );
        let second = right.bracketed_if(right.precedence <= precedence);
        Value::computed(
            quote!(#first #sign #second),
            &Type::Bool,
            Behaviour::Stable,
            &[self, right],
        )
        .binding(precedence)
    }

    pub fn not(self) -> Self {
        if let Some(negation) = self.negation {
            return Value { tokens: negation, negation: Some(self.tokens), ..self };
        }
        let operand = self.bracketed_if(self.precedence < Precedence::Prefix);
        let (tokens, precedence) = (self.tokens.clone(), self.precedence);
        let opposite = Value::computed(quote!(!#operand), &Type::Bool, Behaviour::Stable, &[self]);
        Value { negation: (precedence >= Precedence::Prefix).then_some(tokens), ..opposite }
            .binding(Precedence::Prefix)
    }

    pub fn bracketed_if(&self, needed: bool) -> TokenStream {
        let tokens = &self.tokens;
        if needed { quote!((#tokens)) } else { quote!(#tokens) }
    }

    /// For use before a `.`.
    pub fn receiver(&self) -> TokenStream {
        self.bracketed_if(self.precedence < Precedence::Postfix)
    }

    pub fn owned(&self) -> TokenStream {
        let receiver = self.receiver();
        match self.holding {
            Holding::Place | Holding::Borrowed if !is_copy(&self.ty) => quote!(#receiver.clone()),
            _ => self.tokens.clone(),
        }
    }

    /// For a method that takes `self`.
    pub fn owned_receiver(&self) -> TokenStream {
        if self.holding == Holding::Owned { self.receiver() } else { self.owned() }
    }

    pub fn borrowed(&self) -> TokenStream {
        let operand = self.bracketed_if(self.precedence < Precedence::Prefix);
        if self.holding == Holding::Borrowed { operand } else { quote!(&#operand) }
    }

    /// The value itself rather than a reference to it, for a comparison.
    pub fn dereferenced(&self) -> Value {
        let tokens = self.receiver();
        let value = self.clone();
        match self.holding {
            Holding::Borrowed => Value { tokens: quote!(*#tokens), ..value }
                .held(Holding::Place)
                .binding(Precedence::Prefix),
            _ => value,
        }
    }
}

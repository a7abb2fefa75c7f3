//! Comparisons, in Rust's idioms.

use super::body::{Body, Expr, Reached};
use super::value::{Holding, Precedence, Value};
use crate::ir::{Comparison, Connective, Constant, ExprKind, Number, Op, Type};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};

/// The ranges of bytes that `u8` has a method for.
const CLASSES: [(u8, u8, &str); 3] = [
    (b'0', b'9', "is_ascii_digit"),
    (b'a', b'z', "is_ascii_lowercase"),
    (b'A', b'Z', "is_ascii_uppercase"),
];

impl Body<'_> {
    /// `left connective right` as a test of a range, if both compare one variable with a constant.
    pub fn range_test(
        &mut self,
        connective: Connective,
        left: &Expr,
        right: &Expr,
    ) -> Option<Reached<Value>> {
        use Comparison::*;
        // `x < low || x > high` is the opposite of `x >= low && x <= high`.
        let inside = |test| {
            Bound::of(test)
                .map(|bound| if connective == Connective::Or { bound.opposite() } else { bound })
        };
        let (low, high) = match (inside(left)?, inside(right)?) {
            (low, high) if low.comparison == GreaterOrEqual => (low, high),
            (high, low) => (low, high),
        };
        let is_range =
            low.comparison == GreaterOrEqual && matches!(high.comparison, Less | LessOrEqual);
        (is_range && low.variable.local() == high.variable.local() && low.rank <= high.rank)
            .then_some(())?;
        let [from, to] =
            [&low, &high].map(|bound| Value::constant(bound.constant, &bound.variable.ty).tokens);
        let class = CLASSES.iter().find(|&&(first, last, _)| {
            (low.constant, high.constant, high.comparison)
                == (&Constant::Byte(first), &Constant::Byte(last), LessOrEqual)
        });
        Some(self.value(low.variable).map(|value| {
            let pointer = self.variables.pointer(low.variable).map(|name| quote!(#name));
            let (receiver, lent) =
                (pointer.clone().unwrap_or(value.receiver()), pointer.unwrap_or(value.borrowed()));
            let tokens = match class.map(|(.., method)| format_ident!("{method}")) {
                Some(method) => quote!(#receiver.#method()),
                None if high.comparison == Less => quote!((#from..#to).contains(#lent)),
                None => quote!((#from..=#to).contains(#lent)),
            };
            let test = Value::computed(tokens, &Type::Bool, value.behaviour, &[value]);
            if connective == Connective::Or { test.not() } else { test }
        }))
    }
}

/// `variable comparison constant`, on integers or bytes.
struct Bound<'e> {
    variable: &'e Expr,
    comparison: Comparison,
    constant: &'e Constant,
    rank: i64,
}

impl<'e> Bound<'e> {
    fn of(test: &'e Expr) -> Option<Self> {
        let ExprKind::Apply(Op::Compare(comparison), sides) = &test.kind else { return None };
        let (variable, comparison, constant) = match (&sides[0].kind, &sides[1].kind) {
            (ExprKind::Local(_), ExprKind::Constant(constant)) => {
                (&sides[0], *comparison, constant)
            }
            (ExprKind::Constant(constant), ExprKind::Local(_)) => {
                (&sides[1], comparison.mirrored(), constant)
            }
            _ => return None,
        };
        let rank = match *constant {
            Constant::Int(value) => value,
            Constant::Byte(byte) => byte.into(),
            _ => return None,
        };
        Some(Bound { variable, comparison, constant, rank })
    }

    fn opposite(self) -> Self {
        Bound { comparison: self.comparison.opposite(), ..self }
    }
}

pub fn compare(comparison: Comparison, left: &Value, right: &Value) -> Value {
    use Comparison::{Equal, NotEqual};
    let text = match (&right.constant, comparison) {
        (Some(Constant::Bytes(bytes)), Equal | NotEqual) => str::from_utf8(bytes).ok(),
        _ => None,
    };
    let (left, right) = match text {
        Some("") => {
            let string = left.receiver();
            let test = Value::computed(
                quote!(#string.is_empty()),
                &Type::Bool,
                left.behaviour,
                std::slice::from_ref(left),
            );
            return if comparison == Equal { test } else { test.not() };
        }
        Some(text) => (left.clone(), Value { tokens: quote!(#text), ..right.clone() }),
        None if left.holding == Holding::Borrowed && right.holding == Holding::Borrowed => {
            (left.clone(), right.clone())
        }
        None => (left.dereferenced(), right.dereferenced()),
    };
    let with = |comparison| {
        left.clone().infix(sign_for(comparison), Precedence::Comparison, right.clone())
    };
    // A real that is not a number is neither less nor greater.
    let is_ordered =
        left.ty != Type::Number(Number::Real) || matches!(comparison, Equal | NotEqual);
    Value { negation: is_ordered.then(|| with(comparison.opposite()).tokens), ..with(comparison) }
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

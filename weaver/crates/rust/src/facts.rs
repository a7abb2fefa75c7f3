//! What matching needs to know of a function, as plain data.

use super::aspects::{bound_name, plain_name, result_type};
use super::inference::has_closure_bound;
use super::pattern::Identity;
use super::source::leaves;
use super::spelling::{Written, spell};
use super::survey::{Function, alternatives};
use proc_macro2::TokenTree;
use quote::ToTokens;
use std::collections::HashSet;
use syn::{FnArg, Receiver, ReceiverKind, Signature, Type, parse_quote};

/// The methods of the standard library's traits that are declared `#[track_caller]`.
const TRACKED_IN_STD: [(&str, &str); 2] = [("Index", "index"), ("IndexMut", "index_mut")];

/// The macros of the standard library, less those that can return or stand for other code.
const MACROS_THAT_STAY: &str = "assert assert_eq assert_ne cfg column concat dbg debug_assert \
    debug_assert_eq debug_assert_ne env eprint eprintln file format format_args line matches \
    module_path panic print println stringify todo unimplemented unreachable vec write writeln";

pub struct Facts {
    pub identity: Identity,
    pub is_public: bool,
    pub is_async: bool,
    /// The names of the generic parameters of its `impl` or trait.
    pub outer_generics: Vec<String>,
    /// Each by its path, and in full.
    pub attributes: Vec<[String; 2]>,
    /// With the receiver, so that they count as in the signature.
    pub parameters: Vec<(Option<String>, Written)>,
    pub result: Written,
    /// Why no advice can apply.
    pub obstacle: Option<&'static str>,
    pub tracks_caller: bool,
    /// Whether `after` advice can follow the body with no closure around it. Asked only if it tracks its caller.
    pub has_one_exit: bool,
    pub lends_from_mutable: bool,
}

impl Facts {
    /// `tracked` are the methods whose traits make them `#[track_caller]`.
    pub fn of(function: &Function<'_>, tracked: &HashSet<(String, String)>) -> Facts {
        let Function { identity, signature, .. } = function;
        let metas = function.attributes.iter().flat_map(|attribute| alternatives(&attribute.meta));
        let attributes: Vec<_> = metas
            .map(|meta| [spell(meta.path().to_token_stream()), spell(meta.to_token_stream())])
            .collect();
        let has = |name: &str| attributes.iter().any(|[path, _]| path == name);
        let inherits = identity.of_trait.iter().flat_map(|path| path.last()).any(|owner| {
            TRACKED_IN_STD.contains(&(owner, identity.name()))
                || tracked.contains(&(owner.clone(), identity.name().into()))
        });
        let tracks_caller = has("track_caller") || inherits;
        let parameter = |input: &FnArg| match input {
            FnArg::Receiver(receiver) => (None, Written::new(&type_of(receiver))),
            FnArg::Typed(typed) => {
                let is_conditional =
                    typed.attrs.iter().any(|attribute| attribute.path().is_ident("cfg"));
                (
                    bound_name(&typed.pat).filter(|_| !is_conditional).map(plain_name),
                    Written::new(&typed.ty),
                )
            }
        };
        let obstacles = [
            (signature.constness.is_some(), "a `const fn` cannot call advice"),
            (signature.variadic.is_some(), "a variadic function cannot be wrapped"),
            (has("naked"), "a naked function has no Rust in its body"),
        ];
        Facts {
            identity: identity.clone(),
            is_public: function.is_public,
            outer_generics: function.outer_generics.to_vec(),
            is_async: signature.asyncness.is_some(),
            parameters: signature.inputs.iter().map(parameter).collect(),
            result: Written::new(&result_type(signature)),
            obstacle: obstacles.into_iter().find(|(holds, _)| *holds).map(|(_, reason)| reason),
            has_one_exit: tracks_caller && has_one_exit(function),
            tracks_caller,
            lends_from_mutable: lends_from_mutable(signature),
            attributes,
        }
    }

    pub fn in_a_macro(identity: Identity) -> Facts {
        Facts {
            identity,
            is_public: false,
            is_async: false,
            outer_generics: Vec::new(),
            attributes: Vec::new(),
            parameters: Vec::new(),
            result: Written::new(&parse_quote!(())),
            obstacle: Some("a macro writes this function, and weave does not expand macros"),
            tracks_caller: false,
            has_one_exit: false,
            lends_from_mutable: false,
        }
    }
}

pub fn type_of(receiver: &Receiver) -> Type {
    match &receiver.kind {
        ReceiverKind::Reference(_, lifetime, mutability) => {
            parse_quote!(&#lifetime #mutability Self)
        }
        ReceiverKind::Typed(_, ty) => Type::clone(ty),
        _ => parse_quote!(Self),
    }
}

fn has_one_exit(function: &Function<'_>) -> bool {
    fn can_leave(tokens: proc_macro2::TokenStream) -> bool {
        let tokens = Vec::from_iter(tokens);
        (0..tokens.len()).any(|index| match &tokens[index..] {
            [TokenTree::Ident(name), TokenTree::Punct(sign), TokenTree::Group(_), ..]
                if sign.as_char() == '!' =>
            {
                !MACROS_THAT_STAY
                    .split_whitespace()
                    .chain(["if", "while"])
                    .any(|known| name == known)
            }
            [TokenTree::Ident(word), ..] => word == "return",
            [TokenTree::Punct(sign), ..] => sign.as_char() == '?',
            [TokenTree::Group(group), ..] => can_leave(group.stream()),
            _ => false,
        })
    }
    !can_leave(function.body.to_token_stream()) && !has_closure_bound(function.signature)
}

/// Whether the result may borrow from a `&mut` parameter, by the rules of elision.
fn lends_from_mutable(signature: &Signature) -> bool {
    let words =
        |ty: &Type| Vec::from_iter(leaves(ty.to_token_stream()).iter().map(TokenTree::to_string));
    let inputs = signature.inputs.iter().map(|input| match input {
        FnArg::Receiver(receiver) => words(&type_of(receiver)),
        FnArg::Typed(typed) => words(&typed.ty),
    });
    let inputs: Vec<Vec<String>> = inputs.collect();
    let is_mutable = |words: &Vec<String>| {
        words.iter().any(|word| word == "mut") && words.iter().any(|word| word == "&")
    };
    let lender_of_elided = match signature.receiver() {
        Some(_) if inputs[0].iter().any(|word| word == "&") => &inputs[..1],
        _ => &inputs[..],
    };
    let result = words(&result_type(signature));
    (0..result.len()).any(|index| {
        match Vec::from_iter(result[index..].iter().take(2).map(String::as_str))[..] {
            ["impl", _] => inputs.iter().any(is_mutable),
            ["&", "'"] | ["'", "static"] => false,
            ["&", _] | ["'", "_"] => lender_of_elided.iter().any(is_mutable),
            ["'", name] => inputs
                .iter()
                .any(|words| words.windows(4).any(|four| four == ["&", "'", name, "mut"])),
            _ => false,
        }
    })
}

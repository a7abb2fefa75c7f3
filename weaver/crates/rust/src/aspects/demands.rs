//! The rights that a piece of advice needs, as far as its signature and its tokens tell.

use super::{bound_name, result_type};
use crate::proceed::proceed_parameter;
use crate::protection::Right;
use crate::source::leaves;
use crate::survey::names_of;
use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{ItemFn, PatType, PathArguments, Type, WherePredicate};
use weave_base::Time;

/// The words that a bound on a result may have, and still give no way to look at it or to make one.
const BLIND: &str = "impl static std core future marker ops panic AsyncFnMut AsyncFnOnce FnMut \
    FnOnce Future Output Send Sized Sync Unpin UnwindSafe";

/// The words that give a way to look at a result, and none to make one.
const READING: [&str; 3] = ["fmt", "Debug", "Display"];

pub fn mentions_of_proceed(advice: &ItemFn) -> usize {
    let name = proceed_parameter(&advice.sig).and_then(|own| bound_name(&own.pat));
    words(&advice.block).iter().filter(|word| name.is_some_and(|name| name == word)).count()
}

/// What `around` advice takes by value, it can hand on changed. A `&mut` that is only ever assigned to
/// is not read.
pub fn on_parameter(advice: &ItemFn, parameter: &PatType, time: Time) -> Right {
    let name = bound_name(&parameter.pat).map(ToString::to_string).unwrap_or_default();
    match &*parameter.ty {
        Type::Reference(own) if time != Time::Around && own.mutability.is_none() => Right::READ,
        Type::Reference(_) if time != Time::Around => {
            let body = words(&advice.block);
            let assigns = |own: &&[String]| own[..3] == ["*", &name, "="] && own[3] != "=";
            // A format string can name it too.
            let names = |own: &&String| **own == name || own.contains(&format!("{{{name}"));
            let reads = body.iter().filter(names).count() > body.windows(4).filter(assigns).count();
            Right { reads, writes: true }
        }
        _ => Right::ALL,
    }
}

/// By parametricity, `around` advice that knows nothing of the result's type can only hand it back.
pub fn on_result(advice: &ItemFn) -> Right {
    let mut signature = advice.sig.clone();
    WithoutArguments.visit_signature_mut(&mut signature);
    let Some(proceed) = proceed_parameter(&signature) else { return Right::NONE };
    let generics = &signature.generics;
    let declared = generics.type_params().map(|own| (words(&own.ident), words(&own.bounds)));
    let predicates = generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let later = predicates.filter_map(|predicate| match predicate {
        WherePredicate::Type(own) => Some((words(&own.bounded_ty), words(&own.bounds))),
        _ => None,
    });
    let mut bounds = Vec::from_iter(declared.chain(later));
    let mut known = [words(&result_type(&signature)), words(&proceed.ty)].concat();
    while let Some(at) =
        bounds.iter().position(|(ty, _)| ty.first().is_some_and(|own| known.contains(own)))
    {
        known.extend(bounds.swap_remove(at).1);
    }
    let names = names_of(generics);
    known.retain(|word| {
        word.starts_with(char::is_alphabetic)
            && !names.contains(word)
            && !BLIND.split_whitespace().any(|own| own == word)
    });
    Right {
        reads: !known.is_empty() && mentions_of_proceed(advice) > 0,
        writes: known.iter().any(|word| !READING.contains(&&**word)),
    }
}

fn words(node: &impl ToTokens) -> Vec<String> {
    leaves(node.to_token_stream()).iter().map(ToString::to_string).collect()
}

/// Makes `FnOnce(A) -> R` into `FnOnce() -> R`.
struct WithoutArguments;

impl VisitMut for WithoutArguments {
    fn visit_path_arguments_mut(&mut self, arguments: &mut PathArguments) {
        if let PathArguments::Parenthesized(list) = arguments {
            list.inputs.clear();
        }
        visit_mut::visit_path_arguments_mut(self, arguments)
    }
}

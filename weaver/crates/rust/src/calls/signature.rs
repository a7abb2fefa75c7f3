//! How a callee takes its receiver.
//!
//! For a function of another crate, `rustc` tells: it is asked for the type of the function's path.

use super::callees::Callee;
use std::collections::HashMap;

/// The type that stands for `Self` where a trait's method is asked about.
pub const STAND_IN: &str = "__Probe";

#[derive(Clone, Copy, PartialEq)]
pub struct Signature {
    /// How it takes its first parameter.
    pub first: Passing,
    /// Whether that is its receiver.
    pub is_method: bool,
    /// Whether its result can be of any type, as that of `unwrap` can.
    pub hands_on: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Passing {
    Shared,
    Unique,
    Owned,
}

impl Passing {
    pub fn of(ty: &str) -> Passing {
        let Some(referent) = ty.strip_prefix('&') else { return Passing::Owned };
        match referent.split_whitespace().find(|word| !word.starts_with('\'')) {
            Some("mut") => Passing::Unique,
            _ => Passing::Shared,
        }
    }
}

/// The expressions whose types tell the callee's signature, the most telling first.
pub fn probes(callee: &Callee) -> Vec<String> {
    let Some([owner @ .., name]) = callee.spelled.as_deref().filter(|_| !callee.is_function) else {
        return Vec::new();
    };
    let raw = |name: &String| format!("r#{name}");
    let (name, path) = (raw(name), Vec::from_iter(owner.iter().map(raw)).join("::"));
    match owner {
        [primitive] if callee.of.is_none() => {
            let ty = match &**primitive {
                "array" => "[_; 1]",
                "slice" => "[_]",
                "const_ptr" => "*const _",
                "mut_ptr" => "*mut _",
                other => other,
            };
            vec![format!("<{ty}>::{name}")]
        }
        [.., last] if last.starts_with(char::is_uppercase) => {
            vec![format!("<{STAND_IN} as {path}>::{name}"), format!("{path}::{name}")]
        }
        _ => Vec::new(),
    }
}

impl Signature {
    /// `types` has the type of each probe that `rustc` could tell.
    pub fn probed(callee: &Callee, types: &HashMap<String, String>) -> Option<Signature> {
        let ty = probes(callee).iter().find_map(|own| types.get(own))?;
        let owner = callee.spelled.as_ref()?.iter().nth_back(1)?;
        Signature::read(ty, if ty.contains(STAND_IN) { STAND_IN } else { owner })
    }

    /// `ty` is such as `for<'a> fn(&'a mut Vec<_>, _) {Vec::<_>::push}`.
    fn read(ty: &str, owner: &str) -> Option<Signature> {
        let (function, _) = ty.split_once("fn(")?.1.split_once(" {")?;
        let mut depth = 0;
        let (first, _) = function.split_once(|c| {
            depth += i32::from("<([".contains(c)) - i32::from(">)]".contains(c));
            depth < 0 || depth == 0 && c == ','
        })?;
        let is_method = match owner {
            "array" | "slice" => first.contains('['),
            "const_ptr" | "mut_ptr" => first.starts_with('*'),
            _ => first.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == owner),
        };
        let hands_on =
            ["-> _", &format!("-> {STAND_IN}")].iter().any(|own| function.ends_with(own));
        Some(Signature { first: Passing::of(first), is_method, hands_on })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_receiver_is_a_first_parameter_of_the_owners_type() {
        let read = |ty, owner| Signature::read(ty, owner).map(|own| (own.is_method, own.first));
        let push = "for<'a> fn(&'a mut Vec<_, _>, _) {Vec::<_, _>::push}";
        assert!(read(push, "Vec") == Some((true, Passing::Unique)));
        assert!(
            read("fn(usize) -> Vec<_> {Vec::<_>::with_capacity}", "Vec")
                == Some((false, Passing::Owned))
        );
        assert!(read("fn() -> Vec<_> {Vec::<_>::new}", "Vec") == Some((false, Passing::Owned)));
        let poll = "for<'a> fn(Pin<&'a mut __Probe>, &Context<'_>) {<__Probe as Future>::poll}";
        assert!(read(poll, STAND_IN) == Some((true, Passing::Owned)));
        assert!(
            read("for<'a> fn(&'a [_]) -> usize {len}", "slice") == Some((true, Passing::Shared))
        );
    }
}

//! Which macros do the same with a woven call as with a plain one.

use crate::wrap::{EVENT_MACROS, PLAIN_MACROS, macros_called_in};
use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::collections::{HashMap, HashSet};

/// Other well-known macros that take expressions, and show nothing of their text.
const DISCREET_MACROS: &str = "anyhow bail cfg_if join log pin ready try try_join";

/// The `macro_rules!` of some crates, by their names.
#[derive(Default)]
pub struct Macros(HashMap<String, Definition>);

#[derive(Default)]
struct Definition {
    called: HashSet<String>,
    /// Whether a rule may match the tokens of a call one by one.
    takes_calls_apart: bool,
}

impl Macros {
    pub fn define(&mut self, name: String, rules: TokenStream) {
        let takes_calls_apart = takes_calls_apart(rules.clone());
        self.add(name, Definition { called: macros_called_in(rules), takes_calls_apart })
    }

    pub fn extend(&mut self, other: Macros) {
        other.0.into_iter().for_each(|(name, own)| self.add(name, own))
    }

    pub fn has(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// Whether a macro is known neither to show the text of a call in its input, nor to depend on it.
    pub fn is_discreet(&self, name: &str) -> bool {
        let (mut pending, mut seen) = (vec![name], HashSet::new());
        let known = [PLAIN_MACROS, EVENT_MACROS, DISCREET_MACROS]
            .iter()
            .flat_map(|own| own.split_whitespace());
        while let Some(name) = pending.pop() {
            match self.0.get(name) {
                Some(own) if own.takes_calls_apart => return false,
                Some(own) => pending
                    .extend(own.called.iter().map(String::as_str).filter(|own| seen.insert(*own))),
                None if known.clone().any(|own| own == name) => {}
                None => return false,
            }
        }
        true
    }

    fn add(&mut self, name: String, new: Definition) {
        let own = self.0.entry(name).or_default();
        own.called.extend(new.called);
        own.takes_calls_apart |= new.takes_calls_apart;
    }
}

/// `rules` are all of a definition: matchers and what they stand for, with `=>` between.
fn takes_calls_apart(rules: TokenStream) -> bool {
    let rules = Vec::from_iter(rules);
    rules.windows(4).any(|rule| match rule {
        [TokenTree::Group(matcher), _, _, TokenTree::Group(body)] => {
            let [matcher, body] = [matcher, body].map(|own| words_of(own.stream()));
            has_a_call(&matcher) || splits_a_run(&matcher, &body)
        }
        _ => false,
    })
}

/// Whether a matcher has a dot, or a name with a bracket behind it that does not declare a function.
fn has_a_call(matcher: &[String]) -> bool {
    (0..matcher.len()).any(|at| match &matcher[at..] {
        [dot, ..] if dot == "." => true,
        [name, bracket, ..] if bracket == "(" && name.starts_with(char::is_alphabetic) => {
            !matcher[at.saturating_sub(4)..at].contains(&"fn".into())
        }
        _ => false,
    })
}

/// Whether a rule does anything with a `tt` but take a whole run of them, and hand that on as it is.
fn splits_a_run(matcher: &[String], body: &[String]) -> bool {
    let is_whole_run = |words: &[String], at: usize, after: usize| {
        words[..at].ends_with(&["$", "(", "$"].map(String::from))
            && matches!(words.get(at + after..at + after + 2), Some([end, sign]) if end == ")" && "*+".contains(sign))
    };
    (2..matcher.len()).filter(|&at| matcher[at] == "tt" && matcher[at - 1] == ":").any(|at| {
        let mut uses =
            (1..body.len()).filter(|&own| body[own] == matcher[at - 2] && body[own - 1] == "$");
        !is_whole_run(matcher, at - 2, 3) || uses.any(|own| !is_whole_run(body, own, 1))
    })
}

/// Every token, with the round brackets among them.
fn words_of(tokens: TokenStream) -> Vec<String> {
    let words = |token| match token {
        TokenTree::Group(own) if own.delimiter() == Delimiter::Parenthesis => {
            [vec!["(".into()], words_of(own.stream()), vec![")".into()]].concat()
        }
        TokenTree::Group(own) => words_of(own.stream()),
        other => vec![other.to_string()],
    };
    tokens.into_iter().flat_map(words).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_macro_is_discreet_if_it_keeps_each_call_whole_and_unseen() {
        for (rules, expected) in [
            ("($e:expr, $name:ident) => { let $name = vec![$e]; }", true),
            ("($($all:tt)*) => { println!($($all)*) }", true),
            ("(fn $name:ident() $body:block) => { fn $name() $body }", true),
            ("() => {}; ($first:expr $(, $rest:expr)*) => { $first; m!($($rest),*) }", true),
            ("($o:ident.$f:ident()) => { 2 }; ($e:expr) => { $e }", false),
            ("($f:ident($a:expr)) => { 2 }", false),
            ("($first:tt $($rest:tt)*) => { 1 + m!($($rest)*) }", false),
            ("($($each:tt)*) => { [$({ let _ = $each; }),*].len() }", false),
            ("($e:expr) => { assert!($e) }", false),
        ] {
            let mut macros = Macros::default();
            macros.define("m".into(), rules.parse().unwrap());
            assert_eq!(macros.is_discreet("m"), expected, "{rules}");
        }
    }
}

//! What the wrapper must know of a body, and the two changes that it may make in one.

use crate::aspects::result_type;
use crate::source::leaves;
use proc_macro2::{Delimiter, Group, Ident, Literal, Spacing, Span, TokenStream, TokenTree};
use quote::ToTokens;
use std::collections::HashSet;
use syn::visit_mut::{self, VisitMut};
use syn::{Block, Expr, ExprBreak, Item, Lifetime, Signature, Stmt, Token};

/// The macros of the standard library that take expressions, and show nothing of their text.
pub const PLAIN_MACROS: &str = "assert_eq assert_ne cfg column concat debug_assert_eq debug_assert_ne \
    env eprint eprintln file format format_args line matches module_path panic print println todo \
    unimplemented unreachable vec write writeln";

/// The macros of the standard library that take expressions, and also show their text.
const ECHOING_MACROS: &str = "assert dbg debug_assert";

/// The macros whose input is only text.
const QUOTING_MACROS: &str = "stringify quote quote_spanned parse_quote parse_quote_spanned";

/// The macros of `tracing` that take fields, and then a message.
pub const EVENT_MACROS: &str = "trace debug info warn error event";

/// The keywords that can come before a `!` and a bracket.
const KEYWORDS: &str = "if while match return break in mut else";

/// What a body may call its receiver. They are as long as `self`, so that no column moves.
pub const STAND_INS_FOR_SELF: [&str; 2] = ["this", "se1f"];

pub struct Body {
    pub has_return: bool,
    pub has_hidden_exit: bool,
    /// Whether the result is an `impl Trait`, and the last expression has a closure in it.
    pub ends_in_opaque_closure: bool,
    /// Whether the last expression, or the value of a `return`, is itself a closure.
    pub gives_closure: bool,
    /// Whether `self` is in a format string, or in a macro that may do anything with its text.
    pub shows_self: bool,
    /// Whether `self` stands by itself outside such macros, where it may be moved.
    pub passes_self: bool,
    pub assigns_self: bool,
    /// A name as long as `self`, and a short label, that the function does not have.
    pub unused_name: &'static str,
    pub unused_label: &'static str,
}

/// A place where a body mentions its receiver.
struct Mention<'a> {
    token: &'a TokenTree,
    following: &'a [TokenTree],
    is_shown: bool,
}

impl Body {
    pub fn of(block: &Block, signature: &Signature) -> Body {
        let tokens = block.to_token_stream();
        let words = [leaves(signature.to_token_stream()), leaves(tokens.clone())];
        let is_unused = |name: &&str| {
            let name = name.trim_start_matches('\'');
            !words.iter().flatten().any(|own| matches!(own, TokenTree::Ident(own) if own == name))
        };
        let (mut has_return, mut returns_closure) = (false, false);
        each_return(&mut block.clone(), &mut |exit| {
            has_return = true;
            returns_closure |=
                matches!(exit, Expr::Return(exit) if exit.expr.as_deref().is_some_and(is_closure));
        });
        let has_token = |tokens: TokenStream, wanted| {
            leaves(tokens).iter().any(|token| token.to_string() == wanted)
        };
        let mut body = Body {
            has_return,
            has_hidden_exit: has_hidden_exit(block),
            ends_in_opaque_closure: has_token(result_type(signature).to_token_stream(), "impl")
                && tail(block).is_some_and(|last| has_token(last.to_token_stream(), "|")),
            gives_closure: returns_closure || tail(block).is_some_and(is_closure),
            shows_self: false,
            passes_self: false,
            assigns_self: false,
            unused_name: STAND_INS_FOR_SELF.into_iter().find(is_unused).unwrap_or("__weave_self"),
            unused_label: ["'w", "'W"].into_iter().find(is_unused).unwrap_or("'__weave"),
        };
        each_mention(tokens, &mut |mention| {
            body.shows_self |= mention.is_shown;
            body.passes_self |= !mention.is_shown
                && !mention.following.first().is_some_and(|next| is_sign(next, '.'));
            body.assigns_self |= is_assignment(mention.following);
            mention.token.clone()
        });
        body
    }
}

fn is_among(name: &Ident, lists: &[&str]) -> bool {
    lists.iter().flat_map(|list| list.split_whitespace()).any(|known| name == known)
}

fn is_sign(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(sign) if sign.as_char() == wanted)
}

fn tail(block: &Block) -> Option<&Expr> {
    if let Some(Stmt::Expr(last, None)) = block.stmts.last() { Some(last) } else { None }
}

fn is_closure(expr: &Expr) -> bool {
    match expr {
        Expr::Block(inner) => tail(&inner.block).is_some_and(is_closure),
        Expr::Paren(inner) => is_closure(&inner.expr),
        _ => matches!(expr, Expr::Closure(_)),
    }
}

/// Whether these tokens name some fields and then assign to them, as `.a.b += 1` does.
fn is_assignment(mut tokens: &[TokenTree]) -> bool {
    while let [dot, TokenTree::Ident(_) | TokenTree::Literal(_), rest @ ..] = tokens
        && is_sign(dot, '.')
    {
        tokens = rest;
    }
    let mut operator = String::new();
    for token in tokens {
        let TokenTree::Punct(sign) = token else { break };
        operator.push(sign.as_char());
        if sign.spacing() == Spacing::Alone {
            break;
        }
    }
    operator.ends_with('=') && !["==", "!=", "<=", ">="].contains(&&*operator)
}

/// The name of the macro whose input is the group at `index`.
fn macro_before(tokens: &[TokenTree], index: usize) -> Option<&Ident> {
    match &tokens[..index] {
        [.., TokenTree::Ident(name), sign]
        | [.., TokenTree::Ident(name), sign, TokenTree::Ident(_)]
            if is_sign(sign, '!') && !is_among(name, &[KEYWORDS]) =>
        {
            (name == "macro_rules" || is_sign(&tokens[index - 1], '!')).then_some(name)
        }
        _ => None,
    }
}

pub fn macros_called_in(tokens: TokenStream) -> HashSet<String> {
    let tokens = Vec::from_iter(tokens);
    let called = |(index, token): (usize, &TokenTree)| match token {
        TokenTree::Group(group) => {
            let own = macro_before(&tokens, index).map(Ident::to_string);
            Vec::from_iter(macros_called_in(group.stream()).into_iter().chain(own))
        }
        _ => Vec::new(),
    };
    tokens.iter().enumerate().flat_map(called).collect()
}

/// Whether the body may leave by a `?` or from inside a macro.
pub fn has_hidden_exit(body: &Block) -> bool {
    fn search(tokens: TokenStream, is_in_macro: bool) -> bool {
        let tokens = Vec::from_iter(tokens);
        tokens.iter().enumerate().any(|(index, token)| match token {
            TokenTree::Group(group) => match macro_before(&tokens, index) {
                Some(name) if name == "stringify" => false,
                Some(name) if !is_among(name, &[PLAIN_MACROS, ECHOING_MACROS]) => true,
                name => search(group.stream(), is_in_macro || name.is_some()),
            },
            TokenTree::Ident(word) => is_in_macro && word == "return",
            _ => is_sign(token, '?'),
        })
    }
    search(body.to_token_stream(), false)
}

/// Whether the text of a `self` is known to be shown: by one of these macros, or as a field's name.
pub fn echoes_self(macros: &HashSet<String>, tokens: TokenStream) -> bool {
    let tokens = Vec::from_iter(tokens);
    tokens.iter().enumerate().any(|(index, token)| match (token, macro_before(&tokens, index)) {
        (TokenTree::Group(group), Some(name)) if macros.contains(&name.to_string()) => {
            leaves(group.stream()).iter().any(|word| word.to_string() == "self")
        }
        (TokenTree::Group(group), Some(name)) if names_a_field_after_self(name, group) => true,
        (TokenTree::Group(group), _) => echoes_self(macros, group.stream()),
        _ => false,
    })
}

/// Whether this is a call such as `info!(self.level, "...")` or `debug_span!("...", ?self)`.
fn names_a_field_after_self(name: &Ident, input: &Group) -> bool {
    let is_span = name.to_string().ends_with("span");
    let tokens = Vec::from_iter(input.stream());
    let is_field =
        |argument: &&[TokenTree]| is_span || !matches!(argument, [TokenTree::Literal(_)]);
    let starts_with_self = |argument: &[TokenTree]| {
        let mut words = argument.iter().skip_while(|sign| is_sign(sign, '?') || is_sign(sign, '%'));
        words.next().is_some_and(|first| first.to_string() == "self")
    };
    (is_span || is_among(name, &[EVENT_MACROS]))
        && tokens.split(|token| is_sign(token, ',')).take_while(is_field).any(starts_with_self)
}

/// Visits each `return` that leaves the function.
fn each_return(body: &mut Block, visit: &mut dyn FnMut(&mut Expr)) {
    struct Finder<'a>(&'a mut dyn FnMut(&mut Expr));
    impl VisitMut for Finder<'_> {
        fn visit_expr_mut(&mut self, expr: &mut Expr) {
            if !matches!(expr, Expr::Closure(_) | Expr::Async(_) | Expr::Const(_)) {
                visit_mut::visit_expr_mut(self, expr);
            }
            if matches!(expr, Expr::Return(_)) {
                self.0(expr);
            }
        }

        fn visit_item_mut(&mut self, _: &mut Item) {}
    }
    Finder(visit).visit_block_mut(body);
}

/// Makes each `return` a `break` out of a block with this label.
pub fn break_for_return(
    body: &mut Block,
    label: &Lifetime,
    replaced: &mut dyn FnMut(Span, String),
) {
    each_return(body, &mut |expr| {
        let Expr::Return(exit) = expr else { return };
        let span = exit.return_token.span;
        replaced(span, format!("break {label}"));
        *expr = Expr::Break(ExprBreak {
            attrs: std::mem::take(&mut exit.attrs),
            break_token: Token![break](span),
            label: Some(label.clone()),
            expr: exit.expr.take(),
        });
    });
}

/// `tokens`, with `other` for the receiver.
pub fn rename_self(
    tokens: TokenStream,
    other: &Ident,
    replaced: &mut dyn FnMut(Span, String),
) -> TokenStream {
    each_mention(tokens, &mut |Mention { token, .. }| {
        let mut renamed = match token {
            TokenTree::Literal(text) => {
                let text = with_capture_renamed(&text.to_string(), &other.to_string());
                text.parse::<Literal>().map_or_else(|_| token.clone(), TokenTree::from)
            }
            _ => other.clone().into(),
        };
        renamed.set_span(token.span());
        replaced(token.span(), renamed.to_string());
        renamed
    })
}

/// Where the format string is in the input of a macro. In an unknown one, that is the first argument
/// which is a string.
fn format_string_of(name: &Ident, input: &[TokenTree]) -> Option<usize> {
    let leading = match &*name.to_string() {
        "cfg" | "concat" | "dbg" | "env" | "macro_rules" | "matches" | "vec" => return None,
        "assert" | "debug_assert" | "write" | "writeln" => 1,
        "assert_eq" | "assert_ne" | "debug_assert_eq" | "debug_assert_ne" => 2,
        _ => 0,
    };
    let mut start = 0;
    let mut arguments = input.split(|token| is_sign(token, ',')).map(|argument| {
        start += argument.len() + 1;
        (start - argument.len() - 1, argument)
    });
    let is_string = |argument: &[TokenTree]| matches!(argument, [TokenTree::Literal(text)] if text.to_string().contains('"'));
    arguments.by_ref().take(leading).for_each(drop);
    arguments.find(|(_, argument)| is_string(argument)).map(|(index, _)| index)
}

/// A format string, with another name in each `{self}` and `{self:..}`.
fn with_capture_renamed(text: &str, other: &str) -> String {
    let renamed = |part: &str| {
        let rename =
            |part: String, end| part.replace(&format!("{{self{end}"), &format!("{{{other}{end}"));
        ['}', ':', ' '].into_iter().fold(part.to_owned(), rename)
    };
    Vec::from_iter(text.split("{{").map(renamed)).join("{{")
}

/// `tokens`, with what `visit` gives for each token that mentions the receiver.
fn each_mention(
    tokens: TokenStream,
    visit: &mut dyn FnMut(Mention<'_>) -> TokenTree,
) -> TokenStream {
    each_mention_within(tokens, None, false, visit)
}

/// `call` is the macro whose input this is, and `is_shown` whether any around it may use its text.
fn each_mention_within(
    tokens: TokenStream,
    call: Option<&Ident>,
    is_shown: bool,
    visit: &mut dyn FnMut(Mention<'_>) -> TokenTree,
) -> TokenStream {
    let mut tokens = Vec::from_iter(tokens);
    let format_string = call.and_then(|name| format_string_of(name, &tokens));
    let mut is_in_item = false;
    for index in 0..tokens.len() {
        tokens[index] = match &tokens[index..] {
            // An inner method has a `self` of its own, and in a `use` that is a module.
            [TokenTree::Ident(word), TokenTree::Ident(_), ..] if word == "fn" || word == "use" => {
                is_in_item = true;
                continue;
            }
            [token, ..] if is_in_item => {
                let is_block = matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::Brace);
                is_in_item = !is_sign(token, ';') && !is_block;
                continue;
            }
            [TokenTree::Ident(_), next, ..] if is_sign(next, ':') => continue,
            [token @ TokenTree::Ident(word), following @ ..] if word == "self" => {
                visit(Mention { token, following, is_shown })
            }
            [token @ TokenTree::Literal(text), ..]
                if format_string == Some(index)
                    && with_capture_renamed(&text.to_string(), "") != text.to_string() =>
            {
                visit(Mention { token, following: &[], is_shown: true })
            }
            [TokenTree::Group(group), ..] => {
                let call = macro_before(&tokens, index);
                if call.is_some_and(|name| is_among(name, &[QUOTING_MACROS])) {
                    continue;
                }
                let is_shown =
                    is_shown || call.is_some_and(|name| !is_among(name, &[PLAIN_MACROS]));
                let inside = each_mention_within(group.stream(), call, is_shown, visit);
                let mut changed = Group::new(group.delimiter(), inside);
                changed.set_span(group.span());
                changed.into()
            }
            _ => continue,
        };
    }
    tokens.into_iter().collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_format_string_follows_a_renamed_self() {
        let renamed = |text: &str| {
            let this = Ident::new("this", Span::call_site());
            rename_self(text.parse().unwrap(), &this, &mut |_, _| {})
                .to_string()
                .matches("this")
                .count()
        };
        assert_eq!(renamed(r#"write!(out, "{self} {self :?} {{self}} {}", "{self}")"#), 2);
        assert_eq!(renamed(r#"assert_eq!(a, "{self}", "{self:?}"); log!(Info, "{self}")"#), 2);
        assert_eq!(
            renamed(r#"vec!["{self}"]; matches!(a, "{self}"); f("{self}"); stringify!(self)"#),
            0
        );
    }

    #[test]
    fn self_is_echoed_as_a_field_of_an_event_and_not_as_a_value() {
        let echoes = |text: &str| echoes_self(&["show".into()].into(), text.parse().unwrap());
        for text in
            [r#"info!(self.level, "a")"#, r#"{ debug_span!("a", ?self) }"#, "show!(1 + self.0)"]
        {
            assert!(echoes(text), "{text}");
        }
        for text in
            [r#"info!("{}", self.level)"#, r#"warn!(level = self.level, "a")"#, "ready!(self.0)"]
        {
            assert!(!echoes(text), "{text}");
        }
    }
}

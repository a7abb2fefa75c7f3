//! The source map: which lines of the Rust come of which site, expression or function.
//!
//! Tokens are wrapped in invisible marks, which are taken out before printing, so that they cannot
//! change the layout. The printer adds and drops only punctuation and white space. So a mark's
//! position is the number of letters and digits before it, in the tokens and in the text alike.

use super::body::Expr;
use crate::ir::ExprKind;
use crate::weaving::{Remark, Woven};
use proc_macro2::{Delimiter, Group, Literal, TokenStream, TokenTree};
use quote::quote;
use std::cell::RefCell;
use std::collections::HashSet;
use std::ops::{Range, RangeInclusive};
use weave_base::source::Span;
use weave_plan::{Origin, Plan, SourceMap};

/// The default marks nothing.
#[derive(Default)]
pub struct Marks {
    origins: Option<RefCell<Vec<Origin>>>,
    /// The bodies that stand for unadvised events.
    bodies: HashSet<Span>,
}

/// The marked stretches of a function's body, in letters and digits.
#[derive(Default)]
pub struct Stretches {
    position: usize,
    all: Vec<(usize, Range<usize>)>,
    open: Vec<usize>,
}

impl Marks {
    pub fn kept(plan: &Plan) -> Self {
        let bodies = plan.sites.iter().filter_map(|site| site.bare_body);
        Marks { origins: Some(RefCell::default()), bodies: bodies.collect() }
    }

    pub fn origin(&self, expr: &Expr) -> Option<Origin> {
        self.origins.as_ref()?;
        match &expr.kind {
            ExprKind::Stage(form) if let Woven::Remark(Remark::Site(site), _) = **form => {
                Some(Origin::Site(site))
            }
            ExprKind::Apply(..) => Some(Origin::Code(expr.span)),
            _ => self.bodies.contains(&expr.span).then_some(Origin::Code(expr.span)),
        }
    }

    /// No tokens stay no tokens.
    pub fn around(&self, origin: Origin, tokens: TokenStream) -> TokenStream {
        let Some(mut origins) =
            self.origins.as_ref().filter(|_| !tokens.is_empty()).map(RefCell::borrow_mut)
        else {
            return tokens;
        };
        let index = Literal::usize_unsuffixed(origins.len());
        origins.push(origin);
        let [open, close] =
            [quote!(#index), quote!()].map(|inside| Group::new(Delimiter::None, inside));
        quote!(#open #tokens #close)
    }

    pub fn strip(&self, body: TokenStream) -> (TokenStream, Stretches) {
        let mut stretches = Stretches::default();
        (if self.origins.is_some() { stretches.strip(body) } else { body }, stretches)
    }

    /// `lines` end with the body that `stretches` are in, and are all of `origin`.
    pub fn locate(&self, origin: Origin, stretches: Stretches, lines: &[&str]) -> SourceMap {
        let Some(origins) = self.origins.as_ref().map(RefCell::borrow) else {
            return SourceMap::new();
        };
        let mut total = 0;
        let line_ends: Vec<usize> = lines
            .iter()
            .map(|line| {
                total += letters(line);
                total
            })
            .collect();
        let line = |position: usize| {
            line_ends.partition_point(|&end| end + stretches.position <= total + position) + 1
        };
        let filled = stretches.all.iter().filter(|(_, stretch)| !stretch.is_empty());
        let inner = filled.map(|(index, stretch)| {
            (origins[*index], with_closers(line(stretch.start)..=line(stretch.end - 1), lines))
        });
        [(origin, 1..=lines.len())].into_iter().chain(inner).collect()
    }
}

impl Stretches {
    fn strip(&mut self, tokens: TokenStream) -> TokenStream {
        let mut stripped = Vec::new();
        for token in tokens {
            match token {
                TokenTree::Group(mark) if mark.delimiter() == Delimiter::None => self.mark(&mark),
                TokenTree::Group(group) => {
                    stripped.push(Group::new(group.delimiter(), self.strip(group.stream())).into())
                }
                TokenTree::Ident(_) | TokenTree::Literal(_) => {
                    self.position += letters(&token.to_string());
                    stripped.push(token);
                }
                _ => stripped.push(token),
            }
        }
        stripped.into_iter().collect()
    }

    fn mark(&mut self, mark: &Group) {
        if let Ok(index) = mark.stream().to_string().parse() {
            self.open.push(self.all.len());
            self.all.push((index, self.position..self.position));
        } else if let Some(innermost) = self.open.pop() {
            self.all[innermost].1.end = self.position;
        }
    }
}

/// Adds the lines that only close the brackets of these.
fn with_closers(range: RangeInclusive<usize>, lines: &[&str]) -> RangeInclusive<usize> {
    let indent = |line: &str| line.len() - line.trim_start().len();
    let is_closer = |line: &&&str| {
        line.trim_start().starts_with([')', ']', '}'])
            && letters(line) == 0
            && indent(line) >= indent(lines[range.start() - 1])
    };
    *range.start()..=range.end() + lines[*range.end()..].iter().take_while(is_closer).count()
}

fn is_mark(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Group(group) if group.delimiter() == Delimiter::None)
}

pub fn starts_with(tokens: &TokenStream, word: &str) -> bool {
    tokens
        .clone()
        .into_iter()
        .find(|token| !is_mark(token))
        .is_some_and(|first| first.to_string() == word)
}

/// The tokens before `sign`, if they end with that.
pub fn without_last(tokens: &TokenStream, sign: char) -> Option<TokenStream> {
    let mut tokens: Vec<TokenTree> = tokens.clone().into_iter().collect();
    let last = tokens.remove(tokens.iter().rposition(|token| !is_mark(token))?);
    matches!(last, TokenTree::Punct(own) if own.as_char() == sign).then(|| quote!(#(#tokens)*))
}

fn letters(text: &str) -> usize {
    text.bytes().filter(u8::is_ascii_alphanumeric).count()
}

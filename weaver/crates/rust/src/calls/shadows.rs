//! Where a file has calls, closures and operators, and what surrounds each. This knows no names' meanings.

use crate::modules::items_among;
use crate::pattern::Path;
use crate::source::span_of;
use crate::spelling::spell;
use crate::survey::{Declared, alternatives, path_of};
use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use std::collections::HashMap;
use std::ops::Range;
use syn::ext::IdentExt;
use syn::parse::discouraged::Speculative;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::visit_mut::{self, VisitMut};
use syn::{Attribute, BinOp, Block, Expr, ExprClosure, Ident, Item, Macro, Signature, Token, UnOp};

/// The macros that show their first argument only if it is the only one.
const ASSERTIONS: [&str; 2] = ["assert", "debug_assert"];

/// The method that each operator calls.
const OPERATORS: &str = "+ ops::Add::add - ops::Sub::sub * ops::Mul::mul / ops::Div::div % ops::Rem::rem \
    & ops::BitAnd::bitand | ops::BitOr::bitor ^ ops::BitXor::bitxor << ops::Shl::shl >> ops::Shr::shr \
    += ops::AddAssign::add_assign -= ops::SubAssign::sub_assign *= ops::MulAssign::mul_assign \
    /= ops::DivAssign::div_assign %= ops::RemAssign::rem_assign &= ops::BitAndAssign::bitand_assign \
    |= ops::BitOrAssign::bitor_assign ^= ops::BitXorAssign::bitxor_assign \
    <<= ops::ShlAssign::shl_assign >>= ops::ShrAssign::shr_assign \
    == cmp::PartialEq::eq != cmp::PartialEq::ne < cmp::PartialOrd::lt <= cmp::PartialOrd::le \
    > cmp::PartialOrd::gt >= cmp::PartialOrd::ge";

#[derive(Default)]
pub struct Shadows {
    /// Each by the place of its path, or of its method's name.
    pub calls: HashMap<Range<usize>, Shadow>,
    /// Each with the path of its method, below `std`.
    pub operators: Vec<(Range<usize>, &'static str)>,
    /// An outer one comes before those in it.
    pub deferred: Vec<Deferred>,
    /// An outer one comes before those in it.
    regions: Vec<(Range<usize>, Region)>,
}

/// The text of a call.
#[derive(Clone)]
pub struct Shadow {
    pub whole: Range<usize>,
    /// The place of the dot, if it has a receiver in front of one.
    pub dot: Option<Range<usize>>,
    /// The path or the method's name, with any generic arguments.
    pub callee: Range<usize>,
    pub callee_text: String,
    pub arguments: Vec<Operand>,
    /// The places of the `.` and the `await` that follow it.
    pub awaiting: Option<[Range<usize>; 2]>,
}

#[derive(Clone)]
pub struct Operand {
    /// The place of the `(` or the `,` in front of it.
    pub after: usize,
    /// If it is a closure literal: that, up to the end of its parameters.
    pub closure_head: Option<String>,
    /// Whether evaluating it does nothing, so that it may as well be done later.
    pub is_inert: bool,
}

/// Code that no function's wrapper is around when it runs.
pub enum Deferred {
    /// The body of a closure, or of a function in a macro's input.
    Body(Range<usize>),
    Async(Range<usize>),
}

/// What holds for some code.
#[derive(Clone, Default)]
pub struct Region {
    /// That of the function or other item around it.
    pub path: Path,
    /// Whether that is no mere module or `impl`.
    pub is_in_an_item: bool,
    /// Where that function has its name.
    pub function: Option<usize>,
    /// Whether it runs in that function's own frame, and not in a closure.
    pub is_in_frame: bool,
    pub tracks_caller: bool,
    pub is_constant: bool,
    is_in_a_macro: bool,
    /// A macro around it that may show its text, or depend on that.
    pub shown_by: Option<String>,
    /// The conditions of the assertions around it that would show those as their message.
    pub assertions: Vec<Range<usize>>,
}

struct Finder<'a> {
    declared: &'a Declared,
    region: Region,
    found: Shadows,
}

impl Shadows {
    pub fn of(items: &mut [Item], module: &Path, declared: &Declared) -> Shadows {
        let region = Region { path: module.clone(), ..Region::default() };
        let mut finder = Finder { declared, region, found: Shadows::default() };
        finder.inside(
            0..usize::MAX,
            |_| {},
            |this| items.iter_mut().for_each(|own| this.visit_item_mut(own)),
        );
        finder.found
    }

    pub fn region_at(&self, offset: usize) -> &Region {
        let earlier = &self.regions[..self.regions.partition_point(|(own, _)| own.start <= offset)];
        &earlier.iter().rfind(|(own, _)| offset < own.end).expect("the first is the whole file").1
    }
}

fn range_of(node: &impl ToTokens) -> Range<usize> {
    span_of(0, node).range()
}

/// Where an expression starts, after any attributes. Printing each link of a chain would be quadratic.
fn start_of(expr: &Expr) -> usize {
    match expr {
        Expr::MethodCall(syn::ExprMethodCall { receiver: first, .. })
        | Expr::Call(syn::ExprCall { func: first, .. })
        | Expr::Field(syn::ExprField { base: first, .. })
        | Expr::Await(syn::ExprAwait { base: first, .. })
        | Expr::Try(syn::ExprTry { expr: first, .. }) => start_of(first),
        _ => range_of(expr).start,
    }
}

fn is_inert(expr: &Expr) -> bool {
    match expr {
        Expr::Reference(own) => is_inert(&own.expr),
        _ => matches!(expr, Expr::Closure(_) | Expr::Lit(_) | Expr::Path(_)),
    }
}

impl Finder<'_> {
    fn inside(
        &mut self,
        range: Range<usize>,
        change: impl FnOnce(&mut Region),
        visit: impl FnOnce(&mut Self),
    ) {
        let outer = self.region.clone();
        change(&mut self.region);
        let at = self.found.regions.partition_point(|(own, _)| own.start <= range.start);
        self.found.regions.insert(at, (range, self.region.clone()));
        visit(self);
        self.region = outer;
    }

    fn named(&mut self, range: Range<usize>, name: String, visit: impl FnOnce(&mut Self)) {
        let enter = |region: &mut Region| {
            region.path.push(name);
            region.is_in_an_item = false;
        };
        self.inside(range, enter, visit)
    }

    fn function(&mut self, attributes: &[Attribute], signature: &Signature, body: &mut Block) {
        let is_plain = signature.constness.is_none() && signature.asyncness.is_none();
        let deferred = Deferred::Body(body.brace_token.span.join().byte_range());
        self.found.deferred.extend((self.region.is_in_a_macro && is_plain).then_some(deferred));
        let mut metas = attributes.iter().flat_map(|own| alternatives(&own.meta));
        let enter = |region: &mut Region| {
            region.path.push(signature.ident.unraw().to_string());
            region.is_in_an_item = true;
            region.function = Some(signature.ident.span().byte_range().start);
            region.tracks_caller = metas.any(|meta| meta.path().is_ident("track_caller"));
            (region.is_in_frame, region.is_constant) = (true, signature.constness.is_some());
        };
        self.inside(body.brace_token.span.join().byte_range(), enter, |this| {
            this.visit_block_mut(body)
        })
    }

    fn constant(&mut self, name: Option<&Ident>, value: &mut Expr) {
        let enter = |region: &mut Region| {
            region.path.extend(name.map(|own| own.unraw().to_string()));
            (region.is_in_an_item, region.is_constant) = (true, true);
        };
        self.inside(range_of(value), enter, |this| this.visit_expr_mut(value))
    }

    fn defer(&mut self, range: Range<usize>, visit: impl FnOnce(&mut Self)) {
        self.inside(range, |own| (own.is_in_frame, own.is_constant) = (false, false), visit)
    }

    /// Gives the place of the call's name.
    fn call(&mut self, expr: &Expr) -> Option<Range<usize>> {
        let (name, callee, dot, brackets, arguments) = match expr {
            Expr::Call(own) if matches!(*own.func, Expr::Path(_)) => {
                (range_of(&own.func), own.func.to_token_stream(), None, own.paren_token, &own.args)
            }
            Expr::MethodCall(own) => {
                let callee = TokenStream::from_iter([
                    own.method.to_token_stream(),
                    own.turbofish.to_token_stream(),
                ]);
                (
                    range_of(&own.method),
                    callee,
                    Some(range_of(&own.dot_token)),
                    own.paren_token,
                    &own.args,
                )
            }
            _ => return None,
        };
        let brackets = brackets.span.join().byte_range();
        let commas = arguments.pairs().filter_map(|own| Some(range_of(own.punct()?).start));
        let operand = |(after, argument): (usize, &Expr)| {
            let closure_head = match argument {
                Expr::Closure(ExprClosure { asyncness, inputs, .. }) => {
                    Some(spell(quote!(#asyncness |#inputs|)))
                }
                _ => None,
            };
            Operand { after, closure_head, is_inert: is_inert(argument) }
        };
        let shadow = Shadow {
            whole: start_of(expr)..brackets.end,
            dot,
            callee: range_of(&callee),
            callee_text: spell(callee),
            arguments: [brackets.start]
                .into_iter()
                .chain(commas)
                .zip(arguments)
                .map(operand)
                .collect(),
            awaiting: None,
        };
        self.found.calls.insert(name.clone(), shadow);
        Some(name)
    }

    fn operator(&mut self, expr: &Expr) {
        let of_sign = |sign: &BinOp| {
            let (sign, mut words) = (spell(sign.to_token_stream()), OPERATORS.split_whitespace());
            words.find(|own| *own == sign).and(words.next())
        };
        self.found.operators.extend(match expr {
            Expr::Binary(own) => of_sign(&own.op).map(|path| (range_of(&own.op), path)),
            Expr::Unary(own) => match own.op {
                UnOp::Neg(_) => Some((range_of(&own.op), "ops::Neg::neg")),
                UnOp::Not(_) => Some((range_of(&own.op), "ops::Not::not")),
                _ => None,
            },
            Expr::Index(own) => {
                Some((own.bracket_token.span.open().byte_range(), "ops::Index::index"))
            }
            _ => None,
        })
    }
}

impl VisitMut for Finder<'_> {
    fn visit_item_mut(&mut self, item: &mut Item) {
        match item {
            Item::Fn(own) => self.function(&own.attrs, &own.sig, &mut own.block),
            Item::Const(syn::ItemConst { ident, expr, .. })
            | Item::Static(syn::ItemStatic { ident, expr, .. }) => self.constant(Some(ident), expr),
            Item::Mod(syn::ItemMod { ident, content: Some((braces, _)), .. })
            | Item::Trait(syn::ItemTrait { ident, brace_token: braces, .. }) => {
                let (range, name) = (braces.span.join().byte_range(), ident.unraw().to_string());
                self.named(range, name, |this| visit_mut::visit_item_mut(this, item))
            }
            Item::Impl(own) => {
                let last = path_of(&own.self_ty).and_then(|own| own.segments.last());
                let name = last.map_or(String::new(), |own| own.ident.unraw().to_string());
                self.named(own.brace_token.span.join().byte_range(), name, |this| {
                    visit_mut::visit_item_mut(this, item)
                })
            }
            Item::Macro(syn::ItemMacro { ident: Some(_), .. }) => {}
            Item::Macro(own) => self.visit_macro_mut(&mut own.mac),
            // What a derive writes stands in its type, and any expression there is a constant.
            Item::Struct(syn::ItemStruct { ident, .. })
            | Item::Enum(syn::ItemEnum { ident, .. }) => {
                let name = ident.unraw().to_string();
                let enter = |region: &mut Region| {
                    region.path.push(name);
                    (region.is_in_an_item, region.is_constant) = (true, true);
                };
                self.inside(range_of(item), enter, |_| {})
            }
            _ => {}
        }
    }

    fn visit_impl_item_fn_mut(&mut self, own: &mut syn::ImplItemFn) {
        self.function(&own.attrs, &own.sig, &mut own.block)
    }

    fn visit_trait_item_fn_mut(&mut self, own: &mut syn::TraitItemFn) {
        own.default.iter_mut().for_each(|body| self.function(&own.attrs, &own.sig, body))
    }

    fn visit_impl_item_const_mut(&mut self, own: &mut syn::ImplItemConst) {
        self.constant(Some(&own.ident), &mut own.expr)
    }

    fn visit_trait_item_const_mut(&mut self, own: &mut syn::TraitItemConst) {
        own.default.iter_mut().for_each(|(_, value)| self.constant(Some(&own.ident), value))
    }

    fn visit_type_array_mut(&mut self, own: &mut syn::TypeArray) {
        self.visit_type_mut(&mut own.elem);
        self.constant(None, &mut own.len)
    }

    fn visit_generic_argument_mut(&mut self, own: &mut syn::GenericArgument) {
        match own {
            syn::GenericArgument::Const(value) => self.constant(None, value),
            _ => visit_mut::visit_generic_argument_mut(self, own),
        }
    }

    fn visit_expr_mut(&mut self, expr: &mut Expr) {
        self.call(expr);
        self.operator(expr);
        match expr {
            Expr::Closure(own) => {
                let range = range_of(&own.body);
                let deferred = Deferred::Body(range.clone());
                self.found.deferred.extend(own.asyncness.is_none().then_some(deferred));
                self.defer(range, |this| this.visit_expr_mut(&mut own.body))
            }
            Expr::Async(own) => {
                let range = range_of(&own.async_token).start
                    ..own.block.brace_token.span.join().byte_range().end;
                self.found.deferred.push(Deferred::Async(range.clone()));
                self.defer(range, |this| this.visit_block_mut(&mut own.block))
            }
            Expr::Const(own) => {
                let range = own.block.brace_token.span.join().byte_range();
                self.inside(
                    range,
                    |region| region.is_constant = true,
                    |this| this.visit_block_mut(&mut own.block),
                )
            }
            Expr::Repeat(own) => {
                self.visit_expr_mut(&mut own.expr);
                self.constant(None, &mut own.len)
            }
            Expr::Await(own) => {
                self.visit_expr_mut(&mut own.base);
                if let Some(shadow) =
                    self.call(&own.base).and_then(|own| self.found.calls.get_mut(&own))
                {
                    shadow.awaiting = Some([range_of(&own.dot_token), range_of(&own.await_token)]);
                }
            }
            _ => visit_mut::visit_expr_mut(self, expr),
        }
    }

    fn visit_macro_mut(&mut self, call: &mut Macro) {
        let name =
            call.path.segments.last().map_or(String::new(), |own| own.ident.unraw().to_string());
        let is_assertion = ASSERTIONS.contains(&&*name) && !self.declared.macros.has(&name);
        let is_discreet = is_assertion || self.declared.macros.is_discreet(&name);
        let listed = call.parse_body_with(Punctuated::<Expr, Token![,]>::parse_terminated);
        let only = listed.as_ref().ok().filter(|own| is_assertion && own.len() == 1);
        let condition = only.map(|own| range_of(&own[0]));
        let enter = |region: &mut Region| {
            region.shown_by = region.shown_by.take().or((!is_discreet).then_some(name));
            region.assertions.extend(condition);
            region.is_in_a_macro = true;
        };
        self.inside(call.delimiter.span().join().byte_range(), enter, |this| match listed {
            Ok(mut all) => all.iter_mut().for_each(|own| this.visit_expr_mut(own)),
            Err(_) => {
                let mut items = items_among(call.tokens.clone());
                items.iter_mut().for_each(|own| this.visit_item_mut(own));
                let expressions =
                    expressions_among.parse2(call.tokens.clone()).ok().filter(|_| items.is_empty());
                expressions.into_iter().flatten().for_each(|mut own| this.visit_expr_mut(&mut own));
            }
        })
    }
}

/// The expressions that stand between the separators of a macro's input, as in `vec![a; n]` and
/// `matches!(a, Some(b) if c)`.
fn expressions_among(input: ParseStream<'_>) -> syn::Result<Vec<Expr>> {
    let is_at_separator = |input: ParseStream<'_>| {
        input.is_empty() || input.peek(Token![,]) || input.peek(Token![;]) || input.peek(Token![=>])
    };
    let mut found = Vec::new();
    while !input.is_empty() {
        let ahead = input.fork();
        if let Some(expr) = ahead.parse().ok().filter(|_| is_at_separator(&ahead)) {
            found.push(expr);
            input.advance_to(&ahead);
        }
        while !input.is_empty() && input.parse::<Option<Token![=>]>>()?.is_none() {
            if [",", ";", "if"].contains(&&*input.parse::<TokenTree>()?.to_string()) {
                break;
            }
        }
    }
    Ok(found)
}

//! The door of the macros: `aspects!`, `#[woven]`, and the attributes of advice.

use super::aspects::{Aspects, Home, Part};
use super::facts::{Facts, Surroundings};
use super::matching::{Chain, Matcher};
use super::names::Names;
use super::pattern::{Path, UNKNOWN};
use super::pointcut::Pointcut;
use super::protection::Protection;
use super::resolve::{Place, Resolver};
use super::source::parse_file;
use super::support;
use super::survey::{Function, survey};
use super::world::Crate;
use super::wrap::Wrapper;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use std::sync::Arc;
use syn::ext::IdentExt;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Expr, FnArg, Item, ItemFn, LitStr, Stmt, Token, Type, parse_quote};
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Sources;

/// The input of `aspects!` and of `#[woven]`.
pub struct Arguments {
    /// The aspect files, from the package's root.
    pub files: Vec<LitStr>,
    /// The module of the item.
    pub path: Option<LitStr>,
}

impl Parse for Arguments {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let mut arguments = Arguments { files: Vec::new(), path: None };
        while !input.is_empty() {
            if input.peek(LitStr) {
                let file: LitStr = input.parse()?;
                if arguments.files.iter().any(|earlier| earlier.value() == file.value()) {
                    return Err(Error::new(file.span(), "this aspect file is named twice"));
                }
                arguments.files.push(file);
            } else if arguments.path.is_none()
                && input.fork().parse::<Ident>().is_ok_and(|word| word == "path")
            {
                input.parse::<Ident>()?;
                input.parse::<Token![=]>()?;
                arguments.path = Some(input.parse()?);
            } else {
                return Err(input
                    .error("expected an aspect file in quotes, or one `path = \"crate::...\"`"));
            }
            if !input.is_empty() {
                input.parse::<Token![,]>()?;
            }
        }
        if arguments.files.is_empty() {
            return Err(input.error("expected an aspect file, as in `\"aspects.rs\"`"));
        }
        Ok(arguments)
    }
}

impl Arguments {
    fn names(&self) -> Names {
        Names::for_macros(&Vec::from_iter(self.files.iter().map(LitStr::value)))
    }

    /// The module that `item` is in. `path` may also end with the name of the item itself.
    fn module(&self, item: &Item) -> syn::Result<Path> {
        let Some(written) = &self.path else { return Ok(vec!["crate".into(), UNKNOWN.into()]) };
        let wrong = || {
            Error::new(
                written.span(),
                "`path` is that of the item's module, such as \"crate::bank\"",
            )
        };
        let parsed = written.parse_with(syn::Path::parse_mod_style).map_err(|_| wrong())?;
        let mut path: Path =
            parsed.segments.iter().map(|segment| segment.ident.unraw().to_string()).collect();
        let own = match item {
            Item::Mod(module) => Some(&module.ident),
            Item::Impl(item) if let Type::Path(ty) = &*item.self_ty => {
                ty.path.segments.last().map(|last| &last.ident)
            }
            _ => None,
        };
        path.pop_if(|last| own.is_some_and(|own| own.unraw() == last));
        if path.first().is_some_and(|first| first == "crate") { Ok(path) } else { Err(wrong()) }
    }
}

/// Reads the aspect files, which are all of `sources`. `paths` are theirs, in full.
///
/// # Errors
/// All the mistakes in them.
pub fn read(sources: &Sources, paths: &[String]) -> Result<Aspects, Vec<Diagnostic>> {
    let (mut parts, mut errors) = (Vec::new(), Vec::new());
    for (file, path) in paths.iter().enumerate() {
        match parse_file(sources, file) {
            Ok(tree) => parts.push(Part {
                aspect: parts.len(),
                file,
                path: path.into(),
                module: Vec::new(),
                condition: None,
                tree,
            }),
            Err((problem, span)) => errors.push(Diagnostic::error("syntax", problem, span)),
        }
    }
    let aspects =
        Aspects::read(sources, vec![Default::default(); parts.len()], parts, &[], &mut errors);
    errors.extend(aspects.all.iter().filter(|own| own.home == Home::Shared).map(|own| {
        Diagnostic::error(
            "bad-advice",
            "only `weave cargo` can share an aspect between crates",
            own.span,
        )
        .help("take out `#![shared]`, and keep the statics in a crate that the others depend on")
    }));
    let calls = aspects.advice.iter().map(|own| &own.pointcut).filter_map(Pointcut::first_call);
    let calls = calls.map(|own| (own.span, "find calls", "what a name means"));
    let rules = aspects.rules.iter().map(|own| (own.span, "check a rule", "the whole crate"));
    errors.extend(calls.chain(rules).map(|(span, job, unseen)| {
        Diagnostic::error("bad-advice", format!("only `weave cargo` can {job}"), span)
            .note(format!("a macro cannot see {unseen}"))
    }));
    if errors.is_empty() { Ok(aspects) } else { Err(errors) }
}

/// What `aspects!` stands for. `paths` are those of its files, in full.
pub fn modules(
    arguments: &Arguments,
    paths: &[String],
    aspects: &Aspects,
) -> syn::Result<TokenStream> {
    if let Some(path) = &arguments.path {
        return Err(Error::new(path.span(), "only `#[woven]` takes a `path`"));
    }
    let names = arguments.names();
    let modules = paths.iter().enumerate().map(|(file, path)| {
        let module = Ident::new(&names.modules[file], Span::call_site());
        let flags = support::flags(aspects, &names, file);
        quote!(#[path = #path] mod #module; #flags)
    });
    // The files are modules like any other, so that `rustc` reports their mistakes in place.
    Ok(quote! {
        #[macro_use(before, during, around, after, on_panic, pointcut)]
        extern crate weave_macros as __weave_macros;
        #(#modules)*
    })
}

/// What a piece of advice stands for, in the module that `aspects!` has made of its file.
pub fn advice(pointcut: TokenStream, item: TokenStream) -> syn::Result<TokenStream> {
    let mut function: ItemFn = syn::parse2(item)?;
    function.vis = parse_quote!(pub(crate));
    let inlining = support::inlining(&function);
    let beside;
    (function.sig, beside) =
        support::compile(&function, support::may_be_tested(pointcut), &support::visibility(false));
    Ok(quote! {
        use ::weave_runtime::advice::prelude::*;
        #inlining #function #beside
    })
}

/// `item`, which is in the crate `own`, with the advice of `aspects` woven into its functions.
pub fn woven(
    arguments: &Arguments,
    item: TokenStream,
    (aspects, sources): (&Aspects, &Sources),
    (own, resolver): (&Arc<Crate>, &Resolver),
) -> syn::Result<TokenStream> {
    let mut items = [syn::parse2::<Item>(item)?];
    match &items[0] {
        Item::Fn(_)
        | Item::Impl(_)
        | Item::Trait(_)
        | Item::Mod(syn::ItemMod { content: Some(_), .. }) => {}
        _ => {
            let message = "`#[woven]` goes on a function, an `impl`, a trait or a module with its items \
                           inline; `weave cargo` follows modules into their files";
            return Err(Error::new(Span::call_site(), message));
        }
    }
    let (names, module) = (arguments.names(), arguments.module(&items[0])?);
    // An item with these aspects on it is woven by its own attribute.
    let is_woven = |attribute: &Attribute| {
        attribute.path().segments.last().is_some_and(|last| last.ident == "woven")
            && attribute
                .parse_args::<Arguments>()
                .is_ok_and(|inner| inner.names().modules == names.modules)
    };
    let declared = survey(&mut items, own, &module, &is_woven, |_| {}).declared;
    // It is the crate's own author who marks an item.
    let protection = &Protection::default();
    let around = Surroundings { aspects, resolver, declared: &declared, protection };
    let mut undecided = None;
    survey(&mut items, own, &module, &is_woven, |function| {
        let name = function.signature.ident.span();
        let place = Place::of(own, &name.local_file().unwrap_or_default(), name);
        // The item may be inside a function, which the macro cannot see.
        let facts = Facts::of(&function, place, &around);
        let facts = Facts { sees_only_its_module: false, ..facts };
        let chain = Chain::of(Matcher { around: &around, function: &facts, call: None }, |_| true);
        undecided = undecided.or(chain.undecided);
        if !chain.is_empty() && chain.undecided.is_none() {
            rewrite(function, &chain, &facts, aspects, &names);
        }
    });
    if let Some(span) = undecided {
        let message = format!(
            "a macro cannot see its module's path, and `{}` at {} depends on it; add `path = \"crate::...\"`",
            &sources.files()[span.file()].text[span.range()],
            sources.locate(span)
        );
        return Err(Error::new(arguments.files[span.file()].span(), message));
    }
    Ok(items[0].to_token_stream())
}

fn rewrite(function: Function<'_>, chain: &Chain, facts: &Facts, aspects: &Aspects, names: &Names) {
    let Function { signature, body, .. } = function;
    let wrapper = Wrapper::new(aspects, names, chain, facts, (signature, body));
    let mut old = Group::new(Delimiter::Brace, wrapper.adapt(body, &mut |_, _| {}));
    // The block's span is what gives it the rules of its edition.
    old.set_span(body.brace_token.span.join());
    let line = quote_spanned!(signature.ident.span()=> ::core::line!());
    let (statements, new_names) = (wrapper.statements(old, line), wrapper.new_names());
    body.stmts = vec![Stmt::Expr(Expr::Verbatim(statements), None)];
    for (input, name) in signature.inputs.iter_mut().zip(new_names) {
        if let (FnArg::Typed(typed), Some(name)) = (input, name) {
            *typed.pat = parse_quote!(#name);
        }
    }
}

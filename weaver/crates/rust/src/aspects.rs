//! Reading aspect files: their advice, what each piece asks for, and their control flows.

use super::pointcut::{Pointcut, PointcutKind};
use super::proceed::{Proceed, bounds_of, proceed_of, proceed_parameter};
use super::source::{leaves, parse_file, span_of};
use super::spelling::{Written, spell};
use super::survey::alternatives;
use index_vec::IndexVec;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::visit_mut::{self, VisitMut};
use syn::{
    Attribute, FnArg, GenericParam, Ident, Item, ItemFn, Meta, Pat, ReturnType, Safety, Signature,
    Type, parse_quote,
};
use weave_base::diagnostic::Diagnostic;
use weave_base::diagnostic::wording::count;
use weave_base::source::{Sources, Span};
use weave_base::{Time, ids};
use weave_plan::AdviceId;

ids!(FlowId);

/// The advice of some aspect files, in the order that it is written.
#[derive(Default)]
pub struct Aspects {
    pub(super) advice: IndexVec<AdviceId, Advice>,
    /// Each comes after those that its pointcut tests.
    pub(super) flows: IndexVec<FlowId, Flow>,
}

pub struct Advice {
    /// As it is written, perhaps with `r#`.
    pub name: String,
    pub time: Time,
    /// The place of its name, and then of the whole item.
    pub span: Span,
    pub whole: Span,
    pub pointcut: Pointcut,
    pub parameters: Vec<Parameter>,
    /// What `around` advice returns.
    pub result: Written,
    pub is_async: bool,
    pub proceeds_in_one_place: bool,
    /// The places of what it demands of its `proceed`.
    pub proceed_bounds: Vec<Span>,
}

pub struct Parameter {
    pub role: Role,
    pub ty: Written,
    pub span: Span,
}

pub enum Role {
    Site,
    Argument(String),
    Result,
    Proceed(Proceed),
}

pub struct Flow {
    /// The place of the `cflow`.
    pub span: Span,
    /// Where it begins. With none, that is in the advice of its file.
    pub entry: Option<Pointcut>,
}

impl Aspects {
    /// Reads every file of `sources`.
    ///
    /// # Errors
    /// All the mistakes in them.
    pub fn read(sources: &Sources) -> Result<Aspects, Vec<Diagnostic>> {
        let mut aspects = Aspects::default();
        let mut errors = Vec::new();
        for (index, file) in sources.files().iter().enumerate() {
            let mut reader = Reader { file: index, text: &file.text, errors: &mut errors };
            match parse_file(sources, index) {
                Ok(parsed) => parsed
                    .items
                    .into_iter()
                    .for_each(|item| aspects.advice.extend(reader.item(item))),
                Err((problem, span)) => errors.push(Diagnostic::error("syntax", problem, span)),
            }
        }
        for advice in &aspects.advice {
            advice.pointcut.walk(&mut |Pointcut { kind, span }| {
                if let PointcutKind::Flow(entry) = kind {
                    aspects.flows.push(Flow { span: *span, entry: entry.as_deref().cloned() });
                }
            });
        }
        if errors.is_empty() { Ok(aspects) } else { Err(errors) }
    }

    /// A warning for each file that has no advice.
    pub fn warnings(&self, sources: &Sources) -> Vec<Diagnostic> {
        let is_idle = |file: &usize| self.advice.iter().all(|advice| advice.span.file() != *file);
        let warn = |file| {
            Diagnostic::warning(
                "no-advice",
                "this aspect file has no advice",
                Span::new(file, 0..0),
            )
            .help("mark a function with `#[before(..)]`, `#[around(..)]` or `#[after(..)]`")
        };
        (0..sources.files().len()).filter(is_idle).map(warn).collect()
    }

    /// The flow that the `cflow` at `span` tests. All those of advice in one file are one.
    pub(super) fn flow_at(&self, span: Span) -> FlowId {
        let own = self.flows.position(|flow| flow.span == span).expect("every `cflow` has a flow");
        if self.flows[own].entry.is_some() {
            own
        } else {
            self.flow_of_advice(span.file()).unwrap_or(own)
        }
    }

    pub(super) fn flow_of_advice(&self, file: usize) -> Option<FlowId> {
        self.flows.position(|flow| flow.entry.is_none() && flow.span.file() == file)
    }
}

impl Advice {
    pub fn proceed(&self) -> Option<Proceed> {
        self.parameters.iter().find_map(|parameter| match parameter.role {
            Role::Proceed(proceed) => Some(proceed),
            _ => None,
        })
    }
}

/// When advice with this attribute runs, if it is one of ours.
pub fn time_of(attribute: &Attribute) -> Option<Time> {
    let names: Vec<String> =
        attribute.path().segments.iter().map(|segment| segment.ident.to_string()).collect();
    let name = names.strip_prefix(&["weave_macros".to_owned()]).unwrap_or(&names);
    [Time::Before, Time::Around, Time::After].into_iter().find(|time| name == [time.name()])
}

pub fn result_type(signature: &Signature) -> Type {
    match &signature.output {
        ReturnType::Type(_, ty) => Type::clone(ty),
        ReturnType::Default => parse_quote!(()),
    }
}

/// Whether a parameter of this type asks for the site.
pub fn is_site(ty: &Type) -> bool {
    Written::new(ty)
        .referent()
        .is_some_and(|(is_mutable, referent)| !is_mutable && names_site(&referent))
}

fn names_site(ty: &Written) -> bool {
    ty.is(&["Site"]) || ty.is(&["weave_runtime", ":", ":", "Site"])
}

/// The name that a parameter binds, if its pattern is no more than that.
pub fn bound_name(pattern: &Pat) -> Option<&Ident> {
    match pattern {
        Pat::Ident(binding) if binding.by_ref.is_none() && binding.subpat.is_none() => {
            Some(&binding.ident)
        }
        _ => None,
    }
}

/// `_amount` is `amount` to advice: the underscore says only that one side does not use it.
pub fn plain(name: &str) -> &str {
    name.strip_prefix('_').unwrap_or(name)
}

/// Whether an attribute starts as a pointcut does, whatever its name.
fn has_pointcut(attribute: &Meta) -> bool {
    let Meta::List(list) = attribute else { return false };
    let words = Vec::from_iter(leaves(list.tokens.clone()).iter().map(ToString::to_string));
    match &words[words.iter().take_while(|word| *word == "!").count()..] {
        [first, rest @ ..] if first == "public" || first == "async" => {
            rest.first().is_none_or(|next| next == "&" || next == "|")
        }
        [first, next, ..] => {
            first == "cflow"
                || ["execution", "attribute"].contains(&&**first) && next.starts_with(['"', 'r'])
        }
        _ => false,
    }
}

struct Reader<'a> {
    file: usize,
    text: &'a str,
    errors: &'a mut Vec<Diagnostic>,
}

/// Finds the attributes of advice that are left once those in their right place have been taken.
impl VisitMut for Reader<'_> {
    fn visit_attribute_mut(&mut self, attribute: &mut Attribute) {
        if time_of(attribute).is_some() {
            let message = "advice is a function at the top level of its file, with one pointcut";
            self.errors.push(self.mistake(attribute, message));
        } else if let Some(meant) =
            alternatives(&attribute.meta).iter().find(|meta| has_pointcut(meta))
        {
            let name = spell(meant.path().to_token_stream());
            let times = [Time::Before, Time::Around, Time::After].map(Time::name);
            let last = name.rsplit("::").next().unwrap_or_default();
            self.errors.push(
                match attribute.path().is_ident("cfg_attr") && times.contains(&last) {
                    true => self
                        .mistake(attribute, "advice cannot be under `cfg_attr`")
                        .help("test `cfg!(...)` in its body"),
                    false => self
                        .mistake(meant.path(), format!("`{name}` is no kind of advice"))
                        .suggest(last, times)
                        .note(
                            "advice is marked `#[before(..)]`, `#[around(..)]` or `#[after(..)]`",
                        ),
                },
            );
        }
    }
}

impl Reader<'_> {
    fn mistake(&self, place: &impl ToTokens, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error("bad-advice", message, span_of(self.file, place))
    }

    fn item(&mut self, mut item: Item) -> Option<Advice> {
        let whole = span_of(self.file, &item);
        let mut advice = None;
        if let Item::Fn(function) = &mut item
            && let Some(index) =
                function.attrs.iter().position(|attribute| time_of(attribute).is_some())
        {
            let attribute = function.attrs.remove(index);
            advice = self.advice(&attribute, function, whole).unwrap_or_else(|error| {
                self.errors.push(error);
                None
            });
        }
        visit_mut::visit_item_mut(self, &mut item);
        advice
    }

    fn advice(
        &mut self,
        attribute: &Attribute,
        function: &ItemFn,
        whole: Span,
    ) -> Result<Option<Advice>, Diagnostic> {
        let (Some(time), Meta::List(list)) = (time_of(attribute), &attribute.meta) else {
            return Err(self
                .mistake(attribute, "this advice has no pointcut")
                .help("write it as in `#[before(execution(\"crate::**\"))]`"));
        };
        let brackets = Span::new(self.file, list.delimiter.span().join().byte_range());
        let pointcut = Pointcut::parse(self.text, brackets, self.errors);

        let signature = &function.sig;
        if let Some(condition) =
            function.attrs.iter().find(|attribute| attribute.path().is_ident("cfg"))
        {
            return Err(self
                .mistake(condition, "advice cannot be under `cfg`")
                .help("test `cfg!(...)` in its body"));
        }
        if let Safety::Unsafe(word) = &signature.safety {
            return Err(
                self.mistake(word, "advice cannot be `unsafe`, since no caller could know of it")
            );
        }
        let generic = |parameter: &GenericParam| match parameter {
            GenericParam::Type(parameter) => Some(parameter.ident.clone()),
            GenericParam::Const(parameter) => Some(parameter.ident.clone()),
            GenericParam::Lifetime(_) => None,
        };
        let generics: Vec<Ident> = signature.generics.params.iter().filter_map(generic).collect();
        let result = Written::pattern(&result_type(signature), &generics);
        let parameters =
            signature.inputs.iter().map(|input| self.parameter(input, time, signature, &generics));
        let parameters: Vec<Parameter> = parameters.collect::<Result<_, _>>()?;
        match time {
            Time::Around => self.check_around(signature, &parameters)?,
            _ if let Some(word) = &signature.asyncness => {
                let error =
                    self.mistake(word, format!("`{}` advice cannot be `async`", time.name()));
                return Err(error.help("as a plain function it matches an `async fn` too; only `around` advice can await"));
            }
            _ if !result.is(&["(", ")"]) => {
                let error = self.mistake(
                    &signature.output,
                    format!("`{}` advice returns nothing", time.name()),
                );
                return Err(
                    error.help("to change a result, take `result: &mut T` in `after` advice")
                );
            }
            _ => {}
        }
        let proceed_bounds = proceed_parameter(signature).into_iter().flat_map(|typed| {
            let bounds = bounds_of(&typed.ty, signature).into_iter();
            bounds.map(|bound| span_of(self.file, bound)).chain([span_of(self.file, typed)])
        });
        Ok(pointcut.map(|pointcut| Advice {
            proceed_bounds: proceed_bounds.collect(),
            name: signature.ident.to_string(),
            time,
            span: span_of(self.file, &signature.ident),
            whole,
            pointcut,
            parameters,
            result,
            is_async: signature.asyncness.is_some(),
            proceeds_in_one_place: leaves(function.block.to_token_stream())
                .iter()
                .filter(|token| token.to_string() == "proceed")
                .count()
                == 1,
        }))
    }

    fn parameter(
        &self,
        input: &FnArg,
        time: Time,
        signature: &Signature,
        generics: &[Ident],
    ) -> Result<Parameter, Diagnostic> {
        let FnArg::Typed(typed) = input else {
            return Err(self.mistake(input, "advice is a function, and has no `self`"));
        };
        let ty = Written::pattern(&typed.ty, generics);

        let name = bound_name(&typed.pat).map(|name| name.unraw().to_string());
        let role = match name.as_deref().map(plain) {
            _ if is_site(&typed.ty) => Role::Site,
            _ if names_site(&ty) => {
                return Err(self.mistake(&typed.ty, "the site is passed as `&Site`"));
            }
            None => {
                return Err(self.mistake(
                    &typed.pat,
                    "advice asks for a value by its name, so this must be one",
                ));
            }
            Some("proceed") if time == Time::Around => {
                Role::Proceed(self.proceed(&typed.ty, signature)?.0)
            }
            Some("proceed") => {
                return Err(self.mistake(input, "only `around` advice has `proceed`"));
            }
            Some(_) if time != Time::Around && ty.referent().is_none() => {
                let error = self
                    .mistake(&typed.ty, format!("`{}` advice borrows what it names", time.name()));
                return Err(
                    error.help(format!("write `&{ty}` to read it, or `&mut {ty}` to change it"))
                );
            }
            Some("result") if time == Time::After => Role::Result,
            Some(_) => Role::Argument(name.unwrap_or_default()),
        };
        Ok(Parameter { role, ty, span: span_of(self.file, input) })
    }

    fn proceed(&self, ty: &Type, signature: &Signature) -> Result<(Proceed, usize), Diagnostic> {
        let is_async = signature.asyncness.is_some();
        proceed_of(ty, signature).ok_or_else(|| {
            let prefix = if is_async { "Async" } else { "" };
            let error = self.mistake(ty, format!("`proceed` is an `impl {prefix}FnOnce(..) -> R`, or `{prefix}FnMut` to be called again"));
            if is_async { error } else { error.note("advice for an `async fn` is itself `async`") }
        })
    }

    fn check_around(
        &self,
        signature: &Signature,
        parameters: &[Parameter],
    ) -> Result<(), Diagnostic> {
        let proceed = signature
            .inputs
            .iter()
            .zip(parameters)
            .find(|(_, own)| matches!(own.role, Role::Proceed(_)));
        let Some((FnArg::Typed(proceed), _)) = proceed else {
            let error = self.mistake(&signature.ident, "this `around` advice has no `proceed`");
            return Err(
                error.help("give it the parameter `proceed: impl FnOnce() -> R`, and return `R`")
            );
        };
        let taken = self.proceed(&proceed.ty, signature)?.1;
        let named = parameters
            .iter()
            .filter(|parameter| matches!(parameter.role, Role::Argument(_)))
            .count();
        if taken != named {
            let message = format!(
                "`proceed` takes {}, but the advice names {named}",
                count(taken, "argument")
            );
            let error = self.mistake(&proceed.ty, message);
            return Err(error.note("`around` advice takes the arguments that it names by value, and hands them on in that order"));
        }
        Ok(())
    }
}

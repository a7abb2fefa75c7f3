//! Reading aspect files: their advice, what each piece asks for, and their control flows.

use super::pointcut::{Pointcut, PointcutKind};
use super::source::{leaves, parse_file, span_of};
use super::spelling::Written;
use index_vec::IndexVec;
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::visit_mut::{self, VisitMut};
use syn::{
    Attribute, FnArg, GenericParam, Ident, Item, ItemFn, Meta, Pat, PathArguments, ReturnType,
    Safety, Signature, Type, TypeParamBound, WherePredicate, parse_quote,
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
}

pub struct Parameter {
    pub role: Role,
    pub ty: Written,
    pub span: Span,
}

pub enum Role {
    Site,
    /// With its name, less a leading underscore.
    Argument(String),
    Result,
    Proceed(Proceed),
}

#[derive(Clone, Copy, PartialEq)]
pub struct Proceed {
    pub form: Form,
    pub is_repeatable: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Closure,
    AsyncClosure,
    Future,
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
pub fn plain_name(name: &Ident) -> String {
    let name = name.unraw().to_string();
    name.strip_prefix('_').unwrap_or(&name).to_owned()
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
        Ok(pointcut.map(|pointcut| Advice {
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

        let role = match bound_name(&typed.pat).map(plain_name).as_deref() {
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
            Some(name) => Role::Argument(name.into()),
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

/// What kind of `proceed` a parameter of this type is, and how many arguments it takes.
pub fn proceed_of(ty: &Type, signature: &Signature) -> Option<(Proceed, usize)> {
    let is_async = signature.asyncness.is_some();
    bounds_of(ty, signature).into_iter().find_map(|bound| {
        let TypeParamBound::Trait(bound) = bound else { return None };
        let last = bound.path.segments.last()?;
        let (form, is_repeatable) = match last.ident.to_string().as_str() {
            "FnOnce" => (Form::Closure, false),
            "FnMut" => (Form::Closure, true),
            "AsyncFnOnce" if is_async => (Form::AsyncClosure, false),
            "AsyncFnMut" if is_async => (Form::AsyncClosure, true),
            "Future" if is_async => (Form::Future, false),
            _ => return None,
        };
        let arity = if let PathArguments::Parenthesized(list) = &last.arguments {
            list.inputs.len()
        } else {
            0
        };
        Some((Proceed { form, is_repeatable }, arity))
    })
}

/// The bounds of an `impl Trait`, or of a generic parameter.
fn bounds_of<'a>(ty: &'a Type, signature: &'a Signature) -> Vec<&'a TypeParamBound> {
    let name = match ty {
        Type::ImplTrait(ty) => return ty.bounds.iter().collect(),
        Type::Path(ty) => ty.path.get_ident(),
        _ => None,
    };
    let declared =
        signature.generics.type_params().filter(|parameter| Some(&parameter.ident) == name);
    let predicates = signature.generics.where_clause.iter().flat_map(|clause| &clause.predicates);
    let later = predicates.filter_map(|predicate| match predicate {
        WherePredicate::Type(predicate) if let Type::Path(own) = &predicate.bounded_ty => {
            (name.is_some() && own.path.get_ident() == name).then_some(&predicate.bounds)
        }
        _ => None,
    });
    declared.map(|parameter| &parameter.bounds).chain(later).flatten().collect()
}

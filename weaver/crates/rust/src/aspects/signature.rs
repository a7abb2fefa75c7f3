//! Reading what a piece of advice asks for, from its signature.

use super::{Parameter, Role, bound_name, demands, plain, result_type};
use crate::proceed::{Proceed, bounds_of, proceed_of, proceed_parameter};
use crate::source::span_of;
use crate::spelling::{ANY, Written};
use quote::ToTokens;
use syn::ext::IdentExt;
use syn::{Attribute, Expr, FnArg, GenericParam, Ident, ItemFn, PatType, Safety, Signature, Type};
use weave_base::Time;
use weave_base::diagnostic::Diagnostic;
use weave_base::diagnostic::wording::count;
use weave_base::source::Span;

pub struct SignatureReader {
    pub file: usize,
    /// Whether `Shown`, without a path, is a type of the user's here.
    pub has_own_shown: bool,
    /// Whether it is `during` advice, which has a result.
    pub is_held: bool,
}

pub struct Asked {
    pub parameters: Vec<Parameter>,
    pub result: Written,
    pub proceed_bounds: Vec<Span>,
}

/// Whether a parameter of this type asks for the site.
pub fn is_site(ty: &Type) -> bool {
    Written::new(ty)
        .referent()
        .is_some_and(|(is_mutable, referent)| !is_mutable && names_site(&referent))
}

fn names_site(ty: &Written) -> bool {
    ty.is(&["Site"])
        || ty.is(&["weave_runtime", ":", ":", "Site"])
        || ty.is(&[":", ":", "weave_runtime", ":", ":", "Site"])
}

/// The `#[from(..)]` of a parameter.
pub fn computation_of(parameter: &PatType) -> Option<&Attribute> {
    parameter.attrs.iter().find(|attribute| attribute.path().is_ident("from"))
}

impl SignatureReader {
    pub fn read(&self, function: &ItemFn, time: Time) -> Result<Asked, Diagnostic> {
        let signature = &function.sig;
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
            signature.inputs.iter().map(|input| self.parameter(input, time, function, &generics));
        let parameters: Vec<Parameter> = parameters.collect::<Result<_, _>>()?;
        match time {
            Time::Around => self.check_around(signature, &parameters)?,
            _ if let Some(word) = &signature.asyncness => {
                let error = self
                    .mistake(word, format!("`{}` advice cannot be `async`", self.name_of(time)));
                return Err(error.help("as a plain function it matches an `async fn` too; only `around` advice can await"));
            }
            _ if !self.is_held && !result.is(&["(", ")"]) => {
                let error = self.mistake(
                    &signature.output,
                    format!("`{}` advice returns nothing", self.name_of(time)),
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
        Ok(Asked { parameters, result, proceed_bounds: proceed_bounds.collect() })
    }

    fn name_of(&self, time: Time) -> &'static str {
        if self.is_held { "during" } else { time.name() }
    }

    fn mistake(&self, place: &impl ToTokens, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error("bad-advice", message, span_of(self.file, place))
    }

    /// Whether `ty` is the runtime's `Shown`, between these words.
    fn is_shown(&self, ty: &Written, before: &[&str], after: &[&str]) -> bool {
        let is_named = |name: &[&str]| ty.is(&[before, name, after].concat());
        is_named(&["weave_runtime", ":", ":", "Shown"])
            || is_named(&[":", ":", "weave_runtime", ":", ":", "Shown"])
            || !self.has_own_shown && is_named(&["Shown"])
    }

    fn parameter(
        &self,
        input: &FnArg,
        time: Time,
        function: &ItemFn,
        generics: &[Ident],
    ) -> Result<Parameter, Diagnostic> {
        let FnArg::Typed(typed) = input else {
            return Err(self.mistake(input, "advice is a function, and has no `self`"));
        };
        let ty = Written::pattern(&typed.ty, generics);

        let name = bound_name(&typed.pat).map(|name| name.unraw().to_string());
        let (is_all, is_one) =
            (self.is_shown(&ty, &["&", "["], &["]"]), self.is_shown(&ty, &["&"], &[]));
        let role = match name.as_deref().map(plain) {
            _ if is_site(&typed.ty) => Role::Site,
            _ if names_site(&ty) => {
                return Err(self.mistake(&typed.ty, "the site is passed as `&Site`"));
            }
            _ if time == Time::OnPanic => {
                return Err(self
                    .mistake(input, "`on_panic` advice takes only the site")
                    .note("a panic may have dropped the arguments, and leaves no result"));
            }
            _ if let Some(attribute) = computation_of(typed) => {
                self.computed(attribute, &ty, time)?
            }
            _ if time == Time::Around && (is_all || is_one) => {
                return Err(self
                    .mistake(input, "`around` advice cannot borrow what its `proceed` owns")
                    .help("take `#[from(f)] name: T`, where `f` makes a `T` of `&Site` and `&[Shown]`"));
            }
            _ if is_all => Role::Arguments,
            None => {
                return Err(self.mistake(
                    &typed.pat,
                    "advice asks for a value by its name, so this must be one",
                ));
            }
            Some("proceed") if time == Time::Around => {
                Role::Proceed(self.proceed(&typed.ty, &function.sig)?.0)
            }
            Some("proceed") => {
                return Err(self.mistake(input, "only `around` advice has `proceed`"));
            }
            Some(_) if time != Time::Around && ty.referent().is_none() => {
                let error = self.mistake(
                    &typed.ty,
                    format!("`{}` advice borrows what it names", self.name_of(time)),
                );
                return Err(
                    error.help(format!("write `&{ty}` to read it, or `&mut {ty}` to change it"))
                );
            }
            Some("result") if time == Time::After && is_one => Role::Shown(None),
            Some("result") if time == Time::After => Role::Result,
            Some(_) if is_one => Role::Shown(name),
            Some(_) => Role::Argument(name.unwrap_or_default()),
        };
        let right = demands::on_parameter(function, typed, time);
        Ok(Parameter { role, ty, span: span_of(self.file, input), right })
    }

    fn computed(
        &self,
        attribute: &Attribute,
        ty: &Written,
        time: Time,
    ) -> Result<Role, Diagnostic> {
        let (message, help) = match attribute.parse_args::<Expr>() {
            _ if time != Time::Around => {
                ("only `around` advice has `#[from(..)]`", "take `arguments: &[Shown]`")
            }
            _ if ty.mentions(ANY) => {
                ("the type of this parameter cannot be generic", "write what the function returns")
            }
            Err(_) => {
                ("`from` takes a function", "write its name or a closure, as in `#[from(open)]`")
            }
            Ok(_) => return Ok(Role::Computed),
        };
        Err(self.mistake(attribute, message).help(help))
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

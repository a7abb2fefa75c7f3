//! Finding, at one function, each thing that a piece of advice asks for.

use super::aspects::{Advice, Home, Parameter, Role, plain};
use super::facts::{Facts, Input, InputForm, Surroundings};
use super::resolve::{Context, Place};
use super::retreat::Concession;
use super::spelling::Written;
use syn::parse_quote;
use weave_base::Time;
use weave_base::diagnostic::wording::nearest;
use weave_plan::Reason;

/// One of the names that a parameter binds.
#[derive(Clone, Copy, PartialEq)]
pub struct Variable {
    /// By its position in the function's signature.
    pub parameter: usize,
    /// Among those of that parameter.
    pub index: usize,
}

/// What is passed to advice. Where there is no variable, the result is meant.
#[derive(Clone)]
pub enum Argument {
    Site,
    Proceed,
    Value(Variable),
    Borrow {
        variable: Option<Variable>,
        is_mutable: bool,
        is_reborrow: bool,
    },
    /// With whether it can be looked at.
    Shown(Option<Variable>, bool),
    /// Each with whether it can be looked at.
    AllShown(Vec<(Variable, bool)>),
    /// What the advice makes of these for its parameter at this position.
    Computed(usize, Vec<(Variable, bool)>),
}

/// Why advice does not apply at a join point that its pointcut matches.
pub struct Mismatch {
    pub reason: Reason,
    /// Whether the advice was likely meant to apply, so that reports list it unasked.
    pub is_near_miss: bool,
}

impl Mismatch {
    pub fn near(reason: Reason) -> Mismatch {
        Mismatch { reason, is_near_miss: true }
    }
}

pub struct Binder<'a> {
    pub around: &'a Surroundings<'a>,
    pub function: &'a Facts,
    pub advice: &'a Advice,
}

impl Argument {
    /// The variables of the function that it uses.
    pub fn variables(&self) -> Vec<Variable> {
        match self {
            Argument::Site | Argument::Proceed => Vec::new(),
            Argument::Value(variable) => vec![*variable],
            Argument::Borrow { variable, .. } => Vec::from_iter(*variable),
            Argument::Shown(variable, is_visible) => {
                Vec::from_iter(variable.filter(|_| *is_visible))
            }
            Argument::AllShown(all) | Argument::Computed(_, all) => {
                all.iter().filter(|(_, is_visible)| *is_visible).map(|(own, _)| *own).collect()
            }
        }
    }

    /// Whether the function needs a variable in place of `self`, which can be neither bound again nor
    /// made `mut`.
    pub fn displaces_self(&self, function: &Facts) -> bool {
        let is_receiver =
            |own: &Variable| function.parameters[own.parameter].form == InputForm::Receiver;
        self.variables().iter().any(is_receiver)
            && (matches!(self, Argument::Value(_))
                || self.needs_mut(function) && !function.has_mut_self)
    }

    /// Whether the variable that it borrows must be `mut`.
    pub fn needs_mut(&self, function: &Facts) -> bool {
        let Argument::Borrow { variable, is_mutable: true, is_reborrow } = self else {
            return false;
        };
        let is_box = |own: Variable| function.parameters[own.parameter].ty.words()[0] == "Box";
        !is_reborrow || variable.is_some_and(is_box)
    }
}

impl Binder<'_> {
    pub fn arguments(&self) -> Result<Vec<Argument>, Mismatch> {
        self.advice
            .parameters
            .iter()
            .enumerate()
            .map(|(index, own)| self.argument(index, own))
            .collect()
    }

    pub fn admits(&self, wanted: &Written, actual: &Written) -> bool {
        self.compare(wanted, actual, |wanted, actual| wanted.admits(actual).then_some(())).is_some()
    }

    fn argument(&self, position: usize, wanted: &Parameter) -> Result<Argument, Mismatch> {
        let variable = match &wanted.role {
            Role::Site => return Ok(Argument::Site),
            Role::Proceed(_) => return Ok(Argument::Proceed),
            Role::Arguments => return Ok(Argument::AllShown(self.shown())),
            Role::Computed => return Ok(Argument::Computed(position, self.shown())),
            Role::Shown(name) => {
                let variable = name.as_ref().map(|name| self.variable(name, wanted));
                return variable.transpose().map(|own| Argument::Shown(own, true));
            }
            Role::Result => None,
            Role::Argument(name) => Some(self.variable(name, wanted)?),
        };
        let input = variable.map(|own| (&self.function.parameters[own.parameter], own.index));
        let (ty, problem) = match input {
            None => (self.function.result.clone(), "its result".into()),
            Some((Input { form: InputForm::Receiver, ty, .. }, _)) => {
                (ty.with_self(self.function.context.self_type.as_ref()), "its receiver".into())
            }
            Some((Input { form: InputForm::Pattern, .. }, _)) => {
                (Written::unwritten(), String::new())
            }
            Some((own, index)) => {
                (own.ty.clone(), format!("its `{}`", plain(&own.variables[index])))
            }
        };
        let argument = match (self.advice.time, variable.zip(input)) {
            (Time::Around, Some((own, _))) => {
                self.admits(&wanted.ty, &ty).then_some(Argument::Value(own))
            }
            (_, Some((own, (input, _)))) if input.form == InputForm::Receiver => {
                self.borrow_receiver(&wanted.ty, &input.ty, own)
            }
            _ => self.compare(&wanted.ty, &ty, |wanted, ty| borrow(wanted, ty, variable)),
        };
        argument.ok_or_else(|| {
            let text = match input.filter(|(own, _)| own.form == InputForm::Pattern) {
                Some((own, index)) => format!(
                    "its `{}` is inside a pattern and has no type written, so the advice's must be generic",
                    own.variables[index]
                ),
                None if wanted.ty.admits(&ty) || borrow(&wanted.ty, &ty, None).is_some() => {
                    format!("{problem} is `{ty}`, which means another type there than in the advice")
                }
                None => format!("{problem} is `{ty}`, which is not what the advice asks for"),
            };
            Mismatch::near(Reason::at(text, wanted.span))
        })
    }

    fn variables(&self) -> impl Iterator<Item = (Variable, &Input)> {
        self.function.parameters.iter().enumerate().flat_map(|(parameter, input)| {
            (0..input.variables.len()).map(move |index| (Variable { parameter, index }, input))
        })
    }

    fn variable(&self, name: &str, wanted: &Parameter) -> Result<Variable, Mismatch> {
        let names = || {
            let certain = self.variables().filter(|(_, input)| !input.is_conditional);
            certain.map(|(own, input)| (own, &*input.variables[own.index]))
        };
        let found = names().find(|(_, own)| *own == name);
        let name = plain(name);
        let found = found.or_else(|| names().find(|(_, own)| plain(own) == name));
        let found = found.or_else(|| names().find(|(_, own)| name == "this" && *own == "self"));
        found.map(|(variable, _)| variable).ok_or_else(|| {
            let near =
                nearest(name, names().map(|(_, own)| plain(own)).filter(|own| *own != "self"));
            let text = match near {
                Some(near) => format!("it has a parameter `{near}`, but no `{name}`"),
                None if name == "this" => "it has no receiver".into(),
                None => format!("it has no parameter `{name}`"),
            };
            Mismatch { reason: Reason::at(text, wanted.span), is_near_miss: near.is_some() }
        })
    }

    /// After the body, an argument may be gone, or lent to the result.
    fn shown(&self) -> Vec<(Variable, bool)> {
        let is_visible = |input: &Input| match input.ty.referent() {
            _ if self.advice.time != Time::After || input.ty.is_copied() => true,
            _ if input.ty.has_mutable_reference() && self.function.lends_from_mutable => false,
            Some(_) => self.function.times_conceded(Concession::Showing) < 2,
            None => !self.function.has_conceded(Concession::Showing),
        };
        let certain = self.variables().filter(|(_, input)| input.form != InputForm::Doubtful);
        certain.map(|(own, input)| (own, is_visible(input))).collect()
    }

    /// `this` is the object itself, whether the method has it by reference, by pointer or by value.
    fn borrow_receiver(&self, wanted: &Written, ty: &Written, own: Variable) -> Option<Argument> {
        let (is_mutable, wanted) = wanted.referent()?;
        let object = Written::new(&parse_quote!(Self));
        let is_pointer = !ty.is(&["Self"]) && ty.mentions("Self");
        let ways = [
            ty.referent().map(|(can_write, referent)| (referent, can_write, true)),
            is_pointer.then(|| (object, ty.words()[0] == "Box", true)),
            ty.referent().is_none().then(|| (ty.clone(), true, false)),
        ];
        let (.., is_reborrow) = ways.into_iter().flatten().find(|(ty, can_write, _)| {
            (*can_write || !is_mutable)
                && self.admits(&wanted, &ty.with_self(self.function.context.self_type.as_ref()))
        })?;
        Some(Argument::Borrow { variable: Some(own), is_mutable, is_reborrow })
    }

    /// Tries `test` on what two types mean. How they are written decides where that is in doubt.
    fn compare<T>(
        &self,
        wanted: &Written,
        actual: &Written,
        test: impl Fn(&Written, &Written) -> Option<T>,
    ) -> Option<T> {
        let (function, resolver) = (self.function, self.around.resolver);
        let as_written = test(wanted, actual);
        if wanted.is_generic() || as_written.is_some() && !function.sees_only_its_module {
            return as_written;
        }
        let aspect = &self.around.aspects.all[self.advice.aspect];
        let of = if aspect.home == Home::EachCrate { &function.place.of } else { &aspect.root };
        let (file, position) = self.advice.place.clone();
        let place = Place { of: of.clone(), file, position, blocks: Vec::new() };
        let (wanted, knows_wanted) = resolver.meanings(&place, &Context::default(), wanted);
        let (actual, knows_actual) = resolver.meanings(&function.place, &function.context, actual);
        match wanted.iter().find_map(|wanted| actual.iter().find_map(|actual| test(wanted, actual)))
        {
            Some(found) => as_written.or(Some(found)),
            None if knows_wanted && knows_actual && resolver.knows_module_at(&function.place) => {
                None
            }
            None => as_written,
        }
    }
}

/// `&T` takes a `T`, or what a reference to one refers to.
fn borrow(wanted: &Written, ty: &Written, variable: Option<Variable>) -> Option<Argument> {
    let (is_mutable, wanted) = wanted.referent()?;
    let lends = |(can_write, referent): (bool, Written)| {
        (can_write || !is_mutable) && wanted.admits(&referent)
    };
    let is_reborrow = !wanted.admits(ty);
    (!is_reborrow || ty.referent().is_some_and(lends)).then_some(Argument::Borrow {
        variable,
        is_mutable,
        is_reborrow,
    })
}

//! The random clients. Between them they make every move of the paper's Figures 14 and 15.
//!
//! Wherever control reaches a client, in a function that it has passed or in its advice, it can do
//! what it can at the top level, but for declaring advice and modules. A method that takes `steps`
//! adds to them what must be declared before its result is used.

use super::client::*;
use super::inputs::Inputs;
use super::reach::Reach;
use fastrand::Rng;
use std::rc::Rc;
use weave_ml::tinyaspect::{Surface, Type};

/// Past this many terms, a client makes only the plainest.
const MOST_TERMS: usize = 600;
/// Functions inside this many others only record their calls.
const DEEPEST_ACTION: usize = 2;
const LONGEST_LIST: i64 = 130;
const MOST_REPEATS: i64 = 1_100;
/// The refs that a client looks into at its end.
const LAST_LOOKS: usize = 8;

struct Generator<'a> {
    inputs: &'a Inputs,
    rng: &'a mut Rng,
    reach: Reach,
    /// The literals so far. Using one again finds what was stored under it.
    used: Vec<(Term, Type)>,
    /// A client that keeps to a few functions drives them further.
    favourites: Vec<(Term, Type)>,
    /// The odds against each move, which are drawn for each client.
    odds_of_advice: u32,
    odds_of_reuse: u32,
    /// How many of the client's functions and modules are open.
    depth: usize,
    names: usize,
    terms: usize,
}

/// A client that makes this many moves at its top level.
pub fn client(reach: &Reach, inputs: &Inputs, rng: &mut Rng, moves: usize) -> Client {
    let mut generator = Generator {
        inputs,
        reach: reach.clone(),
        used: Vec::new(),
        favourites: Vec::new(),
        odds_of_advice: [3, 6, 12, 1_000][rng.usize(..4)],
        odds_of_reuse: [2, 3, 6][rng.usize(..3)],
        depth: 0,
        names: 0,
        terms: 0,
        rng,
    };
    let mut steps = Vec::new();
    while generator.one_in(2) && generator.favourites.len() < 3 {
        let Some(function) = generator.pick(0, is_function) else { break };
        generator.favourites.push(function);
    }
    while generator.odds_of_advice < 1_000 && generator.one_in(2) {
        generator.advise(&mut steps);
    }
    (0..moves).for_each(|_| generator.declare(&mut steps));
    let cells = generator.reach.values.iter().filter(|(_, ty)| is_ref(ty));
    steps.extend(cells.rev().take(LAST_LOOKS).map(|(cell, ty)| Step::state(cell, ty)));
    let length = if inputs.is_read { generator.rng.usize(..60) } else { 0 };
    Client { steps, input: (0..length).map(|_| inputs.int(rng)).collect() }
}

fn is_function(ty: &Type) -> bool {
    matches!(ty, Type::Function(..))
}

fn is_ref(ty: &Type) -> bool {
    matches!(ty, Type::Ref(_))
}

impl Generator<'_> {
    fn one_in(&mut self, odds: u32) -> bool {
        self.rng.u32(..odds) == 0
    }

    fn name(&mut self, stem: &'static str) -> Name {
        self.names += 1;
        Name { stem, id: self.names }
    }

    fn turn(&mut self) -> i64 {
        if self.one_in(2) { 1 } else { self.rng.i64(2..=4) }
    }

    /// One of the values in reach from `first` on, more often a new one.
    fn pick(&mut self, first: usize, fits: impl Fn(&Type) -> bool) -> Option<(Term, Type)> {
        let fitting: Vec<_> =
            self.reach.values[first..].iter().filter(|(_, ty)| fits(ty)).collect();
        let skipped = if self.rng.u8(..4) == 0 { fitting.len().saturating_sub(2) } else { 0 };
        self.rng.choice(&fitting[skipped..]).map(|&value| value.clone())
    }

    fn bind(&mut self, stem: &'static str, value: Term, ty: &Type, steps: &mut Vec<Step>) -> Name {
        let name = self.name(stem);
        steps.push(Step::Bind(name, value));
        self.reach.add_value(name.into(), ty);
        name
    }

    fn scoped<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.reach.mark();
        self.depth += 1;
        let made = make(self);
        self.depth -= 1;
        self.reach.leave(mark);
        made
    }

    /// A move at the top level or in a module.
    fn declare(&mut self, steps: &mut Vec<Step>) {
        let has_functions = self.reach.values.iter().any(|(_, ty)| is_function(ty));
        let odds_of_functor = if has_functions && !steps.is_empty() { 8 } else { 1 };
        if !self.reach.functors.is_empty() && self.one_in(odds_of_functor) {
            self.apply_functor(steps)
        } else if self.one_in(self.odds_of_advice) {
            self.advise(steps)
        } else if self.one_in(30) {
            let times = self.inputs.count(self.rng, MOST_REPEATS);
            let body = self.acts(2);
            steps.push(Step::Repeat(times, body))
        } else {
            self.act(steps)
        }
    }

    /// A block of up to this many moves.
    fn acts(&mut self, most: usize) -> Vec<Step> {
        let mut steps = Vec::new();
        self.scoped(|this| (0..this.rng.usize(1..=most)).for_each(|_| this.act(&mut steps)));
        steps
    }

    /// A move that an expression can make.
    fn act(&mut self, steps: &mut Vec<Step>) {
        match (self.rng.u8(..16), self.pick(0, is_ref)) {
            (0 | 1, Some((cell, ty))) => steps.push(Step::state(&cell, &ty)),
            (2 | 3, Some((cell, Type::Ref(inner)))) => {
                let value = self.term(&inner, steps);
                steps.push(Step::Assign(cell, value));
            }
            (4, Some((cell, ty))) if let Some((other, _)) = self.pick(0, |other| *other == ty) => {
                let same = self.name("same");
                steps.push(Step::Bind(same, Term::Equal(cell.into(), other.into())));
                steps.push(Step::state(&same.into(), &Type::Bool));
            }
            (5, _) if self.inputs.is_read => {
                let read = Type::Function(Type::Unit.into(), Type::Int.into());
                self.call(Term::Word("readInt"), &read, steps)
            }
            (6, _) if let Some((value, ty)) = self.pick(0, Type::is_data) => {
                steps.push(Step::state(&value, &ty))
            }
            _ => {
                let favourite =
                    self.rng.choice(&self.favourites).cloned().filter(|_| !self.one_in(4));
                if let Some((function, ty)) = favourite.or_else(|| self.pick(0, is_function)) {
                    self.call(function, &ty, steps)
                }
            }
        }
    }

    /// Calls a function and shows its result. More often than not, it goes on to call that.
    fn call(&mut self, function: Term, ty: &Type, steps: &mut Vec<Step>) {
        let Type::Function(parameter, ty) = ty else { return };
        let call = function.clone().applied_to(self.term(parameter, steps));
        let result = self.bind("r", call, ty, steps);
        steps.push(Step::result(function, result, ty));
        if !self.one_in(4) {
            self.call(result.into(), ty, steps)
        }
    }

    fn term(&mut self, ty: &Type, steps: &mut Vec<Step>) -> Term {
        self.terms += 1;
        if self.terms > MOST_TERMS {
            return Term::plain(ty);
        }
        if self.one_in(self.odds_of_reuse) {
            let earlier: Vec<_> = self.used.iter().filter(|(_, other)| other == ty).collect();
            if let Some((literal, _)) = self.rng.choice(earlier).filter(|_| self.rng.bool()) {
                return literal.clone();
            }
            if let Some((value, _)) = self.pick(0, |other| other == ty) {
                return Term::Reused(value.into(), ty.clone());
            }
        }
        let term = match ty {
            Type::Unit => return Term::Unit,
            Type::Int if self.depth > 0 && self.one_in(4) => return Term::Turn,
            Type::Int => Term::Int(self.inputs.int(self.rng)),
            Type::Bool => Term::Bool(self.rng.bool()),
            Type::String => Term::String(self.inputs.string(self.rng)),
            Type::Tuple(fields) => {
                return Term::Tuple(fields.iter().map(|ty| self.term(ty, steps)).collect());
            }
            Type::List(inner) => {
                let is_long = self.one_in(8);
                let length = if is_long {
                    self.inputs.count(self.rng, LONGEST_LIST)
                } else {
                    self.rng.i64(0..5)
                };
                return Term::List((0..length).map(|_| self.term(inner, steps)).collect());
            }
            Type::Option(_) if self.one_in(4) => return Term::Option(None),
            Type::Option(inner) => return Term::Option(Some(self.term(inner, steps).into())),
            Type::Ref(inner) => {
                let cell = Term::Ref(self.term(inner, steps).into());
                return self.bind("cell", cell, ty, steps).into();
            }
            Type::Function(parameter, result) => {
                return Term::Function(self.callback(parameter, result, steps).into());
            }
        };
        self.used.push((term.clone(), ty.clone()));
        term
    }

    fn callback(&mut self, parameter: &Type, result: &Type, outer: &mut Vec<Step>) -> Function {
        let subject = self.name("callback").into();
        self.function(subject, parameter, outer, |this, _, steps| {
            let usual = this.term(result, steps);
            if this.one_in(3) {
                return Term::OnTurn(this.turn(), this.term(result, steps).into(), usual.into());
            }
            usual
        })
    }

    /// A function that shows its argument, may use it, keep it or call back into the module, and
    /// ends as `finish` says.
    fn function(
        &mut self,
        subject: Term,
        parameter: &Type,
        outer: &mut Vec<Step>,
        finish: impl FnOnce(&mut Self, Name, &mut Vec<Step>) -> Term,
    ) -> Function {
        let parameter = (self.name("x"), parameter.clone());
        let (name, ty) = &parameter;
        let mut steps = vec![Step::entry(subject, &parameter)];
        if !ty.is_data() && self.one_in(3) {
            steps.push(self.keep((*name).into(), ty, outer));
        }
        let result = self.scoped(|this| {
            let own = this.reach.mark().values;
            this.reach.add_value((*name).into(), ty);
            while this.depth <= DEEPEST_ACTION
                && let Some((function, ty)) = this.pick(own, is_function)
                && this.one_in(2)
            {
                this.call(function, &ty, &mut steps);
            }
            this.interfere(&mut steps);
            finish(this, *name, &mut steps)
        });
        Function { parameter, steps, result }
    }

    /// Now and then, moves in the middle of a call from the module.
    fn interfere(&mut self, steps: &mut Vec<Step>) {
        if self.depth <= DEEPEST_ACTION && self.one_in(3) {
            steps.push(Step::OnTurn(self.turn(), self.acts(2)));
        }
    }

    /// A step that stores `value` where later moves find it.
    fn keep(&mut self, value: Term, ty: &Type, outer: &mut Vec<Step>) -> Step {
        let cell = Type::Ref(Rc::new(ty.clone()));
        Step::Assign(self.bind("kept", Term::plain(&cell), &cell, outer).into(), value)
    }

    fn advise(&mut self, outer: &mut Vec<Step>) {
        let Some((pointcut, ty)) = self.rng.choice(&self.reach.pointcuts).cloned() else { return };
        let Type::Function(parameter, result) = &ty else { return };
        let proceed = || Term::Word("proceed");
        let keeping = self.one_in(8).then(|| self.keep(proceed(), &ty, outer));
        let subject = Term::Path(pointcut.path().clone());
        let advice = self.function(subject.clone(), parameter, outer, |this, argument, steps| {
            steps.extend(keeping);
            let usual = proceed().applied_to(argument.into());
            let call = match this.rng.u8(..8) {
                0 => {
                    let changed = proceed().applied_to(this.term(parameter, steps));
                    this.now_and_then(changed, usual)
                }
                1 => {
                    let skipped = this.term(result, steps);
                    this.now_and_then(skipped, usual)
                }
                2 => {
                    let again = vec![Step::Bind(this.name("r"), usual.clone())];
                    steps.push(Step::OnTurn(this.turn(), again));
                    usual
                }
                _ => usual,
            };
            let given = this.bind("r", call, result, steps);
            steps.push(Step::result(subject, given, result));
            this.interfere(steps);
            if this.one_in(4) {
                let changed = this.term(result, steps);
                return this.now_and_then(changed, given.into());
            }
            given.into()
        });
        outer.push(Step::Advise(pointcut, advice));
    }

    /// Mostly on one turn only: a recursion whose every argument is changed seldom ends.
    fn now_and_then(&mut self, changed: Term, usual: Term) -> Term {
        if self.one_in(4) {
            changed
        } else {
            Term::OnTurn(self.turn(), changed.into(), usual.into())
        }
    }

    fn apply_functor(&mut self, steps: &mut Vec<Step>) {
        if self.depth > DEEPEST_ACTION {
            return;
        }
        let Some((functor, parameter, result)) = self.rng.choice(&self.reach.functors).cloned()
        else {
            return;
        };
        let argument = self.member(&parameter, steps);
        let name = self.name("Result");
        self.reach.add_member(name.into(), &result);
        let result = Surface::clone(&result);
        steps.push(Step::Structure(name, Module::Applied { functor, argument, result }));
    }

    /// Declares something that fits `surface`, for a functor.
    fn member(&mut self, surface: &Surface, steps: &mut Vec<Step>) -> Name {
        match surface {
            Surface::Value(ty) => {
                let (name, value) = (self.name("v"), self.term(ty, steps));
                steps.push(Step::Bind(name, value));
                name
            }
            Surface::Pointcut(ty) => {
                let fitting: Vec<_> =
                    self.reach.pointcuts.iter().filter(|(_, own)| own == ty).collect();
                let known = self.rng.choice(fitting).cloned().filter(|_| self.one_in(3));
                let pointcut = known.map(|(pointcut, _)| pointcut).unwrap_or_else(|| {
                    let function = self.term(ty, steps);
                    Pointcut::Call(self.bind("f", function, ty, steps).into())
                });
                let name = self.name("p");
                steps.push(Step::Pointcut(name, pointcut));
                name
            }
            Surface::Structure(_) | Surface::Functor(..) => {
                let module = self.module(surface, Vec::new(), steps);
                let name = self.name("Argument");
                // A functor can advise its argument, which only calls through this name would show.
                if let Surface::Structure(_) = surface {
                    self.reach.add_member(name.into(), surface);
                }
                steps.push(Step::Structure(name, module));
                name
            }
        }
    }

    fn module(
        &mut self,
        surface: &Surface,
        mut parameters: Vec<(Name, Surface)>,
        outer: &mut Vec<Step>,
    ) -> Module {
        match surface {
            Surface::Functor(parameter, result) => self.scoped(|this| {
                let name = this.name("X");
                this.reach.add_member(name.into(), parameter);
                parameters.push((name, Surface::clone(parameter)));
                this.module(result, parameters, outer)
            }),
            Surface::Structure(wanted) => {
                let mut own = Vec::new();
                let steps = if parameters.is_empty() { outer } else { &mut own };
                if !parameters.is_empty() {
                    (0..self.rng.usize(..4)).for_each(|_| self.declare(steps));
                }
                let member = |(name, (surface, _)): (&String, &(Surface, _))| Member {
                    keyword: surface.keyword(),
                    name: name.clone(),
                    meaning: self.member(surface, steps),
                };
                let members = wanted.iter().map(member).collect();
                Module::Made { parameters, steps: own, members }
            }
            _ => unreachable!("a functor takes and gives modules"),
        }
    }
}

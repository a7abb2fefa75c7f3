//! The systematic clients: one call each, with the smallest arguments first, under advice that
//! watches every join point; and long loops.

use super::client::*;
use super::inputs::Inputs;
use super::reach::Reach;
use weave_ml::tinyaspect::Type;

/// The calls that all the functions share, and the fewest that one gets.
const CALLS: usize = 5_000;
const FEWEST_CALLS: usize = 20;
const LONGEST_LIST: usize = 3;
/// In a larger module, it is left to the random clients to advise the rest.
const MOST_WATCHED: usize = 16;
const LONG_LOOP: i64 = 5_000;

struct Sweep<'a> {
    inputs: &'a Inputs,
    names: usize,
}

pub fn clients<'a>(reach: &'a Reach, inputs: &'a Inputs) -> impl Iterator<Item = Client> + 'a {
    let mut sweep = Sweep { inputs, names: 0 };
    let (functions, others): (Vec<_>, Vec<_>) =
        reach.values.iter().partition(|(_, ty)| matches!(ty, Type::Function(..)));
    let shown = others.iter().map(|(value, ty)| Step::state(value, ty)).collect();
    let watchers: Vec<Step> =
        reach.pointcuts.iter().take(MOST_WATCHED).map(|point| sweep.watcher(point)).collect();

    let count = FEWEST_CALLS.max(CALLS / functions.len().max(1));
    let mut calls: Vec<_> = functions
        .into_iter()
        .map(|(function, ty)| (function, ty, sweep.each_of(&parameters(ty), count).into_iter()))
        .collect();
    // The functions take turns.
    let rounds = (0..count).flat_map(move |_| {
        let next = calls.iter_mut().filter_map(|(function, ty, arguments)| {
            Some([watchers.clone(), sweep.call(function, ty, arguments.next()?)].concat())
        });
        next.collect::<Vec<_>>()
    });
    std::iter::once(shown).chain(rounds).map(|steps| Client { steps, input: input(inputs) })
}

/// A loop over all the functions, and then over each alone, with arguments that count up. These pass
/// the thresholds that no constant spells out.
pub fn long_loops<'a>(reach: &Reach, inputs: &'a Inputs) -> impl Iterator<Item = Client> + 'a {
    let mut sweep = Sweep { inputs, names: 0 };
    let functions = reach.values.iter().filter(|(_, ty)| matches!(ty, Type::Function(..)));
    let mut bodies: Vec<_> = functions
        .map(|(function, ty)| {
            sweep.call(function, ty, parameters(ty).iter().map(counting).collect())
        })
        .collect();
    bodies.insert(0, bodies.concat());
    bodies
        .into_iter()
        .map(|body| Client { steps: vec![Step::Repeat(LONG_LOOP, body)], input: input(inputs) })
}

/// A value whose integers are one more each time.
fn counting(ty: &Type) -> Term {
    match ty {
        Type::Int => Term::Turn,
        Type::Tuple(fields) => Term::Tuple(fields.iter().map(counting).collect()),
        Type::List(inner) => Term::List(vec![counting(inner)]),
        Type::Option(inner) => Term::Option(Some(counting(inner).into())),
        _ => Term::plain(ty),
    }
}

pub fn input(inputs: &Inputs) -> Vec<i64> {
    if inputs.is_read { Vec::from_iter(1..=20) } else { Vec::new() }
}

/// The curried parameters of a function.
fn parameters(ty: &Type) -> Vec<Type> {
    let Type::Function(first, rest) = ty else { return Vec::new() };
    [vec![Type::clone(first)], parameters(rest)].concat()
}

impl Sweep<'_> {
    fn name(&mut self, stem: &'static str) -> Name {
        self.names += 1;
        Name { stem, id: self.names }
    }

    fn watcher(&mut self, (pointcut, ty): &(Pointcut, Type)) -> Step {
        let parameter = (self.name("x"), parameters(ty).remove(0));
        let steps = vec![Step::entry(Term::Path(pointcut.path().clone()), &parameter)];
        let result = Term::Word("proceed").applied_to(parameter.0.into());
        Step::Advise(pointcut.clone(), Function { parameter, steps, result })
    }

    fn call(&mut self, function: &Term, mut ty: &Type, arguments: Vec<Term>) -> Vec<Step> {
        while let Type::Function(_, result) = ty {
            ty = result;
        }
        let result = self.name("r");
        let call = arguments.into_iter().fold(function.clone(), Term::applied_to);
        vec![Step::Bind(result, call), Step::result(function.clone(), result, ty)]
    }

    /// The first `count` values of a type, or all that there are.
    fn values(&mut self, ty: &Type, count: usize) -> Vec<Term> {
        let mut values: Vec<Term> = match ty {
            Type::Unit => vec![Term::Unit],
            Type::Bool => [false, true].map(Term::Bool).into(),
            Type::Int => self.inputs.ints.iter().copied().map(Term::Int).collect(),
            Type::String => self.inputs.strings.iter().cloned().map(Term::String).collect(),
            Type::Tuple(fields) => {
                self.each_of(fields, count).into_iter().map(Term::Tuple).collect()
            }
            Type::List(inner) => {
                let elements = self.values(inner, count.div_ceil(LONGEST_LIST + 1));
                let each = count.div_ceil(LONGEST_LIST);
                let lists =
                    (0..=LONGEST_LIST).map(|length| product(&vec![elements.clone(); length], each));
                let mut ranked: Vec<_> =
                    lists.flat_map(|lists| lists.into_iter().enumerate()).collect();
                ranked.sort_by_key(|(rank, _)| *rank);
                ranked.into_iter().map(|(_, list)| Term::List(list)).collect()
            }
            Type::Option(inner) => {
                let held = self.values(inner, count).into_iter().map(|held| Some(held.into()));
                [None].into_iter().chain(held).map(Term::Option).collect()
            }
            Type::Ref(inner) => {
                self.values(inner, count).into_iter().map(|held| Term::Ref(held.into())).collect()
            }
            Type::Function(parameter, result) => {
                let parameter = (self.name("x"), Type::clone(parameter));
                let steps = vec![Step::entry(self.name("callback").into(), &parameter)];
                let function = |result| Function {
                    parameter: parameter.clone(),
                    steps: steps.clone(),
                    result,
                };
                let results = self.values(result, count.min(3));
                results.into_iter().map(|result| Term::Function(function(result).into())).collect()
            }
        };
        values.truncate(count);
        values
    }

    fn each_of(&mut self, types: &[Type], count: usize) -> Vec<Vec<Term>> {
        // Wide tuples get fewer values, so that their size does not multiply the work.
        let count = count.div_ceil(types.len().div_ceil(4));
        let choices: Vec<_> = types.iter().map(|ty| self.values(ty, count)).collect();
        product(&choices, count)
    }
}

/// The first `count` ways to take one of each, by the sum of their ranks.
fn product(choices: &[Vec<Term>], count: usize) -> Vec<Vec<Term>> {
    let mut rows: Vec<(usize, Vec<usize>)> = vec![(0, Vec::new())];
    for terms in choices {
        // A pair whose ranks multiply to more than `count` has that many pairs before it.
        let pairs = rows.iter().enumerate().flat_map(|(row, (sum, _))| {
            (0..terms.len().min(count / (row + 1))).map(move |rank| (sum + rank, row, rank))
        });
        let mut pairs: Vec<_> = pairs.collect();
        pairs.sort_unstable();
        let extended =
            |&(sum, row, rank): &(usize, usize, usize)| (sum, [&rows[row].1[..], &[rank]].concat());
        rows = pairs.iter().take(count).map(extended).collect();
    }
    let terms = |ranks: Vec<usize>| {
        choices.iter().zip(ranks).map(|(terms, rank)| terms[rank].clone()).collect()
    };
    rows.into_iter().map(|(_, ranks)| terms(ranks)).collect()
}

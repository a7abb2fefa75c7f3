//! Decision trees for pattern matching, after Maranget's "Compiling Pattern Matching to Good
//! Decision Trees". Warnings about coverage and the lowering of matches both read them.
//!
//! A row is the tests that one clause still needs. The first test of the first row is made, and
//! each row goes down the branches that do not rule it out.
//!
//! ```text
//! ([], ys) => 0 | (x :: _, []) => 1      test #1:  nil => 0
//!                                                  ::  => test #2:  nil => 1,  otherwise fail
//! ```

use super::tree::*;
use super::types::DefinitionKind;
use index_vec::IndexVec;
use std::collections::HashMap;
use weave_core::ir::ids;

ids!(Part);

/// How a part of the subject is reached.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Step {
    Subject(usize),
    Field(Part, Label),
    Argument(Part, ConstructorId),
    /// The identity in a value of a local exception.
    Identity(Part, ConstructorId),
    Contents(Part),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Case {
    Literal(Literal),
    Constructor(ConstructorId),
    /// The identity is that of this exception, as it is in scope.
    Identical(ConstructorId),
}

pub enum Decision {
    Fail,
    Clause(usize, Vec<(VariableId, Part)>),
    /// With no last branch if the cases are all that there are.
    Test(Part, Vec<(Case, Decision)>, Option<Box<Decision>>),
}

/// Builds the trees of one match, which share their parts.
pub struct Decider<'a> {
    tables: &'a Tables,
    pub steps: IndexVec<Part, Step>,
    parts: HashMap<Step, Part>,
    /// How many more rows may be handed down a branch.
    budget: usize,
    /// Whether the clause is known to match, so that only its variables matter.
    only_binds: bool,
}

#[derive(Clone, Default)]
struct Row<'a> {
    clause: usize,
    tests: Vec<Test<'a>>,
    bindings: Vec<(VariableId, Part)>,
}

#[derive(Clone)]
struct Test<'a> {
    part: Part,
    case: Case,
    argument: Option<&'a Pattern>,
}

impl<'a> Decider<'a> {
    pub fn new(tables: &'a Tables) -> Self {
        Decider {
            tables,
            steps: IndexVec::new(),
            parts: HashMap::new(),
            budget: 0,
            only_binds: false,
        }
    }

    pub fn part(&mut self, step: Step) -> Part {
        *self.parts.entry(step).or_insert_with_key(|step| self.steps.push(step.clone()))
    }

    /// A tree can be exponential in its clauses. There is none if it would take more than `effort`
    /// steps for each pattern in them.
    pub fn decide(&mut self, clauses: &[&'a [Pattern]], effort: usize) -> Option<Decision> {
        let mut size = clauses.len();
        clauses.iter().copied().flatten().for_each(|pattern| pattern.walk(&mut |_| size += 1));
        (self.budget, self.only_binds) = (size.saturating_mul(effort), false);
        let rows = clauses
            .iter()
            .enumerate()
            .map(|(clause, patterns)| self.row(clause, patterns))
            .collect();
        self.tree(rows)
    }

    /// A tree that finds the variables of patterns which are known to match.
    pub fn bind(&mut self, patterns: &'a [Pattern]) -> Decision {
        (self.budget, self.only_binds) = (usize::MAX, true);
        let row = self.row(0, patterns);
        self.tree(vec![row]).expect("one row is within any budget")
    }

    fn row(&mut self, clause: usize, patterns: &'a [Pattern]) -> Row<'a> {
        let mut row = Row { clause, ..Row::default() };
        for (index, pattern) in patterns.iter().enumerate() {
            let part = self.part(Step::Subject(index));
            self.add(pattern, part, &mut row);
        }
        row
    }

    fn add(&mut self, pattern: &'a Pattern, part: Part, row: &mut Row<'a>) {
        match &pattern.kind {
            PatternKind::Wildcard => {}
            _ if self.only_binds && pattern.variables().is_empty() => {}
            PatternKind::Bind(variable, inner) => {
                row.bindings.push((*variable, part));
                self.add(inner, part, row);
            }
            PatternKind::Record(fields) => {
                for (label, field) in fields {
                    let part = self.part(Step::Field(part, label.clone()));
                    self.add(field, part, row);
                }
            }
            PatternKind::Constructor(MAKE_REF, Some(contents)) => {
                let part = self.part(Step::Contents(part));
                self.add(contents, part, row);
            }
            PatternKind::Literal(literal) => {
                row.tests.push(Test { part, case: Case::Literal(literal.clone()), argument: None })
            }
            PatternKind::Constructor(constructor, argument) => row.tests.push(Test {
                part,
                case: Case::Constructor(*constructor),
                argument: argument.as_deref(),
            }),
        }
    }

    fn tree(&mut self, mut rows: Vec<Row<'a>>) -> Option<Decision> {
        // Nothing gets past a row that needs no test.
        rows.truncate(
            rows.iter().position(|row| row.tests.is_empty()).map_or(rows.len(), |last| last + 1),
        );
        let Some(first) = rows.first_mut() else { return Some(Decision::Fail) };
        let Some(&Test { part, .. }) = first.tests.first() else {
            return Some(Decision::Clause(first.clause, std::mem::take(&mut first.bindings)));
        };

        let mut branches = Vec::<(Case, Vec<Row<'a>>)>::new();
        let mut positions = HashMap::new();
        let mut others = Vec::new();
        for mut row in rows {
            let Some(index) = row.tests.iter().position(|test| test.part == part) else {
                self.budget = self.budget.checked_sub(branches.len())?;
                branches.iter_mut().for_each(|(_, rows)| rows.push(row.clone()));
                others.push(row);
                continue;
            };
            let mut later = row.tests.split_off(index);
            let test = later.remove(0);
            let position = *positions.entry(test.case.clone()).or_insert(branches.len());
            if position == branches.len() {
                self.budget = self.budget.checked_sub(others.len())?;
                branches.push((test.case.clone(), others.clone()));
            }
            self.pass(test, &mut row);
            row.tests.extend(later);
            branches[position].1.push(row);
        }

        let is_complete =
            self.siblings(&branches[0].0).is_some_and(|all| all.len() == branches.len());
        let cases = branches
            .into_iter()
            .map(|(case, rows)| Some((case, self.tree(rows)?)))
            .collect::<Option<_>>()?;
        Some(Decision::Test(
            part,
            cases,
            if is_complete { None } else { Some(self.tree(others)?.into()) },
        ))
    }

    /// Adds to `row` what is left to test once `test` has passed.
    fn pass(&mut self, Test { part, case, argument }: Test<'a>, row: &mut Row<'a>) {
        let (whole, constructor) = match (case, &self.steps[part]) {
            (Case::Constructor(constructor), _)
                if self.tables.constructors[constructor].identity().is_some() =>
            {
                let part = self.part(Step::Identity(part, constructor));
                return row.tests.push(Test { part, case: Case::Identical(constructor), argument });
            }
            (Case::Constructor(constructor), _) => (part, constructor),
            (_, &Step::Identity(whole, constructor)) => (whole, constructor),
            _ => return,
        };
        if let Some(argument) = argument {
            let part = self.part(Step::Argument(whole, constructor));
            self.add(argument, part, row);
        }
    }

    /// The constructors of the datatype that `case` belongs to.
    pub fn siblings(&self, case: &Case) -> Option<&'a [ConstructorId]> {
        let Case::Constructor(constructor) = case else { return None };
        let Family::Datatype(datatype, _) = self.tables.constructors[*constructor].family else {
            return None;
        };
        match &self.tables.types.names[datatype].kind {
            DefinitionKind::Datatype { constructors, .. } => Some(constructors),
            _ => None,
        }
    }
}

impl Decision {
    /// How many leaves choose each of `count` clauses.
    pub fn uses(&self, count: usize) -> Vec<usize> {
        let (mut uses, mut pending) = (vec![0; count], vec![self]);
        while let Some(decision) = pending.pop() {
            match decision {
                Decision::Fail => {}
                Decision::Clause(clause, _) => uses[*clause] += 1,
                Decision::Test(_, cases, otherwise) => {
                    pending.extend(cases.iter().map(|(_, next)| next).chain(otherwise.as_deref()))
                }
            }
        }
        uses
    }
}

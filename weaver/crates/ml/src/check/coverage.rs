//! Warnings for matches that miss a case, and for clauses that are never chosen.

use super::Checker;
use crate::decision::*;
use crate::syntax::is_tuple;
use crate::tree::*;
use std::collections::HashMap;
use weave_base::diagnostic::Diagnostic;
use weave_base::source::Span;

/// A match that takes more steps than this for each of its patterns draws no warning.
const EFFORT: usize = 500;

#[derive(Clone, Copy)]
pub enum Purpose {
    Match(Span),
    Binding(Span),
    /// What it does not match is passed on.
    Handler,
}

/// What is known of a part, on the way to a failure.
enum Fact<'d> {
    Is(&'d Case),
    IsNoneOf(Vec<&'d Case>),
}

impl Checker {
    pub fn check_coverage(&mut self, clauses: &[Clause], purpose: Purpose) {
        self.check_patterns(
            &clauses.iter().map(|clause| &clause.patterns[..]).collect::<Vec<_>>(),
            purpose,
        );
    }

    pub fn check_patterns(&mut self, clauses: &[&[Pattern]], purpose: Purpose) {
        // After a mistake, patterns may have been replaced by wildcards or be of different types.
        if matches!(clauses, [only] if only.iter().all(Pattern::is_simple))
            || self.diagnostics.iter().rev().any(Diagnostic::is_error)
        {
            return;
        }
        let mut decider = Decider::new(&self.tables);
        let Some(tree) = decider.decide(clauses, EFFORT) else { return };
        for (patterns, _) in
            clauses.iter().zip(tree.uses(clauses.len())).filter(|(_, uses)| *uses == 0)
        {
            let warning = Diagnostic::warning(
                "unreachable-case",
                "this case is never chosen",
                patterns[0].span.to(patterns[patterns.len() - 1].span),
            );
            self.diagnostics.push(warning.note("the cases before it match all that it does"));
        }
        let (span, exception) = match purpose {
            Purpose::Match(span) => (span, "Match"),
            Purpose::Binding(span) => (span, "Bind"),
            Purpose::Handler => return,
        };
        let mut example =
            Example { tables: &self.tables, decider: &decider, facts: HashMap::new() };
        if example.find(&tree) {
            let subjects = decider
                .steps
                .iter_enumerated()
                .filter(|(_, step)| matches!(step, Step::Subject(_)));
            let shown: Vec<String> =
                subjects.map(|(part, _)| example.show(Some(part), clauses[0].len() > 1)).collect();
            let warning = Diagnostic::warning(
                "missing-case",
                format!("no pattern here matches `{}`", shown.join(" ")),
                span,
            );
            self.diagnostics.push(warning.note(format!("such a value raises `{exception}`")));
        }
    }
}

/// A value that no clause matches.
struct Example<'d> {
    tables: &'d Tables,
    decider: &'d Decider<'d>,
    facts: HashMap<Part, Fact<'d>>,
}

impl<'d> Example<'d> {
    fn find(&mut self, decision: &'d Decision) -> bool {
        let Decision::Test(part, cases, otherwise) = decision else {
            return matches!(decision, Decision::Fail);
        };
        let others = otherwise
            .iter()
            .map(|next| (Fact::IsNoneOf(cases.iter().map(|(case, _)| case).collect()), &**next));
        for (fact, next) in others.chain(cases.iter().map(|(case, next)| (Fact::Is(case), next))) {
            self.facts.insert(*part, fact);
            if self.find(next) {
                return true;
            }
        }
        self.facts.remove(part);
        false
    }

    fn child(&self, wanted: Step) -> Option<Part> {
        self.decider.steps.position(|step| *step == wanted)
    }

    fn fields(&self, whole: Part) -> Vec<(&'d Label, Part)> {
        let field = |(part, step): (Part, &'d Step)| match step {
            Step::Field(parent, label) if *parent == whole => Some((label, part)),
            _ => None,
        };
        let mut fields: Vec<_> = self.decider.steps.iter_enumerated().filter_map(field).collect();
        fields.sort();
        fields
    }

    fn show(&self, part: Option<Part>, is_operand: bool) -> String {
        let Some(part) = part else { return "_".into() };
        match self.facts.get(&part) {
            Some(Fact::Is(Case::Literal(Literal::Int(value)))) => {
                value.to_string().replace('-', "~")
            }
            Some(Fact::Is(Case::Literal(Literal::LargeInt(digits)))) => digits.replace('-', "~"),
            Some(Fact::Is(Case::Literal(Literal::Word(value)))) => format!("0w{value}"),
            Some(Fact::Is(Case::Literal(Literal::Char(byte)))) => {
                format!("#\"{}\"", byte.escape_ascii())
            }
            Some(Fact::Is(Case::Literal(Literal::String(bytes)))) => {
                format!("\"{}\"", bytes.escape_ascii())
            }
            Some(Fact::Is(Case::Constructor(constructor))) => self.construction(
                *constructor,
                self.child(Step::Argument(part, *constructor)),
                is_operand,
            ),
            Some(Fact::IsNoneOf(cases)) => match (cases[0], self.decider.siblings(cases[0])) {
                (_, Some(all)) => {
                    let missing = all
                        .iter()
                        .find(|&&constructor| !cases.contains(&&Case::Constructor(constructor)));
                    missing.map_or("_".into(), |&constructor| {
                        self.construction(constructor, None, is_operand)
                    })
                }
                (Case::Literal(Literal::Int(_)), _) => (0..)
                    .find(|&value| !cases.contains(&&Case::Literal(Literal::Int(value))))
                    .unwrap_or(0)
                    .to_string(),
                _ => "_".into(),
            },
            _ if let Some(contents) = self.child(Step::Contents(part)) => {
                self.construction(MAKE_REF, Some(contents), is_operand)
            }
            _ => {
                let (labels, fields): (Vec<Label>, Vec<String>) = self
                    .fields(part)
                    .into_iter()
                    .map(|(label, field)| (label.clone(), self.show(Some(field), false)))
                    .unzip();
                match is_tuple(&labels) {
                    _ if fields.iter().all(|field| field == "_") => "_".into(),
                    true => format!("({})", fields.join(", ")),
                    false => format!(
                        "{{{}...}}",
                        labels
                            .iter()
                            .zip(fields)
                            .map(|(label, field)| format!("{label} = {field}, "))
                            .collect::<String>()
                    ),
                }
            }
        }
    }

    fn construction(
        &self,
        constructor: ConstructorId,
        argument: Option<Part>,
        is_operand: bool,
    ) -> String {
        let Constructor { name, argument: declared, .. } = &self.tables.constructors[constructor];
        let field =
            |number| argument.and_then(|pair| self.child(Step::Field(pair, Label::Number(number))));
        let text = match constructor {
            NIL => return "[]".into(),
            _ if declared.is_none() => return name.clone(),
            CONS => format!("{} :: {}", self.show(field(1), true), self.show(field(2), false)),
            _ => format!("{name} {}", self.show(argument, true)),
        };
        if is_operand { format!("({text})") } else { text }
    }
}

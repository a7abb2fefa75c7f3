//! The static rules of Aspect Pascal: the sorts of expressions, and the names of pointcuts.

use super::tree::*;
use std::collections::BTreeSet;
use weave_base::diagnostic::{Diagnostic, wording};
use weave_base::limits;
use weave_base::source::Span;
use weave_base::syntax::Name;
use weave_core::graph;

#[derive(Clone, Copy, PartialEq)]
enum Sort {
    Integer,
    Condition,
    Text,
}

pub fn check(items: impl Iterator<Item = Item>, diagnostics: &mut Vec<Diagnostic>) -> Program {
    let mut checker = Checker {
        program: Program::default(),
        setting: Setting::Program,
        assigned: BTreeSet::new(),
        diagnostics,
    };
    for item in items {
        match item {
            Item::Statement(statement) => {
                checker.setting = Setting::Program;
                checker.statement(&statement);
                checker.program.statements.push(statement);
            }
            Item::Member(member) => checker.member(member, None),
            Item::Aspect(name, members) => {
                for member in members {
                    checker.member(member, Some(&name));
                }
            }
        }
    }
    let Checker { mut program, assigned, diagnostics, .. } = checker;
    if !program.pointcuts.contains_key("in_advice") {
        let named = program.pointcuts.values_mut().map(|(_, pointcut)| pointcut);
        named.chain(program.advice.iter_mut().map(|a| &mut a.pointcut)).for_each(resolve_in_advice);
    }
    check_pointcut_names(&program, diagnostics);
    if !diagnostics.iter().any(Diagnostic::is_error) {
        diagnostics.extend(results_before(&program));
        diagnostics.extend(misspellings(&program, &assigned));
    }
    program
}

/// Where code stands, which decides what it can ask of a join point.
#[derive(Clone, Copy, PartialEq)]
enum Setting {
    Program,
    Advice(Time),
    Pointcut,
}

struct Checker<'a> {
    program: Program,
    setting: Setting,
    /// The keys of the variables that something assigns.
    assigned: BTreeSet<String>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Checker<'_> {
    fn member(&mut self, member: Member, aspect: Option<&Name>) {
        match member {
            Member::Advice(advice) => {
                self.tests(&advice.pointcut);
                self.setting = Setting::Advice(advice.time);
                self.statement(&advice.body);
                let aspect = aspect.map(|name| name.text.clone());
                self.program.advice.push(Advice { aspect, ..advice });
            }
            Member::Pointcut(name, pointcut) => {
                self.tests(&pointcut);
                let key = key(&name);
                if ["setter", "getter", "division", "at"].contains(&key.as_str()) {
                    let message = format!("`{}` is a primitive pointcut", name.text);
                    let error = Diagnostic::error("duplicate-name", message, name.span);
                    self.diagnostics.push(error.help("choose another name for this one"));
                } else if let Some((first, _)) = self.program.pointcuts.get(&key) {
                    let what = format!("the pointcut `{}`", name.text);
                    let error = Diagnostic::duplicate(what, name.span, first.span);
                    self.diagnostics
                        .push(error.note("all aspects share their names, in any letter case"));
                } else {
                    self.program.pointcuts.insert(key, (name, pointcut));
                }
            }
        }
    }

    fn tests(&mut self, pointcut: &Pointcut) {
        self.setting = Setting::Pointcut;
        pointcut.walk(&mut |part| {
            if let PointcutKind::If(condition) = &part.kind {
                self.expect(Sort::Condition, condition);
            }
        });
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Assign(name, value) => {
                self.assignment(name);
                self.expect(Sort::Integer, value);
            }
            Statement::Replace(span, value) => {
                self.detail(Detail::Result, *span);
                self.expect(Sort::Integer, value);
            }
            Statement::Block(statements) => statements.iter().for_each(|s| self.statement(s)),
            Statement::If(condition, then, otherwise) => {
                self.expect(Sort::Condition, condition);
                self.statement(then);
                self.statement(otherwise);
            }
            Statement::While(condition, body) => {
                self.expect(Sort::Condition, condition);
                self.statement(body);
            }
            Statement::Read(name, _) => self.assignment(name),
            Statement::Write(arguments) => {
                for argument in arguments {
                    if self.sort(argument) == Sort::Condition {
                        self.mismatch("an integer or a string", Sort::Condition, argument);
                    }
                }
            }
        }
    }

    fn assignment(&mut self, name: &Name) {
        self.assigned.insert(key(name));
        self.variable(name);
    }

    fn detail(&mut self, detail: Detail, span: Span) {
        if self.setting == Setting::Program {
            let message = format!("`@{}` is used outside advice", detail.name());
            let help = "advice is one statement: put several between `begin` and `end`";
            self.diagnostics.push(Diagnostic::error("misplaced", message, span).help(help));
        } else if (self.setting, detail) == (Setting::Advice(Time::Before), Detail::Result) {
            self.diagnostics.push(no_result_yet(span));
        }
    }

    fn variable(&mut self, name: &Name) {
        self.program.variables.entry(key(name)).or_insert_with(|| name.clone());
    }

    /// Returns whether `expression` has the sort.
    fn expect(&mut self, wanted: Sort, expression: &Expression) -> bool {
        let found = self.sort(expression);
        if found != wanted {
            self.mismatch(wanted.description(), found, expression);
        }
        found == wanted
    }

    fn mismatch(&mut self, wanted: &str, found: Sort, expression: &Expression) {
        let message = format!("expected {wanted}, found {}", found.description());
        let error = Diagnostic::error("type-mismatch", message, expression.span);
        self.diagnostics.push(match found {
            Sort::Integer => error.help("compare it with something, as in `x <> 0`"),
            Sort::Condition => error.note("a condition can only be tested, by `if` or `while`"),
            Sort::Text => error.note("strings and `@name` can only be written"),
        });
    }

    fn sort(&mut self, expression: &Expression) -> Sort {
        match &expression.kind {
            ExpressionKind::Integer(_) => Sort::Integer,
            ExpressionKind::Boolean(_) => Sort::Condition,
            ExpressionKind::Text(_) => Sort::Text,
            ExpressionKind::Variable(name) => {
                self.variable(name);
                Sort::Integer
            }
            ExpressionKind::JoinPoint(detail) => {
                self.detail(*detail, expression.span);
                if *detail == Detail::Name { Sort::Text } else { Sort::Integer }
            }
            ExpressionKind::Negate(operand) => {
                self.expect(Sort::Integer, operand);
                Sort::Integer
            }
            ExpressionKind::Not(operand) => {
                self.expect(Sort::Condition, operand);
                Sort::Condition
            }
            ExpressionKind::Binary(operator, _, left, right) => {
                use Operator::*;
                let (operands, result) = match operator {
                    Add | Subtract | Multiply | Divide | Modulo => (Sort::Integer, Sort::Integer),
                    And | Or => (Sort::Condition, Sort::Condition),
                    _ => (Sort::Integer, Sort::Condition),
                };
                // Two wrong operands are one mistake: the operator.
                if self.expect(operands, left) {
                    self.expect(operands, right);
                }
                result
            }
        }
    }
}

impl Sort {
    fn description(self) -> &'static str {
        match self {
            Sort::Integer => "an integer",
            Sort::Condition => "a condition",
            Sort::Text => "a string",
        }
    }
}

fn resolve_in_advice(pointcut: &mut Pointcut) {
    match &mut pointcut.kind {
        PointcutKind::Named(name) if key(name) == "in_advice" => {
            pointcut.kind = PointcutKind::InAdvice
        }
        PointcutKind::Not(inner) => resolve_in_advice(inner),
        PointcutKind::And(parts) | PointcutKind::Or(parts) => {
            parts.iter_mut().for_each(resolve_in_advice)
        }
        _ => {}
    }
}

fn no_result_yet(span: Span) -> Diagnostic {
    Diagnostic::error("misplaced", "`before` advice has no `@result`", span)
        .help("the join point has a result only in `after` advice")
}

/// A named pointcut may test `@result`, as long as only `after` advice uses it.
fn results_before(program: &Program) -> Vec<Diagnostic> {
    let is_result =
        |kind: &ExpressionKind| matches!(kind, ExpressionKind::JoinPoint(Detail::Result));
    let first_use = |advice: &Advice| {
        let mut found = None;
        program.walk_expanded(&advice.pointcut, &mut |part| {
            if let PointcutKind::If(condition) = &part.kind {
                found = found.or(condition.find(&is_result));
            }
        });
        let error = no_result_yet(found?.span);
        Some(match advice.span.contains(error.span()) {
            true => error,
            false => error.also(advice.span, "this advice uses the pointcut"),
        })
    };
    program
        .advice
        .iter()
        .filter(|advice| advice.time == Time::Before)
        .filter_map(first_use)
        .collect()
}

/// Variables need no declaration, so a misspelt one silently reads as 0.
fn misspellings(program: &Program, assigned: &BTreeSet<String>) -> Vec<Diagnostic> {
    /// Each is compared with every other variable.
    const MOST_SUSPECTS: usize = 200;
    let suspects = program.variables.iter().filter(|(key, _)| !assigned.contains(*key));
    let warn = |(key, name): (&String, &Name)| {
        let near = &program.variables[wording::nearest(key, assigned.iter().map(String::as_str))?];
        let message = format!("`{}` is read, but never assigned", name.text);
        let warning = Diagnostic::warning("never-assigned", message, name.span).label("this is 0");
        Some(warning.did_you_mean(&name.text, &near.text))
    };
    suspects.take(MOST_SUSPECTS).filter_map(warn).collect()
}

/// Rejects unknown and circular names, and pointcuts that grow too large when names are expanded.
fn check_pointcut_names(program: &Program, diagnostics: &mut Vec<Diagnostic>) {
    // The named pointcuts come first, so that a name's index is its rank in the map.
    let keys: Vec<&String> = program.pointcuts.keys().collect();
    let names: Vec<&Name> = program.pointcuts.values().map(|(name, _)| name).collect();
    let named = program.pointcuts.values().map(|(_, pointcut)| pointcut);
    let pointcuts: Vec<_> = named.chain(program.advice.iter().map(|a| &a.pointcut)).collect();

    let (mut uses, mut terms) = (Vec::new(), Vec::new());
    for pointcut in &pointcuts {
        let mut used = Vec::new();
        let mut own_terms = 0;
        pointcut.walk(&mut |part| {
            own_terms += 1;
            let PointcutKind::Named(name) = &part.kind else { return };
            match keys.binary_search(&&key(name)) {
                Ok(index) => used.push(index),
                Err(_) => diagnostics.push(unknown_pointcut(name, &names, program)),
            }
        });
        uses.push(used);
        terms.push(own_terms);
    }

    let cycles = graph::cycles(&uses);
    for cycle in &cycles {
        let uses_next =
            |(from, to): (usize, usize)| (names[from].span, format!("uses `{}`", names[to].text));
        let first = names[cycle[0]];
        let message = format!("the pointcut `{}` is defined in terms of itself", first.text);
        diagnostics.push(Diagnostic::cycle(message, graph::steps(cycle).map(uses_next)));
    }
    if !cycles.is_empty() {
        return;
    }
    for index in graph::components(&uses).into_iter().flatten() {
        terms[index] += uses[index].iter().map(|&used| terms[used]).sum::<usize>();
        if terms[index] > limits::POINTCUT_TERMS {
            let limit = limits::POINTCUT_TERMS;
            let message = format!(
                "with its names expanded, this pointcut is over the limit of {limit} terms"
            );
            return diagnostics.push(Diagnostic::error("limit", message, pointcuts[index].span));
        }
    }
}

fn unknown_pointcut(name: &Name, declared: &[&Name], program: &Program) -> Diagnostic {
    let message = format!("no pointcut is named `{}`", name.text);
    let error = Diagnostic::error("unknown-name", message, name.span);
    if program.variables.contains_key(&key(name)) {
        let at = format!("at({})", name.text);
        return error.help(format!("to match the variable, write `{at}`")).fix(name.span, at);
    }
    let declared = declared.iter().map(|name| name.text.as_str());
    error.suggest(&name.text, declared.chain(["setter", "getter", "division", "in_advice"]))
}

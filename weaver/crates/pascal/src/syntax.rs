//! The syntax tree of Aspect Pascal.

use std::collections::HashMap;
use weave_base::source::Span;
use weave_base::syntax::Name;
pub use weave_core::ir::Time;

/// A name with its letter case folded away, as it is compared.
pub fn key(name: &Name) -> String {
    fold_case(&name.text)
}

pub fn fold_case(text: &str) -> String {
    // Sigma has two lower cases, and which one it gets depends on its neighbours.
    text.to_lowercase().replace('ς', "σ")
}

pub enum Item {
    Statement(Statement),
    Member(Member),
    Aspect(Name, Vec<Member>),
}

pub enum Member {
    Pointcut(Name, Pointcut),
    Advice(Advice),
}

pub struct Advice {
    /// The label of the aspect that it stands in.
    pub aspect: Option<String>,
    pub time: Time,
    pub pointcut: Pointcut,
    pub body: Statement,
    /// From the keyword to the end of the pointcut.
    pub span: Span,
}

pub struct Pointcut {
    pub kind: PointcutKind,
    pub span: Span,
}

pub enum PointcutKind {
    Setter,
    Getter,
    Division,
    /// The checker makes this of the name `in_advice`, unless the program declares that.
    InAdvice,
    /// `at(x)` or `at('x*')`, as written.
    At(String),
    If(Expression),
    Named(Name),
    Not(Box<Pointcut>),
    And(Vec<Pointcut>),
    Or(Vec<Pointcut>),
}

pub enum Statement {
    Assign(Name, Expression),
    /// `@result := e`, with the place of `@result`.
    Replace(Span, Expression),
    /// `skip` and the empty statement are empty blocks. So is one with a syntax error, since a
    /// statement has no type and declares nothing.
    Block(Vec<Statement>),
    If(Expression, Box<Statement>, Box<Statement>),
    While(Expression, Box<Statement>),
    /// With the place of the keyword.
    Read(Name, Span),
    /// `writeln` has a line end as its last argument.
    Write(Vec<Expression>),
}

/// An integer, a condition or a text. They are parsed as one, since `(` can start either of the
/// first two, and told apart by the checker.
pub struct Expression {
    pub kind: ExpressionKind,
    pub span: Span,
}

pub enum ExpressionKind {
    Integer(i64),
    Boolean(bool),
    Text(String),
    Variable(Name),
    JoinPoint(Detail),
    Negate(Box<Expression>),
    Not(Box<Expression>),
    /// With the place of the operator.
    Binary(Operator, Span, Box<Expression>, Box<Expression>),
}

/// What advice can ask of its join point.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    Name,
    Old,
    Value,
    Dividend,
    Result,
}

#[derive(Clone, Copy)]
pub enum Operator {
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    And,
    Or,
}

/// Advice has no name in the source, so it is named after the start of its pointcut.
pub fn advice_names(all: &[Advice]) -> Vec<String> {
    let mut ranks = HashMap::new();
    let name = |advice: &Advice| {
        let aspect = advice.aspect.iter().map(|aspect| format!("{aspect}.")).collect::<String>();
        let name = format!("{aspect}{}_{}", advice.time.name(), advice.pointcut.subject());
        match *ranks.entry(name.clone()).and_modify(|rank| *rank += 1).or_insert(1) {
            1 => name,
            rank => format!("{name}_{rank}"),
        }
    };
    all.iter().map(name).collect()
}

impl Pointcut {
    fn subject(&self) -> String {
        match &self.kind {
            PointcutKind::Setter => "setter".into(),
            PointcutKind::Getter => "getter".into(),
            PointcutKind::Division => "division".into(),
            PointcutKind::InAdvice => "in_advice".into(),
            PointcutKind::If(_) => "condition".into(),
            PointcutKind::Named(name) => name.text.clone(),
            PointcutKind::At(pattern) => {
                let letters: String =
                    pattern.chars().filter(|&c| c.is_alphanumeric() || c == '_').collect();
                if letters.is_empty() { "any".into() } else { letters }
            }
            PointcutKind::Not(inner) => format!("not_{}", inner.subject()),
            PointcutKind::And(parts) | PointcutKind::Or(parts) => parts[0].subject(),
        }
    }
    /// Visits this pointcut and its parts in reading order, without following names.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Pointcut)) {
        visit(self);
        match &self.kind {
            PointcutKind::Not(inner) => inner.walk(visit),
            PointcutKind::And(parts) | PointcutKind::Or(parts) => {
                parts.iter().for_each(|part| part.walk(visit));
            }
            _ => {}
        }
    }
}

impl Statement {
    /// Whether there is an `@result := e` in it.
    pub fn replaces_result(&self) -> bool {
        match self {
            Statement::Replace(..) => true,
            Statement::Block(statements) => statements.iter().any(Statement::replaces_result),
            Statement::If(_, then, otherwise) => {
                then.replaces_result() || otherwise.replaces_result()
            }
            Statement::While(_, body) => body.replaces_result(),
            Statement::Assign(..) | Statement::Read(..) | Statement::Write(_) => false,
        }
    }
}

impl Expression {
    /// The first of this expression and its parts that passes `test`.
    pub fn find(&self, test: &impl Fn(&ExpressionKind) -> bool) -> Option<&Expression> {
        match &self.kind {
            kind if test(kind) => Some(self),
            ExpressionKind::Negate(operand) | ExpressionKind::Not(operand) => operand.find(test),
            ExpressionKind::Binary(_, _, left, right) => {
                left.find(test).or_else(|| right.find(test))
            }
            _ => None,
        }
    }
}

impl Detail {
    /// The name without its `@`.
    pub fn name(self) -> &'static str {
        match self {
            Detail::Name => "name",
            Detail::Old => "old",
            Detail::Value => "value",
            Detail::Dividend => "dividend",
            Detail::Result => "result",
        }
    }
}

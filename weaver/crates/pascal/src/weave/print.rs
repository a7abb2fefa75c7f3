//! Mini Pascal as text.

use crate::tree::Operator;

/// How a woven file starts. A file that starts otherwise is the user's.
const BANNER: &str = "{ Woven by weave. Do not edit. }";
/// Past this depth lines are indented no further, so that the text grows linearly.
const DEEPEST_INDENT: usize = 30;

/// An expression with no advice in it.
#[derive(Clone)]
pub struct Code {
    pub text: String,
    pub level: Level,
    /// Whether it cannot fail, and keeps its value whatever statements run.
    pub is_stable: bool,
}

/// How tightly an expression holds together, loosest first. The first four are conditions.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Level {
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Factor,
}

pub enum Step {
    Plain(String),
    /// The name of the advice that follows.
    Comment(String),
    If(Code, Vec<Step>, Vec<Step>),
    While(Code, Vec<Step>),
}

impl Code {
    fn literal(text: String) -> Code {
        Code { text, level: Level::Factor, is_stable: true }
    }

    pub fn integer(value: i64) -> Code {
        Code::literal(value.to_string())
    }

    pub fn boolean(truth: bool) -> Code {
        Code::literal(truth.to_string())
    }

    pub fn text(text: &str) -> Code {
        Code::literal(format!("'{}'", text.replace('\'', "''")))
    }

    pub fn variable(name: &str) -> Code {
        Code { is_stable: false, ..Code::literal(name.into()) }
    }

    /// The condition that this variable, which is a flag, is set.
    pub fn is_set(&self) -> Code {
        self.infix(Operator::Equal, &Code::integer(1))
    }

    pub fn negated(&self) -> Code {
        Code::variable(&format!("-{}", self.at(Level::Factor)))
    }

    pub fn inverted(&self) -> Code {
        Code {
            text: format!("not {}", self.at(Level::Factor)),
            level: Level::Not,
            is_stable: false,
        }
    }

    pub fn infix(&self, operator: Operator, right: &Code) -> Code {
        use Level::*;
        // A comparison under `and` or `or` is in brackets, as full Pascal needs.
        let (sign, level, first, second) = match operator {
            Operator::Add => ("+", Sum, Sum, Product),
            Operator::Subtract => ("-", Sum, Sum, Product),
            Operator::Multiply => ("*", Product, Product, Factor),
            Operator::Divide => ("div", Product, Product, Factor),
            Operator::Modulo => ("mod", Product, Product, Factor),
            Operator::Equal => ("=", Comparison, Sum, Sum),
            Operator::NotEqual => ("<>", Comparison, Sum, Sum),
            Operator::Less => ("<", Comparison, Sum, Sum),
            Operator::LessOrEqual => ("<=", Comparison, Sum, Sum),
            Operator::Greater => (">", Comparison, Sum, Sum),
            Operator::GreaterOrEqual => (">=", Comparison, Sum, Sum),
            Operator::And => ("and", And, if self.level == And { And } else { Factor }, Factor),
            Operator::Or => ("or", Or, if self.level == Or { Or } else { Factor }, Factor),
        };
        Code {
            text: format!("{} {sign} {}", self.at(first), right.at(second)),
            level,
            is_stable: false,
        }
    }

    fn at(&self, level: Level) -> String {
        if self.level < level { format!("({})", self.text) } else { self.text.clone() }
    }
}

impl Step {
    pub fn assign(variable: &str, value: &Code) -> Step {
        Step::Plain(format!("{variable} := {}", value.text))
    }

    pub fn flag(variable: &Code, truth: bool) -> Step {
        Step::assign(&variable.text, &Code::integer(truth.into()))
    }

    /// A line end can only be the last argument, where `writeln` has put it.
    pub fn write(mut arguments: Vec<Code>) -> Option<Step> {
        let ends_line = arguments.pop_if(|last| last.text == "'\n'").is_some();
        let texts: Vec<String> = arguments.into_iter().map(|argument| argument.text).collect();
        let word = if ends_line { "writeln" } else { "write" };
        match texts.is_empty() {
            true => ends_line.then(|| Step::Plain(word.into())),
            false => Some(Step::Plain(format!("{word}({})", texts.join(", ")))),
        }
    }
}

pub fn program(steps: &[Step]) -> String {
    let mut text = BANNER.to_owned();
    sequence(steps, 0, &mut text);
    text + "\n"
}

fn sequence(steps: &[Step], depth: usize, text: &mut String) {
    let last = steps.iter().rposition(|step| !matches!(step, Step::Comment(_)));
    for (index, step) in steps.iter().enumerate() {
        new_line(depth, text);
        match step {
            Step::Comment(name) => {
                *text += &format!("{{ {name} }}");
                continue;
            }
            Step::Plain(statement) => *text += statement,
            Step::While(condition, body) => {
                *text += &format!("while {} do", condition.text);
                last_branch(body, depth, text);
            }
            Step::If(condition, then, otherwise) => {
                *text += &format!("if {} then", condition.text);
                if otherwise.is_empty() {
                    last_branch(then, depth, text);
                } else {
                    branch(then, depth, text);
                    new_line(depth, text);
                    *text += "else";
                    last_branch(otherwise, depth, text);
                }
            }
        }
        text.extend((Some(index) != last).then_some(';'));
    }
}

/// No `else` follows it, so one statement needs no `begin`, and nests no deeper than the source.
fn last_branch(steps: &[Step], depth: usize, text: &mut String) {
    match steps {
        [Step::While(..) | Step::If(..)] => sequence(steps, depth + 1, text),
        _ => branch(steps, depth, text),
    }
}

fn branch(steps: &[Step], depth: usize, text: &mut String) {
    match steps {
        [] => *text += " skip",
        [Step::Plain(statement)] => *text += &format!(" {statement}"),
        _ => {
            *text += " begin";
            sequence(steps, depth + 1, text);
            new_line(depth, text);
            *text += "end";
        }
    }
}

fn new_line(depth: usize, text: &mut String) {
    text.push('\n');
    text.push_str(&"  ".repeat(depth.min(DEEPEST_INDENT)));
}

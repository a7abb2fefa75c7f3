//! Which names are infix, and the grouping of their operands.

use crate::Dialect;
use std::collections::HashMap;
use weave_base::diagnostic::Diagnostic;
use weave_base::syntax::{Input, Name};

#[derive(Clone, Copy)]
pub struct Fixity {
    pub precedence: u8,
    pub is_right: bool,
}

/// The declarations of each open scope. `None` is `nonfix`.
pub struct Fixities(Vec<HashMap<String, Option<Fixity>>>);

impl Fixities {
    pub fn standard(dialect: Dialect) -> Self {
        let levels = [
            (7, false, "* / div mod"),
            (6, false, "+ - ^"),
            (5, true, ":: @"),
            (4, false, "= <> > >= < <="),
            (3, false, ":= o"),
            (0, false, "before"),
        ];
        let entries = levels.into_iter().flat_map(|(precedence, is_right, names)| {
            names
                .split(' ')
                .map(move |name| (name.to_owned(), Some(Fixity { precedence, is_right })))
        });
        let mut fixities = Fixities(vec![entries.collect()]);
        if dialect == Dialect::TinyAspect {
            ["o", "before"].into_iter().for_each(|absent| fixities.declare(absent, None));
        }
        fixities
    }

    pub fn of(&self, name: &str) -> Option<Fixity> {
        *self.0.iter().rev().find_map(|scope| scope.get(name))?
    }

    pub fn declare(&mut self, name: &str, fixity: Option<Fixity>) {
        self.0.last_mut().expect("the outermost scope stays open").insert(name.to_owned(), fixity);
    }

    pub fn open(&mut self) {
        self.0.push(HashMap::new());
    }

    pub fn close(&mut self) -> HashMap<String, Option<Fixity>> {
        self.0.pop().unwrap_or_default()
    }
}

/// Groups `first operator operand ...` by precedence. Mistakes are reported to `input`.
pub fn resolve<T>(
    input: Input<'_>,
    first: T,
    links: Vec<((Name, Fixity), T)>,
    join: impl Fn(T, Name, T) -> T,
) -> T {
    let mut waiting = Vec::<(T, Name, Fixity)>::new();
    let mut current = first;
    for ((name, next), operand) in links {
        let rival = waiting.iter().rfind(|(.., earlier)| earlier.precedence <= next.precedence);
        if let Some((_, other, earlier)) = rival
            && earlier.precedence == next.precedence
            && earlier.is_right != next.is_right
        {
            input.complain(opposed(other, &name));
        }
        let goes_first = |(.., earlier): &mut (T, Name, Fixity)| {
            earlier.precedence > next.precedence
                || earlier.precedence == next.precedence && !next.is_right
        };
        while let Some((left, name, _)) = waiting.pop_if(goes_first) {
            current = join(left, name, current);
        }
        waiting.push((current, name, next));
        current = operand;
    }
    waiting.into_iter().rfold(current, |right, (left, name, _)| join(left, name, right))
}

fn opposed(first: &Name, second: &Name) -> Diagnostic {
    let message = format!(
        "`{}` and `{}` have one precedence, but associate in opposite ways",
        first.text, second.text
    );
    Diagnostic::error("syntax", message, second.span)
        .also(first.span, "the other operator")
        .help("put one of the operations in brackets")
}

//! Making a client smaller while it still shows a difference.
//!
//! The edits of a client are numbered in one walk over it. Each makes it strictly simpler, so
//! shrinking ends. One that leaves a name unbound needs no care here: the checker refuses it.

use super::client::*;
use std::ops::ControlFlow::{self, Break, Continue};

/// Counts down to the edit that is to be made, and breaks once it is.
struct Editor {
    skipped: usize,
    /// The last turn of the loop that the walk is in, or else 0.
    last_turn: i64,
}

/// `keeps` says whether a smaller client will do, or gives nothing if it is time to stop.
pub fn shrink(mut client: Client, mut keeps: impl FnMut(&Client) -> Option<bool>) -> Client {
    let (mut edit, mut has_shrunk) = (0, false);
    loop {
        let mut smaller = client.clone();
        let mut editor = Editor { skipped: edit, last_turn: 0 };
        if editor.client(&mut smaller).is_continue() {
            if !has_shrunk {
                return client;
            }
            (edit, has_shrunk) = (0, false);
            continue;
        }
        match keeps(&smaller) {
            Some(true) => (client, has_shrunk) = (smaller, true),
            Some(false) => edit += 1,
            None => return client,
        }
    }
}

impl Editor {
    fn offer(&mut self, edit: impl FnOnce()) -> ControlFlow<()> {
        if self.skipped == 0 {
            edit();
            return Break(());
        }
        self.skipped -= 1;
        Continue(())
    }

    fn client(&mut self, client: &mut Client) -> ControlFlow<()> {
        self.steps(&mut client.steps)?;
        self.removals(&mut client.input)?;
        client.input.iter_mut().try_for_each(|number| self.number(number, 0))
    }

    /// Long runs first, and from the end, where nothing depends on what goes.
    fn removals<T>(&mut self, items: &mut Vec<T>) -> ControlFlow<()> {
        let total = items.len();
        let halves = std::iter::successors(Some(total), |length| Some(length / 2));
        for length in halves.take_while(|&length| length > 0) {
            for end in (length..=total).rev().step_by(length) {
                self.offer(|| drop(items.drain(end - length..end)))?;
            }
        }
        Continue(())
    }

    /// Towards `least`, by halves.
    fn number(&mut self, number: &mut i64, least: i64) -> ControlFlow<()> {
        let halves = std::iter::successors(Some(*number - least), |step| Some(step / 2));
        for step in halves.take_while(|&step| step != 0) {
            self.offer(|| *number -= step)?;
        }
        match number.checked_neg() {
            Some(opposite) if opposite > 0 => self.offer(|| *number = opposite),
            _ => Continue(()),
        }
    }

    fn steps(&mut self, steps: &mut Vec<Step>) -> ControlFlow<()> {
        self.removals(steps)?;
        for index in 0..steps.len() {
            if let Step::Repeat(_, inner) | Step::OnTurn(_, inner) = &steps[index] {
                let inner = inner.clone();
                self.offer(|| drop(steps.splice(index..=index, inner)))?;
            }
            self.step(&mut steps[index])?;
        }
        Continue(())
    }

    fn step(&mut self, step: &mut Step) -> ControlFlow<()> {
        match step {
            Step::Bind(_, value) | Step::Assign(_, value) => self.term(value),
            Step::Repeat(count, steps) => {
                let outer = std::mem::replace(&mut self.last_turn, *count);
                self.steps(steps)?;
                self.last_turn = outer;
                self.number(count, 1)
            }
            Step::OnTurn(turn, steps) => {
                self.steps(steps)?;
                self.number(turn, 1)
            }
            Step::Advise(_, advice) => self.function(advice),
            Step::Structure(_, Module::Made { steps, .. }) => self.steps(steps),
            Step::Show { .. } | Step::Pointcut(..) | Step::Structure(..) => Continue(()),
        }
    }

    fn function(&mut self, function: &mut Function) -> ControlFlow<()> {
        self.term(&mut function.result)?;
        self.steps(&mut function.steps)
    }

    fn term(&mut self, term: &mut Term) -> ControlFlow<()> {
        let simpler = match &*term {
            Term::Bool(true) => vec![Term::Bool(false)],
            Term::Option(Some(_)) => vec![Term::Option(None)],
            Term::Turn => [0, 1, self.last_turn].map(Term::Int).into(),
            Term::OnTurn(_, then, otherwise) => vec![Term::clone(otherwise), Term::clone(then)],
            Term::Reused(_, ty) => vec![Term::plain(ty)],
            _ => Vec::new(),
        };
        simpler.into_iter().try_for_each(|simpler| self.offer(|| *term = simpler))?;
        match term {
            Term::Int(number) => self.number(number, 0),
            Term::String(text) => {
                let mut bytes = text.to_vec();
                let flow = self.removals(&mut bytes);
                *text = bytes.into();
                flow
            }
            Term::List(elements) => {
                self.removals(elements)?;
                elements.iter_mut().try_for_each(|element| self.term(element))
            }
            Term::Tuple(fields) => fields.iter_mut().try_for_each(|field| self.term(field)),
            Term::Option(Some(held)) | Term::Ref(held) => self.term(held),
            Term::Function(function) => self.function(function),
            Term::Apply(function, argument) => {
                self.term(function)?;
                self.term(argument)
            }
            Term::OnTurn(turn, then, otherwise) => {
                self.number(turn, 1)?;
                self.term(then)?;
                self.term(otherwise)
            }
            _ => Continue(()),
        }
    }
}

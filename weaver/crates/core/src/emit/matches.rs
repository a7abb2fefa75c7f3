//! Matches: their subjects, and the `if let`, `let` or `matches!` that a short one becomes.

use super::body::{Body, Diverged, Expr, Reached, Statement, sole_step};
use super::destinations::Destination;
use super::patterns::{Heading, together};
use super::rows::{Exit, Row, Rows, Slot};
use super::types::is_copy;
use super::value::{Holding, Value};
use crate::ir::{Constant, EMPTY, ExprKind, JoinId, LocalId, Pattern, Type};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

/// A match whose subjects have been evaluated.
pub struct Selection<'e> {
    pub subject: TokenStream,
    /// The type of each column, and whether its patterns bind references.
    pub columns: Vec<(&'e Type, bool)>,
    pub rows: Vec<Row<'e>>,
    /// Its subject as an `Option` that can stand before a `.`, if it is a list or an option.
    option: Option<TokenStream>,
    has_gap: bool,
    /// Whether the variables of a pattern can outlast the statement that matches.
    lasts: bool,
    /// Whether its subject is a variable or a part of one.
    pub is_variable: bool,
}

impl<'e> Selection<'e> {
    /// A row that passes `test` and the row for all else, if there are just those and the second
    /// needs no pattern.
    pub fn two_ways(
        &self,
        body: &Body<'_>,
        test: impl Fn(&Row<'e>, &Row<'e>) -> bool,
    ) -> Option<(&Row<'e>, &Row<'e>)> {
        let [first, second] = &self.rows[..] else { return None };
        let are_disjoint = first.tests.len() == 1 && second.tests.len() == 1;
        let mut orders =
            [(first, second)].into_iter().chain(are_disjoint.then_some((second, first)));
        orders.find(|(row, other)| {
            body.bound(other).is_empty() && !has_guard(row) && !has_guard(other) && test(row, other)
        })
    }
}

impl Body<'_> {
    /// `expr` is a `Match`.
    pub fn selection<'e>(&mut self, expr: &'e Expr) -> Reached<Selection<'e>> {
        self.evaluate(Rows::new(expr, None, self.emitter))
    }

    /// The same for a `Join`, if its second expression can be the last row of its first.
    pub fn joined_selection<'e>(
        &mut self,
        join: JoinId,
        first: &'e Expr,
        second: &'e Expr,
    ) -> Option<Reached<Selection<'e>>> {
        matches!(sole_step(first).kind, ExprKind::Match(..)).then_some(())?;
        let mut rows = Rows::new(first, Some(Exit::Jump(join)), self.emitter);
        (rows.has_gap && Some(&rows.left_out.len()) == self.variables.positions.jumps.get(&join))
            .then_some(())?;
        rows.rows.push(Row { tests: Vec::new(), body: second });
        Some(self.evaluate(Rows { has_gap: false, ..rows }))
    }

    fn evaluate<'e>(
        &mut self,
        Rows { columns, rows, has_gap, .. }: Rows<'e>,
    ) -> Reached<Selection<'e>> {
        let bound = Vec::from_iter(rows.iter().map(|row| self.bound(row)));
        let is_tested = |row: &Row<'_>, part: LocalId| {
            row.tests.iter().any(|test| test.slot == Slot::Part(part))
        };
        let overlaps = |(row, bound): (&Row<'_>, &Vec<LocalId>)| {
            has_guard(row) || bound.iter().any(|&part| is_tested(row, part))
        };
        let is_plain = columns.len() == 1 && !rows.iter().zip(&bound).any(overlaps);
        let opens_box = |row: &Row<'_>| {
            row.tests.iter().any(|test| self.is_boxed(test.slot, &test.pattern, &columns))
        };
        let only_copies =
            bound.iter().flatten().all(|&part| is_copy(&self.function.locals[part].ty))
                && !rows.iter().zip(&bound).any(|(row, bound)| !bound.is_empty() && opens_box(row));
        let binds_nothing = bound.iter().all(Vec::is_empty);

        let (mut subjects, mut modes) = (Vec::new(), Vec::new());
        let mut option = None;
        for &column in &columns {
            let value = self.typed_operands(std::slice::from_ref(column))?.remove(0);
            let (receiver, place) = (value.receiver(), value.dereferenced().tokens);
            option = match column.ty {
                _ if columns.len() > 1 => None,
                Type::List(_) => Some(quote!(#receiver.split())),
                Type::Option(_) => Some(
                    self.variables
                        .pointer(column)
                        .map_or(receiver.clone(), ToTokens::to_token_stream),
                ),
                _ => None,
            };
            let (subject, by_reference) = match column.ty {
                Type::Object(_) => (quote!(*#place), false),
                Type::List(_) => (quote!(#receiver.split()), true),
                Type::Bytes => (quote!(&#receiver[..]), true),
                _ if is_copy(&column.ty) => (place, false),
                _ if is_plain && binds_nothing => (receiver, false),
                _ if is_plain
                    && (only_copies
                        || value.holding == Holding::Owned && column.root().is_none()) =>
                {
                    (place, false)
                }
                _ => (value.borrowed(), true),
            };
            subjects.push(subject);
            modes.push((&column.ty, by_reference));
        }
        let is_variable = columns[0].root().is_some();
        let lasts = is_variable || !modes[0].1;
        Ok(Selection {
            subject: together(subjects),
            columns: modes,
            rows,
            option,
            has_gap,
            lasts,
            is_variable,
        })
    }

    fn is_boxed(&self, slot: Slot, pattern: &Pattern, columns: &[&Expr]) -> bool {
        let ty = match slot {
            Slot::Column(column) => &columns[column].ty,
            Slot::Part(part) => &self.function.locals[part].ty,
        };
        pattern.constructor().is_some_and(|index| self.emitter.layouts.is_boxed(ty, index))
    }

    /// The variables of a row's patterns that its body needs.
    fn bound(&self, row: &Row<'_>) -> Vec<LocalId> {
        row.tests
            .iter()
            .flat_map(|test| test.pattern.locals())
            .filter(|&part| self.needs(row, part))
            .collect()
    }

    pub fn needs(&self, row: &Row<'_>, part: LocalId) -> bool {
        self.variables.positions.is_mentioned(part, self.variables.positions.extent(row.body))
    }

    pub fn conclude_selection(
        &mut self,
        selection: &Selection<'_>,
        destination: Destination,
    ) -> Reached<TokenStream> {
        let subject = &selection.subject;
        let truth = |row: &Row<'_>| match sole_step(row.body).kind {
            ExprKind::Constant(Constant::Bool(truth)) => Some(truth),
            _ => None,
        };
        let is_idle = |row: &Row<'_>| matches!(&sole_step(row.body).kind, ExprKind::Block(steps) if steps.is_empty());
        if let Some((row, _)) = selection
            .two_ways(self, |row, other| (truth(row), truth(other)) == (Some(true), Some(false)))
        {
            let condition = self.condition(selection, row).0;
            return self.deliver(Value::block(condition, &Type::Bool), destination);
        }
        if let Some((row, _)) = selection
            .two_ways(self, |_, other| destination == Destination::Nowhere && is_idle(other))
        {
            let (condition, heading) = self.condition(selection, row);
            let (body, _) = self.row_body(heading, row, destination);
            return self.branched(quote!(if #condition { #body }), Ok(()), destination);
        }
        let leaves = |row: &Row<'_>, other: &Row<'_>| {
            matches!(Exit::of(other.body), Some(Exit::Jump(_))) && !self.bound(row).is_empty()
        };
        let sure = match &selection.rows[..] {
            [only] if !has_guard(only) => Some((only, None)),
            _ if destination.is_tail() => {
                selection.two_ways(self, leaves).map(|(row, other)| (row, Some(other)))
            }
            _ => None,
        };
        if let Some((row, other)) = sure.filter(|_| selection.lasts) {
            let otherwise = other.map(|other| self.arm(Vec::new(), other.body, destination).0);
            let otherwise =
                otherwise.or(selection.has_gap.then(|| quote!(unreachable!()))).into_iter();
            let Heading { pattern, unpacking, binds, .. } = self.heading(selection, row);
            if binds || other.is_some() || !selection.is_variable {
                self.push(quote!(let #pattern = #subject #(else { #otherwise })*;));
            }
            unpacking.into_iter().for_each(|statement| self.push(statement));
            return self.conclude(row.body, destination);
        }

        let (mut arms, mut reached) = (TokenStream::new(), Err(Diverged));
        for row in &selection.rows {
            let held = self.variables.names.held();
            let Heading { pattern, guards, unpacking, .. } = self.heading(selection, row);
            let (body, arm_reached) = self.arm(unpacking, row.body, destination);
            let guard = (!guards.is_empty()).then(|| quote!(if #(#guards)&&*));
            arms.extend(quote!(#pattern #guard => { #body }));
            reached = reached.or(arm_reached);
            self.variables.names.release(held);
        }
        arms.extend(selection.has_gap.then(|| quote!(_ => unreachable!(),)));
        self.branched(quote!(match #subject { #arms }), reached, destination)
    }

    /// What follows `if` or `while` to take this row.
    pub fn condition(
        &mut self,
        selection: &Selection<'_>,
        row: &Row<'_>,
    ) -> (TokenStream, Heading) {
        let heading = self.heading(selection, row);
        let (subject, pattern) = (&selection.subject, &heading.pattern);
        let condition = match &row.tests[..] {
            _ if heading.binds => quote!(let #pattern = #subject),
            [test] if let Some(option) = &selection.option => match test.pattern.constructor() {
                Some(EMPTY) => quote!(#option.is_none()),
                _ => quote!(#option.is_some()),
            },
            _ => quote!(matches!(#subject, #pattern)),
        };
        (condition, heading)
    }

    pub fn row_body(
        &mut self,
        heading: Heading,
        row: &Row<'_>,
        destination: Destination,
    ) -> (TokenStream, Reached<()>) {
        let (body, reached) = self.block(row.body, destination);
        let unpacking = heading.unpacking;
        (quote!(#(#unpacking)* #body), reached)
    }

    /// The inside of an arm's braces. A lone statement becomes an expression, which needs none.
    fn arm(
        &mut self,
        first: Vec<TokenStream>,
        expr: &Expr,
        destination: Destination,
    ) -> (TokenStream, Reached<()>) {
        let outer = self.variables.start_block(expr);
        let (mut statements, last) = self.apart(|this| {
            first.into_iter().for_each(|statement| this.push(statement));
            this.conclude(expr, destination)
        });
        self.variables.end_block(outer);
        if let [only] = &mut statements[..]
            && last.as_ref().map_or(true, TokenStream::is_empty)
        {
            only.lose_semicolon();
        }
        Statement::join(statements, last)
    }
}

fn has_guard(row: &Row<'_>) -> bool {
    let is_string = |pattern: &Pattern| matches!(pattern, Pattern::Constant(Constant::Bytes(_)));
    row.tests.iter().any(|test| matches!(test.slot, Slot::Part(_)) && is_string(&test.pattern))
}

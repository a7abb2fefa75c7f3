//! A constructor may be written out, but only in the one form that Featherweight Java has.

use super::{Declarer, Part, Position};
use crate::class_table::{ClassTable, Field};
use crate::syntax::{Constructor, Expression, ExpressionKind, Member};
use crate::types::Type;
use weave_base::diagnostic::Diagnostic;
use weave_core::ir::ClassId;

pub fn check(declarer: &mut Declarer<'_>, part: &Part<'_>) {
    let class = declarer.table.class_name(part.class);
    let mut first = None;
    for member in part.members {
        let Member::Constructor(constructor) = member else { continue };
        let name = &constructor.name;
        let error = if name.text != class {
            let error = Diagnostic::error(
                "syntax",
                format!("the method `{}` has no result type", name.text),
                name.span,
            );
            Some(error.note(format!("a constructor here would be named `{class}`")))
        } else if let Some(first) = first.replace(name.span) {
            Some(Diagnostic::duplicate("the constructor", name.span, first))
        } else {
            departure(&declarer.table, part.class, constructor)
        };
        declarer.diagnostics.extend(error);
    }
}

fn departure(table: &ClassTable, class: ClassId, constructor: &Constructor) -> Option<Diagnostic> {
    let fields: Vec<&Field> =
        table.fields_of(class).into_iter().map(|field| &table.fields[field]).collect();
    let (inherited, own) = fields.split_at(fields.partition_point(|field| field.class != class));

    let takes_fields = all_match(&constructor.parameters, &fields, |parameter, field| {
        let ty = table.resolve_type(&parameter.ty, Position::Variable);
        parameter.name.text == field.name.text && field.ty.agrees_with(&ty.unwrap_or(Type::Void))
    });
    let (passed, assignments) = match constructor.body.split_first() {
        Some((Expression { kind: ExpressionKind::SuperConstructor(passed), .. }, rest)) => {
            (passed.as_slice(), rest)
        }
        _ => (&[][..], constructor.body.as_slice()),
    };
    let has_gap = !table.knows_fields_of(class)
        || constructor.body.iter().any(|item| matches!(item.kind, ExpressionKind::Invalid(_)));
    if has_gap
        || takes_fields
            && all_match(passed, inherited, names)
            && all_match(assignments, own, initialises)
    {
        return None;
    }

    let spelled = |fields: &[&Field], spell: &dyn Fn(&Field) -> String| {
        fields.iter().map(|field| spell(field)).collect::<Vec<_>>()
    };
    let form = format!(
        "{}({}) {{ super({}); {}}}",
        table.class_name(class),
        spelled(&fields, &|field| format!("{} {}", table.show(&field.ty), field.name.text))
            .join(", "),
        spelled(inherited, &|field| field.name.text.clone()).join(", "),
        spelled(own, &|field| format!("this.{0} = {0}; ", field.name.text)).concat(),
    );
    let error = Diagnostic::error(
        "bad-constructor",
        "a constructor can only set each field from a parameter of the field's name",
        constructor.name.span,
    );
    Some(error.help(format!("leave it out, or write `{form}`")))
}

fn all_match<T>(written: &[T], fields: &[&Field], matches: impl Fn(&T, &Field) -> bool) -> bool {
    written.len() == fields.len()
        && written.iter().zip(fields).all(|(written, field)| matches(written, field))
}

fn names(expression: &Expression, field: &Field) -> bool {
    matches!(&expression.kind, ExpressionKind::Name(name) if name.text == field.name.text)
}

/// Whether `item` is `this.f = f`.
fn initialises(item: &Expression, field: &Field) -> bool {
    let ExpressionKind::Assign(target, value) = &item.kind else { return false };
    let ExpressionKind::Field(object, name) = &target.kind else { return false };
    matches!(object.kind, ExpressionKind::This)
        && name.text == field.name.text
        && names(value, field)
}

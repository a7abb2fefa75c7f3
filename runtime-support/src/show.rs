//! The printed form of objects, written without recursion.

use super::{Identity, Object, Text};
use std::collections::HashSet;
use std::fmt::{self, Display, Write};

/// The name of an object's class, and its constructor's fields.
pub type Description = (&'static str, Vec<Shown>);

/// A field's value, for printing.
pub enum Shown {
    /// An `int`.
    Int(i64),
    /// A `boolean`.
    Bool(bool),
    /// A `String`, which is printed in quotes.
    Text(Text),
    /// An object, or `null`.
    Object(Option<Object>),
}

/// Prints as `new C(1, "text", null)`, with `<cycle>` for an object inside itself.
pub fn show(reference: Option<Object>) -> impl Display {
    Show(reference)
}

struct Show(Option<Object>);

impl Display for Show {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The objects being printed, each with the fields that are still to come.
        let mut open = Vec::new();
        let mut addresses = HashSet::new();
        let mut next = Some(Shown::Object(self.0.clone()));
        loop {
            match next {
                Some(Shown::Int(value)) => value.fmt(f)?,
                Some(Shown::Bool(value)) => value.fmt(f)?,
                Some(Shown::Text(text)) => quote(&text, f)?,
                Some(Shown::Object(None)) => f.write_str("null")?,
                Some(Shown::Object(Some(object))) if !addresses.insert(object.address()) => {
                    f.write_str("<cycle>")?
                }
                Some(Shown::Object(Some(object))) => {
                    let (class, fields) = object.describe();
                    write!(f, "new {class}(")?;
                    open.push((object.address(), fields.into_iter().enumerate()));
                }
                None => {
                    open.pop().map(|(address, _)| addresses.remove(&address));
                    f.write_char(')')?;
                }
            }
            let Some((_, fields)) = open.last_mut() else { return Ok(()) };
            next = match fields.next() {
                Some((0, field)) => Some(field),
                Some((_, field)) => f.write_str(", ").map(|()| Some(field))?,
                None => None,
            };
        }
    }
}

fn quote(text: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
    f.write_char('"')?;
    text.chars().try_for_each(|c| match c {
        '"' | '\\' | '\n' | '\t' => c.escape_default().fmt(f),
        _ => f.write_char(c),
    })?;
    f.write_char('"')
}

//! Values as a trace shows them, which is as Standard ML writes them.

use super::{Run, Stop, Value};
use crate::syntax::is_tuple;
use crate::tree::{CONS, NIL, Tables};
use weave_base::trace::{Ending, VALUE_DEPTH, listed};
use weave_runtime::Sketch;

impl Value<'_> {
    /// As the arguments of a call.
    pub fn arguments(&self, tables: &Tables) -> Vec<String> {
        match self {
            Value::Unit => Vec::new(),
            Value::Record(labels, fields) if is_tuple(labels) => {
                fields.iter().map(|field| field.show(tables)).collect()
            }
            _ => vec![self.show(tables)],
        }
    }

    pub fn show(&self, tables: &Tables) -> String {
        self.show_to(VALUE_DEPTH, tables)
    }

    fn show_to(&self, depth: usize, tables: &Tables) -> String {
        let part =
            |part: &Self| if depth == 0 { "...".into() } else { part.show_to(depth - 1, tables) };
        let applied = |name: &str, argument: &Self| match part(argument) {
            shown if shown.contains(' ') && !shown.starts_with(['(', '[', '{', '"', '#']) => {
                format!("{name} ({shown})")
            }
            shown => format!("{name} {shown}"),
        };
        match self {
            Value::Unit => "()".into(),
            Value::Int(value) => value.sketch(),
            Value::Int32(value) => value.sketch(),
            Value::IntInf(value) => value.sketch(),
            Value::Word(_, value) => value.sketch(),
            Value::Real(value) => value.sketch(),
            Value::Array(cells) => format!("fromList[{}]", listed(cells.borrow().iter(), part)),
            Value::Vector(elements) => format!("fromList[{}]", listed(elements.iter(), part)),
            Value::Char(byte) => format!("#\"{}\"", byte.escape_ascii()),
            Value::String(bytes) => format!("{:?}", String::from_utf8_lossy(bytes)),
            Value::Record(labels, fields) if is_tuple(labels) => {
                format!("({})", listed(fields.iter(), part))
            }
            Value::Record(labels, fields) => {
                format!(
                    "{{{}}}",
                    listed(labels.iter().zip(fields.iter()), |(label, field)| format!(
                        "{label} = {}",
                        part(field)
                    ))
                )
            }
            Value::Constructed(NIL, ..) | Value::Constructed(CONS, _, Some(_)) => {
                format!("[{}]", listed(self.elements(), part))
            }
            Value::Constructed(constructor, _, None) => {
                tables.constructors[*constructor].name.clone()
            }
            Value::Constructed(constructor, _, Some(argument)) => {
                applied(&tables.constructors[*constructor].name, &argument[0])
            }
            Value::Ref(cell) => applied("ref", &cell.borrow()),
            Value::Pair(variable, _) => format!("${}", tables.variables[*variable].name),
            Value::Advice(..) => "advice".into(),
            _ => "fn".into(),
        }
    }
}

pub fn ending(run: &Run<'_>, tables: &Tables) -> Ending {
    match run.as_ref().map_err(Box::as_ref) {
        Ok(Value::Unit) | Err(Stop::Again(_) | Stop::Call(..)) => Ending::Nothing,
        Ok(value) => Ending::Gives(value.show(tables)),
        Err(Stop::Raise(exception, _)) => Ending::Raises(exception.show(tables)),
        Err(Stop::Return(value, pair, _)) => Ending::Returns(value.show(tables), pair.show(tables)),
        Err(Stop::Fatal(error)) => Ending::failure(error),
    }
}

//! The values of the reference interpreter.

use crate::class_table::ClassTable;
use crate::ptolemy::interpret::EventClosure;
use crate::types::Type;
use std::cell::RefCell;
use std::collections::{BTreeMap, HashSet};
use std::rc::Rc;
use weave_base::trace::{Ending, VALUE_DEPTH, listed};
use weave_core::ir::{ClassId, FieldId};

#[derive(Clone)]
pub enum Value<'a> {
    Void,
    Null,
    Int(i64),
    Boolean(bool),
    String(Rc<str>),
    Object(Rc<Object<'a>>),
    Thunk(Rc<EventClosure<'a>>),
}

pub struct Object<'a> {
    pub class: ClassId,
    /// A field that is missing has its default.
    pub fields: RefCell<BTreeMap<FieldId, Value<'a>>>,
}

impl<'a> Object<'a> {
    pub fn get(&self, field: FieldId, table: &ClassTable) -> Value<'a> {
        self.fields.borrow().get(&field).cloned().unwrap_or_else(|| match table.fields[field].ty {
            Type::Int => Value::Int(0),
            Type::Boolean => Value::Boolean(false),
            Type::String => Value::String("".into()),
            _ => Value::Null,
        })
    }
}

/// A chain of objects may be far longer than the stack is deep.
impl Drop for Object<'_> {
    fn drop(&mut self) {
        let mut pending: Vec<Value<'_>> = self.fields.take().into_values().collect();
        while let Some(value) = pending.pop() {
            if let Value::Object(object) = value
                && let Some(last_owner) = Rc::into_inner(object)
            {
                pending.extend(last_owner.fields.take().into_values());
            }
        }
    }
}

impl PartialEq for Value<'_> {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Value::Null, Value::Null) => true,
            (Value::Int(a), Value::Int(b)) => a == b,
            (Value::Boolean(a), Value::Boolean(b)) => a == b,
            (Value::String(a), Value::String(b)) => a == b,
            (Value::Object(a), Value::Object(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }
}

impl Value<'_> {
    /// Any value can stand where none is wanted.
    pub fn at_type(self, ty: &Type) -> Self {
        if *ty == Type::Void { Value::Void } else { self }
    }

    /// As a trace shows it.
    pub fn brief(&self, table: &ClassTable) -> String {
        self.brief_to(VALUE_DEPTH, table)
    }

    fn brief_to(&self, depth: usize, table: &ClassTable) -> String {
        match self {
            Value::String(text) => format!("{text:?}"),
            Value::Thunk(_) => "thunk".into(),
            Value::Object(_) if depth == 0 => "...".into(),
            Value::Object(object) => {
                let field = |field| object.get(field, table).brief_to(depth - 1, table);
                format!(
                    "new {}({})",
                    table.class_name(object.class),
                    listed(table.fields_of(object.class), field)
                )
            }
            _ => self.show(table),
        }
    }

    pub fn ending(&self, table: &ClassTable) -> Ending {
        if let Value::Void = self { Ending::Nothing } else { Ending::Gives(self.brief(table)) }
    }

    /// The printed form.
    pub fn show(&self, table: &ClassTable) -> String {
        enum Task<'a> {
            Show(Value<'a>),
            Comma,
            Close(Rc<Object<'a>>),
        }
        let mut text = String::new();
        let mut open = HashSet::new();
        let mut tasks = vec![Task::Show(self.clone())];
        while let Some(task) = tasks.pop() {
            match task {
                Task::Show(Value::Void | Value::Thunk(_)) => {
                    unreachable!("the checker has rejected printing this")
                }
                Task::Show(Value::Null) => text += "null",
                Task::Show(Value::Int(value)) => text += &value.to_string(),
                Task::Show(Value::Boolean(value)) => text += &value.to_string(),
                Task::Show(Value::String(value)) if open.is_empty() => text += &value,
                Task::Show(Value::String(value)) => {
                    let escaped = value
                        .replace('\\', "\\\\")
                        .replace('"', "\\\"")
                        .replace('\n', "\\n")
                        .replace('\t', "\\t");
                    text += &format!("\"{escaped}\"");
                }
                Task::Show(Value::Object(object)) if !open.insert(Rc::as_ptr(&object)) => {
                    text += "<cycle>"
                }
                Task::Show(Value::Object(object)) => {
                    text += &format!("new {}(", table.class_name(object.class));
                    tasks.push(Task::Close(object.clone()));
                    for (index, &field) in table.fields_of(object.class).iter().enumerate().rev() {
                        tasks.push(Task::Show(object.get(field, table)));
                        tasks.extend((index > 0).then_some(Task::Comma));
                    }
                }
                Task::Comma => text += ", ",
                Task::Close(object) => {
                    open.remove(&Rc::as_ptr(&object));
                    text += ")";
                }
            }
        }
        text
    }
}

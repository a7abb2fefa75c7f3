//! Values as Standard ML writes them, cut short where they are deep or long.

use super::{List, Ref, Str};
use std::rc::Rc;

/// How many parts are shown inside one another, and side by side.
const DEPTH: usize = 4;
const WIDTH: usize = 8;

/// A value that an exception can hold.
pub trait Sketch {
    /// The value, with `depth` levels of its parts.
    fn sketch_to(&self, depth: usize) -> String;

    /// The value, for a message.
    fn sketch(&self) -> String {
        self.sketch_to(DEPTH)
    }
}

fn part(value: &dyn Sketch, depth: usize) -> String {
    depth.checked_sub(1).map_or_else(|| "...".into(), |depth| value.sketch_to(depth))
}

fn listed(parts: impl Iterator<Item = String>) -> String {
    let shown = parts.take(WIDTH + 1).enumerate();
    Vec::from_iter(shown.map(|(index, part)| if index < WIDTH { part } else { "...".into() }))
        .join(", ")
}

/// A constructor and its argument.
pub fn sketch_applied(name: &str, argument: &dyn Sketch, depth: usize) -> String {
    match part(argument, depth) {
        shown if shown.contains(' ') && !shown.starts_with(['(', '[', '{', '"', '#']) => {
            format!("{name} ({shown})")
        }
        shown => format!("{name} {shown}"),
    }
}

/// A record, from its labels and its fields.
pub fn sketch_record(fields: &[(&str, &dyn Sketch)], depth: usize) -> String {
    format!(
        "{{{}}}",
        listed(fields.iter().map(|(label, field)| format!("{label} = {}", part(*field, depth))))
    )
}

/// An array or a vector.
pub fn sketch_elements<T: Sketch>(elements: &[T], depth: usize) -> String {
    format!("fromList[{}]", listed(elements.iter().map(|element| part(element, depth))))
}

impl<T: Sketch + ?Sized> Sketch for &T {
    fn sketch_to(&self, depth: usize) -> String {
        T::sketch_to(self, depth)
    }
}

/// What stands for a value that cannot be shown.
impl Sketch for str {
    fn sketch_to(&self, _: usize) -> String {
        self.into()
    }
}

impl Sketch for i64 {
    fn sketch_to(&self, _: usize) -> String {
        self.to_string().replace('-', "~")
    }
}

impl Sketch for i32 {
    fn sketch_to(&self, depth: usize) -> String {
        i64::from(*self).sketch_to(depth)
    }
}

impl Sketch for u64 {
    fn sketch_to(&self, _: usize) -> String {
        format!("0wx{self:X}")
    }
}

impl Sketch for u32 {
    fn sketch_to(&self, depth: usize) -> String {
        u64::from(*self).sketch_to(depth)
    }
}

impl Sketch for f64 {
    fn sketch_to(&self, _: usize) -> String {
        format!("{self:?}").replace('-', "~").replace('e', "E").replace("NaN", "nan")
    }
}

impl Sketch for bool {
    fn sketch_to(&self, _: usize) -> String {
        self.to_string()
    }
}

impl Sketch for u8 {
    fn sketch_to(&self, _: usize) -> String {
        format!("#\"{}\"", self.escape_ascii())
    }
}

impl Sketch for Str {
    fn sketch_to(&self, _: usize) -> String {
        format!("{:?}", self.text())
    }
}

impl<T: Sketch> Sketch for List<T> {
    fn sketch_to(&self, depth: usize) -> String {
        format!("[{}]", listed(self.iter().map(|element| part(element, depth))))
    }
}

impl<T: Sketch> Sketch for Rc<Vec<T>> {
    fn sketch_to(&self, depth: usize) -> String {
        sketch_elements(self, depth)
    }
}

impl<T: Sketch> Sketch for Option<T> {
    fn sketch_to(&self, depth: usize) -> String {
        self.as_ref()
            .map_or_else(|| "NONE".into(), |content| sketch_applied("SOME", content, depth))
    }
}

impl<T: Sketch + Clone> Sketch for Ref<T> {
    fn sketch_to(&self, depth: usize) -> String {
        sketch_applied("ref", &self.get(), depth)
    }
}

macro_rules! tuples {
    () => {
        impl Sketch for () {
            fn sketch_to(&self, _: usize) -> String {
                "()".into()
            }
        }
    };
    ($first:ident $($field:ident)*) => {
        #[allow(non_snake_case)]
        impl<$first: Sketch, $($field: Sketch),*> Sketch for ($first, $($field,)*) {
            fn sketch_to(&self, depth: usize) -> String {
                let ($first, $($field,)*) = self;
                format!("({})", listed(vec![part($first, depth), $(part($field, depth)),*].into_iter()))
            }
        }
        tuples!($($field)*);
    };
}

tuples!(A B C D E F G H I J K L);

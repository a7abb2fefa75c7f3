//! Immutable strings that are cheap to copy.

use std::fmt;
use std::ops::Deref;
use std::rc::Rc;

/// A string value. A literal costs no allocation.
#[derive(Clone)]
pub enum Text {
    /// A string from the program's source.
    Literal(&'static str),
    /// A string that the program built.
    Built(Rc<str>),
}

impl Text {
    /// A string from the host.
    pub fn copy(text: &str) -> Self {
        Text::Built(text.into())
    }
}

impl Default for Text {
    fn default() -> Self {
        Text::Literal("")
    }
}

impl From<String> for Text {
    fn from(text: String) -> Self {
        Text::Built(text.into())
    }
}

impl Deref for Text {
    type Target = str;

    fn deref(&self) -> &str {
        match self {
            Text::Literal(text) => text,
            Text::Built(text) => text,
        }
    }
}

impl PartialEq for Text {
    fn eq(&self, other: &Text) -> bool {
        **self == **other
    }
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self)
    }
}

//! The strings of the ML languages, which are sequences of bytes.

use super::List;
use std::borrow::Cow;
use std::cmp::Ordering;
use std::ops::Deref;
use std::rc::Rc;

/// An immutable string. A literal costs no allocation.
#[derive(Clone)]
pub enum Str {
    /// A string from the program's source.
    Literal(&'static [u8]),
    /// A string that the program built.
    Built(Rc<[u8]>),
}

impl Str {
    /// A literal that is valid UTF-8.
    #[inline]
    pub fn new(text: &'static str) -> Self {
        Str::Literal(text.as_bytes())
    }

    /// A string from the host.
    pub fn copy(text: &str) -> Self {
        Str::Built(text.as_bytes().into())
    }

    /// `a ^ b ^ ...`.
    pub fn concat(parts: &[&[u8]]) -> Self {
        Str::Built(parts.concat().into())
    }

    /// `String.concat`.
    pub fn join(parts: &List<Str>) -> Self {
        Str::concat(&parts.iter().map(|part| &part[..]).collect::<Vec<_>>())
    }

    /// `String.implode`.
    pub fn implode(characters: &List<u8>) -> Self {
        Str::Built(characters.iter().copied().collect())
    }

    /// `Int.toString`.
    pub fn from_int(value: i64) -> Self {
        let sign = if value < 0 { "~" } else { "" };
        Str::Built(format!("{sign}{}", value.unsigned_abs()).as_bytes().into())
    }

    /// The byte with a code that has been checked.
    #[inline]
    pub fn byte(code: i64) -> u8 {
        code as u8
    }

    /// `String.size`.
    #[inline]
    pub fn size(&self) -> i64 {
        self.len() as i64
    }

    /// The byte at an index that has been checked.
    #[inline]
    pub fn at(&self, index: i64) -> u8 {
        self[index as usize]
    }

    /// A range that has been checked.
    pub fn slice(&self, start: i64, length: i64) -> Self {
        Str::Built(self[start as usize..][..length as usize].into())
    }

    /// The string as text, for a message.
    pub fn text(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(self)
    }
}

impl Deref for Str {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Str::Literal(bytes) => bytes,
            Str::Built(bytes) => bytes,
        }
    }
}

impl PartialEq for Str {
    fn eq(&self, other: &Str) -> bool {
        **self == **other
    }
}

impl PartialOrd for Str {
    fn partial_cmp(&self, other: &Str) -> Option<Ordering> {
        (**self).partial_cmp(&**other)
    }
}

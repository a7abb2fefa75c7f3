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

    /// A copy of some bytes. Programs make many strings of one, which need no allocation.
    #[inline]
    fn of(bytes: &[u8]) -> Self {
        static EACH_BYTE: [u8; 256] = {
            let (mut all, mut code) = ([0; 256], 0);
            while code < all.len() {
                all[code] = code as u8;
                code += 1;
            }
            all
        };
        match *bytes {
            [] => Str::Literal(b""),
            [only] => Str::Literal(std::slice::from_ref(&EACH_BYTE[usize::from(only)])),
            _ => Str::Built(bytes.into()),
        }
    }

    /// The bytes of some parts. A short result is gathered on the stack, to be allocated only once.
    fn gathered<'a>(parts: impl Iterator<Item = &'a [u8]>) -> Self {
        let (mut short, mut length, mut long) = ([0; 64], 0, Vec::new());
        for part in parts {
            match short.get_mut(length..length + part.len()) {
                Some(room) => room.copy_from_slice(part),
                None if long.is_empty() => long = [&short[..length], part].concat(),
                None => long.extend_from_slice(part),
            }
            length += part.len();
        }
        Str::of(short.get(..length).unwrap_or(&long))
    }

    /// A string from the host.
    pub fn copy(text: &str) -> Self {
        Str::Built(text.as_bytes().into())
    }

    /// `a ^ b ^ ...`.
    pub fn concat(parts: &[&[u8]]) -> Self {
        Str::gathered(parts.iter().copied())
    }

    /// `String.concat`.
    pub fn join(parts: &List<Str>) -> Self {
        Str::gathered(parts.iter().map(|part| &part[..]))
    }

    /// `String.concatWith`.
    pub fn join_with(gap: &Str, parts: &List<Str>) -> Self {
        Str::Built(Vec::from_iter(parts.iter().map(|part| &part[..])).join(&gap[..]).into())
    }

    /// `String.explode`.
    pub fn explode(&self) -> List<u8> {
        List::copy(self, |&byte| byte)
    }

    /// `Char.contains`.
    pub fn has(&self, byte: u8) -> bool {
        self.contains(&byte)
    }

    /// `String.implode`.
    #[inline]
    pub fn implode(characters: &List<u8>) -> Self {
        Str::gathered(characters.iter().map(std::slice::from_ref))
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
        Str::of(&self[start as usize..][..length as usize])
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
    #[inline]
    fn eq(&self, other: &Str) -> bool {
        // Names and tags are mostly copies of one literal, or differ at once.
        std::ptr::eq(&**self, &**other) || self.first() == other.first() && **self == **other
    }
}

impl PartialEq<str> for Str {
    #[inline]
    fn eq(&self, other: &str) -> bool {
        **self == *other.as_bytes()
    }
}

impl PartialEq<&str> for Str {
    #[inline]
    fn eq(&self, other: &&str) -> bool {
        self == *other
    }
}

impl PartialOrd for Str {
    fn partial_cmp(&self, other: &Str) -> Option<Ordering> {
        (**self).partial_cmp(&**other)
    }
}

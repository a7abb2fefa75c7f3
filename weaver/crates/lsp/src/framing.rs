//! Reading the protocol's messages.
//!
//! `lsp_server` would allocate whatever a header asks for, never find its place again after a wrong
//! length, and refuse a whole document for one character that is not Unicode.

use lsp_server::Message;
use std::io::{BufRead, Read};

const LENGTH: &str = "content-length:";
/// A header that announces more bytes than this is taken for a mistake.
const LONGEST: u64 = 1 << 30;

/// The next message or what is wrong with it, until the input ends.
pub fn read(input: &mut impl BufRead) -> Option<serde_json::Result<Message>> {
    let mut length = None;
    loop {
        let mut line = Vec::new();
        input.read_until(b'\n', &mut line).ok().filter(|&read| read > 0)?;
        let line = String::from_utf8_lossy(&line).to_ascii_lowercase();
        // What a short length has left of the last message stands before the header.
        if let Some((_, number)) = line.rsplit_once(LENGTH) {
            length = number.trim().parse().ok().filter(|&bytes| bytes <= LONGEST);
        } else if let Some(length) = length.filter(|_| line.trim().is_empty()) {
            let mut body = Vec::new();
            input.take(length).read_to_end(&mut body).ok()?;
            return Some(serde_json::from_str(&well_formed(&String::from_utf8_lossy(&body))));
        }
    }
}

/// Puts U+FFFD, which is as wide in UTF-16, for each escape of half a surrogate pair.
fn well_formed(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), json);
    while let Some(start) = rest.find('\\') {
        mended += &rest[..start];
        rest = &rest[start..];
        let (length, is_lone) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => (12, false),
            (Some(0xD800..0xE000), _) => (6, true),
            _ => (1 + usize::from(rest.starts_with(r"\\")), false),
        };
        mended += if is_lone { "\u{fffd}" } else { &rest[..length] };
        rest = &rest[length..];
    }
    mended + rest
}

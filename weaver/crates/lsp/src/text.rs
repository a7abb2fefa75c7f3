//! Between offsets in bytes and the protocol's positions, which count lines and UTF-16 code units.

use lsp_types::{Position, Range};
use std::ops;

/// The text of a file as the weaver has it: each line ends in `\n`. That moves no position.
#[derive(Debug, Default, PartialEq)]
pub struct Text {
    text: String,
    /// Those of the lines after the first.
    line_starts: Vec<usize>,
}

/// How offsets have moved between two versions of a text.
pub struct Shift {
    /// The lengths of what both start with and end with.
    prefix: usize,
    suffix: usize,
    lengths: [usize; 2],
}

impl Text {
    pub fn new(text: &str) -> Text {
        // The weaver drops a byte-order mark, but one that an editor sends takes up a column.
        let text = text.strip_prefix('\u{feff}').map_or(text.into(), |rest| format!(" {rest}"));
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        Text { line_starts: text.match_indices('\n').map(|(at, _)| at + 1).collect(), text }
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.line_starts.partition_point(|&start| start <= offset);
        let character = self.text[self.start_of(line)..offset].encode_utf16().count();
        Position::new(line as u32, character as u32)
    }

    pub fn range(&self, range: ops::Range<usize>) -> Range {
        Range::new(self.position(range.start), self.position(range.end))
    }

    /// A position past the end of its line, or of the text, stands for that end.
    pub fn offset(&self, position: Position) -> usize {
        let start = self.start_of(position.line as usize);
        let mut units = 0;
        let is_reached = |c: char| {
            units += c.len_utf16();
            c == '\n' || units > position.character as usize
        };
        self.text[start..].find(is_reached).map_or(self.text.len(), |at| start + at)
    }

    pub fn edited(&self, range: Range, new: &str) -> Text {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Text::new(&[&self.text[..start], new, &self.text[end.max(start)..]].concat())
    }

    fn start_of(&self, line: usize) -> usize {
        line.checked_sub(1)
            .map_or(0, |later| self.line_starts.get(later).copied().unwrap_or(self.text.len()))
    }
}

impl Shift {
    pub fn between(from: &Text, to: &Text) -> Shift {
        let (from, to) = (from.text.as_bytes(), to.text.as_bytes());
        let prefix = from.iter().zip(to).take_while(|(a, b)| a == b).count();
        let tails = from[prefix..].iter().rev().zip(to[prefix..].iter().rev());
        let suffix = tails.take_while(|(a, b)| a == b).count();
        Shift { prefix, suffix, lengths: [from.len(), to.len()] }
    }

    /// There is none for an offset in the part that differs.
    pub fn apply(&self, offset: usize) -> Option<usize> {
        let [from, to] = self.lengths;
        match offset {
            _ if offset >= from - self.suffix => Some(offset + to - from),
            _ => (offset < self.prefix).then_some(offset),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_count_utf16_and_stop_at_the_ends() {
        let text = Text::new("a\r\né😀b\rc");
        assert_eq!(text.position(8), Position::new(1, 3));
        let offset = |line, character| text.offset(Position::new(line, character));
        assert_eq!([offset(1, 3), offset(1, 2), offset(1, 99), offset(9, 0)], [8, 4, 9, 11]);
    }

    #[test]
    fn offsets_move_with_the_text_around_an_edit() {
        let shift = Shift::between(&Text::new("ab-cd"), &Text::new("ab+++cd"));
        assert_eq!([1, 2, 3].map(|offset| shift.apply(offset)), [Some(1), None, Some(5)]);
    }
}

//! Between offsets in bytes and the protocol's positions, which count lines and UTF-16 code units.

use lsp_types::{Position, Range};
use similar::{Algorithm, DiffTag, capture_diff_slices_deadline};
use std::ops;
use std::time::{Duration, Instant};

/// After this, a comparison of two texts settles for fewer lines in common.
const DIFF_TIME: Duration = Duration::from_millis(20);

/// The text of a file as the weaver has it: each line ends in `\n`. That moves no position.
#[derive(Debug, Default, PartialEq)]
pub struct Text {
    text: String,
    /// Those of the lines after the first.
    line_starts: Vec<usize>,
}

/// How offsets have moved between two versions of a text.
pub struct Shift {
    /// What both have, in order: where it is in the first, and where it starts in the second.
    kept: Vec<(ops::Range<usize>, usize)>,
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
    /// Both ends are compared by bytes, and what is between them by lines.
    pub fn between(from: &Text, to: &Text) -> Shift {
        let (from, to) = (from.text.as_bytes(), to.text.as_bytes());
        let prefix = from.iter().zip(to).take_while(|(a, b)| a == b).count();
        let tails = from[prefix..].iter().rev().zip(to[prefix..].iter().rev());
        let suffix = tails.take_while(|(a, b)| a == b).count();

        let [old, new] = [from, to].map(|all| {
            Vec::from_iter(all[prefix..all.len() - suffix].split_inclusive(|&own| own == b'\n'))
        });
        let length = |lines: &[&[u8]]| lines.iter().map(|line| line.len()).sum::<usize>();
        let (mut kept, mut at) = (vec![(0..prefix, 0)], (prefix, prefix));
        for step in capture_diff_slices_deadline(
            Algorithm::Myers,
            &old,
            &new,
            Some(Instant::now() + DIFF_TIME),
        ) {
            let next =
                (at.0 + length(&old[step.old_range()]), at.1 + length(&new[step.new_range()]));
            kept.extend((step.tag() == DiffTag::Equal).then_some((at.0..next.0, at.1)));
            at = next;
        }
        // The end of the text is an offset too.
        kept.push((from.len() - suffix..from.len() + 1, to.len() - suffix));
        Shift { kept }
    }

    /// There is none for an offset in a part that differs.
    pub fn apply(&self, offset: usize) -> Option<usize> {
        let (old, start) =
            self.kept.get(self.kept.partition_point(|(old, _)| old.end <= offset))?;
        Some(start + offset.checked_sub(old.start)?)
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
        let shift = Shift::between(&Text::new("a\nkept\nb"), &Text::new("xx\ny\nkept\nz"));
        assert_eq!([0, 3, 7].map(|offset| shift.apply(offset)), [None, Some(6), None]);
    }
}

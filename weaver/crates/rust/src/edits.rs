//! Changing a text, and finding the way back from the result.

use std::cmp::Reverse;
use std::ops::Range;

/// Changes to a text, none of which overlaps another.
#[derive(Clone, Default)]
pub struct Edits(Vec<Edit>);

#[derive(Clone)]
struct Edit {
    range: Range<usize>,
    text: String,
    /// If it opens a bracket: where the text ends that this goes around.
    reach: Option<usize>,
}

/// A text with its changes made.
pub struct Edited {
    pub text: String,
    /// In order. Copied and new pieces take turns, from a copied one.
    pieces: Vec<Piece>,
}

struct Piece {
    start: usize,
    /// Where it starts in the original, or where it was put in.
    origin: usize,
}

impl Edits {
    pub fn insert(&mut self, at: usize, text: impl Into<String>) {
        self.replace(at..at, text)
    }

    pub fn replace(&mut self, range: Range<usize>, text: impl Into<String>) {
        self.0.push(Edit { range, text: text.into(), reach: None })
    }

    /// Inserts the start of what goes around `inner`: after any other insertion there, and before the
    /// start of what goes around less.
    pub fn open(&mut self, inner: &Range<usize>, text: String) {
        self.0.push(Edit { range: inner.start..inner.start, text, reach: Some(inner.end) })
    }

    /// Replaces a part of `text`, so that no later line moves. Its line ends come first.
    pub fn overwrite(&mut self, range: Range<usize>, text: &str, new: &str) {
        let line_ends: String = text[range.clone()].matches('\n').collect();
        self.replace(range, line_ends + new)
    }

    /// Leaves nothing that counts in place of a part of `text`, so that no line or column moves.
    pub fn blank(&mut self, range: Range<usize>, text: &str) {
        let last_line = text[range.clone()].rsplit('\n').next().unwrap_or_default();
        // A panic's column counts widths and `column!` characters, so odd ones stay, in a comment.
        let odd: String = last_line.chars().filter(|&c| c == '\t' || !c.is_ascii()).collect();
        let others = last_line.len() - odd.len();
        let filling = match others.checked_sub("/**/".len()).filter(|_| !odd.is_ascii()) {
            Some(spare) => format!("/*{odd}*/{}", " ".repeat(spare)),
            None => odd.replace(|c: char| !c.is_ascii(), " ") + &" ".repeat(others),
        };
        self.overwrite(range, text, &filling)
    }

    /// Where each change starts.
    pub fn places(&self) -> impl Iterator<Item = usize> {
        self.0.iter().map(|edit| edit.range.start)
    }

    /// Takes out the changes that lie strictly inside `range`.
    pub fn extract(&mut self, range: &Range<usize>) -> Edits {
        let is_inside = |own: &mut Edit| range.start < own.range.start && own.range.end < range.end;
        Edits(self.0.extract_if(.., is_inside).collect())
    }

    /// Insertions at one place keep the order in which they were made.
    pub fn apply(mut self, text: &str) -> Edited {
        self.0.sort_by_key(|own| (own.range.start, own.range.end, own.reach.map(Reverse)));
        let mut edited = Edited { text: String::new(), pieces: Vec::new() };
        let mut done = 0;
        for Edit { range, text: replacement, .. } in self.0 {
            edited.push(&text[done..range.start], done);
            edited.push(&replacement, range.start);
            done = range.end;
        }
        edited.push(&text[done..], done);
        edited
    }
}

impl Edited {
    fn push(&mut self, text: &str, origin: usize) {
        self.pieces.push(Piece { start: self.text.len(), origin });
        self.text += text;
    }

    /// Where the byte at `offset` was in the original. If it is new, the error is where it was put in.
    pub fn origin(&self, offset: usize) -> Result<usize, usize> {
        let index = self.pieces.partition_point(|piece| piece.start <= offset) - 1;
        let Piece { start, origin } = self.pieces[index];
        if index.is_multiple_of(2) { Ok(origin + offset - start) } else { Err(origin) }
    }

    /// The text of the change that put in the byte at `offset`, up to that byte.
    pub fn new_before(&self, offset: usize) -> Option<&str> {
        let index = self.pieces.partition_point(|piece| piece.start <= offset) - 1;
        self.text.get(self.pieces[index].start..offset).filter(|_| !index.is_multiple_of(2))
    }

    /// Where a byte of the original now is. One that a change has replaced is somewhere in that.
    pub fn image(&self, offset: usize) -> usize {
        let last = self.pieces.partition_point(|piece| piece.origin <= offset) - 1;
        let Piece { start, origin } = self.pieces[last];
        (start + offset - origin).min(self.text.len())
    }
}

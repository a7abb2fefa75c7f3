//! The line of source at which a program failed.

use super::Error;

/// How many characters are shown before the place, and in all.
const BEFORE: usize = 60;
const WIDTH: usize = 120;

/// The line with a caret under the place of `error`, given the name and the text of each file. It
/// is empty if there is no such place.
pub fn excerpt(error: &Error, files: &[(&str, &str)]) -> String {
    let found = error.place().and_then(|place| {
        let mut parts = place.rsplitn(3, ':');
        let (column, line): (usize, usize) =
            (parts.next()?.parse().ok()?, parts.next()?.parse().ok()?);
        let file = parts.next()?;
        let (_, text) = files.iter().find(|(name, _)| *name == file)?;
        Some((line, column.checked_sub(1)?, text.split('\n').nth(line.checked_sub(1)?)?))
    });
    let Some((number, column, line)) = found else { return String::new() };
    let length = line.chars().count();
    let skipped = if length > WIDTH { column.saturating_sub(BEFORE) } else { 0 };
    let part = |length| {
        let lead = if skipped > 0 { "..." } else { "" };
        lead.chars().chain(line.chars().skip(skipped).take(length).flat_map(visible))
    };
    let rest = if length > skipped + WIDTH { "..." } else { "" };
    let shown: String = part(WIDTH).collect();
    let indent = " ".repeat(part(column - skipped).map(columns).sum());
    let margin = " ".repeat(number.to_string().len());
    format!("{margin} |\n{number} | {}{rest}\n{margin} | {indent}^\n", shown.trim_end())
}

/// Nothing in the source may move the cursor or reorder the text around it.
fn visible(c: char) -> impl Iterator<Item = char> {
    match c {
        '\t' => std::iter::repeat_n(' ', 4),
        '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => std::iter::repeat_n('\u{fffd}', 1),
        _ => std::iter::repeat_n(if c.is_control() { '\u{fffd}' } else { c }, 1),
    }
}

/// The width of a character in a terminal, by the main blocks of combining marks and of wide signs.
fn columns(c: char) -> usize {
    match u32::from(c) {
        0x300..=0x36f => 0,
        0x1100..=0x115f
        | 0x2e80..=0xd7a3
        | 0xf900..=0xfaff
        | 0xff01..=0xff60
        | 0x1f300..=0x3fffd => 2,
        _ => 1,
    }
}

//! Small helpers for writing messages.

/// The candidate within a few typing mistakes of `name`, letter case aside.
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    /// Nobody mistypes a name this long, and comparing is quadratic.
    const LONGEST: usize = 64;
    let folded = name.to_lowercase();
    let tolerance = name.chars().count() / 3;
    candidates
        .into_iter()
        .filter(|candidate| *candidate != name && candidate.len().max(name.len()) <= LONGEST)
        .map(|candidate| (strsim::osa_distance(&folded, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= tolerance)
        .min()
        .map(|(_, candidate)| candidate)
}

/// "a, b or c", with `conjunction` before the last item.
pub fn list(items: &[String], conjunction: &str) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        [others @ .., last] => format!("{} {conjunction} {last}", others.join(", ")),
    }
}

/// "1 site" or "2 sites".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Escapes whatever could end a line, move the cursor or reorder the text around it.
pub fn one_line(text: &str) -> String {
    let mut line = String::with_capacity(text.len());
    for c in text.chars() {
        match c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}') {
            true => line.extend(c.escape_debug()),
            false => line.push(c),
        }
    }
    line
}

/// `text`, or as much of it as fits in `length` characters with `...`.
pub fn shortened(text: &str, length: usize) -> String {
    match text.chars().nth(length) {
        Some(_) => text.chars().take(length - 3).chain("...".chars()).collect(),
        None => text.to_owned(),
    }
}

/// `FileSaved` as `file_saved`.
pub fn snake_case(name: &str) -> String {
    let mut snake = String::new();
    let mut follows_lowercase = false;
    for c in name.chars() {
        if c.is_uppercase() && follows_lowercase {
            snake.push('_');
        }
        snake.extend(c.to_lowercase());
        follows_lowercase = c.is_lowercase();
    }
    snake
}

/// `file_saved` as `FileSaved`.
pub fn camel_case(name: &str) -> String {
    let mut camel = String::new();
    for mut word in name.split('_').map(str::chars) {
        camel.extend(word.next().into_iter().flat_map(char::to_uppercase).chain(word));
    }
    camel
}

/// `text` as a code span of Markdown, whatever is in it.
pub fn code(text: &str) -> String {
    match text.split(|c| c != '`').map(str::len).max().unwrap_or(0) {
        0 => format!("`{text}`"),
        longest => format!("{0} {text} {0}", "`".repeat(longest + 1)),
    }
}

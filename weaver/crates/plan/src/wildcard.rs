//! Patterns of names, in which `*` is any run of characters.

/// Whether `name` fits `pattern`. Taking each literal piece at its first chance loses no match.
pub fn fits(pattern: &str, name: &str) -> bool {
    let Some((start, pattern)) = pattern.split_once('*') else { return pattern == name };
    let (middle, end) = pattern.rsplit_once('*').unwrap_or(("", pattern));
    let inside = name.strip_prefix(start).and_then(|name| name.strip_suffix(end));
    let skip = |rest: &str, piece| rest.find(piece).map(|at| at + str::len(piece));
    let mut pieces = middle.split('*');
    inside
        .and_then(|inside| pieces.try_fold(inside, |rest, piece| Some(&rest[skip(rest, piece)?..])))
        .is_some()
}

#[cfg(test)]
mod tests {
    use super::fits;

    #[test]
    fn a_star_is_any_run_of_characters() {
        for (pattern, name) in
            [("*", ""), ("a*", "a"), ("*a*b", "abab"), ("a**é*", "aéé"), ("a*a", "aa")]
        {
            assert!(fits(pattern, name), "{pattern} should match {name}");
        }
        for (pattern, name) in
            [("", "a"), ("a*a", "a"), ("*b*a*", "ab"), ("a*", "ba"), ("*ab*ba*", "aba")]
        {
            assert!(!fits(pattern, name), "{pattern} should not match {name}");
        }
    }
}

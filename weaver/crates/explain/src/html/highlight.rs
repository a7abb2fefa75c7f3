//! Highlighting, by the languages' own lexers.
//!
//! A line is a list of pieces. The first character of each is its class, and the rest is its text.

use std::ops::Range;
use weave_base::syntax::lexer::{Lexeme, lexemes};
use weave_base::syntax::{Kind, Lexicon};

const PLAIN: char = 'p';
const KEYWORD: char = 'k';
const NUMBER: char = 'n';
const STRING: char = 's';
const COMMENT: char = 'c';

pub type Token = (Range<usize>, char);

pub fn tokens(code: &str, lexicon: &Lexicon) -> Vec<Token> {
    let mut end = 0;
    let token = |(text, lexeme): (&str, Lexeme)| {
        end += text.len();
        let class = match lexeme {
            Lexeme::Blank => return None,
            Lexeme::Token(Kind::Fixed(word)) if word.starts_with(char::is_alphabetic) => KEYWORD,
            Lexeme::Token(Kind::Name)
                if lexicon.unreserved.iter().any(|word| lexicon.spells(text, word)) =>
            {
                KEYWORD
            }
            Lexeme::Token(Kind::Integer(_) | Kind::Number) => NUMBER,
            Lexeme::Token(Kind::Text(_) | Kind::Bytes(_) | Kind::Byte(_)) => STRING,
            _ => PLAIN,
        };
        Some((end - text.len()..end, class))
    };
    lexemes(code, lexicon).filter_map(token).collect()
}

/// What lies between the tokens is a comment. Pieces of one class are joined, unless each token
/// `stands_alone`.
pub fn lines(text: &str, mut tokens: Vec<Token>, stands_alone: bool) -> Vec<Vec<String>> {
    tokens.sort_by_key(|(range, _)| range.start);
    let mut lines = vec![Vec::<String>::new()];
    let mut done = 0;
    let mut add = |text: &str, class: char| {
        for (index, piece) in text.split('\n').enumerate() {
            lines.extend((index > 0).then(Vec::new));
            let Some(line) = lines.last_mut().filter(|_| !piece.is_empty()) else { continue };
            match line.last_mut() {
                Some(last)
                    if !stands_alone && (last.starts_with(class) || piece.trim().is_empty()) =>
                {
                    *last += piece
                }
                _ => line.push(format!("{class}{piece}")),
            }
        }
    };
    for (range, class) in tokens {
        // A file that two programs share has each token twice.
        if range.start >= done {
            add(&text[done..range.start], COMMENT);
            add(&text[range.clone()], class);
            done = range.end;
        }
    }
    add(text[done..].trim_end_matches('\n'), COMMENT);
    lines
}

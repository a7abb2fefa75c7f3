//! Colours, by the languages' own lexers. A name has that of its role in the latest check.

use crate::Weaver;
use crate::text::Shift;
use crate::view::View;
use lsp_types::{Position, SemanticToken, SemanticTokens};
use weave_base::index::Role;
use weave_base::source::Span;
use weave_base::syntax::lexer::{Lexeme, lexemes};
use weave_base::syntax::{Kind, Lexicon};

pub const LEGEND: [&str; 16] = [
    "keyword",
    "comment",
    "string",
    "number",
    "operator",
    "variable",
    "function",
    "enumMember",
    "type",
    "class",
    "property",
    "method",
    "namespace",
    "interface",
    "event",
    "typeParameter",
];

/// Rust has none from here, and keeps those of its own server.
pub fn all(view: &View, weaver: &dyn Weaver) -> Option<SemanticTokens> {
    let document = view.documents.get(&view.path)?;
    let (text, lexicon) = (&document.text, weaver.lexicon(document.language?));
    let checked = view.programs().next().map(|own| (own, Shift::between(text, own.text())));
    let role_at = |offset| {
        let (within, shift) = checked.as_ref()?;
        let old = shift.apply(offset)?;
        Some(within.program.analysis.index.mention_at(Span::new(within.file, old..old + 1))?.role)
    };

    let (mut data, mut last, mut offset) = (Vec::new(), Position::new(0, 0), 0);
    let mut at = last;
    for (spelling, lexeme) in lexemes(text.as_str(), lexicon) {
        // No token spans lines, and each part of a qualified name has its own.
        let divider = if let Lexeme::Token(Kind::Name) = lexeme { '.' } else { '\n' };
        for piece in spelling.split_inclusive(divider) {
            let word = piece.strip_suffix(divider).unwrap_or(piece);
            let class = class(word, &lexeme, lexicon, || role_at(offset))
                .filter(|_| !word.trim().is_empty());
            if let Some(token_type) = LEGEND.iter().position(|&own| Some(own) == class) {
                let start = if at.line == last.line { last.character } else { 0 };
                data.push(SemanticToken {
                    delta_line: at.line - last.line,
                    delta_start: at.character - start,
                    length: width(word),
                    token_type: token_type as u32,
                    token_modifiers_bitset: 0,
                });
                last = at;
            }
            offset += piece.len();
            at = match piece.ends_with('\n') {
                true => Position::new(at.line + 1, 0),
                false => Position::new(at.line, at.character + width(piece)),
            };
        }
    }
    Some(SemanticTokens { result_id: None, data })
}

fn width(text: &str) -> u32 {
    text.encode_utf16().count() as u32
}

fn class(
    word: &str,
    lexeme: &Lexeme,
    lexicon: &Lexicon,
    role: impl FnOnce() -> Option<Role>,
) -> Option<&'static str> {
    let is_word = word.contains(char::is_alphanumeric);
    let mut keywords = lexicon.unreserved.iter().chain(lexicon.contextual);
    Some(match lexeme {
        Lexeme::Blank => "comment",
        Lexeme::Token(Kind::Integer(_) | Kind::Number) => "number",
        Lexeme::Token(Kind::Text(_) | Kind::Bytes(_) | Kind::Byte(_)) => "string",
        Lexeme::Token(Kind::Fixed(_)) if is_word => "keyword",
        Lexeme::Token(Kind::Fixed(_)) if "()[]{},;._".contains(word) => return None,
        Lexeme::Token(Kind::Name) if word.starts_with('\'') => "typeParameter",
        Lexeme::Token(Kind::Name) if is_word => match role() {
            Some(role) => class_of(role),
            None if keywords.any(|own| lexicon.spells(word, own)) => "keyword",
            None => "variable",
        },
        Lexeme::Token(Kind::Fixed(_) | Kind::Name) => "operator",
        Lexeme::Token(Kind::Invalid | Kind::End) | Lexeme::Mistake { .. } => return None,
    })
}

fn class_of(role: Role) -> &'static str {
    match role {
        Role::Variable => "variable",
        Role::Function | Role::Advice => "function",
        Role::Constructor => "enumMember",
        Role::Type => "type",
        Role::Class => "class",
        Role::Field => "property",
        Role::Method => "method",
        Role::Module => "namespace",
        Role::Signature => "interface",
        Role::Pointcut => "event",
    }
}

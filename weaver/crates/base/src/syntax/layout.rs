//! Closing the blocks that a file leaves open, where its indentation shows them to end.
//!
//! Without that, a whole class or structure would be a gap while one of its blocks is being typed.

use super::Kind;
use super::lexer::{Lexicon, Token};

/// The tokens with the closers that they lack, if they lack any and the layout accounts for just
/// those. An invalid token goes before each closer, since more may be missing from its block.
pub(super) fn closed<'a>(tokens: &[Token<'a>], lexicon: &Lexicon) -> Option<Vec<Token<'a>>> {
    let close = lexicon.layout.map_or(lexicon.block.1, |(_, close)| close);
    let opens = |ahead: &[Token<'_>]| match lexicon.layout {
        Some((opens, _)) => opens(ahead),
        None => ahead[0].kind == Kind::Fixed(lexicon.block.0),
    };
    let mut mended = Vec::<Token<'a>>::new();
    // The indentation of the line on which each open block starts.
    let (mut blocks, mut indentation) = (Vec::new(), 0);
    for (at, token) in tokens.iter().enumerate() {
        if token.starts_line {
            indentation = token.column;
            // These can stand right under the line that opens their block.
            let continues = [close, "in", "with"].map(Kind::Fixed).contains(&token.kind);
            let has_ended =
                |&mut own: &mut usize| indentation < own || indentation == own && !continues;
            while blocks.pop_if(has_ended).is_some() {
                let span = mended.last()?.span.after();
                let added = |kind, text| Token { kind, text, span, starts_line: false, column: 0 };
                mended.extend([added(Kind::Invalid, ""), added(Kind::Fixed(close), close)]);
            }
        }
        if token.kind == Kind::Fixed(close) {
            blocks.pop()?;
        } else if opens(&tokens[at..]) {
            blocks.push(indentation);
        }
        mended.push(token.clone());
    }
    (mended.len() > tokens.len()).then_some(mended)
}

//! Printing tokens, with comments.
//!
//! prettyplease drops comments and blank lines, so they travel as macro calls, each of which gets a
//! line of its own and is replaced after printing. No string literal can be mistaken for one, as
//! literals are printed on one line, in their quotes.
//!
//! Functions travel the same way. Each is printed as soon as it is made, so that only one
//! function's tokens and syntax tree are in memory at a time.

use super::marks::{Marks, SourceMap};
use crate::diagnostic::wording::one_line;
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use std::cell::RefCell;

/// A doc comment of one line.
pub fn doc(text: impl AsRef<str>) -> TokenStream {
    let text = format!(" {}", one_line(text.as_ref()));
    quote!(#[doc = #text])
}

#[derive(Default)]
pub struct Printed {
    pub rust: String,
    pub map: SourceMap,
}

enum Piece {
    Comment(String),
    Code(syn::Result<Printed>),
}

pub struct Printer {
    pub marks: Marks,
    pieces: RefCell<Vec<Piece>>,
}

impl Printer {
    pub fn new(marks: Marks) -> Self {
        Printer { marks, pieces: RefCell::default() }
    }

    /// To stand where an item or a statement can.
    pub fn comment(&self, text: impl AsRef<str>) -> TokenStream {
        self.stand_in(Piece::Comment(one_line(text.as_ref())))
    }

    /// A blank line.
    pub fn gap() -> TokenStream {
        quote!(__gap!();)
    }

    /// Prints now an item that will stand inside `depth` pairs of braces.
    pub fn ahead(&self, item: TokenStream, depth: usize) -> TokenStream {
        let nested = (0..depth).fold(item, |inner, _| quote!(mod outer { #inner }));
        self.stand_in(Piece::Code(self.print(nested, depth)))
    }

    fn stand_in(&self, piece: Piece) -> TokenStream {
        let mut pieces = self.pieces.borrow_mut();
        let index = Literal::usize_unsuffixed(pieces.len());
        pieces.push(piece);
        quote!(__piece!(#index);)
    }

    /// Leaves out `margin` lines at each end.
    pub fn print(&self, file: TokenStream, margin: usize) -> syn::Result<Printed> {
        let ((text, own), pieces) = (self.marks.print(file)?, self.pieces.borrow());
        let lines: Vec<&str> = text.lines().collect();
        let mut printed = Printed::default();
        // How many lines have been written, after each of these.
        let (mut counts, mut count) = (vec![0; margin + 1], 0);
        for line in &lines[margin..lines.len() - margin] {
            let code = line.trim_start();
            let index = code.strip_prefix("__piece!(").and_then(|rest| rest.strip_suffix(");"));
            match index.and_then(|index| pieces.get(index.parse::<usize>().ok()?)) {
                Some(Piece::Code(inner)) => {
                    let Printed { rust, map } = inner.as_ref().map_err(Clone::clone)?;
                    printed.rust += rust.trim_end();
                    printed.map.extend(map.iter().map(|(origin, lines)| {
                        (*origin, count + lines.start()..=count + lines.end())
                    }));
                    count += rust.lines().count() - 1;
                }
                Some(Piece::Comment(text)) => {
                    printed.rust.extend([&line[..line.len() - code.len()], "// ", text])
                }
                None if code == "__gap!();" => {}
                None => printed.rust += line,
            }
            printed.rust.push('\n');
            count += 1;
            counts.push(count);
        }
        printed.map.extend(
            own.into_iter()
                .map(|(origin, lines)| (origin, counts[*lines.start()]..=counts[*lines.end()])),
        );
        Ok(printed)
    }
}

//! Printing tokens, with comments.
//!
//! prettyplease drops comments and blank lines, so they travel as macro calls, each of which gets a
//! line of its own and is replaced after printing. No string literal can be mistaken for one, as
//! literals are printed on one line, in their quotes.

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
pub struct Comments {
    texts: RefCell<Vec<String>>,
}

impl Comments {
    /// A comment, to stand where an item or a statement can.
    pub fn line(&self, text: impl AsRef<str>) -> TokenStream {
        let mut texts = self.texts.borrow_mut();
        let index = Literal::usize_unsuffixed(texts.len());
        texts.push(one_line(text.as_ref()));
        quote!(__comment!(#index);)
    }

    /// A blank line.
    pub fn gap() -> TokenStream {
        quote!(__gap!();)
    }

    /// Turns the stand-ins of printed code into comments. No line moves.
    pub fn fill_in(&self, printed: &str) -> String {
        let texts = self.texts.borrow();
        let mut rust = String::with_capacity(printed.len());
        for line in printed.lines() {
            let code = line.trim_start();
            let index = code.strip_prefix("__comment!(").and_then(|rest| rest.strip_suffix(");"));
            match index.and_then(|index| texts.get(index.parse::<usize>().ok()?)) {
                Some(text) => rust.extend([&line[..line.len() - code.len()], "// ", text]),
                None if code == "__gap!();" => {}
                None => rust.push_str(line),
            }
            rust.push('\n');
        }
        rust
    }
}

//! Printing tokens, with comments.
//!
//! prettyplease drops comments and blank lines, so they travel as macro calls, each of which gets a
//! line of its own and is replaced after printing. No string literal can be mistaken for one, as
//! literals are printed on one line, in their quotes.
//!
//! Functions travel the same way. Each is printed as soon as it is made, so that only one
//! function's tokens and syntax tree are in memory at a time.

use super::marks::Marks;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;
use std::cell::RefCell;
use std::collections::hash_map::{Entry, HashMap};
use syn::parse::Parser;
use weave_base::diagnostic::wording::one_line;
use weave_plan::{Origin, Printed};

/// A doc comment of one line.
pub fn doc(text: impl AsRef<str>) -> TokenStream {
    let text = format!(" {}", one_line(text.as_ref()));
    quote!(#[doc = #text])
}

enum Piece {
    Comment(String),
    Code(syn::Result<Printed>),
}

pub struct Printer {
    pub marks: Marks,
    pieces: RefCell<Vec<Piece>>,
    /// By their text. Most are like many others, and cloning one is cheaper than parsing it.
    headings: RefCell<HashMap<String, syn::File>>,
}

pub struct Function<'a> {
    /// All that comes before the body, with any name.
    pub heading: TokenStream,
    pub name: &'a Ident,
    pub body: TokenStream,
    /// How many pairs of braces it will stand in.
    pub depth: usize,
    pub origin: Origin,
}

impl Printer {
    pub fn new(marks: Marks) -> Self {
        Printer { marks, pieces: RefCell::default(), headings: RefCell::default() }
    }

    /// To stand where an item or a statement can.
    pub fn comment(&self, text: impl AsRef<str>) -> TokenStream {
        self.stand_in(Piece::Comment(one_line(text.as_ref())))
    }

    /// A blank line.
    pub fn gap() -> TokenStream {
        quote!(__gap!();)
    }

    pub fn function(&self, function: Function<'_>) -> TokenStream {
        self.stand_in(Piece::Code(self.print_function(function)))
    }

    fn print_function(
        &self,
        Function { heading, name, body, depth, origin }: Function<'_>,
    ) -> syn::Result<Printed> {
        let mut file = match self.headings.borrow_mut().entry(heading.to_string()) {
            Entry::Occupied(known) => known.get().clone(),
            Entry::Vacant(new) => new.insert(syn::parse2(quote!(#heading {}))?).clone(),
        };
        let (body, stretches) = self.marks.strip(body);
        if let syn::Item::Fn(function) = &mut file.items[0] {
            (function.sig.ident, function.block.stmts) =
                (name.clone(), syn::Block::parse_within.parse2(body)?);
        }
        // Indenting it afterwards lets its lines be nearly as long as rustfmt's.
        let margin = "    ".repeat(depth);
        let lines = Vec::from_iter(
            prettyplease::unparse(&file).lines().map(|line| format!("{margin}{line}")),
        );
        let lines = &Vec::from_iter(lines.iter().map(String::as_str));
        Ok(Printed { map: self.marks.locate(origin, stretches, lines), ..self.filled_in(lines)? })
    }

    /// How many comments and functions have been made.
    pub fn count(&self) -> usize {
        self.pieces.borrow().len()
    }

    /// The text of the functions, but for those among the first `count`.
    pub fn functions_since(&self, count: usize) -> String {
        let text = |piece: &Piece| {
            if let Piece::Code(Ok(code)) = piece { Some(code.rust.clone()) } else { None }
        };
        self.pieces.borrow()[count..].iter().filter_map(text).collect()
    }

    fn stand_in(&self, piece: Piece) -> TokenStream {
        let mut pieces = self.pieces.borrow_mut();
        let index = Literal::usize_unsuffixed(pieces.len());
        pieces.push(piece);
        quote!(__piece!(#index);)
    }

    pub fn print(&self, file: TokenStream) -> syn::Result<Printed> {
        self.filled_in(&prettyplease::unparse(&syn::parse2(file)?).lines().collect::<Vec<_>>())
    }

    fn filled_in(&self, lines: &[&str]) -> syn::Result<Printed> {
        let mut printed = Printed::default();
        let mut count = 0;
        let pieces = self.pieces.borrow();
        for line in lines {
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
        }
        Ok(printed)
    }
}

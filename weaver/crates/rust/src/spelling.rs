//! Tokens as text, and types as they are written.

use proc_macro2::{Delimiter, Spacing, TokenStream, TokenTree};
use quote::ToTokens;
use std::fmt;
use syn::ext::IdentExt;
use syn::visit_mut::{self, VisitMut};
use syn::{GenericArgument, Ident, PathArguments, Type, TypeParamBound, parse_quote};

/// The word that stands for any type.
pub const ANY: &str = "_";

const NUMBERS: &str = "bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";

/// The other types that run no code of the user's when they are dropped, unless their arguments do.
const QUIET_TYPES: &str = "str mut Box Duration Instant Option PathBuf String Vec";

/// A type without its lifetimes.
#[derive(Clone)]
pub struct Written {
    words: Vec<String>,
    shown: String,
}

impl Written {
    pub fn new(ty: &Type) -> Written {
        Written::with(ty, None)
    }

    /// A type of advice, in which `generics` and `impl Trait` stand for any type.
    pub fn pattern(ty: &Type, generics: &[Ident]) -> Written {
        Written::with(ty, Some(generics))
    }

    fn with(ty: &Type, generics: Option<&[Ident]>) -> Written {
        let mut plain = ty.clone();
        Plain { generics }.visit_type_mut(&mut plain);
        let mut words = Vec::new();
        add_words(plain.to_token_stream(), &mut words);
        Written { words, shown: spell(ty.to_token_stream()) }
    }

    /// That of a variable inside a pattern, which only a generic type admits.
    pub fn unwritten() -> Written {
        Written { words: vec!["?".into()], shown: "_".into() }
    }

    pub fn words(&self) -> &[String] {
        &self.words
    }

    /// Another spelling of it, which is still shown as the first.
    pub fn reworded(&self, words: Vec<String>) -> Written {
        Written { words, shown: self.shown.clone() }
    }

    /// With `Self` spelled out, if it is known.
    pub fn with_self(&self, self_type: Option<&Written>) -> Written {
        let Some(own) = self_type else { return self.clone() };
        let spelled =
            |word: &String| if word == "Self" { own.words.clone() } else { vec![word.clone()] };
        let shown = self.shown.replace("Self", &own.shown);
        Written { words: self.words.iter().flat_map(spelled).collect(), shown }
    }

    pub fn mentions(&self, word: &str) -> bool {
        self.words.iter().any(|own| own == word)
    }

    /// Whether it admits every type, or a reference to every type.
    pub fn is_generic(&self) -> bool {
        self.words.iter().all(|word| [ANY, "&", "mut"].contains(&&**word))
    }

    /// Whether a value of it is sure to be there still, after it has been used.
    pub fn is_copied(&self) -> bool {
        let is_number = |word: &String| NUMBERS.split_whitespace().any(|known| word == known);
        matches!(self.referent(), Some((false, _)))
            || matches!(&self.words[..], [word] if is_number(word))
    }

    pub fn admits(&self, actual: &Written) -> bool {
        admits(&self.words, &actual.words)
    }

    /// Whether it is `&mut`, and what it refers to.
    pub fn referent(&self) -> Option<(bool, Written)> {
        let (is_mutable, rest) = match &self.words[..] {
            [sign, word, rest @ ..] if sign == "&" && word == "mut" => (true, rest),
            [sign, rest @ ..] if sign == "&" => (false, rest),
            _ => return None,
        };
        Some((is_mutable, self.reworded(rest.to_vec())))
    }

    pub fn is(&self, words: &[&str]) -> bool {
        self.words == words
    }

    /// Whether it is `Pin<&mut T>`.
    pub fn is_pinned_reference(&self) -> bool {
        let last_of_path =
            self.words.iter().position(|word| word == "<").and_then(|open| open.checked_sub(1));
        last_of_path
            .is_some_and(|last| self.words[last..].iter().take(4).eq(["Pin", "<", "&", "mut"]))
    }

    /// Whether dropping a value of it may do more than free memory.
    pub fn has_noticeable_drop(&self) -> bool {
        let is_quiet = |word: &String| {
            !word.starts_with(|c: char| c.is_alphabetic() || c == '_')
                || [NUMBERS, QUIET_TYPES]
                    .iter()
                    .flat_map(|own| own.split(' '))
                    .any(|known| word == known)
        };
        self.referent().is_none() && !self.is_pinned_reference() && !self.words.iter().all(is_quiet)
    }

    pub fn has_mutable_reference(&self) -> bool {
        self.words.windows(2).any(|pair| pair == ["&", "mut"])
    }
}

impl fmt::Display for Written {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.shown)
    }
}

fn admits(mut pattern: &[String], mut words: &[String]) -> bool {
    while let [first, rest @ ..] = pattern {
        let length = match words {
            _ if first == ANY => length_of_type(words),
            [word, ..] if word == first => 1,
            _ => return false,
        };
        (pattern, words) = (rest, &words[length..]);
    }
    words.is_empty()
}

pub fn length_of_type(words: &[String]) -> usize {
    let mut depth = 0;
    let ends = |word: &String| {
        match word.as_str() {
            "<" | "(" | "[" | "{" => depth += 1,
            ">" | ")" | "]" | "}" | "," | ";" if depth == 0 => return true,
            ">" | ")" | "]" | "}" => depth -= 1,
            _ => {}
        }
        false
    };
    words.iter().position(ends).unwrap_or(words.len())
}

/// Takes out what does not count: lifetimes, brackets and last commas.
struct Plain<'a> {
    generics: Option<&'a [Ident]>,
}

impl VisitMut for Plain<'_> {
    fn visit_type_mut(&mut self, ty: &mut Type) {
        visit_mut::visit_type_mut(self, ty);
        let is_generic =
            |name: &Ident| self.generics.is_some_and(|generics| generics.contains(name));
        match ty {
            Type::Paren(inner) => *ty = Type::clone(&inner.elem),
            Type::Group(inner) => *ty = Type::clone(&inner.elem),
            Type::Reference(reference) => reference.lifetime = None,
            Type::Tuple(tuple) => tuple.elems = tuple.elems.iter().cloned().collect(),
            Type::ImplTrait(_) if self.generics.is_some() => *ty = parse_quote!(_),
            Type::Path(path)
                if path.path.segments.first().is_some_and(|first| is_generic(&first.ident)) =>
            {
                *ty = parse_quote!(_)
            }
            Type::Array(array)
                if self
                    .generics
                    .into_iter()
                    .flatten()
                    .any(|name| *name == spell(array.len.to_token_stream())) =>
            {
                array.len = parse_quote!(_)
            }
            Type::ImplTrait(syn::TypeImplTrait { bounds, .. })
            | Type::TraitObject(syn::TypeTraitObject { bounds, .. }) => {
                *bounds = bounds
                    .iter()
                    .filter(|bound| matches!(bound, TypeParamBound::Trait(_)))
                    .cloned()
                    .collect()
            }
            _ => {}
        }
    }

    fn visit_path_arguments_mut(&mut self, arguments: &mut PathArguments) {
        visit_mut::visit_path_arguments_mut(self, arguments);
        if let PathArguments::AngleBracketed(bracketed) = arguments {
            let kept = bracketed
                .args
                .iter()
                .filter(|argument| !matches!(argument, GenericArgument::Lifetime(_)));
            bracketed.args = kept.cloned().collect();
            if bracketed.args.is_empty() {
                *arguments = PathArguments::None;
            }
        }
    }
}

fn add_words(tokens: TokenStream, words: &mut Vec<String>) {
    for token in tokens {
        match token {
            TokenTree::Group(group) => {
                let (open, close) = brackets(group.delimiter());
                words.extend(open.split_whitespace().map(String::from));
                add_words(group.stream(), words);
                words.extend(close.split_whitespace().map(String::from));
            }
            TokenTree::Ident(name) => words.push(name.unraw().to_string()),
            TokenTree::Punct(sign)
                if sign.as_char() == '>'
                    && let Some(dash) = words.last_mut().filter(|last| *last == "-") =>
            {
                dash.push('>')
            }
            other => words.push(other.to_string()),
        }
    }
}

fn brackets(delimiter: Delimiter) -> (&'static str, &'static str) {
    match delimiter {
        Delimiter::Parenthesis => ("(", ")"),
        Delimiter::Bracket => ("[", "]"),
        Delimiter::Brace => ("{ ", " }"),
        Delimiter::None => ("", ""),
    }
}

/// Tokens on one line, spaced much as a person would. It never joins two signs into a third.
pub fn spell(tokens: TokenStream) -> String {
    spell_with(tokens, false, false)
}

/// Statements as [`spell`] writes them, with a line for each and for what is in braces.
pub fn spell_in_lines(tokens: TokenStream) -> String {
    spell_with(tokens, true, true)
}

fn spell_with(tokens: TokenStream, has_lines: bool, are_statements: bool) -> String {
    let mut atoms: Vec<String> = Vec::new();
    let mut is_joint = false;
    for token in tokens {
        let text = match &token {
            TokenTree::Group(group) => {
                let is_block = has_lines
                    && group.delimiter() == Delimiter::Brace
                    && !group.stream().is_empty();
                let (open, close) =
                    if is_block { ("{\n", "\n}") } else { brackets(group.delimiter()) };
                format!("{open}{}{close}", spell_with(group.stream(), has_lines, is_block))
            }
            other => other.to_string().replace('\n', "\\n"),
        };
        match atoms.last_mut() {
            Some(last) if is_joint => *last += &text,
            _ => atoms.push(text),
        }
        is_joint = matches!(token, TokenTree::Punct(sign) if sign.spacing() == Spacing::Joint);
    }
    let mut text = String::new();
    let mut is_in_bars = false;
    for (index, atom) in atoms.iter().enumerate() {
        let is_spaced =
            index.checked_sub(1).is_some_and(|previous| match (&*atoms[previous], &**atom) {
                ("|", _) | (_, "|") => !is_in_bars,
                (left, right) => !are_close(left, right),
            });
        is_in_bars ^= atom == "|";
        let follows_statement = are_statements
            && (text.ends_with(';')
                || text.ends_with('}') && !["else", ".", ";"].contains(&&**atom));
        let gap = if follows_statement {
            "\n"
        } else if is_spaced {
            " "
        } else {
            ""
        };
        text.extend([gap, atom]);
    }
    text
}

fn are_close(left: &str, right: &str) -> bool {
    const KEYWORDS: [&str; 11] =
        ["mut", "return", "let", "if", "as", "dyn", "impl", "const", "move", "async", "use"];
    let is_word = |atom: &str| atom.starts_with(|c: char| c.is_alphanumeric() || c == '_');
    let is_name = is_word(left) && !KEYWORDS.contains(&left);
    match (left, right) {
        (_, "," | ";")
        | ("::" | ">::", _)
        | ("#", "!")
        | (">" | "<", ">" | "&" | "::")
        | ("&", "*" | "::") => true,
        ("." | "&" | "#" | "<" | "!" | "*" | "?", _)
            if is_word(right) || right.starts_with(['(', '[', '\'']) =>
        {
            true
        }
        (_, "." | ":" | "::" | "<" | "!") => is_name || left.ends_with(')') && right == ".",
        (_, ">" | ">::" | ">>" | ">,") => is_word(left) || left.starts_with(['(', '[', '\'']),
        _ => right.starts_with('(') && (is_name || left == ">"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn types_match_as_written_but_for_lifetimes_and_generics() {
        let ty = |text| syn::parse_str::<Type>(text).unwrap();
        let admits = |pattern, actual| {
            Written::pattern(&ty(pattern), &[parse_quote!(T)]).admits(&Written::new(&ty(actual)))
        };
        for (pattern, actual) in [
            ("&str", "&'a str"),
            ("Cow<str>", "Cow<'static, str,>"),
            ("Formatter<'_>", "Formatter"),
            ("Box<dyn Error>", "Box<(dyn Error + 'a)>"),
            ("T", "fn(u8, u8) -> Vec<u8>"),
            ("Result<T, String>", "Result<Map<u8, fn() -> u8>, String>"),
            ("&[impl Debug; T]", "&[(u8, u8); 3]"),
        ] {
            assert!(admits(pattern, actual), "{pattern} and {actual}");
        }
        for (pattern, actual) in [
            ("u64", "u32"),
            ("String", "std::string::String"),
            ("Result<T>", "Result<u8, E>"),
            ("&u8", "&mut u8"),
        ] {
            assert!(!admits(pattern, actual), "{pattern} and {actual}");
        }
    }

    #[test]
    fn spelled_tokens_read_as_they_were_written() {
        for text in [
            "&'a mut Vec<(u8, &str)>",
            "<T as Iterator>::Item",
            "f(&x, move |a, b| -> &T { a.await })",
            "[u8; A & &B]",
        ] {
            assert_eq!(spell(text.parse().unwrap()), text);
        }
    }
}

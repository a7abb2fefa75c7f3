//! The text of a program, as the inline macros find it among Rust's tokens.

use std::io::{empty, sink};

/// What a program prints.
macro_rules! output {
    ($language:ident! $program:tt) => {{
        mod program {
            weave_macros::$language! $program
        }
        let mut output = Vec::new();
        program::run(empty(), &mut output).unwrap();
        String::from_utf8(output).unwrap()
    }};
}

#[test]
fn tokens_keep_their_adjacency() {
    let ml = output!(aspectml! {
        infix 6 <+>
        fun a <+> b = a - b
        fun[rw,r] f n = n <+> ~1
        val cell = ref (0, 0x10)
        val _ = (advice before volatile <| [$f] as _ (n) |> @ _ = n * #2 (!cell)) >> cell := (f 2, 0)
        val _ = print (Int.toString (#1 (! cell)) ^ "\t\"\n")
    });
    assert_eq!(ml, "33\t\"\n");
    let pascal = output!(
        pascal! { x := 1; if x <> 2 then x := x--1; after at(x) and setter do y := @value }
    );
    assert_eq!(pascal, "x = 2\ny = 2\n");
}

#[test]
fn comments_of_both_languages_are_comments() {
    let printed = output!(tinyaspect! {
        /// A doc comment
        val n = 1 // and a plain one,
        (* and one of ML *)
        val _ = print (Int.toString n)
    });
    assert_eq!(printed, "1");
}

#[test]
fn a_raw_string_holds_what_rust_cannot_lex() {
    let ml = output!(aspectml! { r##"val x' = #"a" val _ = print (str x')"## });
    assert_eq!(ml, "a");
    assert_eq!(output!(pascal! { r"writeln('it''s text')" }), "it's text\n");
}

#[test]
fn a_lone_plain_string_is_a_program() {
    assert_eq!(output!(contextfj! { "text" }), "text\n");
}

#[test]
fn another_macro_can_supply_some_of_the_tokens() {
    macro_rules! scaled {
        ($name:ident, $factor:literal) => {
            mod scaled {
                weave_macros::tinyaspect! { fun $name (n : int) = n * $factor + ~1; export $name }
            }
        };
    }
    scaled!(triple, 3);
    assert_eq!(scaled::Program::new(empty(), sink()).unwrap().triple(5).unwrap(), 14);
}

#[test]
fn a_failure_is_placed_in_the_rust_file() {
    mod tokens {
        weave_macros::ptolemy! { 1 / 0 }
    }
    mod string {
        weave_macros::ptolemy! { r"1 / 0" }
    }
    let tokens = tokens::run(empty(), sink());
    let string = string::run(empty(), sink());
    let line = line!();
    assert_eq!(tokens.unwrap_err().place().unwrap(), format!("inline.rs:{}:36", line - 7));
    assert_eq!(string.unwrap_err().place().unwrap(), format!("inline.rs:{}:38", line - 4));
}

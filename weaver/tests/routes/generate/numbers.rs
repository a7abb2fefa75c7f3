//! Random reals, words and integers of other sizes. Each is known by the name of its structure.

use super::ml::{Ty, Writer};

pub const STRUCTURES: &[&str] = &["Real", "Word", "Word8", "Word32", "Int32", "IntInf"];

pub fn type_name(structure: &str) -> String {
    format!(
        "{structure}.{}",
        structure.trim_end_matches(char::is_numeric).to_lowercase().replace("inf", "")
    )
}

impl Writer<'_> {
    pub fn number_literal(&mut self, structure: &str) -> String {
        let literals: &[&str] = match structure {
            "Real" => &["0.0", "1.5", "~2.25", "1E300", "3E~7"],
            "Word" => &["0w0", "0w3", "0wxFFFFFFFFFFFFFFFF", "0wx8000000000000001"],
            "Word8" => &["0w0", "0w3", "0w128", "0wxFF"],
            "Word32" => &["0w0", "0w3", "0wx80000000", "0wxFFFFFFFF"],
            "Int32" => &["0", "3", "~1", "~7", "46341"],
            _ => {
                &["0", "3", "~1", "~9223372036854775808", "340282366920938463463374607431768211457"]
            }
        };
        format!("({} : {})", self.dice.pick(literals), type_name(structure))
    }

    pub fn number(&mut self, structure: &'static str, depth: usize) -> String {
        let ty = Ty::Number(structure);
        let is_word = structure.starts_with("Word");
        let other = self.dice.pick(STRUCTURES);
        let first = self.expr(&ty, depth);
        match self.dice.below(8) {
            0 => format!("({structure}.fromInt {})", self.expr(&Ty::Int, depth)),
            1 => format!("({} {first})", if is_word { "~" } else { self.dice.pick(&["~", "abs"]) }),
            2 if is_word || structure == "IntInf" => {
                let name = self.dice.pick(&["andb", "orb", "xorb"]);
                format!("({structure}.{name} ({first}, {}))", self.expr(&ty, depth))
            }
            3 if is_word || structure == "IntInf" => {
                let (sign, by) = (self.dice.pick(&["<<", "~>>"]), self.dice.pick(&[1, 7, 31, 64]));
                format!("({structure}.{sign} ({first}, 0w{by}))")
            }
            4 if other != "Real" && structure != "Int32" => {
                let large = |name: &str| if name.starts_with("Int") { "Large" } else { "LargeInt" };
                let value = self.expr(&Ty::Number(other), depth);
                format!(
                    "({structure}.from{} ({other}.to{} {value}))",
                    large(structure),
                    large(other)
                )
            }
            _ => {
                let signs: &[&str] = if structure == "Real" {
                    &["+", "-", "*", "/"]
                } else {
                    &["+", "-", "*", "div", "mod"]
                };
                let (sign, second) = (self.dice.pick(signs), self.expr(&ty, depth));
                // Without a bound, a loop of products would outgrow any test.
                let bound = if structure == "IntInf" {
                    " mod 0x1000000000000000000000000000000000007"
                } else {
                    ""
                };
                format!("((({first} {sign} {second}){bound}) handle Div => {})", self.plain(&ty))
            }
        }
    }
}

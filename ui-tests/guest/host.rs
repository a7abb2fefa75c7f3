//! The strictest of hosts, which each `edition-*` package builds in its own edition.
//!
//! It embeds each program twice, since lints spare much of what a macro writes and nothing that is
//! included from a file. CI runs clippy on it, with warnings denied.

#![forbid(unsafe_code)]
#![deny(warnings, missing_docs)]

/// Names that mean something else here than they do in the prelude.
#[allow(dead_code, non_camel_case_types)]
mod impostors {
    macro_rules! structs {
        ($($name:ident)*) => { $(pub struct $name;)* };
    }
    structs!(Result Option Box Vec String Send Ok Err Some None Rc Into From Clone drop);
}

macro_rules! among_impostors {
    ($name:ident { $($items:item)* }) => {
        /// An embedding.
        pub mod $name {
            #[allow(unused_imports)]
            use crate::impostors::*;
            mod std {}
            mod core {}
            mod weave_runtime {}
            $($items)*
        }
    };
}

macro_rules! embed_twice {
    ($language:ident, $source:literal, $generated:literal) => {
        /// Two embeddings of one program.
        pub mod $language {
            among_impostors!(by_macro { ::weave_macros::include_woven!($source); });
            among_impostors!(by_script { include!(concat!(env!("OUT_DIR"), $generated)); });
        }
    };
}

embed_twice!(pascal, "../programs/guest.apas", "/apas.rs");
embed_twice!(tinyaspect, "../programs/guest.tiny", "/tiny.rs");
embed_twice!(aspectml, "../programs/guest.aml", "/aml.rs");
embed_twice!(ptolemy, "../programs/guest.ptol", "/ptol.rs");
embed_twice!(contextfj, "../programs/guest.cfj", "/cfj.rs");

/// An embedding that nothing uses or can reach draws no warning either.
mod unused {
    include!(concat!(env!("OUT_DIR"), "/ptol.rs"));
}

#[cfg(test)]
mod tests {
    macro_rules! tests {
        ($door:ident) => {
            mod $door {
                use crate::{aspectml, contextfj, pascal, ptolemy, tinyaspect};
                use std::io::{empty, sink};

                struct Seven;

                impl aspectml::$door::Host for Seven {
                    type Error = ();

                    fn pick(&mut self, _: &str, _: &[(i64, bool)]) -> Result<Option<i64>, ()> {
                        Ok(Some(7))
                    }
                }

                impl ptolemy::$door::Host for Seven {
                    type Error = ();

                    fn bonus(&mut self, _: Option<&ptolemy::$door::Box>) -> Result<i64, ()> {
                        Ok(7)
                    }
                }

                #[test]
                fn each_language_works() {
                    let mut program = pascal::$door::Program::new(empty(), sink()).unwrap();
                    program.set_left(4).unwrap();
                    assert_eq!(program.right().unwrap(), 8);

                    let mut program = tinyaspect::$door::Program::new(empty(), sink()).unwrap();
                    assert_eq!(program.sums_total(&[1, 2]).unwrap(), 103);

                    let mut program =
                        aspectml::$door::Program::new(Seven, empty(), sink()).unwrap();
                    assert_eq!(program.choose("any").unwrap(), (8, vec!["any".to_owned()]));

                    let mut program = ptolemy::$door::Program::new(Seven, empty(), sink()).unwrap();
                    let full = ptolemy::$door::Box::new(&mut program, 1).unwrap();
                    assert_eq!(full.open(&mut program).unwrap(), 8);

                    let mut program = contextfj::$door::Program::new(empty(), sink()).unwrap();
                    let name = contextfj::$door::Result::new(&mut program, "a").unwrap();
                    assert_eq!(program.with_loud(|program| name.clone(program)).unwrap(), "a!");
                }
            }
        };
    }

    tests!(by_macro);
    tests!(by_script);
}

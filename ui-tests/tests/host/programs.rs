//! The programs that `weaver` tests by its other routes, through `include_woven!`.

use std::fs;

/// Compares what `run` prints, and its error, with the file `result`.
fn check(
    input: &str,
    result: &str,
    run: impl Fn(&[u8], &mut Vec<u8>) -> weave_runtime::Outcome<()>,
) {
    let mut output = Vec::new();
    let error = match run(&fs::read(input).unwrap_or_default(), &mut output) {
        Ok(()) => String::new(),
        Err(error) if error.kind() == weave_runtime::ErrorKind::StackOverflow => {
            "error: StackOverflow\n".into()
        }
        Err(error) => match error.exception_value() {
            Some(value) => format!("error: {error}: {value}\n"),
            None => format!("error: {error}\n"),
        },
    };
    assert_eq!(String::from_utf8(output).unwrap() + &error, fs::read_to_string(result).unwrap());
}

macro_rules! program {
    ($name:ident, $files:tt, $input:literal, $result:literal) => {
        #[test]
        fn $name() {
            #[allow(deprecated)]
            mod program {
                weave_macros::include_woven! $files;
            }
            check($input, $result, |input, output| program::run(input, output));
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/programs.rs"));

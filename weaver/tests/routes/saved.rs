//! Files as people save them, and text that must stay text.

use crate::agreed_results;
use crate::case::Case;
use weaver::{Error, Io, Language, Options, Report, Sources};

/// Each prints `TEXT` from advice, and then fails on its last line.
fn programs(text: &str) -> Vec<Case> {
    let pascal = text.replace('\'', "''");
    let escaped = text.replace('\\', "\\\\").replace('"', "\\\"");
    let programs = [
        (
            Language::Pascal,
            format!("after setter do writeln('{pascal}');\nx := 0;\n\ty := 1 div x"),
        ),
        (
            Language::TinyAspect,
            format!(
                "fun f (n : int) = n\naround call(f) n = (print \"{escaped}\\n\"; 0)\n\tval x = 1 div f 1"
            ),
        ),
        (
            Language::AspectMl,
            format!(
                "fun[r,r] f (n : int) = n\nval a = advice before <| [$f] as _ (_) |> @ _ = print \"{escaped}\\n\"\n\tval x = a >> 1 div f 0"
            ),
        ),
        (
            Language::Ptolemy,
            format!(
                "int evtype E {{}}\nclass A {{ int h(thunk int t) {{ println(\"{escaped}\"); 0 }} when E do h; }}\n\tregister(new A()); 1 / event E {{ 1 }}"
            ),
        ),
        (
            Language::ContextFj,
            format!(
                "class A {{ int f() {{ 1 }} }}\nlayer L {{ class A {{ int f() {{ println(\"{escaped}\"); 0 }} }} }}\n\t1 / ensure L new A().f()"
            ),
        ),
    ];
    programs
        .into_iter()
        .map(|(language, text)| Case::new(language, "p", text + "\n", String::new()))
        .collect()
}

#[test]
fn every_way_to_save_a_file_gives_the_same_result() {
    for case in programs("café") {
        let (name, text) = &case.files[0];
        let utf16 = |bytes: fn(u16) -> [u8; 2]| {
            format!("\u{feff}{text}").encode_utf16().flat_map(bytes).collect()
        };
        let variants: [Vec<u8>; 8] = [
            format!("\u{feff}{text}").into(),
            utf16(u16::to_le_bytes),
            utf16(u16::to_be_bytes),
            text.chars().map(|c| c as u8).collect(),
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.replace(' ', "\t").into(),
            text.trim_end().into(),
        ];
        for bytes in variants {
            let mut sources = Sources::new();
            let mut output = Vec::new();
            sources.add(name, &bytes);
            let woven = weaver::weave(case.language, &sources, Options::default()).unwrap();
            let error = woven.interpret(Io::new(std::io::empty(), &mut output)).unwrap_err();
            assert_eq!(
                format!("{}error: {error}\n", String::from_utf8_lossy(&output)),
                case.interpret(),
                "{bytes:?}"
            );
        }
    }
}

#[test]
fn what_is_pasted_from_a_paper_is_named_at_its_column() {
    for &language in Language::ALL {
        for (pasted, part) in [
            ("“a”", "typographic quote"),
            ("‘a’", "typographic quote"),
            ("– 1", "typographic dash"),
            ("− 1", "typographic dash"),
        ] {
            let sources =
                Case::new(language, "p", format!("\t日本 {pasted}"), String::new()).sources();
            let Err(Error::Rejected(errors)) =
                weaver::weave(language, &sources, Options::default())
            else {
                panic!("{pasted} is accepted")
            };
            let said = errors
                .iter()
                .find(|error| error.code() == "invalid-token")
                .unwrap()
                .render(&sources, false);
            // The tab is shown as four columns, and each of the two letters takes two.
            assert!(
                said.contains(part)
                    && said.contains(":1:5\n")
                    && said.contains(&format!("| {:9}^", "")),
                "{said}"
            );
        }
    }
}

#[test]
fn text_stays_text_in_strings_and_file_names() {
    let text = "\"' {} {{x}} {0} */ /* // \\ \\n \u{202e}\u{2066}\u{2028} </script> __piece!(0); `";
    let name = "a\"b'{}*/\n__piece!(0);\r\u{202e}</script>";
    let mut cases = programs(text);
    cases.iter_mut().for_each(|case| case.files[0].0 = name.replace('/', "∕") + "*");
    for (case, result) in cases.iter().zip(agreed_results("text", &cases)) {
        assert!(result.starts_with(&format!("{text}\n")), "{result}");
        case.woven(Options::default(), |woven| {
            let json: serde_json::Value =
                serde_json::from_str(&Report::of(&woven).json().unwrap()).unwrap();
            assert_eq!(json["sites"][0]["file"], case.files[0].0);
            assert_eq!(Report::of(&woven).html().unwrap().matches("</script>").count(), 2);
            assert!(!Report::of(&woven).text(false).unwrap().contains(['\r', '\u{202e}']));
        });
    }
}

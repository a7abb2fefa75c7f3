//! Sites that the manual promises to resolve at weave time.

use crate::agreed_results;
use crate::case::Case;
use weaver::Language;

#[test]
fn a_computed_list_leaves_the_other_uses_of_its_advice_static() {
    let text = r#"
        fun[r,n] f (n : int) = n
        fun[r,n] g (n : int) = n
        fun[r,n] h (n : int) = n
        fun mark (text, pairs) = advice before <| pairs as _ (_) |> @ _ = print text
        val _ = mark ("f", [$f]) >> mark ("g", tl [$g, $g]) >> f 1 + g 1 + h 1"#;
    let case = Case::new(Language::AspectMl, "marks", text.into(), String::new());
    let explained = case.explain();
    for site in ["`f`: static", "`g`: residual", "1 unadvised"] {
        assert!(explained.contains(site), "no {site} in {explained}");
    }
    assert_eq!(agreed_results("resolution", &[case]), ["fg"]);
}

#[test]
fn a_site_that_an_export_makes_residual_names_that_export() {
    let events = "void evtype E {}
        class A { void h(thunk void t) {} when E do h; void join() { register(this); } void f() { event E {} } }
        new A().join(); new A().f()";
    let layers = "class A { int f() { g() } int g() { 1 } } layer L { class A { int g() { 2 } } }
        ensure L new A().f()";
    let advice = "fun[r,r] f (n : int) = n
        fun watch () = (advice before <| [$f] as _ (_) |> @ _ = ()) >> ()
        val _ = (watch (); f 1)";
    for (language, export, text, blamed) in [
        (Language::Ptolemy, "export A;", events, "the export of `A.join`"),
        (Language::ContextFj, "export A, L;", layers, "the export of `L`"),
        (Language::AspectMl, "", advice, "the export of `watch`"),
    ] {
        let explain = |text: String| Case::new(language, "p", text, String::new()).explain();
        let exported = explain(match export {
            "" => format!("{text}; export watch"),
            _ => format!("{export} {text}"),
        });
        assert!(exported.contains(blamed), "no {blamed} in {exported}");
        assert!(explain(text.into()).contains(" 0 residual"), "{text}");
    }
}

#[test]
fn an_export_that_deploys_nothing_leaves_its_sites_static() {
    let text = "void evtype E {}
        class A { void f() { event E {} } }
        class B { void h(thunk void t) {} when E do h; }
        export A;
        register(new B());";
    let explained = Case::new(Language::Ptolemy, "p", text.into(), String::new()).explain();
    assert!(explained.contains("`E`: static"), "{explained}");
}

#[test]
fn an_event_before_a_loop_of_registrations_needs_no_table() {
    let text = "void evtype E {} class A { void h(thunk void t) { print(1) } when E do h; } event E { print(0) };
        int i = 0; while (i < 2) { event E { print(0) }; register(new A()); i = i + 1 }";
    let case = Case::new(Language::Ptolemy, "p", text.into(), String::new());
    assert!(
        case.explain().contains("1 unadvised, 0 static, 0 guarded, 1 residual"),
        "{}",
        case.explain()
    );
    assert_eq!(agreed_results("early", &[case]), ["001"]);
}

#[test]
fn export_and_extern_are_still_names() {
    let ml =
        "val export = fn (n : int) => print (Int.toString n) val extern = 1 val _ = export extern";
    let objects = "class export { int extern; } export export = new export(3); export.extern";
    let cases = [
        Case::new(Language::TinyAspect, "p", ml.into(), String::new()),
        Case::new(Language::AspectMl, "p", format!("{ml}; export extern; extern;"), String::new()),
        Case::new(Language::Ptolemy, "p", objects.into(), String::new()),
    ];
    assert_eq!(agreed_results("names", &cases), ["1", "11", "3\n"]);
}

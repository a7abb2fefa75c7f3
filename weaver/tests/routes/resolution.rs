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

//! `weave explain --html`, in a real browser. These need `chromium`, and so run only when asked for.

use crate::Desk;
use crate::browser::Browser;
use serde_json::Value;

const SHOP: &str =
    "void evtype Sold {} void evtype Closed {} void evtype Idle {} void evtype Opened {}
class Log { void note(thunk void rest) { invoke(rest) } when Sold || Opened do note; }
class Tax { void add(thunk void rest) { invoke(rest) } when Sold do add; }
class Guard { void lock(thunk void rest) { invoke(rest) } when Closed do lock; }
register(new Log()); register(new Tax());
int i = 0; while (i < 2) { register(new Guard()); i = i + 1; }
event Idle { print(1) };
event Sold { print(2) };
event Closed { print(3) };
event Opened { print(4) };";

fn open(desk: &Desk, file: &str) -> Browser {
    assert_eq!(desk.weave("explain --html page.html").arg(file).status().unwrap().code(), Some(0));
    Browser::open(&desk.path("page.html"))
}

fn lit_source(page: &mut Browser) -> Vec<String> {
    page.texts("#source .line.lit").iter().map(|line| line.chars().take(10).collect()).collect()
}

#[test]
#[ignore = "needs chromium"]
fn the_page_answers_the_mouse_and_the_keys() {
    let desk = Desk::with(&[("shop.ptol", SHOP)]);
    let page = &mut open(&desk, "shop.ptol");
    assert_eq!(page.texts("#filter label"), ["1 unadvised", "2 static", "0 guarded", "1 residual"]);
    assert_eq!(page.texts("#overview strong"), ["Log", "Tax", "Guard"]);
    assert_eq!(page.texts("#overview section:first-of-type .tick").len(), 2);

    assert_eq!(lit_source(page), ["event Sold"], "it opens at the first advised site");
    page.press("Escape");

    page.click(".site.static");
    assert_eq!(page.texts("#detail .step code"), ["Tax.add", "Log.note", "Sold"]);
    assert!(page.texts("#rust .lit").concat().contains("announce_sold("));
    page.click("#rust .line.residual");
    assert_eq!(lit_source(page), ["event Clos"]);
    assert!(
        page.texts("#detail").concat().contains("objects are registered in a loop shop.ptol:6:28")
    );
    page.click(".declaration");
    assert_eq!(lit_source(page), ["event Sold", "event Open"]);
    assert!(page.texts("#rust .lit").concat().contains("fn note("));
    page.click("#source .line[data-line='6']");
    assert!(page.texts("#rust .lit").concat().contains("while i < 2"));

    page.click("#filter .static input");
    assert_eq!(page.texts(".site:not(.filtered)").len(), 1);
    page.press("n");
    assert_eq!(lit_source(page), ["event Clos"]);
    page.press("1");
    page.press("p");
    assert_eq!(lit_source(page), ["event Idle"]);
    page.press("Escape");
    assert!(page.texts(".lit").is_empty());
    page.evaluate("document.getElementById('theme').focus()");
    page.press("Tab");
    page.press("Enter");
    assert_eq!(lit_source(page), ["event Sold", "event Open"]);

    let background =
        |page: &mut Browser| page.evaluate("getComputedStyle(document.body).backgroundColor");
    let first = background(page);
    page.press("t");
    assert_ne!(background(page), first);
    assert_eq!(page.complaints, [Value::Null; 0]);
}

#[test]
#[ignore = "needs chromium"]
fn each_class_of_receiver_has_a_chain_of_its_own() {
    let text = "class Pet { int legs() { 4 } } class Bird extends Pet {} class Cat extends Pet {}
layer Zoo { class Bird { int legs() { 2 } } class Cat { int legs() { proceed() } } }
Pet pet = new Bird(); pet = new Cat(); ensure Zoo pet.legs()";
    let desk = Desk::with(&[("zoo.cfj", text)]);
    let page = &mut open(&desk, "zoo.cfj");
    assert_eq!(page.texts("#detail .chain:nth-of-type(1) code"), ["Bird", "Zoo.Bird.legs"]);
    assert_eq!(page.texts("#detail .chain:nth-of-type(2) code"), ["Cat", "Zoo.Cat.legs", "legs"]);
    assert!(page.texts("#detail").concat().contains("Under Zoo."));
}

#[test]
#[ignore = "needs chromium"]
fn hostile_text_stays_text() {
    let hostile = "</script><script>console.log(1)</script><!--<script> <img src=x onerror=console.log(2)> &amp; {data} `a`";
    let (file, text) = (
        "<b onclick=\"x\">&lt;.apas",
        format!("writeln('{hostile}\u{202e}😀'); x := 1; // {hostile}\nafter setter do skip"),
    );
    let desk = Desk::with(&[(file, &text)]);
    let page = &mut open(&desk, file);
    page.click(".site.static");
    assert_eq!(
        page.texts("#source .line.lit"),
        [text.lines().next().unwrap().replace('\u{202e}', "\\u{202e}")]
    );
    assert_eq!(page.texts("#source h2, .site"), [file, "x"]);
    assert!(page.texts("#rust").concat().contains("</script><script>console.log(1)"));
    assert_eq!(page.texts("img, b, script").len(), 2);
    assert_eq!(page.complaints, [Value::Null; 0]);
}

//! Hover, definitions, the outline and colours.

use super::*;

/// Each case is a place, the start of its hover, and its definition. The program has a syntax error
/// and a type error at its end, which change none of that.
fn check_names(name: &str, text: &str, mistakes: &str, cases: &[(&str, &str, &str)]) {
    let (mut editor, _desk) = editing(&[(name, text)]);
    let errors =
        |diagnostics: Value| items(&diagnostics).filter(|own| own["severity"] == 1).count();
    assert_eq!(errors(editor.open(name)), 0);
    for round in 0..2 {
        for (marked, hover, definition) in cases {
            let found = editor.hover(name, marked).replace("\n```", "").replace("\n\n", " ");
            assert!(
                found.split_once('\n').unwrap_or_default().1.starts_with(hover),
                "{marked}: {found}"
            );
            let place = editor.ask_at("definition", name, marked);
            let place = if place.is_null() { String::new() } else { editor.shown(&place) };
            assert_eq!(
                place.split_once(':').unwrap_or_default().1,
                *definition,
                "{marked}, round {round}"
            );
        }
        assert_eq!(errors(editor.edit(name, &format!("{text}\n{mistakes}"))), 2);
    }
}

#[test]
fn names_in_pascal() {
    let text =
        "Total := 1;\npointcut big = setter and if(@value > total);\nafter big do x := TOTAL";
    check_names(
        "a.apas",
        text,
        "; y := ; z := true",
        &[
            (":= ‸TOTAL", "Total: integer", "1 Total"),
            ("after b‸ig", "pointcut big = setter and if(@value > total)", "2 big"),
        ],
    );
}

#[test]
fn names_in_tinyaspect() {
    let text = "signature S = sig twice : int -> int pointcut calls : pc(int -> int) end
structure M :> S = struct
  fun twice x = x * 2
  pointcut calls = call(twice)
end
around M.calls n = proceed n
val y = M.twice 1";
    check_names(
        "a.tiny",
        text,
        "val z = (\nval w = 1 + true",
        &[
            ("x = ‸x", "val x : int", "3 x"),
            ("call(‸twice)", "val twice : int -> int", "3 twice"),
            ("‸M.twice 1", "structure M", "2 M"),
            ("M.‸twice 1", "val M.twice : int -> int", "1 twice"),
            ("M.‸calls", "pointcut M.calls : pc(int -> int)", "1 calls"),
            (":> ‸S", "signature S", "1 S"),
        ],
    );
}

#[test]
fn names_in_aspectml() {
    let text = "datatype 'a tree = Leaf | Node of 'a tree * 'a
type forest = int tree list
signature SIZED = sig val size : 'a tree -> int end
structure Tree : SIZED = struct fun size Leaf = 0 | size (Node (t, _)) = 1 + size t end
functor Twice (X : SIZED) = struct fun size t = 2 * X.size t end
structure Big = Twice (Tree)
fun[r,rw] grow (n : int) = n + Tree.size (Node (Leaf, \"é😀\")) + List.length ([] : forest)
val also = grow
val log = advice before <| [$grow] as p(n) |> @ s = ignore (also n)
fun age (r : {age : int, name : string}) = #age r";
    let pair = "{{arg:r int, res:rw int, lab:r}}";
    let rights =
        "Advice may read the argument, read the result, write the result and read the label.";
    check_names(
        "a.aml",
        text,
        "val z = (\nval w = 1 + true",
        &[
            ("int ‸tree", "datatype 'a tree = Leaf | Node of 'a tree * 'a", "1 tree"),
            (": ‸forest", "type forest = int tree list", "2 forest"),
            ("size (‸Node", "val Node : 'a tree * 'a -> 'a tree", "1 Node"),
            (
                "Tree.‸size",
                "val Tree.size : 'a tree -> int Here it is `string tree -> int`.",
                "4 size",
            ),
            ("| ‸size", "val size : 'a tree -> int", "4 size"),
            ("‸Tree.size", "structure Tree", "4 Tree"),
            ("‸X.size", "structure X", "5 X"),
            ("= ‸Twice", "functor Twice", "5 Twice"),
            ("(X : ‸SIZED", "signature SIZED", "3 SIZED"),
            ("List.‸length", "val List.length : 'a list -> int", ""),
            ("= ‸grow", &format!("val grow : int -> int Its pair is `{pair}`. {rights}"), "7 grow"),
            ("[$‸grow]", &format!("val $grow : {pair} {rights}"), "7 grow"),
            ("(‸also n", "val also : int -> int", "8 also"),
            ("also ‸n", "val n : int", "9 n"),
            ("#‸age", "#age : {age : int, name : string} -> int", ""),
        ],
    );
}

#[test]
fn names_in_ptolemy() {
    let text = "class Point { int x; }
Point evtype Moved { Point moved; }
class Log { Point note(thunk Point next, Point moved) { print(moved.x); invoke(next) }
  when Moved do note; }
int twice(int n) { n * 2 }
Point moved = new Point(twice(1)); event Moved { moved };";
    check_names(
        "a.ptol",
        text,
        "int y = ; int z = true;",
        &[
            ("moved.‸x", "int Point.x", "1 x"),
            ("print(‸moved", "Point moved", "3 moved"),
            ("do ‸note", "Point Log.note(thunk Point next, Point moved)", "3 note"),
            ("when ‸Moved", "Point evtype Moved { Point moved; }", "2 Moved"),
            ("new ‸Point", "class Point", "1 Point"),
            ("(‸twice(1", "int twice(int n)", "5 twice"),
            ("{ ‸moved }", "Point moved", "6 moved"),
        ],
    );
}

#[test]
fn names_in_contextfj() {
    let text = "class Item { int price() { 4 } }
class Book extends Item { Item self() { this } }
layer Sale { class Item { int price() { proceed() / 2 } int tag() { 1 } } }
layer Tax requires Sale { class Book { int price() { proceed() + 1 } } }
with Sale { new Book().price() + new Item().tag() };";
    let layers = "Refined in `Item` by the layer `Sale`. Refined in `Book` by the layer `Tax`.";
    check_names(
        "a.cfj",
        text,
        "int y = ; int z = true;",
        &[
            (").‸price()", &format!("int Item.price() {layers}"), "1 price"),
            (").‸tag()", "int Item.tag() Added to `Item` by the layer `Sale`.", "3 tag"),
            ("new ‸Book", "class Book extends Item Refined by the layer `Tax`.", "2 Book"),
            ("‸this", "Book this", "2 Book"),
            ("layer ‸Tax", "layer Tax requires Sale", "4 Tax"),
            ("with ‸Sale", "layer Sale", "3 Sale"),
        ],
    );
}

#[test]
fn a_name_in_what_is_being_typed_goes_by_its_spelling_within_its_scope() {
    let (mut editor, _desk) = editing(&[]);
    editor.open_as("a.sml", "", "fun g y = y + 1\nfun f y =\n  g y +\nval z = f 1");
    assert!(editor.hover("a.sml", "  ‸g y").contains("val g : int -> int"));
    assert_eq!(editor.hover("a.sml", "  g ‸y"), "");
    editor.open_as("a.cfj", "", "int f(String n) { 1 }\nint g(int n) { print(n + ); 1 }");
    assert!(editor.hover("a.cfj", "print(‸n").contains("int n"));
}

#[test]
fn the_outline_nests_the_declarations_of_one_file() {
    fn shown(symbols: &Value) -> String {
        let symbol = |own: &Value| match own.get("children") {
            Some(members) => format!("{} [{}]", own["name"].as_str().unwrap(), shown(members)),
            None => own["name"].as_str().unwrap().into(),
        };
        Vec::from_iter(items(symbols).map(symbol)).join(", ")
    }
    let cases = [
        ("a.apas", "aspect A begin pointcut p = setter; after\n p do skip end", "A [p, after p]"),
        (
            "a.tiny",
            "structure M = struct fun f x = x + 1 around call(f) x = x end",
            "M [f, around call(f)]",
        ),
        (
            "a.sml",
            "structure S = struct\n  datatype t = A | B\n  fun f x = (\n  val (y, z) = (1, 2)\nend; 3",
            "S [t [A, B], f, y, z]",
        ),
        (
            "a.ptol",
            "void evtype E { int n; } class C { int x, y; void m() {} before E do m; }",
            "E [n], C [x, y, m, before E do m]",
        ),
        (
            "a.cfj",
            "class C {} layer L { class C { int m() { 1 } } } int f() { 2 }",
            "C, L [C [m]], f",
        ),
    ];
    let (mut editor, _desk) = editing(&[("0.sml", "val other = 1")]);
    for (name, text, outline) in cases {
        editor.open_as(name, "", text);
        assert_eq!(shown(&editor.ask_of("documentSymbol", name)), outline);
    }
}

#[test]
fn tokens_have_the_classes_of_the_lexer_and_the_roles_of_the_checker() {
    let legend = "keyword comment string number operator variable function enumMember type class property method namespace";
    let text = "(* 😀\n *) fun after to = SOME (List.length [\"é😀\"] + 1 : int)\nval a = advice before <| [] as p(_) |> @ s = ()";
    let (mut editor, _desk) = editing(&[("a.aml", text)]);
    editor.open("a.aml");
    let data = editor.ask_of("semanticTokens/full", "a.aml")["data"].take();
    let (mut line, mut start, mut tokens) = (0, 0, Vec::new());
    for token in Vec::from_iter(items(&data).map(|own| own.as_u64().unwrap())).chunks(5) {
        (line, start) = (line + token[0], token[1] + if token[0] == 0 { start } else { 0 });
        let at = |character| offset(text, &json!({ "line": line, "character": character }));
        let class = legend.split(' ').nth(token[3] as usize).unwrap_or("other");
        tokens.push(format!("{}:{class}", &text[at(start)..at(start + token[2])]));
    }
    assert_eq!(
        tokens[..19].join(" "),
        "(* 😀:comment  *):comment fun:keyword after:function to:variable =:operator SOME:enumMember \
         List:namespace length:function \"é😀\":string +:operator 1:number ::operator int:type \
         val:keyword a:variable =:operator advice:keyword before:keyword"
    );
}

//! Random Aspect Pascal. Loops count with variables of their own, and all advice burns `fuel`, which
//! no advice sees; so advice may trigger itself freely and the program still ends.

use super::Dice;

const VARIABLES: &[&str] =
    &["a", "b", "B", "tmp1", "tmp2", "self", "program", "write", "été", "value1"];
const PATTERNS: &[&str] = &["'tmp*'", "'*'", "'*E*'", "'b'", "'loop*'"];
const NAMED_POINTCUTS: usize = 2;

pub fn program(dice: &mut Dice) -> String {
    let mut items: Vec<String> = (0..NAMED_POINTCUTS)
        .map(|n| format!("pointcut p{n} = {}", pointcut(dice, 2, n, false)))
        .collect();
    // Only a program whose advice cannot trigger itself can be woven into Pascal.
    let scope = dice.pick(&["not at(fuel)", "not in_advice", "not in_advice"]);
    for index in 0..dice.below(6) {
        let time = dice.pick(&["before", "after"]);
        let has_result = time == "after";
        let pointcut = pointcut(dice, 2, NAMED_POINTCUTS, has_result);
        let body = Code { in_advice: true, has_result, loops: 2 }.statement(dice, 2);
        let advice = format!(
            "{time} {scope} and if(fuel < 300) and {pointcut} do\n  \
             begin fuel := fuel + 1; write('[{index} ', @name, ' ', @old, ' ', @value, ']'); {body} end"
        );
        items.push(if dice.one_in(3) { format!("aspect Impl begin {advice} end") } else { advice });
    }
    if dice.one_in(2) {
        let replacement = dice.pick(&["@result + 1", "@dividend - @value", "-@result"]);
        items.push(format!(
            "after (at('tmp*') or division) and in_advice do @result := {replacement}"
        ));
    }
    // Advice without a test must not be able to trigger any other.
    for index in 0..dice.below(3) {
        let subject = dice.pick(VARIABLES);
        items.push(format!(
            "{} at({subject}) do write('<{index} ', @value, '>')",
            dice.pick(&["before", "after"])
        ));
    }
    if dice.one_in(3) {
        // Its first value may be near the end of the range. Only its own advice can come between updates.
        items.retain(|item| item.starts_with("pointcut") || dice.one_in(4));
        items.push("before not at(count) and not at(fuel) do count := count + 1".into());
        items.push(format!("count := {}", dice.pick(&[0, i64::MAX - 25, i64::MAX - 60])));
    }
    items.extend(
        (0..3 + dice.below(6))
            .map(|_| Code { in_advice: false, has_result: false, loops: 0 }.statement(dice, 3)),
    );
    dice.0.shuffle(&mut items);
    items.join(";\n")
}

fn pointcut(dice: &mut Dice, depth: usize, named: usize, has_result: bool) -> String {
    let part = |dice: &mut Dice| pointcut(dice, depth - 1, named, has_result);
    match dice.below(if depth == 0 { 7 } else { 13 }) {
        0 => "setter".into(),
        1 => "getter".into(),
        2 => "division".into(),
        3 if dice.one_in(3) => "in_advice".into(),
        3 => format!("at({})", dice.pick(PATTERNS)),
        4 => format!("if({})", Code { in_advice: true, has_result, loops: 0 }.condition(dice, 1)),
        5 if named > 0 => format!("p{}", dice.below(named)),
        5 | 6 => format!("at({})", dice.pick(VARIABLES)),
        7 | 8 => format!("not {}", part(dice)),
        9 | 10 => format!("({})", dice.joined(2..=3, " or ", part)),
        _ => format!("({} and {})", part(dice), part(dice)),
    }
}

#[derive(Clone, Copy)]
struct Code {
    in_advice: bool,
    has_result: bool,
    /// How many loops are around it. Two is the most.
    loops: usize,
}

impl Code {
    fn statement(self, dice: &mut Dice, depth: usize) -> String {
        let inner = |dice: &mut Dice| self.statement(dice, depth - 1);
        match dice.below(if depth == 0 { 5 } else { 10 }) {
            0 if self.has_result => format!("@result := {}", self.integer(dice, 2)),
            0..=2 => format!("{} := {}", dice.pick(VARIABLES), self.integer(dice, 2)),
            3 if !self.in_advice => format!("read({})", dice.pick(VARIABLES)),
            3 | 4 => {
                let argument = |dice: &mut Dice| {
                    if dice.one_in(3) { "' {''} '".into() } else { self.integer(dice, 1) }
                };
                format!(
                    "{}({})",
                    dice.pick(&["write", "writeln"]),
                    dice.joined(0..=3, ", ", argument)
                )
            }
            5 => format!("if {} then {}", self.condition(dice, 2), inner(dice)),
            6 => {
                format!("if {} then {} else {}", self.condition(dice, 2), inner(dice), inner(dice))
            }
            7 | 8 if self.loops < 2 => {
                let counter = format!("loop{}", self.loops);
                let rounds = dice.below(4);
                let body = Code { loops: self.loops + 1, ..self }.statement(dice, depth - 1);
                format!(
                    "begin {counter} := 0; while {counter} < {rounds} do begin {body}; {counter} := {counter} + 1 end end"
                )
            }
            _ => format!("begin {} end", dice.joined(0..=3, "; ", inner)),
        }
    }

    fn integer(self, dice: &mut Dice, depth: usize) -> String {
        let inner = |dice: &mut Dice| self.integer(dice, depth - 1);
        match dice.below(if depth == 0 { 4 } else { 10 }) {
            0 => dice.integer().to_string(),
            1 if self.has_result && dice.one_in(2) => "@result".into(),
            1 if self.in_advice => dice.pick(&["@old", "@value", "@dividend"]).into(),
            1..=3 => dice.pick(VARIABLES).into(),
            4 => format!("-{}", inner(dice)),
            5 if dice.one_in(12) => format!("({} div {})", inner(dice), inner(dice)),
            5 | 6 => format!(
                "({} {} {})",
                inner(dice),
                dice.pick(&["/", "div", "mod"]),
                dice.pick(&[-3, -1, 2, 7])
            ),
            _ => format!("({} {} {})", inner(dice), dice.pick(&["+", "-", "+", "*"]), inner(dice)),
        }
    }

    fn condition(self, dice: &mut Dice, depth: usize) -> String {
        let inner = |dice: &mut Dice| self.condition(dice, depth - 1);
        match dice.below(if depth == 0 { 6 } else { 10 }) {
            0 => dice.pick(&["true", "false"]).into(),
            1..=5 => {
                let sign = dice.pick(&["=", "<>", "<", "<=", ">", ">="]);
                format!("{} {sign} {}", self.integer(dice, 1), self.integer(dice, 1))
            }
            6 => format!("not {}", inner(dice)),
            _ => format!("({} {} {})", inner(dice), dice.pick(&["and", "or"]), inner(dice)),
        }
    }
}

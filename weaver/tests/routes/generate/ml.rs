//! Random well-typed ML expressions. Each function burns fuel, and gives a plain value once that is
//! gone; so functions and advice may call one another freely and the program still ends.

use super::{Dice, numbers};

pub const PRELUDE: &str = "val fuel = ref 0\nfun tick () = (fuel := !fuel - 1; !fuel > 0)\n";

const NAMES: &[&str] =
    &["x", "y", "z", "x'", "x_", "self", "match", "Ok", "größe", "program", "value"];

#[derive(Clone, PartialEq)]
pub enum Ty {
    Int,
    Bool,
    String,
    Unit,
    Pair(Box<Ty>, Box<Ty>),
    List(Box<Ty>),
    Option(Box<Ty>),
    Ref(Box<Ty>),
    Fun(Box<Ty>, Box<Ty>),
    // The rest are AspectML's.
    Tree(Box<Ty>),
    Record(Box<Ty>, Box<Ty>),
    Number(&'static str),
    Vector(Box<Ty>),
    /// It always has two cells.
    Array(Box<Ty>),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Local,
    Label,
    /// A pointcut or a control-flow pair, with the type of its function.
    JoinPoints,
}

#[derive(Clone)]
pub struct Entry {
    pub name: String,
    pub ty: Ty,
    pub role: Role,
}

pub struct Writer<'d> {
    pub dice: &'d mut Dice,
    pub scope: Vec<Entry>,
    /// Writes one of the forms that only the language has, if it has any.
    pub extension: Option<fn(&mut Writer<'_>, &Ty, usize) -> String>,
    pub names: usize,
}

impl std::fmt::Display for Ty {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Ty::Int => f.write_str("int"),
            Ty::Bool => f.write_str("bool"),
            Ty::String => f.write_str("string"),
            Ty::Unit => f.write_str("unit"),
            Ty::Pair(a, b) => write!(f, "({a} * {b})"),
            Ty::List(a) => write!(f, "{a} list"),
            Ty::Option(a) => write!(f, "{a} option"),
            Ty::Ref(a) => write!(f, "{a} ref"),
            Ty::Fun(a, b) => write!(f, "({a} -> {b})"),
            Ty::Number(structure) => f.write_str(&numbers::type_name(structure)),
            Ty::Vector(a) => write!(f, "{a} vector"),
            Ty::Array(a) => write!(f, "{a} array"),
            Ty::Tree(a) => write!(f, "{a} tree"),
            Ty::Record(a, b) => write!(f, "{{loop : {a}, type' : {b}}}"),
        }
    }
}

impl Ty {
    pub fn to(&self, result: &Ty) -> Ty {
        Ty::Fun(self.clone().into(), result.clone().into())
    }

    fn has_equality(&self) -> bool {
        match self {
            Ty::Fun(..) | Ty::Number("Real") => false,
            Ty::Pair(a, b) | Ty::Record(a, b) => a.has_equality() && b.has_equality(),
            Ty::List(a) | Ty::Option(a) | Ty::Tree(a) | Ty::Vector(a) => a.has_equality(),
            _ => true,
        }
    }
}

impl Writer<'_> {
    pub fn fresh(&mut self, stem: &str) -> String {
        self.names += 1;
        format!("{stem}{}", self.names)
    }

    pub fn declare(&mut self, name: &str, ty: &Ty, role: Role) {
        self.scope.push(Entry { name: name.to_owned(), ty: ty.clone(), role });
    }

    pub fn scoped<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> (T, Vec<Entry>) {
        let outer = self.scope.len();
        (write(self), self.scope.split_off(outer))
    }

    /// Something in scope that `fits`, and that nothing later hides.
    pub fn find(&mut self, fits: impl Fn(&Entry) -> bool) -> Option<Entry> {
        let is_visible = |index: usize| {
            self.scope[index + 1..].iter().all(|later| later.name != self.scope[index].name)
        };
        let found: Vec<Entry> = (0..self.scope.len())
            .filter(|&index| fits(&self.scope[index]) && is_visible(index))
            .map(|index| self.scope[index].clone())
            .collect();
        (!found.is_empty()).then(|| self.dice.pick(&found))
    }

    pub fn value_that(&mut self, fits: impl Fn(&Ty) -> bool) -> Option<Entry> {
        self.find(|entry| entry.role != Role::JoinPoints && fits(&entry.ty))
    }

    /// Mostly `int`, so that functions and advice fit one another.
    pub fn ty(&mut self, depth: usize) -> Ty {
        let kinds = if depth == 0 {
            9
        } else if self.extension.is_some() {
            19
        } else {
            15
        };
        let kind = self.dice.below(kinds);
        if kind == 0 && self.extension.is_some() {
            return Ty::Number(self.dice.pick(numbers::STRUCTURES));
        }
        let mut part = || Box::new(self.ty(depth - 1));
        match kind {
            0..=5 => Ty::Int,
            6 => Ty::Bool,
            7 => Ty::String,
            8 => Ty::Unit,
            9 | 10 => Ty::Pair(part(), part()),
            11 => Ty::List(part()),
            12 => Ty::Option(part()),
            13 => Ty::Ref(part()),
            14 => Ty::Fun(part(), part()),
            15 => Ty::Tree(part()),
            16 => Ty::Vector(part()),
            17 => Ty::Array(part()),
            _ => Ty::Record(part(), part()),
        }
    }

    /// A pattern whose variables are none of `taken`. It declares them.
    pub fn pattern(&mut self, ty: &Ty, can_fail: bool, taken: &mut Vec<&'static str>) -> String {
        let name = self.dice.pick(NAMES);
        let is_detailed = !self.dice.one_in(3);
        let is_empty = self.dice.one_in(3);
        let mut part = |ty| self.pattern(ty, can_fail, taken);
        match ty {
            Ty::Pair(a, b) if is_detailed => format!("({}, {})", part(a), part(b)),
            Ty::Unit if is_detailed => "()".into(),
            Ty::List(_) | Ty::Option(_) | Ty::Tree(_) if is_detailed && can_fail => {
                match (ty, is_empty) {
                    (Ty::List(_), true) => "[]".into(),
                    (Ty::List(a), false) => format!("({} :: {})", part(a), part(ty)),
                    (Ty::Option(a), false) => format!("(SOME {})", part(a)),
                    (Ty::Tree(a), false) => format!("(Node (_, {}, {}))", part(a), part(ty)),
                    (Ty::Tree(_), true) => "Leaf".into(),
                    _ => "NONE".into(),
                }
            }
            Ty::Record(a, b) if is_detailed && can_fail => {
                format!("{{type' = {}, loop = {}}}", part(b), part(a))
            }
            Ty::Int | Ty::Bool | Ty::String | Ty::Number(_)
                if is_detailed && can_fail && ty.has_equality() =>
            {
                self.plain(ty)
            }
            _ if taken.contains(&name) || is_empty && can_fail => "_".into(),
            _ => {
                taken.push(name);
                self.declare(name, ty, Role::Local);
                name.into()
            }
        }
    }

    /// A value that calls nothing.
    pub fn plain(&mut self, ty: &Ty) -> String {
        match ty {
            Ty::Int => self.dice.pick(&["0", "1", "2", "3", "~1"]).into(),
            Ty::Bool => self.dice.pick(&["true", "false"]).into(),
            Ty::String => self.dice.pick(&[r#""""#, r#""a""#, r#""{é}\"""#]).into(),
            Ty::Unit => "()".into(),
            Ty::Pair(a, b) => format!("({}, {})", self.plain(a), self.plain(b)),
            Ty::List(_) => format!("([] : {ty})"),
            Ty::Option(_) => format!("(NONE : {ty})"),
            Ty::Tree(_) => format!("(Leaf : {ty})"),
            Ty::Number(structure) => self.number_literal(structure),
            Ty::Vector(_) => format!("(vector [] : {ty})"),
            Ty::Array(a) => format!("(Array.array (2, {}))", self.plain(a)),
            Ty::Ref(a) => format!("(ref {})", self.plain(a)),
            Ty::Fun(a, b) => format!("(fn (_ : {a}) => {})", self.plain(b)),
            Ty::Record(a, b) => format!("{{loop = {}, type' = {}}}", self.plain(a), self.plain(b)),
        }
    }

    pub fn fuelled(&mut self, ty: &Ty, body: String) -> String {
        format!("(if tick () then {body} else {})", self.plain(ty))
    }

    /// The parameters, the `=` and the body of a function, which is curried now and then.
    pub fn clause(&mut self, parameter: &Ty, result: &Ty, depth: usize) -> String {
        let (text, _) = self.scoped(|this| {
            let mut result = result;
            let mut taken = Vec::new();
            let mut parameters =
                format!("({} : {parameter})", this.pattern(parameter, false, &mut taken));
            while let (Ty::Fun(next, rest), false) = (result, this.dice.one_in(3)) {
                parameters += &format!(" ({} : {next})", this.pattern(next, false, &mut taken));
                result = rest;
            }
            let body = this.expr(result, depth);
            format!("{parameters} : {result} = {}", this.fuelled(result, body))
        });
        text
    }

    pub fn expr(&mut self, ty: &Ty, depth: usize) -> String {
        let Some(inner) = depth.checked_sub(1) else {
            return self
                .value_that(|own| own == ty)
                .map_or_else(|| self.plain(ty), |entry| entry.name);
        };
        let other = self
            .value_that(|_| true)
            .filter(|_| !self.dice.one_in(3))
            .map_or_else(|| self.ty(2), |entry| entry.ty);
        match self.dice.below(20) {
            0..=5 if let Some(call) = self.call(ty, inner) => call,
            6 => format!(
                "(if {} then {} else {})",
                self.expr(&Ty::Bool, inner),
                self.expr(ty, inner),
                self.expr(ty, inner)
            ),
            7 | 8 => {
                let subject = self.expr(&other, inner);
                let mut rules = Vec::new();
                for left in (0..=self.dice.below(4)).rev() {
                    let can_fail = left > 0 || self.dice.one_in(40);
                    rules.push(
                        self.scoped(|this| {
                            format!(
                                "{} => {}",
                                this.pattern(&other, can_fail, &mut Vec::new()),
                                this.expr(ty, inner)
                            )
                        })
                        .0,
                    );
                }
                format!("(case {subject} of {})", rules.join(" | "))
            }
            9 => {
                let value = self.expr(&other, inner);
                self.scoped(|this| {
                    format!(
                        "let val {} = {value} in {} end",
                        this.pattern(&other, false, &mut Vec::new()),
                        this.expr(ty, inner)
                    )
                })
                .0
            }
            10 => {
                self.scoped(|this| {
                    let name = this.fresh("local");
                    this.declare(&name, &other.to(ty), Role::Local);
                    format!(
                        "let fun {name} {} in {name} {} end",
                        this.clause(&other, ty, inner),
                        this.expr(&other, inner)
                    )
                })
                .0
            }
            11 => format!("({}; {})", self.expr(&Ty::Unit, inner), self.expr(ty, inner)),
            12 => match self.dice.below(3) {
                0 => format!("(!{})", self.spaced(&Ty::Ref(ty.clone().into()), inner)),
                1 => {
                    format!("(#2 {})", self.expr(&Ty::Pair(other.into(), ty.clone().into()), inner))
                }
                _ => format!("({} {})", self.expr(&other.to(ty), inner), self.expr(&other, inner)),
            },
            13..=15 if let Some(extension) = self.extension => extension(self, ty, inner),
            16 => self.expr(ty, 0),
            17 if matches!(ty, Ty::Int | Ty::List(_) | Ty::Tree(_)) => self.recursion(ty, inner),
            _ => self.make(ty, &other, inner),
        }
    }

    /// A function that recurses down a list or a tree, often to make another, and a call of it.
    fn recursion(&mut self, ty: &Ty, depth: usize) -> String {
        let name = self.fresh("walk");
        let subject = if *ty == Ty::Int { Ty::List(Ty::Int.into()) } else { ty.clone() };
        let (Ty::List(element) | Ty::Tree(element)) = &subject else { unreachable!() };
        let (empty, filled) =
            if let Ty::List(_) = subject { ("[]", "h :: t") } else { ("Leaf", "Node (l, h, t)") };
        let (body, _) = self.scoped(|this| {
            let rest = format!("({name} t)");
            let whole = this.fresh("whole");
            for (name, ty) in [("h", &**element), ("t", &subject), (&rest, ty), (&whole, &subject)]
            {
                this.declare(name, ty, Role::Local);
            }
            let branch = |this: &mut Self| match (ty, this.dice.below(4)) {
                (_, 0) => this.expr(ty, depth),
                (Ty::Int, _) => format!("({} + {rest} - {rest})", this.expr(ty, 0)),
                (Ty::List(_), kind) => {
                    format!("({} :: {})", this.expr(element, depth.min(kind - 1)), this.expr(ty, 0))
                }
                (_, kind) => format!(
                    "(Node ({name} l, {}, {}))",
                    this.expr(element, depth.min(kind - 1)),
                    this.expr(ty, 0)
                ),
            };
            let body = format!(
                "(if {} then {} else {})",
                this.expr(&Ty::Bool, 1),
                branch(this),
                branch(this)
            );
            format!(
                "({whole} : {subject}) : {ty} = case {whole} of {filled} => {}",
                this.fuelled(ty, body)
            )
        });
        format!(
            "let fun {name} {body} | {empty} => {} in {name} {} end",
            self.expr(ty, 0),
            self.make(&subject, element, depth)
        )
    }

    fn spaced(&mut self, ty: &Ty, depth: usize) -> String {
        format!(" {}", self.expr(ty, depth))
    }

    /// A call of a function in scope, with one argument or two.
    pub fn call(&mut self, ty: &Ty, depth: usize) -> Option<String> {
        let gives = |own: &Ty| matches!(own, Ty::Fun(_, result) if **result == *ty);
        let function =
            self.value_that(|own| gives(own) || matches!(own, Ty::Fun(_, rest) if gives(rest)))?;
        let (mut text, mut own) = (function.name, &function.ty);
        while let (Ty::Fun(parameter, result), true) = (own, own != ty) {
            text += &self.spaced(parameter, depth);
            own = result;
        }
        Some(format!("({text})"))
    }

    /// One of the forms that make a `ty`.
    fn make(&mut self, ty: &Ty, other: &Ty, depth: usize) -> String {
        match (ty, self.dice.below(4)) {
            (Ty::Int, 0) if self.dice.one_in(8) => {
                format!("({} div {})", self.dice.integer(), self.expr(ty, depth))
            }
            (Ty::Int, 0) => {
                format!("({} * {} mod 1009)", self.expr(ty, depth), self.expr(ty, depth))
            }
            (Ty::Int, 1) => format!(
                "(length {} + size {})",
                self.expr(&Ty::List(other.clone().into()), depth),
                self.expr(&Ty::String, depth)
            ),
            (Ty::Int, _) => format!(
                "(({} {} {}) mod ~997)",
                self.expr(ty, depth),
                self.dice.pick(&["+", "-"]),
                self.expr(ty, depth)
            ),
            (Ty::Bool, 0 | 1) if other.has_equality() => format!(
                "({} {} {})",
                self.expr(other, depth),
                self.dice.pick(&["=", "<>"]),
                self.expr(other, depth)
            ),
            (Ty::Bool, 2) => format!(
                "({} {} not {})",
                self.expr(ty, depth),
                self.dice.pick(&["andalso", "orelse"]),
                self.expr(ty, depth)
            ),
            (Ty::Bool, _) => {
                let ordered = match other {
                    Ty::Number(_) => other.clone(),
                    _ => self.dice.pick(&[Ty::Int, Ty::String]),
                };
                format!(
                    "({} {} {})",
                    self.expr(&ordered, depth),
                    self.dice.pick(&["<", "<=", ">", ">="]),
                    self.expr(&ordered, depth)
                )
            }
            (Ty::String, 0) => format!("(Int.toString {})", self.expr(&Ty::Int, depth)),
            (Ty::String, _) => format!("({} ^ {})", self.expr(ty, depth), self.plain(ty)),
            (Ty::Unit, 0 | 1)
                if let Some(Entry { name, ty: Ty::Ref(contents), .. }) =
                    self.value_that(|own| matches!(own, Ty::Ref(_))) =>
            {
                format!("({name} := {})", self.expr(&contents, depth))
            }
            (Ty::Unit, 0..=2)
                if let Some(Entry { name, ty: Ty::Array(element), .. }) =
                    self.value_that(|own| matches!(own, Ty::Array(_))) =>
            {
                format!("(Array.update ({name}, 1, {}))", self.expr(&element, depth))
            }
            (Ty::Unit, 0) => {
                let counter = self.fresh("i");
                format!(
                    "let val {counter} = ref 0 in while !{counter} < 2 do ({}; {counter} := !{counter} + 1) end",
                    self.expr(other, depth)
                )
            }
            (Ty::Unit, _) => {
                format!("(print (Int.toString {} ^ \" \"))", self.expr(&Ty::Int, depth))
            }
            (Ty::Pair(a, b), _) => format!("({}, {})", self.expr(a, depth), self.expr(b, depth)),
            (Ty::List(a), 0) => format!("[{}, {}]", self.expr(a, depth), self.expr(a, depth)),
            (Ty::List(a), 1) => {
                format!("(rev {} @ [{}])", self.expr(ty, depth), self.expr(a, depth))
            }
            (Ty::List(a), _) => format!("({} :: {})", self.expr(a, depth), self.expr(ty, depth)),
            (Ty::Option(a), _) => format!("(SOME {})", self.expr(a, depth)),
            (Ty::Ref(a), _) => format!("(ref {})", self.expr(a, depth)),
            (Ty::Number(structure), _) => self.number(structure, depth),
            (Ty::Vector(a), 0) => {
                format!("(vector [{}, {}])", self.expr(a, depth), self.expr(a, depth))
            }
            (Ty::Vector(a), 1) => {
                format!("(Array.vector {})", self.expr(&Ty::Array(a.clone()), depth))
            }
            (Ty::Vector(a), _) => format!(
                "(Vector.concat [vector [{}], {}])",
                self.expr(a, depth),
                self.expr(ty, depth)
            ),
            (Ty::Array(a), _) => {
                format!("(Array.tabulate (2, {}))", self.expr(&Ty::Int.to(a), depth))
            }
            (Ty::Tree(a), _) => {
                format!("(Node (Leaf, {}, {}))", self.expr(a, depth), self.expr(ty, depth))
            }
            (Ty::Record(a, b), _) => {
                format!("{{type' = {}, loop = {}}}", self.expr(b, depth), self.expr(a, depth))
            }
            (Ty::Fun(a, b), _) => {
                self.scoped(|this| {
                    let parameter = this.pattern(a, false, &mut Vec::new());
                    let body = this.expr(b, depth);
                    format!("(fn ({parameter} : {a}) => {})", this.fuelled(b, body))
                })
                .0
            }
        }
    }

    /// A string that shows `value`. A function is shown by what it gives.
    pub fn shown(&mut self, ty: &Ty, value: &str) -> String {
        match ty {
            Ty::Int => format!("Int.toString {value}"),
            Ty::Bool => format!("Bool.toString {value}"),
            Ty::String => value.into(),
            Ty::Unit => format!("({value}; \"()\")"),
            Ty::Pair(a, b) => format!(
                "(case {value} of (a, b) => {} ^ \",\" ^ {})",
                self.shown(a, "a"),
                self.shown(b, "b")
            ),
            Ty::Record(a, b) => format!(
                "(case {value} of r => {} ^ {})",
                self.shown(a, "(#loop r)"),
                self.shown(b, "(#type' r)")
            ),
            Ty::List(a) => format!(
                "let fun all l = case l of [] => \".\" | a :: l => {} ^ \":\" ^ all l in all {value} end",
                self.shown(a, "a")
            ),
            Ty::Option(a) => {
                format!("(case {value} of NONE => \"-\" | SOME a => {})", self.shown(a, "a"))
            }
            Ty::Tree(a) => format!(
                "(case {value} of Leaf => \"-\" | Node (_, a, _) => {})",
                self.shown(a, "a")
            ),
            Ty::Number(structure) => format!("{structure}.toString {value}"),
            Ty::Vector(a) => {
                format!("Vector.foldl (fn (a, s) => s ^ {}) \"#\" {value}", self.shown(a, "a"))
            }
            Ty::Array(a) => self.shown(a, &format!("(Array.sub ({value}, 1))")),
            Ty::Ref(a) => self.shown(a, &format!("(! {value})")),
            Ty::Fun(a, b) => {
                let argument = self.plain(a);
                self.shown(b, &format!("({value} {argument})"))
            }
        }
    }

    /// An expression that takes fresh fuel, and prints something in scope or what that gives.
    pub fn report(&mut self) -> String {
        let Entry { name, ty, .. } = self
            .value_that(|ty| {
                matches!(ty, Ty::Fun(..) | Ty::Ref(_) | Ty::List(_) | Ty::Array(_) | Ty::Number(_))
            })
            .unwrap_or(Entry { name: "(readInt ())".into(), ty: Ty::Int, role: Role::Local });
        let (value, ty) = match ty {
            Ty::Fun(a, b) => (format!("({name} {})", self.expr(&a, 1)), *b),
            ty => (name, ty),
        };
        format!("(fuel := 40; print ({} ^ \"\\n\"))", self.shown(&ty, &value))
    }
}

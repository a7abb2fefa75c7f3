//! A client as TinyAspect. The text that the search runs is the text that it reports.

use super::client::*;
use std::collections::{HashMap, HashSet};
use weave_ml::tinyaspect::{Surface, Type};

pub struct Printer<'a> {
    module: &'a str,
    /// The names that a client must leave to the module and its members.
    taken: &'a HashSet<String>,
    /// Whether to seal what functors give, to see if a difference goes away.
    seals: bool,
    /// Whether the text is for an account, where a counter is only named as one.
    is_retelling: bool,
    names: HashMap<Name, String>,
    ranks: HashMap<&'static str, usize>,
    /// The counters and the functions that show values, which stand before the steps.
    preamble: Vec<String>,
    showers: HashMap<Type, String>,
}

impl<'a> Printer<'a> {
    pub fn new(module: &'a str, taken: &'a HashSet<String>) -> Self {
        Printer {
            module,
            taken,
            seals: false,
            is_retelling: false,
            names: HashMap::new(),
            ranks: HashMap::new(),
            preamble: Vec::new(),
            showers: HashMap::new(),
        }
    }

    pub fn client(&mut self, client: &Client) -> String {
        let steps = self.declarations(&client.steps);
        self.preamble.drain(..).chain(steps).map(|line| line + "\n").collect()
    }

    /// A printer of this client's parts, by the names that they have in its text.
    pub fn retelling(mut self, client: &Client) -> Self {
        self.client(client);
        Printer { is_retelling: true, ..self }
    }

    /// The client as it would run if the module, of this surface, and its functors' results were sealed.
    pub fn with_seals(self, client: &Client, surface: &Surface) -> String {
        let mut printer = Printer { seals: true, ..self };
        let sealed = printer.fresh("Sealed");
        let seal = format!("structure {sealed} = {} :> {surface}\n", printer.module);
        seal + &Printer { module: &sealed, ..printer }.client(client)
    }

    fn fresh(&mut self, stem: &'static str) -> String {
        let rank = self.ranks.entry(stem).or_default();
        loop {
            *rank += 1;
            let name = format!("{stem}{rank}");
            if !self.taken.contains(&name) {
                return name;
            }
        }
    }

    fn name(&mut self, name: Name) -> String {
        if !self.names.contains_key(&name) {
            let text = self.fresh(name.stem);
            self.names.insert(name, text);
        }
        self.names[&name].clone()
    }

    fn path(&mut self, path: &Path) -> String {
        let root = path.root.map_or(self.module.to_owned(), |root| self.name(root));
        path.members.iter().fold(root, |path, member| path + "." + member)
    }

    pub fn pointcut(&mut self, pointcut: &Pointcut) -> String {
        match pointcut {
            Pointcut::Call(path) => format!("call({})", self.path(path)),
            Pointcut::Named(path) => self.path(path),
        }
    }

    fn declarations(&mut self, steps: &[Step]) -> Vec<String> {
        steps.iter().map(|step| self.declaration(step)).collect()
    }

    fn declaration(&mut self, step: &Step) -> String {
        match step {
            Step::Bind(name, value) => {
                let value = self.term(value);
                format!("val {} = {value}", self.name(*name))
            }
            Step::Advise(pointcut, advice) => {
                let head = format!("around {} {}", self.pointcut(pointcut), self.parameter(advice));
                format!("{head} ={}", self.body(&advice.steps, &advice.result))
            }
            Step::Pointcut(name, pointcut) => {
                format!("pointcut {} = {}", self.name(*name), self.pointcut(pointcut))
            }
            Step::Structure(name, module) => {
                format!("structure {} = {}", self.name(*name), self.module(module))
            }
            _ => format!("val _ = {}", self.effect(step)),
        }
    }

    /// A step that declares nothing, as an expression.
    fn effect(&mut self, step: &Step) -> String {
        match step {
            Step::Show { subject, verb, value, ty } => {
                let caption = quoted(format!("{} {verb} ", self.caption(subject)).as_bytes());
                let value = self.atom(value);
                let line = format!("{caption} ^ {} ^ \"\\n\"", self.shown(&value, ty));
                format!("print ({})", line.replace(r#"" ^ ""#, ""))
            }
            Step::Assign(cell, value) => format!("{} := {}", self.atom(cell), self.atom(value)),
            Step::Repeat(times, steps) => {
                let done = self.fresh("done");
                let body = indented(&[self.block(steps, &Term::Unit)]);
                format!(
                    "let val {done} = ref 0 in while !{done} < {times} do ({done} := !{done} + 1;{body}) end"
                )
            }
            Step::OnTurn(turn, steps) => {
                let count = self.turn();
                format!("if {count} <> {turn} then () else{}", self.body(steps, &Term::Unit))
            }
            _ => unreachable!("the other steps are declarations"),
        }
    }

    pub fn module(&mut self, module: &Module) -> String {
        match module {
            Module::Made { parameters, steps, members } => {
                let heads: String = parameters
                    .iter()
                    .map(|(name, surface)| format!("functor({} : {surface}) => ", self.name(*name)))
                    .collect();
                let mut lines = self.declarations(steps);
                lines.extend(members.iter().map(|Member { keyword, name, meaning }| {
                    format!("{keyword} {name} = {}", self.name(*meaning))
                }));
                format!("{heads}struct{}\nend", indented(&lines))
            }
            Module::Applied { functor, argument, result } => {
                let seal = if self.seals { format!(" :> {result}") } else { String::new() };
                format!("{} ({}){seal}", self.path(functor), self.name(*argument))
            }
        }
    }

    fn parameter(&mut self, Function { parameter: (name, ty), .. }: &Function) -> String {
        format!("({} : {ty})", self.name(*name))
    }

    /// A block with the space or the line break before it.
    fn body(&mut self, steps: &[Step], result: &Term) -> String {
        match self.block(steps, result) {
            block if block.contains('\n') => indented(&[block]),
            block => format!(" {block}"),
        }
    }

    fn block(&mut self, steps: &[Step], result: &Term) -> String {
        match (steps, result) {
            ([], _) => self.term(result),
            ([earlier @ .., Step::Bind(last, value)], Term::Path(path))
                if path.root == Some(*last) =>
            {
                self.block(earlier, value)
            }
            _ if !steps.iter().any(|step| matches!(step, Step::Bind(..))) => {
                let mut parts: Vec<String> = steps.iter().map(|step| self.effect(step)).collect();
                parts.extend((!matches!(result, Term::Unit)).then(|| self.term(result)));
                format!("({})", parts.join(";\n").replace('\n', "\n "))
            }
            _ => {
                let declarations = indented(&self.declarations(steps));
                format!("let{declarations}\nin {} end", self.term(result))
            }
        }
    }

    pub fn term(&mut self, term: &Term) -> String {
        match term {
            Term::Option(Some(held)) => format!("SOME {}", self.atom(held)),
            Term::Ref(held) => format!("ref {}", self.atom(held)),
            Term::Function(function) => {
                let parameter = self.parameter(function);
                format!("fn {parameter} =>{}", self.body(&function.steps, &function.result))
            }
            Term::Apply(function, argument) => {
                format!("{} {}", self.atom(function), self.atom(argument))
            }
            Term::Equal(left, right) => format!("{} = {}", self.atom(left), self.atom(right)),
            Term::Field(index, tuple) => format!("#{} {}", index + 1, self.atom(tuple)),
            Term::Deref(cell) => format!("!{}", self.atom(cell)),
            Term::Element(index, whole, otherwise) => {
                let pattern = match index {
                    Some(index) => format!("{}it :: _", "_ :: ".repeat(*index)),
                    None => "SOME it".into(),
                };
                format!(
                    "case {} of {pattern} => it | _ => {}",
                    self.atom(whole),
                    self.atom(otherwise)
                )
            }
            Term::OnTurn(turn, then, otherwise) => {
                let count = self.turn();
                format!(
                    "if {count} = {turn} then {} else {}",
                    self.term(then),
                    self.term(otherwise)
                )
            }
            Term::Reused(term, _) => self.term(term),
            _ => self.atom(term),
        }
    }

    fn atom(&mut self, term: &Term) -> String {
        let mut listed =
            |terms: &[Term]| Vec::from_iter(terms.iter().map(|term| self.term(term))).join(", ");
        match term {
            Term::Unit => "()".into(),
            Term::Int(value) => value.to_string().replace('-', "~"),
            Term::Bool(truth) => truth.to_string(),
            Term::String(bytes) => quoted(bytes),
            Term::Tuple(fields) => format!("({})", listed(fields)),
            Term::List(elements) => format!("[{}]", listed(elements)),
            Term::Option(None) => "NONE".into(),
            Term::Path(path) => self.path(path),
            Term::Word(word) => (*word).into(),
            Term::Turn => self.turn(),
            Term::Reused(term, _) => self.atom(term),
            _ => format!("({})", self.term(term)),
        }
    }

    /// What to call a value in the client's output.
    fn caption(&mut self, term: &Term) -> String {
        match term {
            Term::Element(_, whole, _) => format!("what is in {}", self.caption(whole)),
            Term::Deref(cell) => format!("!{}", self.caption(cell)),
            Term::Field(index, tuple) => format!("#{} of {}", index + 1, self.caption(tuple)),
            _ => self.term(term),
        }
    }

    fn turn(&mut self) -> String {
        if self.is_retelling {
            return "<turn>".into();
        }
        let count = self.fresh("turn");
        self.preamble.push(format!("val {count} = ref 0"));
        format!("({count} := !{count} + 1; !{count})")
    }

    /// An expression for the text of `value`, which is an atom.
    fn shown(&mut self, value: &str, ty: &Type) -> String {
        match ty {
            Type::Unit => "\"()\"".into(),
            Type::Function(..) => "\"fn\"".into(),
            Type::Int => format!("Int.toString {value}"),
            Type::Bool => format!("Bool.toString {value}"),
            Type::String => format!(r#""\"" ^ {value} ^ "\"""#),
            Type::Ref(inner) => format!("\"ref \" ^ {}", self.shown(&format!("(!{value})"), inner)),
            Type::List(_) => format!("\"[\" ^ {} {value} ^ \"]\"", self.shower(ty)),
            Type::Tuple(_) | Type::Option(_) => format!("{} {value}", self.shower(ty)),
        }
    }

    /// The name of a function that shows this type. TinyAspect has no polymorphism.
    fn shower(&mut self, ty: &Type) -> String {
        if let Some(name) = self.showers.get(ty) {
            return name.clone();
        }
        let name = self.fresh("show");
        let body = match ty {
            Type::Tuple(fields) => {
                let field = |(index, ty)| self.shown(&format!("(#{} x)", index + 1), ty);
                let fields: Vec<String> = fields.iter().enumerate().map(field).collect();
                format!(r#""(" ^ {} ^ ")""#, fields.join(r#" ^ ", " ^ "#))
            }
            Type::Option(inner) => {
                format!(
                    r#"case x of NONE => "NONE" | SOME x => "SOME " ^ {}"#,
                    self.shown("x", inner)
                )
            }
            Type::List(inner) => format!(
                r#"case x of [] => "" | x :: rest => {} ^ (case rest of [] => "" | _ => ", " ^ {name} rest)"#,
                self.shown("x", inner)
            ),
            _ => unreachable!("the other types are shown in place"),
        };
        self.preamble.push(format!("fun {name} (x : {ty}) =\n  {body}"));
        self.showers.insert(ty.clone(), name.clone());
        name
    }
}

/// Each on lines of its own, after a line break.
fn indented(parts: &[String]) -> String {
    parts.iter().flat_map(|part| part.lines()).flat_map(|line| ["\n  ", line]).collect()
}

fn quoted(bytes: &[u8]) -> String {
    let escaped = bytes.iter().map(|&byte| match byte {
        b'"' | b'\\' => format!("\\{}", char::from(byte)),
        b' '..=b'~' => char::from(byte).to_string(),
        _ => format!("\\{byte:03}"),
    });
    format!("\"{}\"", escaped.collect::<String>())
}

//! Random well-typed bodies for the object languages. Variables never hold `null`, so that most
//! programs get far; fields may.

use super::Dice;
use super::world::{LEVELS, Selector, Type, World};
use std::collections::BTreeSet;

#[derive(Clone)]
pub struct Code<'a> {
    pub world: &'a World,
    pub class: Option<usize>,
    pub level: usize,
    /// Innermost last.
    pub variables: Vec<(String, Type)>,
    /// What a `return` must give, where one is allowed.
    pub returns: Option<Type>,
    /// The layers that are known to be active, and those that `super` may assume.
    pub active: BTreeSet<usize>,
    pub assumed: BTreeSet<usize>,
    /// The method that `proceed` calls, where that is allowed.
    pub proceeds_to: Option<&'a Selector>,
    loops: usize,
}

impl<'a> Code<'a> {
    pub fn in_class(world: &'a World, class: usize, level: usize) -> Self {
        Code { class: Some(class), level, ..Code::main(world) }
    }

    pub fn main(world: &'a World) -> Self {
        let (variables, active, assumed) = Default::default();
        Code {
            world,
            class: None,
            level: LEVELS,
            variables,
            returns: None,
            active,
            assumed,
            proceeds_to: None,
            loops: 0,
        }
    }

    pub fn method(mut self, dice: &mut Dice, selector: &Selector) -> String {
        self.variables = selector
            .parameters
            .iter()
            .enumerate()
            .map(|(n, ty)| (format!("p{n}"), ty.clone()))
            .collect();
        let mut opening = format!("print(\"{}{} \")", selector.name, dice.below(100));
        if self.proceeds_to.is_some() && !dice.one_in(4) {
            opening += &format!("; proceed({})", self.arguments(dice, &selector.parameters, 0));
        }
        let narrowed = selector
            .narrowed
            .iter()
            .find(|(from, _)| self.class.is_some_and(|own| self.world.is_subclass(own, *from)));
        self.define(dice, &selector.name, narrowed.map_or(&selector.result, |(_, ty)| ty), &opening)
    }

    /// A method whose parameters are the variables so far.
    pub fn define(mut self, dice: &mut Dice, name: &str, result: &Type, opening: &str) -> String {
        let parameters: Vec<_> = self
            .variables
            .iter()
            .map(|(name, ty)| format!("{} {name}", self.world.show(ty)))
            .collect();
        self.returns = Some(result.clone());
        format!(
            "  {} {name}({}) {{ {opening}; {} }}\n",
            self.world.show(result),
            parameters.join(", "),
            self.body(dice, result, 2)
        )
    }

    /// Declares a variable of every class, with fuel to burn.
    pub fn cast_of_objects(&mut self, dice: &mut Dice) -> String {
        let classes = 1..self.world.classes.len();
        let declare = |class| {
            let name = format!("o{class}");
            let ty = Type::Class(class);
            let actual = self.world.subclass(dice, class);
            let text = format!(
                "{} {name} = {};\n",
                self.world.show(&ty),
                self.construct(dice, actual, 0, 3)
            );
            self.variables.push((name, ty));
            text
        };
        classes.map(declare).collect()
    }

    pub fn body(&self, dice: &mut Dice, ty: &Type, depth: usize) -> String {
        let mut inner = self.clone();
        let items: String = (0..dice.below(3)).map(|_| inner.item(dice, depth) + "; ").collect();
        items + &inner.expression(dice, ty, depth)
    }

    pub fn item(&mut self, dice: &mut Dice, depth: usize) -> String {
        if !dice.one_in(4) {
            return self.statement(dice, depth);
        }
        let name = dice.pick(&["x", "value", "self", "None", "flow"]);
        let ty = self.world.value_type(dice);
        let value = self.expression(dice, &ty, depth);
        self.declare(name, &ty, &value)
    }

    pub fn declare(&mut self, name: &str, ty: &Type, value: &str) -> String {
        self.variables.retain(|(other, _)| other != name);
        self.variables.push((name.into(), ty.clone()));
        format!("{} {name} = {value}", self.world.show(ty))
    }

    fn statement(&self, dice: &mut Dice, depth: usize) -> String {
        let ty = self.world.value_type(dice);
        let less = depth.saturating_sub(1);
        match dice.below(if depth == 0 { 2 } else { 12 }) {
            0 => self.assignment(dice, &ty, depth).unwrap_or_else(|| "println()".into()),
            1 => format!(
                "println({} + \" \" + {})",
                self.expression(dice, &ty, less),
                self.expression(dice, &Type::Int, less)
            ),
            2 => format!(
                "if ({}) {{ {} }}",
                self.expression(dice, &Type::Boolean, less),
                self.body(dice, &Type::Void, less)
            ),
            3 if self.loops < 2 => {
                let counter = format!("i{}", self.loops);
                let rounds = dice.below(3);
                let body =
                    Code { loops: self.loops + 1, ..self.clone() }.body(dice, &Type::Void, less);
                if dice.one_in(2) {
                    return format!(
                        "for (int {counter} = {rounds}; {counter} > 0; {counter}--) {{ {body} }}"
                    );
                }
                format!(
                    "{{ int {counter} = 0; while (({counter} = {counter} + 1) <= {rounds}) {{ {body} }} }}"
                )
            }
            4 if let Some(result) = &self.returns => {
                format!(
                    "if ({}) return {}",
                    self.expression(dice, &Type::Boolean, 0),
                    self.expression(dice, result, less)
                )
            }
            6 if let Some(place) = self.place(dice, &Type::Int) => {
                format!("({place}{})", dice.pick(&["++", "--"]))
            }
            5 if self.class.is_some() => burning_fuel(
                &Code { level: LEVELS, ..self.clone() }
                    .action(dice, None, depth)
                    .unwrap_or_default(),
            ),
            _ => self.action(dice, None, depth).unwrap_or_else(|| self.expression(dice, &ty, less)),
        }
    }

    /// A call, or one of the language's own forms, whose value fits `wanted` if that is given.
    fn action(&self, dice: &mut Dice, wanted: Option<&Type>, depth: usize) -> Option<String> {
        if !self.world.events.is_empty() && dice.one_in(2) {
            return self.ptolemy(dice, wanted, depth - 1);
        }
        if !self.world.layers.is_empty() && dice.one_in(3) {
            return self.contextfj(dice, wanted, depth);
        }
        self.call(dice, wanted, depth)
    }

    pub fn call(&self, dice: &mut Dice, wanted: Option<&Type>, depth: usize) -> Option<String> {
        let suits = |selector: &&Selector| {
            selector.level < self.level
                && selector.layer.is_none_or(|layer| self.active.contains(&layer))
                && wanted.is_none_or(|ty| self.world.fits(&selector.result, ty))
        };
        if let Some(function) = dice
            .0
            .choice(self.world.functions.iter().filter(suits).collect::<Vec<_>>())
            .filter(|_| dice.one_in(3))
        {
            return Some(format!(
                "{}({})",
                function.name,
                self.arguments(dice, &function.parameters, depth - 1)
            ));
        }
        let selector =
            dice.0.choice(self.world.selectors.iter().filter(suits).collect::<Vec<_>>())?;
        let has_it = |class: &usize| self.world.is_subclass(*class, selector.home);
        let is_assumed = selector.layer.is_none_or(|layer| self.assumed.contains(&layer));
        let mark = if selector.layer.is_some() { "/* added */ " } else { "" };
        let receiver = match dice.below(4) {
            0 if is_assumed
                && self.class.is_some_and(|class| has_it(&self.world.classes[class].parent)) =>
            {
                "super.".into()
            }
            1 if self.class.filter(has_it).is_some() => String::new(),
            _ => self.expression(dice, &Type::Class(selector.home), depth - 1) + ".",
        };
        Some(format!(
            "{mark}{receiver}{}({})",
            selector.name,
            self.arguments(dice, &selector.parameters, depth - 1)
        ))
    }

    pub fn arguments(&self, dice: &mut Dice, types: &[Type], depth: usize) -> String {
        types.iter().map(|ty| self.expression(dice, ty, depth)).collect::<Vec<_>>().join(", ")
    }

    fn assignment(&self, dice: &mut Dice, ty: &Type, depth: usize) -> Option<String> {
        let place = self.place(dice, ty)?;
        let value = self.expression(dice, ty, depth.saturating_sub(1));
        Some(match (ty, dice.below(4)) {
            (Type::Int, 0) => {
                format!("({place} {} {})", dice.pick(&["*=", "/=", "%="]), dice.pick(&[-2, 3]))
            }
            (Type::Int, 1) => format!("({place} {} {value})", dice.pick(&["+=", "-="])),
            (Type::String, 0) => format!("({place} += {})", dice.below(10)),
            _ => format!("({place} = {value})"),
        })
    }

    fn place(&self, dice: &mut Dice, ty: &Type) -> Option<String> {
        let suits = |own: &Type| own == ty;
        let (place, _) =
            if dice.one_in(2) { self.field(dice, suits)? } else { self.variable(dice, suits)? };
        Some(match place.split_once('.').filter(|_| dice.one_in(3)) {
            Some((object, field)) => format!("({{ print(\"receiver \"); {object} }}).{field}"),
            None => place,
        })
    }

    pub fn variable(
        &self,
        dice: &mut Dice,
        suits: impl Fn(&Type) -> bool,
    ) -> Option<(String, Type)> {
        dice.0
            .choice(self.variables.iter().filter(|(_, ty)| suits(ty)).collect::<Vec<_>>())
            .cloned()
    }

    fn field(&self, dice: &mut Dice, suits: impl Fn(&Type) -> bool) -> Option<(String, Type)> {
        let objects = self.variables.iter().filter_map(|(name, ty)| {
            if let Type::Class(class) = ty { Some((format!("{name}."), *class)) } else { None }
        });
        let seen = self.world.aspects.iter().map(|aspect| (format!("{aspect}.seen"), Type::Int));
        let mut fields: Vec<_> = seen.filter(|(_, ty)| suits(ty)).collect();
        for (object, class) in objects.chain(self.class.map(|class| (String::new(), class))) {
            let added =
                self.active.iter().filter_map(|&layer| self.world.layers[layer].field.as_ref());
            let added = added
                .filter(|(owner, _)| self.world.is_subclass(class, *owner))
                .map(|(_, field)| field.clone());
            let own = self
                .world
                .fields(class)
                .into_iter()
                .chain(added)
                .chain(
                    self.world
                        .lineage(class)
                        .filter_map(|class| self.world.classes[class].preset.clone()),
                )
                .filter(|(name, ty)| name != "fuel" && suits(ty));
            fields.extend(own.map(|(name, ty)| (format!("{object}{name}"), ty)));
        }
        dice.0.choice(fields)
    }

    /// An expression that needs no brackets as an operand or a receiver.
    pub fn expression(&self, dice: &mut Dice, ty: &Type, depth: usize) -> String {
        if *ty == Type::Void {
            return format!("{{ {}; {{}} }}", self.statement(dice, depth));
        }
        let fits = |own: &Type| self.world.fits(own, ty);
        let less = depth.saturating_sub(1);
        let found = match dice.below(if depth == 0 { 3 } else { 14 }) {
            0 | 1 => self.variable(dice, fits).map(|(name, _)| name),
            2 => self.field(dice, fits).map(|(field, own)| match own {
                Type::Class(_) if !dice.one_in(30) => {
                    format!("(if ({field} == null) {} else {field})", self.leaf(dice, ty, 0))
                }
                _ => field,
            }),
            3 => {
                let condition = self.expression(dice, &Type::Boolean, less);
                let otherwise = match &self.returns {
                    Some(result) if dice.one_in(6) => {
                        format!("return {}", self.expression(dice, result, 0))
                    }
                    _ => self.expression(dice, ty, less),
                };
                Some(format!(
                    "(if ({condition}) {} else {otherwise})",
                    self.expression(dice, ty, less)
                ))
            }
            10 => Some(format!(
                "({} ? {} : {})",
                self.expression(dice, &Type::Boolean, less),
                self.expression(dice, ty, less),
                self.expression(dice, ty, less)
            )),
            11 if *ty == Type::Boolean => {
                let [own, tested] =
                    [(); 2].map(|()| Type::Class(dice.below(self.world.classes.len())));
                let field = self.field(dice, |ty| *ty == own).map(|(field, _)| field);
                Some(format!(
                    "({} instanceof {})",
                    field.unwrap_or_else(|| self.expression(dice, &own, less)),
                    self.world.show(&tested)
                ))
            }
            4 => Some(format!("({{ {} }})", self.body(dice, ty, less))),
            5 => self.assignment(dice, ty, depth),
            6..=9 => self.action(dice, Some(ty), depth),
            _ => None,
        };
        found.unwrap_or_else(|| self.leaf(dice, ty, depth))
    }

    /// A literal, or an operation that belongs to the type.
    fn leaf(&self, dice: &mut Dice, ty: &Type, depth: usize) -> String {
        let operand = |dice: &mut Dice, ty: &Type| self.expression(dice, ty, depth - 1);
        let binary = |dice: &mut Dice, ty: &Type, signs: &[&str]| {
            format!("({} {} {})", operand(dice, ty), dice.pick(signs), operand(dice, ty))
        };
        match (ty, if depth == 0 { 0 } else { dice.below(6) }) {
            (Type::Int, 0) => {
                (dice.integer() % if dice.one_in(4) { i64::MAX } else { 1000 }).to_string()
            }
            (Type::Int, 1) if self.returns.is_none() && self.class.is_none() => "readInt()".into(),
            (Type::Int, 1) => format!("(-{})", operand(dice, ty)),
            (Type::Int, 2) => format!(
                "({} {} {})",
                operand(dice, ty),
                dice.pick(&["/", "%", "*"]),
                dice.pick(&["-2", "3"])
            ),
            (Type::Int, _) => binary(dice, ty, &["+", "-"]),
            (Type::Boolean, 0) => dice.pick(&["true", "false"]).into(),
            (Type::Boolean, 1) => format!("(!{})", operand(dice, ty)),
            (Type::Boolean, 2) => binary(dice, ty, &["&&", "||"]),
            (Type::Boolean, 3) => binary(dice, &Type::Int, &["<", "<=", ">", ">="]),
            (Type::Boolean, _) => {
                let compared = self.world.value_type(dice);
                binary(dice, &compared, &["==", "!="])
            }
            (Type::String, 0 | 1) => {
                dice.pick(&["\"\"", "\"{}\"", "\"a\\\"\\n\"", "\"\\u00e9\""]).into()
            }
            (Type::String, _) => format!("({} + {})", operand(dice, ty), operand(dice, &Type::Int)),
            (Type::Class(class), 0 | 1)
                if self.class.is_some_and(|own| self.world.is_subclass(own, *class)) =>
            {
                "this".into()
            }
            (&Type::Class(class), 2) => {
                let ancestor = dice.pick(&self.world.lineage(class).collect::<Vec<_>>());
                let actual = if dice.one_in(20) { self.world.value_type(dice) } else { ty.clone() };
                let object =
                    operand(dice, if matches!(actual, Type::Class(_)) { &actual } else { ty });
                format!(
                    "(({}) cast {} {object})",
                    self.world.show(ty),
                    self.world.classes[ancestor].name
                )
            }
            (Type::Class(class), _) => {
                let class = self.world.subclass(dice, *class);
                self.construct(dice, class, depth, 0)
            }
            (Type::Void | Type::Thunk(_), _) => unreachable!("only values are asked for"),
        }
    }

    fn construct(&self, dice: &mut Dice, class: usize, depth: usize, fuel: usize) -> String {
        let argument = |(name, ty): &(String, Type)| match ty {
            _ if name == "fuel" => fuel.to_string(),
            Type::Class(_) if depth == 0 || dice.one_in(2) => "null".into(),
            _ if depth == 0 => self.leaf(dice, ty, 0),
            _ => self.expression(dice, ty, depth - 1),
        };
        let arguments: Vec<String> = self.world.fields(class).iter().map(argument).collect();
        format!("new {}({})", self.world.classes[class].name, arguments.join(", "))
    }
}

pub fn burning_fuel(action: &str) -> String {
    format!("if (fuel > 0) {{ fuel = fuel - 1; {action} }}")
}

//! Random Ptolemy: event types, bindings with all four operators, events and registrations.

use super::Dice;
use super::code::{Code, burning_fuel};
use super::world::{LEVELS, Type, World};
use std::collections::BTreeMap;

type Context = BTreeMap<&'static str, Type>;

pub struct EventType {
    parent: Option<usize>,
    result: Type,
    /// With what it inherits.
    context: Context,
    /// No lower than its parent's.
    level: usize,
}

pub fn program(dice: &mut Dice) -> String {
    let mut world = World::new(dice);
    for _ in 0..2 + dice.below(4) {
        let event = event_type(dice, &world);
        world.events.push(event);
    }
    world.aspects = ["Log", "Type"].into_iter().take(dice.below(3)).collect();
    let mut text = String::new();
    for aspect in &world.aspects {
        let bindings = dice.joined(1..=2, "", |dice| observer(dice, &world, Code::main(&world)));
        text += &format!(
            "aspect {aspect} {{\n  int seen = {};\n{bindings}}}\n",
            world.first_value(dice, &Type::Int)
        );
    }
    for (index, event) in world.events.iter().enumerate() {
        let parent = event.parent.map(|parent| format!(" extends E{parent}")).unwrap_or_default();
        let context: String =
            event.context.iter().map(|(name, ty)| format!("{} {name}; ", world.show(ty))).collect();
        text += &format!("{} evtype E{index}{parent} {{ {context}}}\n", world.show(&event.result));
    }
    text += &world.declare_classes(dice, |dice, class| {
        let count = dice.below(3);
        let binding = |rank| match dice.one_in(3) {
            true => observer(dice, &world, Code::in_class(&world, class, 0)),
            false => binding(dice, &world, class, rank),
        };
        (0..count).map(binding).collect()
    });

    let mut main = Code::main(&world);
    text += &main.cast_of_objects(dice);
    for round in 0..8 + dice.below(6) {
        let object = format!("o{}", 1 + dice.below(world.classes.len() - 1));
        text += &match dice.below(if round < 2 { 7 } else { 40 }) {
            0..=6 => format!("register({object})"),
            7 => format!("if (readInt() > 2) register({object})"),
            8 => format!("{{ int k = 0; while (k < 2) {{ register({object}); k = k + 1 }} }}"),
            9 => format!("unregister({object})"),
            10..=29 => main.announcement(dice, None, 2).unwrap_or_else(|| "println()".into()),
            _ => main.item(dice, 3),
        };
        text += ";\n";
    }
    text + "o1"
}

fn event_type(dice: &mut Dice, world: &World) -> EventType {
    let parent =
        (!world.events.is_empty() && dice.one_in(3)).then(|| dice.below(world.events.len()));
    let mut event = match parent.map(|parent| &world.events[parent]) {
        Some(base) => EventType {
            parent,
            result: base.result.clone(),
            context: base.context.clone(),
            level: base.level,
        },
        None => {
            let result = if dice.one_in(2) { Type::Int } else { world.result_type(dice) };
            EventType { parent, result, context: Context::new(), level: dice.below(LEVELS) }
        }
    };
    for (name, ty, odds) in [
        ("n", Type::Int, 2),
        ("v", world.value_type(dice), 2),
        ("t", Type::Thunk(Type::Int.into()), 5),
    ] {
        if dice.one_in(odds) {
            event.context.entry(name).or_insert(ty);
        }
    }
    event
}

/// A pointcut, and the context that it exposes.
fn pointcut(dice: &mut Dice, world: &World, depth: usize) -> (String, Context) {
    let mut part = || pointcut(dice, world, depth - 1);
    if depth == 0 {
        return named(world, dice.below(world.events.len()));
    }
    let (first, second) = (part(), part());
    match dice.below(6) {
        0 => (format!("!{}", first.0), Context::new()),
        1 => both(first, second),
        2 => either(world, first, second),
        _ => (format!("cflow({})", first.0), first.1),
    }
}

fn named(world: &World, event: usize) -> (String, Context) {
    (format!("E{event}"), world.events[event].context.clone())
}

fn both(left: (String, Context), right: (String, Context)) -> (String, Context) {
    (format!("({} && {})", left.0, right.0), left.1.into_iter().chain(right.1).collect())
}

fn either(world: &World, left: (String, Context), right: (String, Context)) -> (String, Context) {
    let common =
        left.1.iter().filter_map(|(name, ty)| Some((*name, world.join(ty, right.1.get(name)?)?)));
    (format!("({} || {})", left.0, right.0), common.collect())
}

/// A `before` or an `after`, whose pointcut may have any result. It announces nothing.
fn observer(dice: &mut Dice, world: &World, mut code: Code<'_>) -> String {
    let depth = dice.below(3);
    let (pointcut, context) = pointcut(dice, world, depth);
    let name = format!("observe{}", dice.0.u32(..));
    code.level = 0;
    let context = context.into_iter().filter(|(_, ty)| !matches!(ty, Type::Thunk(_)));
    code.variables.extend(context.map(|(name, ty)| (name.into(), ty)));
    let shown: String =
        code.variables.iter().map(|(name, _)| format!(" + {name} + \" \"")).collect();
    let time = dice.pick(&["before", "after"]);
    code.define(dice, &name, &Type::Void, &format!("print(\"{time} \"{shown})"))
        + &format!("  {time} {pointcut} do {name};\n")
}

fn binding(dice: &mut Dice, world: &World, class: usize, rank: usize) -> String {
    let (first, second) = (dice.below(world.events.len()), dice.below(world.events.len()));
    let (a, b) = (&world.events[first], &world.events[second]);
    let (mut whole, result, level) = match world
        .join(&a.result, &b.result)
        .filter(|_| dice.one_in(2))
    {
        Some(result) => {
            (either(world, named(world, first), named(world, second)), result, a.level.min(b.level))
        }
        None => (named(world, first), a.result.clone(), a.level),
    };
    if dice.one_in(2) {
        // Under `cflow` or `!` it has no say in the result.
        let depth = dice.below(3);
        let (inner, context) = pointcut(dice, world, depth);
        let condition = match dice.below(4) {
            0 => (format!("!cflow({inner})"), Context::new()),
            1 => (format!("!{inner}"), Context::new()),
            _ => (format!("cflow({inner})"), context),
        };
        whole = if dice.one_in(2) { both(whole, condition) } else { both(condition, whole) };
    }

    let name = format!("h{class}{rank}");
    let mut code = Code::in_class(world, class, level);
    code.variables.push(("next".into(), Type::Thunk(result.clone().into())));
    code.variables.extend(
        whole.1.into_iter().rev().filter(|_| !dice.one_in(4)).map(|(name, ty)| (name.into(), ty)),
    );
    let shown = code.variables.iter().filter(|(_, ty)| !matches!(ty, Type::Thunk(_)));
    let mut opening = format!(
        "print(\"{name} \"{})",
        shown.map(|(name, _)| format!(" + {name} + \" \"")).collect::<String>()
    );
    if result == Type::Int && dice.one_in(2) {
        // So that whole tables often have handlers that invoke just once.
        opening += dice.pick(&["; return 1 + invoke(next) % 1000", "; return invoke(next)"]);
    } else if !dice.one_in(5) {
        let rest = if result == Type::Void {
            "invoke(next)".into()
        } else {
            code.declare("rest", &result, "invoke(next)")
        };
        code.variables.retain(|(name, _)| name != "rest");
        // Giving back what the chain gave keeps a widened result from failing its check.
        let keeps =
            result != Type::Void && (result != a.result || result != b.result || dice.one_in(2));
        let before = code.clone().item(dice, 2);
        let after = if keeps { "; if (fuel != 1) return rest" } else { "" };
        opening += &format!("; {{ {before} }}; {rest}{after}");
    }
    code.define(dice, &name, &result, &opening) + &format!("  when {} do {name};\n", whole.0)
}

impl Code<'_> {
    pub fn ptolemy(&self, dice: &mut Dice, wanted: Option<&Type>, depth: usize) -> Option<String> {
        if wanted.is_some() || self.class.is_none() || !dice.one_in(3) {
            return self.announcement(dice, wanted, depth);
        }
        Some(burning_fuel(&match dice.below(12) {
            0 => "register(this)".into(),
            1 => "unregister(this)".into(),
            _ => format!("invoke({})", self.variable(dice, |ty| matches!(ty, Type::Thunk(_)))?.0),
        }))
    }

    fn announcement(&self, dice: &mut Dice, wanted: Option<&Type>, depth: usize) -> Option<String> {
        let thunk = self.variable(dice, |ty| *ty == Type::Thunk(Type::Int.into()));
        let suits = |(_, event): &(usize, &EventType)| {
            event.level < self.level
                && wanted.is_none_or(|ty| self.world.fits(&event.result, ty))
                && (thunk.is_some() || !event.context.contains_key("t"))
        };
        let (index, event) = dice
            .0
            .choice(self.world.events.iter().enumerate().filter(suits).collect::<Vec<_>>())?;
        let mut inner = self.clone();
        let mut text = String::new();
        for (name, ty) in &event.context {
            let value = if *name == "t" { thunk.clone()?.0 } else { inner.expression(dice, ty, 0) };
            text += &(inner.declare(name, ty, &value) + "; ");
        }
        inner.returns = None;
        Some(format!(
            "({{ {text}event E{index} {{ print(\"E{index} \"); {} }} }})",
            inner.body(dice, &event.result, depth)
        ))
    }
}

//! Random ContextFJ: layers that require others, refine and add methods, and are chosen by data.

use super::Dice;
use super::code::{Code, burning_fuel};
use super::world::{LEVELS, Type, World};
use std::collections::BTreeSet;

#[derive(Default)]
pub struct Layer {
    requires: BTreeSet<usize>,
    /// Whether a `with` may name it.
    is_moved: bool,
    /// With the class that has it.
    pub field: Option<(usize, (String, Type))>,
    /// The class and the selector of each of its methods.
    methods: Vec<(usize, usize)>,
}

pub fn program(dice: &mut Dice) -> String {
    let mut world = World::new(dice);
    let count = 2 + dice.below(5);
    for selector in &mut world.selectors {
        selector.layer = dice.one_in(4).then(|| dice.below(count));
    }
    world.layers = (0..count).map(|index| layer(dice, &world, index)).collect();

    let mut text =
        world.declare_classes(
            dice,
            |dice, class| if class == 1 { chooser(dice, &world) } else { String::new() },
        );
    text.extend((0..count).map(|index| declare_layer(dice, &world, index)));
    let mut main = Code::main(&world);
    text += &main.cast_of_objects(dice);
    for _ in 0..5 + dice.below(5) {
        text += &match dice.below(12) {
            0 => format!("o1.choose({})", dice.below(6)),
            1..=3 => main.item(dice, 3),
            _ => main.scope(dice, None, 4).unwrap_or_else(|| "println()".into()),
        };
        text += ";\n";
    }
    text + "o1"
}

fn layer(dice: &mut Dice, world: &World, index: usize) -> Layer {
    let mut layer = Layer {
        requires: (0..index).filter(|_| dice.one_in(5)).collect(),
        is_moved: !dice.one_in(3),
        ..Layer::default()
    };
    if dice.one_in(3) {
        layer.field = Some((
            1 + dice.below(world.classes.len() - 1),
            (format!("added{index}"), world.value_type(dice)),
        ));
    }
    for class in 1..world.classes.len() {
        for (rank, selector) in
            world.selectors.iter().enumerate().filter(|(_, s)| world.is_subclass(class, s.home))
        {
            if (selector.layer, selector.home) == (Some(index), class) || dice.one_in(3) {
                layer.methods.push((class, rank));
            }
        }
    }
    layer
}

fn declare_layer(dice: &mut Dice, world: &World, index: usize) -> String {
    let layer = &world.layers[index];
    let requires: Vec<String> = layer.requires.iter().map(|other| format!("L{other}")).collect();
    let requires = if requires.is_empty() {
        String::new()
    } else {
        format!(" requires {}", requires.join(", "))
    };
    let mut text = format!("layer L{index}{requires} {{\n");
    for class in 1..world.classes.len() {
        text += &format!(" class {} {{\n", world.classes[class].name);
        if let Some((_, (name, ty))) = layer.field.as_ref().filter(|(owner, _)| *owner == class) {
            let value = if dice.one_in(2) {
                format!(" = {}", world.first_value(dice, ty))
            } else {
                String::new()
            };
            text += &format!("  {} {name}{value};\n", world.show(ty));
        }
        for selector in layer
            .methods
            .iter()
            .filter(|(owner, _)| *owner == class)
            .map(|&(_, rank)| &world.selectors[rank])
        {
            let mut code = Code::in_class(world, class, selector.level);
            code.assumed = layer.requires.iter().copied().chain([index]).collect();
            code.active = code.assumed.clone();
            let is_refining = |adder: usize| {
                let stays_below = layer.requires.contains(&adder) && !world.layers[adder].is_moved;
                stays_below || code.assumed.contains(&adder) && class != selector.home
            };
            code.proceeds_to = selector.layer.is_none_or(is_refining).then_some(selector);
            text += &code.method(dice, selector);
        }
        text += " }\n";
    }
    text + "}\n"
}

/// A method that activates `n` layers, as the input says, by recursion. With enough layers that is
/// more sequences than get a copy of their own.
fn chooser(dice: &mut Dice, world: &World) -> String {
    let code = Code::in_class(world, 1, LEVELS);
    let calls =
        dice.joined(3..=3, "; ", |dice| code.call(dice, None, 1).unwrap_or_else(|| "0".into()));
    let mut text = format!("  void choose(int n) {{ int k = readInt(); if (n == 0) {{ {calls} }}");
    for layer in (0..world.layers.len()).filter(|&layer| world.layers[layer].requires.is_empty()) {
        let change = world.activation(dice, layer);
        text += &format!(" else if (k <= {}) {change} L{layer} choose(n - 1)", 2 * layer);
    }
    text + " else choose(n - 1) }\n"
}

impl World {
    fn activation(&self, dice: &mut Dice, layer: usize) -> &'static str {
        if self.layers[layer].is_moved && dice.one_in(2) { "with" } else { "ensure" }
    }

    fn is_required(&self, layer: usize) -> bool {
        self.layers.iter().any(|other| other.requires.contains(&layer))
    }

    fn is_removable(&self, index: usize) -> bool {
        let layer = &self.layers[index];
        let only_refines = |&(_, rank): &(usize, usize)| {
            self.selectors[rank].layer.is_none_or(|adder| layer.requires.contains(&adder))
        };
        !self.is_required(index) && layer.field.is_none() && layer.methods.iter().all(only_refines)
    }
}

impl Code<'_> {
    pub fn contextfj(
        &self,
        dice: &mut Dice,
        wanted: Option<&Type>,
        depth: usize,
    ) -> Option<String> {
        match self
            .proceeds_to
            .filter(|selector| wanted.is_none_or(|ty| self.world.fits(&selector.result, ty)))
        {
            Some(selector) if dice.one_in(2) => {
                Some(format!("proceed({})", self.arguments(dice, &selector.parameters, depth - 1)))
            }
            _ if wanted.is_none() && self.class.is_some() && dice.one_in(4) => {
                let mut any = self.clone();
                any.level = LEVELS;
                any.scope(dice, None, depth).map(|scope| burning_fuel(&scope))
            }
            _ => self.scope(dice, wanted, depth),
        }
    }

    fn scope(&self, dice: &mut Dice, wanted: Option<&Type>, depth: usize) -> Option<String> {
        let world = self.world;
        let mut inner = self.clone();
        let layer = dice.below(world.layers.len());
        let change = if world.is_removable(layer) && dice.one_in(3) {
            inner.active.remove(&layer);
            "without"
        } else if world.layers[layer].requires.is_subset(&self.active) {
            inner.active.insert(layer);
            world.activation(dice, layer)
        } else {
            return self.call(dice, wanted, depth);
        };
        let body = match dice.below(4) {
            0 | 1 if depth > 1 => inner.contextfj(dice, wanted, depth - 1)?,
            2 => format!(
                "{{ {} }}",
                inner.body(dice, wanted.unwrap_or(&Type::Void), (depth - 1).min(2))
            ),
            _ => format!("{{ {} }}", inner.call(dice, wanted, depth.min(2))?),
        };
        Some(format!("({change} L{layer} {body})"))
    }
}

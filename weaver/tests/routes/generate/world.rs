//! The declarations of a random object program.
//!
//! Methods and event types have levels, and code uses only what is below its own level. Anything
//! else, recursion included, burns the receiver's `fuel`, which only the main body hands out. So
//! every program ends.

use super::Dice;
use super::code::Code;
use super::contextfj::Layer;
use super::ptolemy::EventType;

pub const LEVELS: usize = 5;

#[derive(Clone, PartialEq)]
pub enum Type {
    Int,
    Boolean,
    String,
    Void,
    /// An index into the classes, where 0 is `Object`.
    Class(usize),
    Thunk(Box<Type>),
}

pub struct Class {
    pub name: &'static str,
    pub parent: usize,
    pub fields: Vec<(String, Type)>,
    /// A field that has a first value.
    pub preset: Option<(String, Type)>,
}

/// A method with all its overrides.
pub struct Selector {
    pub name: String,
    pub home: usize,
    pub parameters: Vec<Type>,
    pub result: Type,
    pub level: usize,
    /// The class from which on its result is a narrower one.
    pub narrowed: Option<(usize, Type)>,
    /// The layer that adds it to its home, if the base does not.
    pub layer: Option<usize>,
}

pub struct World {
    pub classes: Vec<Class>,
    pub selectors: Vec<Selector>,
    /// They have no home, and no overrides.
    pub functions: Vec<Selector>,
    /// The objects of the aspects, each with a field `seen`.
    pub aspects: Vec<&'static str>,
    pub events: Vec<EventType>,
    pub layers: Vec<Layer>,
}

impl World {
    pub fn new(dice: &mut Dice) -> World {
        let names = ["Object", "A", "Option", "Program", "Self", "É", "AnyA"];
        let count = 3 + dice.below(names.len() - 2);
        let mut world = World {
            classes: Vec::new(),
            selectors: Vec::new(),
            functions: Vec::new(),
            aspects: Vec::new(),
            events: Vec::new(),
            layers: Vec::new(),
        };
        for (index, name) in names.into_iter().enumerate().take(count) {
            // The class just before is a likely parent, which makes for deep hierarchies.
            let parent =
                if dice.one_in(2) { index.saturating_sub(1) } else { dice.below(index.max(1)) };
            let fuel = (index > 0 && parent == 0).then(|| ("fuel".to_owned(), Type::Int));
            world.classes.push(Class {
                name,
                parent,
                fields: fuel.into_iter().collect(),
                preset: None,
            });
        }
        for class in 1..count {
            let fields: Vec<_> = (0..dice.below(3))
                .map(|n| (format!("f{class}{n}"), world.value_type(dice)))
                .collect();
            world.classes[class].fields.extend(fields);
            world.classes[class].preset = dice.one_in(3).then(|| {
                (format!("first${class}"), dice.pick(&[Type::Int, Type::Boolean, Type::String]))
            });
        }
        for name in ["clone", "drop", "main", "fn", "new_", "m"] {
            let parameters = (0..dice.below(3)).map(|_| world.value_type(dice)).collect();
            let home = if dice.one_in(2) { 1 } else { 1 + dice.below(count - 1) };
            let result = world.result_type(dice);
            let level = dice.below(LEVELS);
            let below = world.subclass(dice, home);
            let narrowed = match result {
                Type::Class(class) if below != home => {
                    Some((below, Type::Class(world.subclass(dice, class))))
                }
                _ => None,
            };
            world.selectors.push(Selector {
                name: name.into(),
                home,
                parameters,
                result,
                level,
                narrowed,
                layer: None,
            });
        }
        for name in ["start", "helper$", "run"] {
            let parameters = (0..dice.below(3)).map(|_| world.value_type(dice)).collect();
            let (result, level) = (world.result_type(dice), 1 + dice.below(LEVELS - 1));
            world.functions.push(Selector {
                name: name.into(),
                home: 0,
                parameters,
                result,
                level,
                narrowed: None,
                layer: None,
            });
        }
        world
    }

    pub fn value_type(&self, dice: &mut Dice) -> Type {
        let class = Type::Class(dice.below(self.classes.len()));
        dice.pick(&[Type::Int, Type::Int, Type::Boolean, Type::String, class.clone(), class])
    }

    pub fn result_type(&self, dice: &mut Dice) -> Type {
        if dice.one_in(5) { Type::Void } else { self.value_type(dice) }
    }

    pub fn lineage(&self, class: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(class), |&class| (class > 0).then(|| self.classes[class].parent))
    }

    pub fn is_subclass(&self, class: usize, of: usize) -> bool {
        self.lineage(class).any(|ancestor| ancestor == of)
    }

    pub fn fits(&self, ty: &Type, wanted: &Type) -> bool {
        match (ty, wanted) {
            (Type::Class(class), Type::Class(of)) => self.is_subclass(*class, *of),
            _ => ty == wanted,
        }
    }

    pub fn join(&self, a: &Type, b: &Type) -> Option<Type> {
        match (a, b) {
            (Type::Class(a), Type::Class(b)) => {
                self.lineage(*a).find(|&up| self.is_subclass(*b, up)).map(Type::Class)
            }
            _ => (a == b).then(|| a.clone()),
        }
    }

    pub fn subclass(&self, dice: &mut Dice, of: usize) -> usize {
        dice.pick(
            &(0..self.classes.len())
                .filter(|&class| self.is_subclass(class, of))
                .collect::<Vec<_>>(),
        )
    }

    pub fn fields(&self, class: usize) -> Vec<(String, Type)> {
        let lineage: Vec<usize> = self.lineage(class).collect();
        lineage.iter().rev().flat_map(|&class| self.classes[class].fields.clone()).collect()
    }

    pub fn show(&self, ty: &Type) -> String {
        match ty {
            Type::Int => "int".into(),
            Type::Boolean => "boolean".into(),
            Type::String => "String".into(),
            Type::Void => "void".into(),
            Type::Class(class) => self.classes[*class].name.into(),
            Type::Thunk(result) => format!("thunk {}", self.show(result)),
        }
    }

    /// A first value, which makes no object, so that making one ends.
    pub fn first_value(&self, dice: &mut Dice, ty: &Type) -> String {
        let literal = match ty {
            Type::Int => dice.below(10).to_string(),
            Type::Boolean => "true".into(),
            Type::String => "\"first\"".into(),
            _ => "null".into(),
        };
        if dice.one_in(2) {
            literal
        } else {
            format!("{{ print(\"first{} \"); {literal} }}", dice.below(100))
        }
    }

    /// The functions, and each class with its fields and methods and whatever `more` adds to it.
    pub fn declare_classes(
        &self,
        dice: &mut Dice,
        mut more: impl FnMut(&mut Dice, usize) -> String,
    ) -> String {
        let mut text = String::new();
        for function in &self.functions {
            let mut code = Code::main(self);
            code.level = function.level;
            text += &code.method(dice, function);
        }
        for (index, class) in self.classes.iter().enumerate().skip(1) {
            text +=
                &format!("class {} extends {} {{\n", class.name, self.classes[class.parent].name);
            if let Some((name, ty)) = &class.preset {
                text += &format!("  {} {name} = {};\n", self.show(ty), self.first_value(dice, ty));
            }
            text.extend(
                class.fields.iter().map(|(name, ty)| format!("  {} {name};\n", self.show(ty))),
            );
            for selector in
                self.selectors.iter().filter(|selector| self.is_subclass(index, selector.home))
            {
                let narrows = selector.narrowed.as_ref().is_some_and(|(class, _)| *class == index);
                let is_defined = if selector.home == index {
                    selector.layer.is_none()
                } else {
                    narrows || dice.one_in(3)
                };
                if is_defined {
                    text += &Code::in_class(self, index, selector.level).method(dice, selector);
                }
            }
            text += &more(dice, index);
            text += "}\n";
        }
        text
    }
}

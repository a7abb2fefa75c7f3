//! What a client can get at: the module's members, and all that it has been handed since.

use super::client::{Path, Pointcut, Term};
use std::rc::Rc;
use weave_ml::tinyaspect::{Surface, Type};

/// How far into a value a client looks for functions and refs, and for data to use again.
const DEPTH: usize = 6;
const DEPTH_OF_DATA: usize = 2;
/// How many of a list's elements it looks at, if they hold functions or refs.
const ELEMENTS: usize = 5;

#[derive(Clone, Default)]
pub struct Reach {
    pub values: Vec<(Term, Type)>,
    /// Each with the type of the function whose calls it names.
    pub pointcuts: Vec<(Pointcut, Type)>,
    /// Each with its parameter and its result.
    pub functors: Vec<(Path, Rc<Surface>, Rc<Surface>)>,
}

/// How much was in reach at some time.
#[derive(Clone, Copy)]
pub struct Mark {
    pub values: usize,
    pointcuts: usize,
    functors: usize,
}

impl Reach {
    pub fn of_module(surface: &Surface) -> Reach {
        let mut reach = Reach::default();
        reach.add_member(Path { root: None, members: Vec::new() }, surface);
        reach
    }

    pub fn add_member(&mut self, path: Path, surface: &Surface) {
        match surface {
            Surface::Value(ty) => {
                if let Type::Function(..) = ty {
                    self.pointcuts.push((Pointcut::Call(path.clone()), ty.clone()));
                }
                self.add_value(Term::Path(path), ty);
            }
            Surface::Pointcut(ty) => self.pointcuts.push((Pointcut::Named(path), ty.clone())),
            Surface::Structure(members) => {
                for (name, (member, _)) in members.iter() {
                    self.add_member(path.member(name), member);
                }
            }
            Surface::Functor(parameter, result) => {
                self.functors.push((path, parameter.clone(), result.clone()))
            }
        }
    }

    /// Adds a value and its parts.
    pub fn add_value(&mut self, value: Term, ty: &Type) {
        self.add_part(value, ty, 0);
    }

    fn add_part(&mut self, value: Term, ty: &Type, depth: usize) {
        if *ty == Type::Unit || depth > if ty.is_data() { DEPTH_OF_DATA } else { DEPTH } {
            return;
        }
        self.values.push((value.clone(), ty.clone()));
        let whole = || Box::new(value.clone());
        let element = |index, ty| Term::Element(index, whole(), Term::plain(ty).into());
        let mut add = |part, ty| self.add_part(part, ty, depth + 1);
        match ty {
            Type::Tuple(fields) => fields
                .iter()
                .enumerate()
                .for_each(|(index, ty)| add(Term::Field(index, whole()), ty)),
            Type::List(inner) => {
                let looked_at = if inner.is_data() || is_in_a_list(&value) { 1 } else { ELEMENTS };
                (0..looked_at).for_each(|index| add(element(Some(index), inner), inner))
            }
            Type::Option(inner) => add(element(None, inner), inner),
            Type::Ref(inner) => add(Term::Deref(whole()), inner),
            _ => {}
        }
    }

    pub fn mark(&self) -> Mark {
        Mark {
            values: self.values.len(),
            pointcuts: self.pointcuts.len(),
            functors: self.functors.len(),
        }
    }

    /// Forgets what has been added since.
    pub fn leave(&mut self, mark: Mark) {
        self.values.truncate(mark.values);
        self.pointcuts.truncate(mark.pointcuts);
        self.functors.truncate(mark.functors);
    }
}

fn is_in_a_list(part: &Term) -> bool {
    match part {
        Term::Element(Some(_), ..) => true,
        Term::Element(None, whole, _) | Term::Field(_, whole) | Term::Deref(whole) => {
            is_in_a_list(whole)
        }
        _ => false,
    }
}

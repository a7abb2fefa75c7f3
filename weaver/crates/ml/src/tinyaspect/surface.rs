//! What a client sees of a module, as plain trees that do not depend on the program it is from.

use super::tree::{Member, Signature};
use crate::types::{self, Fuel, Head, Node, TooLarge, Ty, Types};
use std::collections::BTreeMap;
use std::fmt;
use std::rc::Rc;
use weave_base::source::Span;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Type {
    Unit,
    Int,
    Bool,
    String,
    Tuple(Rc<[Type]>),
    List(Rc<Type>),
    Option(Rc<Type>),
    Ref(Rc<Type>),
    Function(Rc<Type>, Rc<Type>),
}

#[derive(Clone)]
pub enum Surface {
    Value(Type),
    /// With the type of the function whose calls it names.
    Pointcut(Type),
    /// Each member with the place that declares it.
    Structure(Rc<BTreeMap<String, (Surface, Span)>>),
    Functor(Rc<Surface>, Rc<Surface>),
}

impl Type {
    fn new(ty: Ty, types: &Types, fuel: &Fuel) -> Result<Type, TooLarge> {
        fuel.burn()?;
        // What no use has settled is `int`.
        let Node::Applied(head, parts) = types.node(ty) else { return Ok(Type::Int) };
        let parts: Vec<Type> =
            parts.iter().map(|&part| Type::new(part, types, fuel)).collect::<Result<_, _>>()?;
        let part = |index: usize| Rc::new(parts[index].clone());
        Ok(match *head {
            Head::Record(_) if parts.is_empty() => Type::Unit,
            Head::Record(_) => Type::Tuple(parts.into()),
            Head::Named(types::INT) => Type::Int,
            Head::Named(types::BOOL) => Type::Bool,
            Head::Named(types::STRING) => Type::String,
            Head::Named(types::LIST) => Type::List(part(0)),
            Head::Named(types::OPTION) => Type::Option(part(0)),
            Head::Named(types::REF) => Type::Ref(part(0)),
            Head::Named(types::ARROW) => Type::Function(part(0), part(1)),
            Head::Named(_) => unreachable!("TinyAspect has no other types"),
        })
    }

    /// Whether printing a value of it tells all that there is to know.
    pub fn is_data(&self) -> bool {
        match self {
            Type::Unit | Type::Int | Type::Bool | Type::String => true,
            Type::Tuple(fields) => fields.iter().all(Type::is_data),
            Type::List(inner) | Type::Option(inner) => inner.is_data(),
            Type::Ref(_) | Type::Function(..) => false,
        }
    }
}

impl Surface {
    pub(super) fn new(member: &Member, types: &Types, fuel: &Fuel) -> Result<Surface, TooLarge> {
        fuel.burn()?;
        let module =
            |signature: &_| Surface::new(&Member::Module(Clone::clone(signature)), types, fuel);
        Ok(match member {
            Member::Value(ty) => Surface::Value(Type::new(*ty, types, fuel)?),
            Member::Pointcut(ty) => Surface::Pointcut(Type::new(*ty, types, fuel)?),
            Member::Module(signature) => match &**signature {
                Signature::Structure(structure) => {
                    let members = structure.members.iter().map(|(name, (member, span))| {
                        Ok((name.clone(), (Surface::new(member, types, fuel)?, *span)))
                    });
                    Surface::Structure(Rc::new(members.collect::<Result<_, _>>()?))
                }
                Signature::Functor(parameter, result) => {
                    Surface::Functor(module(parameter)?.into(), module(result)?.into())
                }
                Signature::Unknown => unreachable!("the program has no mistake"),
            },
        })
    }

    /// The word that declares a member of this kind.
    pub fn keyword(&self) -> &'static str {
        match self {
            Surface::Value(_) => "val",
            Surface::Pointcut(_) => "pointcut",
            Surface::Structure(_) | Surface::Functor(..) => "structure",
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let atom = |ty: &Type| match ty {
            Type::Tuple(_) | Type::Function(..) => format!("({ty})"),
            _ => ty.to_string(),
        };
        match self {
            Type::Unit => f.write_str("unit"),
            Type::Int => f.write_str("int"),
            Type::Bool => f.write_str("bool"),
            Type::String => f.write_str("string"),
            Type::Tuple(fields) => {
                f.write_str(&Vec::from_iter(fields.iter().map(atom)).join(" * "))
            }
            Type::List(inner) => write!(f, "{} list", atom(inner)),
            Type::Option(inner) => write!(f, "{} option", atom(inner)),
            Type::Ref(inner) => write!(f, "{} ref", atom(inner)),
            Type::Function(parameter, result) => match **parameter {
                Type::Function(..) => write!(f, "({parameter}) -> {result}"),
                _ => write!(f, "{parameter} -> {result}"),
            },
        }
    }
}

impl fmt::Display for Surface {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Surface::Value(ty) => ty.fmt(f),
            Surface::Pointcut(ty) => write!(f, "pc({ty})"),
            Surface::Structure(members) => {
                f.write_str("sig ")?;
                for (name, (member, _)) in members.iter() {
                    write!(f, "{} {name} : {member} ", member.keyword())?;
                }
                f.write_str("end")
            }
            Surface::Functor(parameter, result) => match **parameter {
                Surface::Functor(..) => write!(f, "({parameter}) -> {result}"),
                _ => write!(f, "{parameter} -> {result}"),
            },
        }
    }
}

//! The IR's types for ML's, at the type arguments of the function being lowered.
//!
//! An instance of a datatype gains a constructor when the program first mentions it at that type.
//! So `'a nest`, whose constructor holds an `('a * 'a) nest`, has only as many instances as are
//! used.

use super::Lowering;
use super::closures::Arrow;
use crate::syntax::is_tuple;
use crate::tree::*;
use crate::types::*;
use std::sync::Arc;
use weave_base::diagnostic::wording::camel_case;
use weave_core::ir::{self, Data, DataId, Exceptions, Record, Type};

/// A longer name for a type is cut short.
const LONGEST_NAME: usize = 40;

/// A constructor as the IR has it.
pub struct Variant {
    pub index: usize,
    pub fields: Vec<Type>,
    /// The type of its argument, and whether the fields of that are its own.
    pub argument: Option<(Type, bool)>,
}

impl Lowering<'_> {
    pub fn ty(&mut self, ty: Ty) -> Type {
        self.ty_at(ty, &self.frame.type_arguments.clone())
    }

    pub fn ty_at(&mut self, ty: Ty, type_arguments: &[Type]) -> Type {
        let types = &self.tables.types;
        let (head, parts) = match types.node(ty) {
            Node::Applied(head, parts) => (head, parts),
            // Nothing depends on a type that is left open.
            _ => {
                return self
                    .scopes
                    .positions
                    .get(&types.find(ty))
                    .and_then(|&position| type_arguments.get(position))
                    .cloned()
                    .unwrap_or(Type::Int);
            }
        };
        let mut parts: Vec<Type> =
            parts.iter().map(|&part| self.ty_at(part, type_arguments)).collect();
        match head {
            Head::Record(labels) if is_tuple(labels) => Type::tuple(parts),
            Head::Record(labels) => {
                let record = Arc::new(Record {
                    labels: labels.iter().map(Label::to_string).collect(),
                    fields: parts,
                });
                self.datatypes
                    .records
                    .extend(self.records.insert(record.clone()).then(|| record.clone()));
                Type::Record(record)
            }
            Head::Named(INT) => Type::Int,
            _ if let Some(number) = types.number(ty) => Type::Number(number),
            Head::Named(ARRAY) => Type::Array(parts.remove(0).into()),
            Head::Named(VECTOR) => Type::Vector(parts.remove(0).into()),
            Head::Named(BOOL) => Type::Bool,
            Head::Named(STRING) => Type::Bytes,
            Head::Named(CHAR) => Type::Byte,
            Head::Named(LIST) => Type::List(parts.remove(0).into()),
            Head::Named(OPTION) => Type::Option(parts.remove(0).into()),
            Head::Named(REF) => Type::Ref(parts.remove(0).into()),
            Head::Named(EXN) => Type::Data(self.exceptions().data),
            Head::Named(PAIR) => Type::Data(self.pair_types().pair),
            Head::Named(ADVICE) => self.pair_types().advice(),
            Head::Named(STACK) => self.pair_types().stack(),
            // Rights make no difference to the code, and so must not make copies of it.
            Head::Named(PRESENT | ABSENT) => Type::Int,
            Head::Named(name) if let DefinitionKind::Hiding(hidden) = &types.names[*name].kind => {
                self.applied(&hidden.parameters, hidden.body, &parts)
            }
            Head::Named(name) => Type::Data(self.instance_of(*name, parts)),
        }
    }

    /// Up to `count` parameters of a function, and what is left. This makes no type for its
    /// closures.
    pub fn peel(&mut self, mut ty: Ty, count: usize, type_arguments: &[Type]) -> (Vec<Type>, Type) {
        let mut parameters = Vec::new();
        while let Some(&[parameter, rest]) =
            self.tables.types.arguments_of(ty, ARROW).filter(|_| parameters.len() < count)
        {
            parameters.push(self.ty_at(parameter, type_arguments));
            ty = rest;
        }
        let rest = self.ty_at(ty, type_arguments);
        // A signature can give an abstract type to a constructor or a primitive.
        match rest
            .data()
            .and_then(|data| self.arrows.get(&data))
            .filter(|_| parameters.is_empty() && count == 1)
        {
            Some(arrow) => (vec![arrow.argument.clone()], arrow.result.clone()),
            None => (parameters, rest),
        }
    }

    /// The body of `parameters => ty`, at these arguments.
    fn applied(&mut self, parameters: &[Ty], ty: Ty, arguments: &[Type]) -> Type {
        self.scopes.positions.extend(parameters.iter().copied().zip(0..));
        self.ty_at(ty, arguments)
    }

    pub fn instance_of(&mut self, name: TypeName, arguments: Vec<Type>) -> DataId {
        if let Some(&data) = self.data.get(&(name, arguments.clone())) {
            return data;
        }
        let definition = &self.tables.types.names[name];
        let names = arguments.iter().map(|argument| self.name_of(argument)).collect::<Vec<_>>();
        let data = match (name, &definition.kind) {
            (ARROW, _) => Data {
                holds_closures: true,
                ..Data::new(format!("Fn{}", names.join("To")))
                    .about("The closures of one type, with what each has captured.")
            },
            (_, kind) => {
                let is_bare = |&id: &ConstructorId| self.tables.constructors[id].argument.is_none();
                let is_enumeration = match kind {
                    DefinitionKind::Datatype { constructors, .. } => {
                        constructors.iter().all(is_bare)
                    }
                    _ => false,
                };
                // Its structure is named only if its own name says too little, or is taken.
                let own = camel_case(definition.name.rsplit('.').next().unwrap_or_default());
                let is_clear =
                    own.len() > 2 && *self.data_names.entry(own.clone()).or_insert(name) == name;
                let stem =
                    if is_clear { own } else { camel_case(&definition.name.replace('.', "_")) };
                Data { is_comparable: is_enumeration, ..Data::new(names.concat() + &stem) }
            }
        };
        let data = self.datatypes.data.push(data);
        if name == ARROW {
            self.arrows.insert(data, Arrow::new(arguments[0].clone(), arguments[1].clone()));
        }
        self.data_arguments.insert(data, arguments.clone());
        self.data.insert((name, arguments), data);
        data
    }

    /// A word for a type, to build names from.
    pub fn name_of(&self, ty: &Type) -> String {
        let own = match ty {
            Type::Unit => "unit",
            Type::Int => "int",
            Type::Bool => "bool",
            Type::Bytes => "string",
            Type::Byte => "char",
            Type::Number(number) => &format!("{number:?}").to_lowercase(),
            Type::Array(_) => "array",
            Type::Vector(_) => "vector",
            Type::List(_) => "list",
            Type::Option(_) => "option",
            Type::Ref(_) => "ref",
            Type::Data(data) => &self.datatypes.data[*data].name,
            _ => "",
        };
        let words: Vec<String> = ty
            .parts()
            .iter()
            .take(4)
            .map(|part| self.name_of(part))
            .chain([camel_case(own)])
            .collect();
        words.concat().chars().take(LONGEST_NAME).collect()
    }

    pub fn exceptions(&mut self) -> &mut Exceptions {
        let data = &mut self.datatypes.data;
        self.datatypes.exceptions.get_or_insert_with(|| Exceptions {
            data: data.push(Data::new("Exn")),
            overflow: None,
            with_message: None,
        })
    }

    /// `constructor`, where it makes a `ty`. That is neither `bool` nor a `ref`.
    pub fn variant(&mut self, constructor: ConstructorId, ty: &Type) -> Variant {
        let Constructor { name, argument, family } = &self.tables.constructors[constructor];
        let argument = argument.map(|argument| match family {
            Family::Datatype(datatype, _)
                if let DefinitionKind::Datatype { parameters, .. } =
                    &self.tables.types.names[*datatype].kind =>
            {
                let arguments = ty
                    .data()
                    .map_or_else(|| ty.parts().to_vec(), |data| self.data_arguments[&data].clone());
                self.applied(parameters, argument, &arguments)
            }
            _ => self.ty(argument),
        });
        let is_spread = matches!(argument, Some(Type::Tuple(_))) && constructor != SOME;
        let argument = argument.map(|argument| (argument, is_spread));
        let identity =
            self.tables.constructors[constructor].identity().map(|_| Type::Ref(Type::Unit.into()));
        let own = argument.iter().flat_map(|(argument, is_spread)| {
            if *is_spread { argument.fields() } else { std::slice::from_ref(argument) }
        });
        let fields: Vec<Type> = identity.into_iter().chain(own.cloned()).collect();

        let index = match (family, ty.data()) {
            (Family::Datatype(_, index), data) => {
                let declared = || ir::Constructor {
                    name: name.clone(),
                    fields: fields.clone(),
                    has_identity: false,
                };
                if let Some(data) = data {
                    _ = self.datatypes.data[data]
                        .constructors
                        .entry(*index)
                        .or_insert_with(declared)
                }
                *index
            }
            (Family::Exception(_), _) => {
                let data = self.exceptions().data;
                let index = *self
                    .exception_variants
                    .entry((constructor, fields.clone()))
                    .or_insert_with(|| self.datatypes.data[data].add(name, fields.clone()));
                if let Some(variant) = self.datatypes.data[data].constructors.get_mut(&index) {
                    variant.has_identity =
                        self.tables.constructors[constructor].identity().is_some();
                }
                match constructor {
                    OVERFLOW => self.exceptions().overflow = Some(index),
                    FAIL => self.exceptions().with_message = Some(index),
                    _ => {}
                }
                index
            }
        };
        Variant { index, fields, argument }
    }
}

/// The position of a field in a tuple or a record.
pub fn position(whole: &Type, label: &Label) -> usize {
    match (whole, label) {
        (Type::Record(record), _) => record
            .labels
            .iter()
            .position(|own| *own == label.to_string())
            .expect("a record has its labels"),
        (_, Label::Number(number)) => number - 1,
        _ => unreachable!("a tuple's labels are numbers"),
    }
}

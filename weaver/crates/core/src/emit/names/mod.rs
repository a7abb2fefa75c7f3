//! Every identifier that generated code takes from the program is chosen here.
//!
//! A name is kept as the source spells it, except that:
//! - a prime becomes `_`, and each sign of an operator a word;
//! - any other character that is not an ASCII letter, a digit or `_` becomes `_u` and its code
//!   point in hex;
//! - a Rust keyword, or a name that generated code itself needs, gains a trailing `_`;
//! - a variable that nothing reads starts with `_`;
//! - a name that is taken in its scope gains `_2`, `_3` and so on.

mod aliases;
mod host;
mod locals;

pub use locals::LocalNames;

use super::inventory::Inventory;
use super::layouts::Layouts;
use crate::ir::{
    ClassId, Data, DataId, DynamicId, FieldId, FunctionId, GlobalId, Hierarchy, JoinId, LayerId,
    Program, Record, TableId, Type,
};
use crate::weaving::Woven;
use host::HostNames;
use index_vec::IndexVec;
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;
use weave_base::diagnostic::wording::{camel_case, snake_case};
use weave_base::syntax::rust::KEYWORDS;

/// What generated code names in the value namespace, or what a pattern would not bind.
const VALUES: &[&str] =
    &["program", "flow", "start", "raise", "Cons", "None", "Some", "Ok", "Err", "Slot"];

/// What generated code names in the type namespace.
const TYPES: &[&str] = &[
    "Box",
    "Calls",
    "Cell",
    "Clone",
    "Cons",
    "Copy",
    "Drop",
    "Flow",
    "Fn",
    "FnOnce",
    "Frames",
    "From",
    "H",
    "Host",
    "Into",
    "Layer",
    "Link",
    "List",
    "PartialEq",
    "Ref",
    "Result",
    "Send",
    "Shared",
    "Sized",
    "Str",
    "String",
    "Vec",
    "host",
    "str",
    "f64",
    "i32",
    "u8",
    "u32",
    "u64",
    "Option",
    "Outcome",
    "Program",
    "Rc",
    "Slot",
    "T",
    "Text",
    "Thunk",
    "Trace",
    "bool",
    "constants",
    "i64",
    "rt",
    "sequences",
    "std",
    "usize",
];

const PROGRAM_FIELDS: &[&str] =
    &["io", "stack", "layers", "signal", "collector", "pool", "system", "host"];

const SIGNS: &[(char, &str)] = &[
    ('!', "bang"),
    ('#', "hash"),
    ('$', "dollar"),
    ('%', "percent"),
    ('&', "and"),
    ('*', "star"),
    ('+', "plus"),
    ('-', "minus"),
    ('/', "slash"),
    (':', "colon"),
    ('<', "less"),
    ('=', "equals"),
    ('>', "greater"),
    ('?', "query"),
    ('@', "at"),
    ('\\', "backslash"),
    ('^', "caret"),
    ('`', "tick"),
    ('|', "bar"),
    ('~', "tilde"),
];

pub struct Names {
    pub host: HostNames,
    pub data: IndexVec<DataId, DataNames>,
    /// The struct and the fields of each.
    pub records: HashMap<Arc<Record>, (Ident, Vec<Ident>)>,
    pub aliases: HashMap<Type, Ident>,
    pub modules: HashMap<String, Ident>,
    pub globals: IndexVec<GlobalId, Ident>,
    pub dynamics: IndexVec<DynamicId, Ident>,
    pub tables: IndexVec<TableId, TableNames>,
    pub functions: IndexVec<FunctionId, Ident>,
    pub classes: IndexVec<ClassId, Ident>,
    pub layers: IndexVec<LayerId, Ident>,
    /// The enum of each family that has more than one class.
    pub families: HashMap<ClassId, Ident>,
    pub fields: IndexVec<FieldId, Ident>,
    /// The methods by which such an enum reaches the fields. Their prefix keeps them from being
    /// taken for methods of `Rc`.
    pub accessors: IndexVec<FieldId, Ident>,
    /// The types and modules that are named for those of the program.
    types: HashSet<String>,
    /// A variable cannot have the name of a variant of its type.
    variants: HashSet<String>,
    /// The structs that are values too, which no variable may hide.
    constructors: HashSet<String>,
    /// Those, and the functions of the outermost module.
    values: Scope<'static>,
}

pub struct DataNames {
    pub name: Ident,
    pub variants: BTreeMap<usize, Ident>,
    /// Whether it is a struct, as the closures of a type are if there is just one.
    pub is_struct: bool,
}

pub struct TableNames {
    pub field: Ident,
    pub entry: Ident,
    pub kinds: Vec<Ident>,
}

impl Names {
    pub fn new(program: &Program<Woven>, layouts: &Layouts, inventory: &Inventory) -> Self {
        let hierarchy = &program.classes.hierarchy;
        let mut types = Scope::new(TYPES);
        let classes =
            program.classes.classes.iter().map(|class| types.fresh(&class.name)).collect();
        let heads = program
            .classes
            .classes
            .iter_enumerated()
            .filter(|&(id, _)| hierarchy.parent(id) == Some(Hierarchy::ROOT));
        let heads = heads.filter(|&(id, _)| hierarchy.subtree(id).len() > 1);
        let families =
            heads.map(|(id, class)| (id, types.fresh(&format!("Any{}", class.name)))).collect();

        // Fields are named family by family, as subclasses repeat them; methods class by class.
        let mut scopes = HashMap::new();
        let mut member = |owner, preferred: &str| {
            scopes.entry(owner).or_insert_with(|| Scope::new(&[])).fresh(preferred)
        };
        let fields = program
            .classes
            .fields
            .iter()
            .map(|field| member(Members::Fields(hierarchy.family(field.class)), &field.name));
        let fields: IndexVec<FieldId, Ident> = fields.collect();
        let accessors = fields
            .iter()
            .map(|field| Ident::new(&format!("field_{field}"), Span::call_site()))
            .collect();

        let data = program.datatypes.data.iter_enumerated();
        let data: IndexVec<DataId, _> = data
            .map(|(id, data)| DataNames::new(data, layouts[id].needs_blank, &mut types))
            .collect();
        let records = program.datatypes.records.iter();
        let records =
            records.map(|record| (record.clone(), record_names(record, &mut types))).collect();

        let mut values = Scope::new(VALUES);
        values.taken.extend(
            data.iter().filter(|names| names.is_struct).map(|names| names.name.to_string()),
        );
        let structs = Scope { taken: values.taken.clone(), ..Scope::new(&[]) };
        let (mut modules, mut inner) = (HashMap::new(), HashMap::new());
        let functions = program.functions.iter().map(|function| {
            match (function.header.owner, &function.header.module) {
                (Some(class), _) => member(Members::Methods(class), &function.header.full_name()),
                (_, Some(module)) => {
                    modules.entry(module.clone()).or_insert_with(|| types.fresh(module));
                    inner
                        .entry(module)
                        .or_insert_with(|| Scope { outer: Some(&structs), ..Scope::new(VALUES) })
                        .fresh(&function.header.full_name())
                }
                (None, None) => values.fresh(&function.header.full_name()),
            }
        });
        let functions = functions.collect();

        let (mut state, mut flow) = (Scope::new(PROGRAM_FIELDS), Scope::new(&[]));
        let globals = program.globals.iter().map(|global| state.fresh(&global.name)).collect();
        let dynamics = program.dynamics.iter().map(|variable| flow.fresh(&variable.name)).collect();
        let tables = program.tables.iter().map(|table| {
            let mut variants = Scope::new(&[]);
            let kinds = table.kinds.iter().map(|kind| variants.fresh(&kind.name)).collect();
            TableNames { field: state.fresh(&table.name), entry: types.fresh(&table.entry), kinds }
        });
        let mut variants = Scope::new(&[]);
        let layers = program.layers.names.iter().map(|name| variants.fresh(name)).collect();
        let mut names = Names {
            tables: tables.collect(),
            aliases: HashMap::new(),
            variants: data
                .iter()
                .flat_map(|names| names.variants.values())
                .map(Ident::to_string)
                .collect(),
            host: HostNames::new(program),
            data,
            records,
            modules,
            layers,
            globals,
            dynamics,
            functions,
            classes,
            families,
            fields,
            accessors,
            types: HashSet::new(),
            constructors: structs.taken.clone(),
            values,
        };
        inventory.types.iter().for_each(|ty| names.abbreviate(ty, &mut types));
        Names { types: types.taken, ..names }
    }

    /// What to call a value of this type that has no name of its own.
    pub fn noun(&self, ty: &Type) -> String {
        match ty {
            Type::Data(data) if self.data[*data].name.to_string().starts_with("Fn") => {
                "closure".into()
            }
            Type::Data(data) => snake_case(&self.data[*data].name.to_string()),
            Type::Object(class) | Type::Nullable(class) => {
                snake_case(&self.classes[*class].to_string())
            }
            Type::Int | Type::Number(_) => "number".into(),
            Type::Bool => "condition".into(),
            Type::Byte => "byte".into(),
            Type::Text | Type::Bytes => "text".into(),
            Type::List(_) => "list".into(),
            Type::Option(_) => "option".into(),
            Type::Tuple(_) => "tuple".into(),
            Type::Record(_) => "record".into(),
            Type::Ref(_) => "cell".into(),
            Type::Vector(_) | Type::Array(_) => "elements".into(),
            _ => "item".into(),
        }
    }

    /// Whether a module must import this name from the outermost one.
    pub fn is_outermost(&self, name: &str) -> bool {
        let is_imported = super::IMPORTS.iter().any(|names| names.contains(&name));
        is_imported
            || self.types.contains(name)
            || ["Program", "Flow", "constants", "raise", "rt"].contains(&name)
    }

    /// The scope of the variables in a function for the host.
    pub fn locals(&self) -> Scope<'_> {
        Scope { outer: Some(&self.values), ..Scope::new(VALUES) }
    }
}

impl DataNames {
    fn new(data: &Data, needs_blank: bool, types: &mut Scope<'_>) -> Self {
        let name = types.fresh(&data.name);
        let mut scope = Scope::new(&[
            "Blank", "name", "describe", "clone", "trace", "sever", "sketch", "LEADS_ON",
        ]);
        let variants: BTreeMap<_, _> = data
            .constructors
            .iter()
            .map(|(&index, constructor)| (index, scope.fresh(&constructor.name)))
            .collect();
        DataNames {
            is_struct: data.holds_closures && variants.len() == 1 && !needs_blank,
            name,
            variants,
        }
    }

    /// What makes the values of a constructor.
    pub fn path(&self, constructor: usize) -> TokenStream {
        let (name, variant) = (&self.name, &self.variants[&constructor]);
        if self.is_struct { quote!(#name) } else { quote!(#name::#variant) }
    }
}

fn record_names(record: &Record, types: &mut Scope<'_>) -> (Ident, Vec<Ident>) {
    let mut scope = Scope::new(&[]);
    let labels = record.labels.iter().map(|label| scope.fresh(label)).collect();
    let first_labels = record.labels[..record.labels.len().min(3)].join("_");
    (types.fresh(&camel_case(&format!("record_{first_labels}"))), labels)
}

/// A known sequence of layers. These have a module of their own, so that no variable can meet one.
pub fn sequence(index: usize) -> Ident {
    Ident::new(&format!("S{index}"), Span::call_site())
}

/// The label of a block.
pub fn label(role: &str, join: JoinId) -> syn::Lifetime {
    syn::Lifetime::new(&format!("'{role}_{}", join.index() + 1), Span::call_site())
}

#[derive(PartialEq, Eq, Hash)]
enum Members {
    Fields(ClassId),
    Methods(ClassId),
}

pub struct Scope<'a> {
    reserved: &'static [&'static str],
    outer: Option<&'a Scope<'a>>,
    taken: HashSet<String>,
    /// The last number tried for each name.
    ranks: HashMap<String, usize>,
}

impl Scope<'_> {
    fn new(reserved: &'static [&'static str]) -> Self {
        Scope { reserved, outer: None, taken: HashSet::new(), ranks: HashMap::new() }
    }

    pub fn fresh(&mut self, preferred: &str) -> Ident {
        let stem = legal(preferred, self.reserved);
        let rank = self.ranks.entry(stem.clone()).or_insert(0);
        loop {
            *rank += 1;
            let name = if *rank == 1 { stem.clone() } else { format!("{stem}_{rank}") };
            let ident = Ident::new(&name, Span::call_site());
            if !self.outer.is_some_and(|outer| outer.taken.contains(&name))
                && self.taken.insert(name)
            {
                return ident;
            }
        }
    }
}

/// `preferred` as an identifier that is neither a keyword nor `reserved`.
fn legal(preferred: &str, reserved: &[&str]) -> String {
    let mut stem = String::new();
    for c in preferred.chars() {
        match c {
            'a'..='z' | 'A'..='Z' | '0'..='9' | '_' => stem.push(c),
            '\'' => stem.push('_'),
            _ if let Some((_, word)) = SIGNS.iter().find(|(sign, _)| *sign == c) => {
                stem.extend((!stem.is_empty() && !stem.ends_with('_')).then_some('_'));
                stem += word;
            }
            _ => stem += &format!("_u{:04x}", u32::from(c)),
        }
    }
    if !stem.starts_with(|c: char| !c.is_ascii_digit()) {
        stem.insert(0, '_');
    }
    if KEYWORDS.contains(&stem.as_str()) || reserved.contains(&stem.as_str()) {
        stem.push('_');
    }
    stem
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_legal_and_distinct() {
        let mut scope = Scope::new(VALUES);
        let preferred_names =
            ["x", "x", "x_2", "self", "self_", "Ok", "_", "é", "_u00e9", "x'", "x_", "<+", "2"];
        let names = preferred_names.map(|preferred| scope.fresh(preferred).to_string());
        assert_eq!(
            names,
            [
                "x",
                "x_2",
                "x_2_2",
                "self_",
                "self__2",
                "Ok_",
                "__",
                "_u00e9",
                "_u00e9_2",
                "x_",
                "x__2",
                "less_plus",
                "_2"
            ]
        );
    }
}

//! The names that a host sees. Methods are in snake case, and handles are named as their classes.

use super::Scope;
use crate::ir::{ClassId, ExternId, FieldId, Program, Role};
use crate::weaving::Woven;
use index_vec::IndexVec;
use proc_macro2::Ident;
use std::collections::{BTreeMap, HashMap};
use weave_base::diagnostic::wording::snake_case;

/// What the generated module exports beside handles, and what their declarations mention.
const ITEMS: &[&str] = &["Host", "Program", "weave_program", "usize"];

/// To add to these would rename someone's export. A new method of `Program` belongs in a trait.
const PROGRAM_METHODS: &[&str] = &[
    "new",
    "into",
    "try_into",
    "with_stack_budget",
    "set_stack_budget",
    "host",
    "host_mut",
    "call_in",
];

/// The prelude's `into` and `try_into` take `self`, and so are found before a method that borrows it.
const HANDLE_METHODS: &[&str] = &["new", "into", "try_into"];

pub struct HostNames {
    /// For each class whose objects can cross.
    pub handles: BTreeMap<ClassId, Ident>,
    /// In the order of the boundary's lists.
    pub exports: Vec<Ident>,
    pub layers: Vec<Ident>,
    pub externs: IndexVec<ExternId, Ident>,
    /// A field has no getter if a method has its name.
    pub getters: BTreeMap<ClassId, Vec<(FieldId, Ident)>>,
}

impl HostNames {
    pub fn new(program: &Program<Woven>) -> Self {
        let boundary = &program.boundary;
        let prototypes = boundary
            .exports
            .iter()
            .map(|export| &export.prototype)
            .chain(boundary.externs.iter().map(|function| &function.prototype));
        let mut items = Scope::new(ITEMS);
        let mut handles = BTreeMap::new();
        for class in prototypes.flat_map(|prototype| prototype.types()).filter_map(|ty| ty.class())
        {
            handles
                .entry(class)
                .or_insert_with(|| items.fresh(&program.classes.classes[class].name));
        }

        let mut own = Scope::new(PROGRAM_METHODS);
        let mut methods = HashMap::new();
        let exports = boundary.exports.iter().map(|export| match export.role {
            Role::Function | Role::Value | Role::Read => own.fresh(&method_name(&export.name)),
            Role::Assignment => own.fresh(&format!("set_{}", method_name(&export.name))),
            Role::Constructor(_) => Scope::new(&[]).fresh("new"),
            Role::Method(class) => {
                let name = export.name.rsplit('.').next().unwrap_or_default();
                methods
                    .entry(class)
                    .or_insert_with(|| Scope::new(HANDLE_METHODS))
                    .fresh(&method_name(name))
            }
        });
        let exports = exports.collect();
        let layers = boundary
            .layers
            .iter()
            .map(|layer| own.fresh(&format!("with_{}", method_name(&layer.name))))
            .collect();

        let getters = boundary.classes.iter().map(|(class, fields)| {
            let mut scope = methods.remove(class).unwrap_or_else(|| Scope::new(HANDLE_METHODS));
            let preferred_names = fields
                .iter()
                .map(|&field| (field, method_name(&program.classes.fields[field].name)));
            let free: Vec<_> =
                preferred_names.filter(|(_, preferred)| !scope.taken.contains(preferred)).collect();
            (
                *class,
                free.into_iter()
                    .map(|(field, preferred)| (field, scope.fresh(&preferred)))
                    .collect(),
            )
        });
        let mut supplied = Scope::new(&[]);
        let externs = boundary
            .externs
            .iter()
            .map(|function| supplied.fresh(&method_name(&function.name)))
            .collect();
        HostNames { handles, exports, layers, externs, getters: getters.collect() }
    }
}

fn method_name(path: &str) -> String {
    snake_case(&path.replace('.', "_"))
}

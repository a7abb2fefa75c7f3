//! What an editor shows of the object languages. The checker adds the names that are used in bodies.

use crate::class_table::{ClassTable, Declared, Heading, MethodId};
use crate::syntax::{Declaration, File, Member, Method};
use crate::tree::Program;
use crate::types::Type;
use weave_base::diagnostic::wording::list;
use weave_base::index::{Entry, Mention, Role};
use weave_base::source::{Sources, Span};
use weave_base::syntax::{Lexicon, Name, lexer};
use weave_core::ir::{ClassId, FieldId, Hierarchy, LayerId};

pub fn outline(files: &[File], sources: &Sources) -> Vec<Entry> {
    let named = |name: &Name, role| Entry::new(&name.text, role, name.span);
    let method = |own: &Method, role| named(&own.name, role).to(own.body.span);
    let member = |member: &Member| match member {
        Member::Method(own) => vec![method(own, Role::Method)],
        Member::Constructor(own) => vec![named(&own.name, Role::Constructor)],
        Member::Binding(own) => vec![Entry::new(sources.text(own.span), Role::Advice, own.span)],
        _ => member.names().into_iter().map(|name| named(name, Role::Field)).collect(),
    };
    let class = |name, all: &[Member]| named(name, Role::Class).with(all.iter().flat_map(member));
    let declarations = files.iter().flat_map(|file| &file.declarations);
    let entries = declarations.filter_map(|declaration| {
        Some(match declaration {
            Declaration::Class(own) => class(&own.name, &own.members),
            Declaration::Function(own) => method(own, Role::Function),
            Declaration::Extern { name, .. } => named(name, Role::Function),
            Declaration::EventType(own) => named(&own.name, Role::Pointcut)
                .with(own.context.iter().flatten().map(|own| named(&own.name, Role::Field))),
            Declaration::Layer(own) => named(&own.name, Role::Module)
                .with(own.classes.iter().map(|(name, members)| class(name, members))),
            Declaration::Export(_) => return None,
        })
    });
    entries.collect()
}

/// The names outside bodies, and those of classes, layers and event types anywhere.
pub fn declared(program: &Program, sources: &Sources, lexicon: &Lexicon) -> Vec<Mention> {
    let Program { table, events, .. } = program;
    let mut mentions = Vec::new();
    let fields = table.fields.iter_enumerated();
    mentions.extend(fields.map(|(id, own)| table.mention_field(own.name.span, id)));
    let methods = table.methods.iter_enumerated();
    mentions.extend(methods.map(|(id, own)| table.mention_method(own.name.span, id)));
    let functions = table.functions.iter().chain(&table.externs);
    mentions.extend(functions.map(|own| table.mention_function(own.name.span, own)));
    let context = events.types.iter().flat_map(|event| &event.context);
    mentions.extend(context.map(|(name, (ty, at))| table.mention_variable(*at, (name, *at), ty)));
    mentions.extend(events.bindings.iter().map(|binding| {
        let name = &table.methods[binding.handler].name.text;
        table.mention_method(binding.span.suffix(name.len()), binding.handler)
    }));

    // These have one name space, so a word that means nothing nearer means one of them.
    mentions.extend(lexer::names(sources, lexicon).filter_map(|(name, at)| {
        let &(declared, place) = table.names.get(name)?;
        let (role, heading, note) = match declared {
            Declared::Class(class) => {
                (Role::Class, table.class_heading(class), table.refiners_of(class))
            }
            Declared::Layer(layer) => (Role::Module, table.layer_heading(layer), None),
            Declared::EventType(id) => {
                let event = &events.types[id];
                let context = event.context.iter();
                let context = context.map(|(name, (ty, _))| format!("{} {name}; ", table.show(ty)));
                let (result, context) = (table.show(&event.result), String::from_iter(context));
                (Role::Pointcut, format!("{result} evtype {name} {{ {context}}}"), None)
            }
        };
        let is_built_in = matches!(declared, Declared::Class(Hierarchy::ROOT));
        Some(Mention::new(at, role, (!is_built_in).then_some(place), heading).notes(note))
    }));
    mentions
}

impl ClassTable {
    pub fn mention_variable(&self, at: Span, (name, place): (&str, Span), ty: &Type) -> Mention {
        Mention::new(at, Role::Variable, Some(place), format!("{} {name}", self.show(ty)))
    }

    pub fn mention_this(&self, at: Span, class: ClassId) -> Mention {
        let place = self.names.get(self.class_name(class)).map(|&(_, place)| place);
        Mention::new(at, Role::Variable, place, format!("{} this", self.class_name(class)))
    }

    pub fn mention_field(&self, at: Span, id: FieldId) -> Mention {
        let field = &self.fields[id];
        let (ty, class) = (self.show(&field.ty), self.class_name(field.class));
        let heading = format!("{ty} {class}.{}", field.name.text);
        let layer = field.layer.map(|own| format!("Added by {}.", self.layers_named([own])));
        Mention::new(at, Role::Field, Some(field.name.span), heading).notes(layer)
    }

    pub fn mention_function(&self, at: Span, function: &Heading) -> Mention {
        let Heading { name, parameters, result } = function;
        Mention::new(
            at,
            Role::Function,
            Some(name.span),
            self.heading(&name.text, parameters, result),
        )
    }

    /// With the layers that have the method, in its class or in one above or below that.
    pub fn mention_method(&self, at: Span, id: MethodId) -> Mention {
        let method = &self.methods[id];
        let name = &method.name.text;
        let full_name = format!("{}.{name}", self.class_name(method.class));
        let heading = self.heading(&full_name, &method.parameters, &method.result);
        let is_kin = |&class: &ClassId| {
            self.hierarchy.is_subclass(class, method.class)
                || self.hierarchy.is_subclass(method.class, class)
        };
        let classes = self.refiners.keys().copied().filter(is_kin);
        let notes = classes.filter_map(|class| {
            let layers = self.definitions(class, name).filter_map(|own| self.methods[own].layer);
            let layers = Some(Vec::from_iter(layers)).filter(|layers| !layers.is_empty())?;
            let is_added = self.method(class, name, &Default::default()).is_none();
            let verb = if is_added { "Added to" } else { "Refined in" };
            Some(format!("{verb} `{}` by {}.", self.class_name(class), self.layers_named(layers)))
        });
        Mention::new(at, Role::Method, Some(method.name.span), heading).notes(notes)
    }

    fn heading(&self, name: &str, parameters: &[(Name, Type)], result: &Type) -> String {
        let each = parameters.iter().map(|(name, ty)| format!("{} {}", self.show(ty), name.text));
        format!("{} {name}({})", self.show(result), Vec::from_iter(each).join(", "))
    }

    fn class_heading(&self, id: ClassId) -> String {
        let keyword = if self.classes[id].is_aspect { "aspect" } else { "class" };
        let parent = self.hierarchy.parent(id).filter(|&parent| parent != Hierarchy::ROOT);
        let parent = parent.map(|parent| format!(" extends {}", self.class_name(parent)));
        format!("{keyword} {}{}", self.class_name(id), parent.unwrap_or_default())
    }

    fn layer_heading(&self, id: LayerId) -> String {
        let layer = &self.layers[id];
        let required =
            Vec::from_iter(layer.requires.iter().map(|&own| &*self.layers[own].name.text));
        let keyword = if required.is_empty() { "" } else { " requires " };
        format!("layer {}{keyword}{}", layer.name.text, required.join(", "))
    }

    fn refiners_of(&self, class: ClassId) -> Option<String> {
        let layers = self.refiners.get(&class)?.iter().copied();
        Some(format!("Refined by {}.", self.layers_named(layers)))
    }

    /// "the layers `A` and `B`".
    fn layers_named(&self, layers: impl IntoIterator<Item = LayerId>) -> String {
        let names = layers.into_iter().map(|own| format!("`{}`", self.layers[own].name.text));
        let names = Vec::from_iter(names);
        format!("the layer{} {}", if names.len() == 1 { "" } else { "s" }, list(&names, "and"))
    }
}

//! Hover, definitions and the outline, from the index.

use super::advice;
use crate::documents::language_id_of;
use crate::view::{View, Within};
use lsp_types::{DocumentSymbol, Hover, Location, MarkupContent, MarkupKind, Position, SymbolKind};
use weave_base::diagnostic::wording::shortened;
use weave_base::index::{Entry, Mention, Role};

/// The longest name of an entry in the outline. Advice that has none is listed by its heading.
const LONGEST_NAME: usize = 80;

/// What the name at a position is, and then what advice has to do with the place.
pub fn hover(view: &View, position: Position) -> Option<Hover> {
    let named = mention(view, position);
    let mut parts = Vec::new();
    if let Some((_, Mention { heading, notes, .. })) = named {
        let language = view.documents.get(&view.path).and_then(|own| own.language);
        parts.push(fenced(language.map_or("", language_id_of), heading));
        parts.extend(notes.iter().cloned());
    }
    let reports = super::distinct(view.programs().flat_map(|own| advice::reports(own, position)));
    parts.extend(reports.iter().map(|(_, report)| fenced("text", report)));
    let range = named.map(|(within, own)| within.range(own.span));
    let range = range.or(reports.first().map(|(range, _)| *range))?;
    let contents = MarkupContent { kind: MarkupKind::Markdown, value: parts.join("\n\n") };
    Some(Hover { contents: contents.into(), range: Some(range) })
}

pub fn definition(view: &View, position: Position) -> Option<Location> {
    let (within, mention) = mention(view, position)?;
    Some(within.location(mention.declaration?))
}

pub fn outline(view: &View) -> Vec<DocumentSymbol> {
    let Some(within) = view.programs().next() else { return Vec::new() };
    let entries = within.program.analysis.index.outline.iter();
    symbols(within, entries.filter(|own| own.span.file() == within.file))
}

fn mention(view: &View, position: Position) -> Option<(Within<'_>, &Mention)> {
    view.programs().find_map(|within| {
        Some((within, within.program.analysis.index.mention_at(within.place(position))?))
    })
}

fn symbols<'a>(
    within: Within<'_>,
    entries: impl Iterator<Item = &'a Entry>,
) -> Vec<DocumentSymbol> {
    let symbol = |entry: &Entry| {
        let name = Vec::from_iter(entry.name.split_whitespace()).join(" ");
        let mention = within.program.analysis.index.mention_at(entry.span);
        let heading = mention.filter(|_| entry.members.is_empty()).map(|own| own.heading.clone());
        let members = Some(symbols(within, entry.members.iter())).filter(|all| !all.is_empty());
        let (range, selection) = (within.range(entry.extent), within.range(entry.span));
        DocumentSymbol::new(
            shortened(&name, LONGEST_NAME),
            heading,
            kind(entry.role),
            None,
            None,
            range,
            selection,
            members,
        )
    };
    entries.map(symbol).collect()
}

fn kind(role: Role) -> SymbolKind {
    match role {
        Role::Variable => SymbolKind::Variable,
        Role::Function => SymbolKind::Function,
        Role::Constructor => SymbolKind::Constructor,
        Role::Type => SymbolKind::Struct,
        Role::Class => SymbolKind::Class,
        Role::Field => SymbolKind::Field,
        Role::Method => SymbolKind::Method,
        Role::Module => SymbolKind::Module,
        Role::Signature => SymbolKind::Interface,
        Role::Pointcut => SymbolKind::Event,
        Role::Advice => SymbolKind::Operator,
    }
}

/// `text` as a block of Markdown, whatever is in it.
fn fenced(language: &str, text: &str) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    format!("{0}{language}\n{1}\n{0}", "`".repeat(longest.max(2) + 1), text.trim_end())
}

//! Advice at its sites and sites at their advice, from the plan, and the Rust that is generated from them.

use super::{Context, distinct};
use crate::client::Client;
use crate::uri;
use crate::view::{View, Within};
use lsp_types::{
    CodeAction, CodeActionTriggerKind, CodeLens, Command, Location, MessageType, Position, Range,
};
use serde_json::{Value, json};
use std::fs;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::io;
use std::path::{Path, PathBuf};
use weave_base::source::Span;
use weave_explain::lens;

/// Its arguments are a document, a position in that, and the places to go to.
pub const GO_TO: &str = "weave.goTo";
/// Its arguments are a document and a position in that.
pub const SHOW_RUST: &str = "weave.showRust";

/// A lens, with its places as they are now.
#[derive(serde::Serialize)]
struct Mark {
    place: Location,
    title: String,
    leads_to: Vec<Location>,
}

/// While there are errors these are the last that were known, so that lines do not jump at each key.
pub fn lenses(view: &View) -> Vec<CodeLens> {
    let lens = |mark: Mark| CodeLens {
        range: mark.place.range,
        command: Some(mark.command()),
        data: None,
    };
    marks(view).into_iter().map(lens).collect()
}

/// The advice of the site at a position or the sites of the advice there, or else of any on its line.
pub fn related(view: &View, position: Position) -> Vec<Location> {
    let mut marks = marks_on(view, Range::new(position, position));
    let has_it = |mark: &Mark| (mark.place.range.start..=mark.place.range.end).contains(&position);
    if marks.iter().any(has_it) {
        marks.retain(has_it);
    }
    distinct(marks.into_iter().flat_map(|mark| mark.leads_to))
}

/// For editors that have no lenses. Unasked, the Rust is offered only on a line with a lens.
pub fn actions(
    view: &View,
    range: Range,
    trigger: Option<CodeActionTriggerKind>,
) -> Vec<CodeAction> {
    let is_asked_for = trigger != Some(CodeActionTriggerKind::Automatic);
    let marks = marks_on(view, range);
    let is_woven = view.programs().any(|own| own.program.analysis.woven.is_some());
    let rust = (is_woven && (is_asked_for || !marks.is_empty())).then(|| {
        let arguments = vec![json!(view.documents.uri(&view.path)), json!(range.start)];
        command("Show the woven Rust".into(), SHOW_RUST, arguments)
    });
    let ways = marks
        .iter()
        .filter(|mark| is_asked_for && !mark.leads_to.is_empty())
        .map(|mark| Command { title: format!("Follow “{}”", mark.title), ..mark.command() });
    let action = |own: Command| CodeAction {
        title: own.title.clone(),
        command: Some(own),
        ..CodeAction::default()
    };
    ways.chain(rust).map(action).collect()
}

/// What `weave explain --at` says of the site at a position, and the lens of the advice there.
pub fn reports(within: Within<'_>, position: Position) -> Vec<(Range, String)> {
    let Some(woven) = within.program.analysis.woven.as_deref() else { return Vec::new() };
    let place = within.place(position);
    // Rust has a hover of its own at every function, so weave adds one only where it has a say.
    let wants_all = woven.language().0 != "rust";
    let is_here = |own: &&lens::Lens| !own.is_site && own.span.contains(place);
    let advice =
        within.program.lenses.iter().filter(is_here).map(|own| (own.span, own.title.clone()));
    let all = lens::report_at(woven, place, wants_all).into_iter().chain(advice);
    all.map(|(span, text)| (within.range(span), text)).collect()
}

pub fn go_to(places: Vec<Location>, client: &Client) -> Vec<Location> {
    let title = |place: &Location| {
        let (path, Position { line, character }) = (uri::to_path(&place.uri), place.range.start);
        let tail = PathBuf::from_iter(path.iter().skip(path.iter().count().saturating_sub(2)));
        (format!("{}:{}:{}", tail.display(), line + 1, character + 1), place.clone())
    };
    match &places[..] {
        [] => client.tell(MessageType::Info, "There is no place to go to.".into()),
        [only] => client.show(only.clone()),
        several => client.show_one_of(several.iter().map(title).collect()),
    }
    places
}

/// Opens the woven Rust at the lines that are generated from this place, and gives those.
pub fn show_rust(view: &View, position: Position, context: &Context) -> Result<Location, String> {
    let woven = view.programs().find_map(|own| Some((own, own.program.analysis.woven.as_deref()?)));
    let (within, woven) = woven.ok_or(match view.programs().next() {
        Some(_) => "a program with errors has no woven Rust",
        None => "this file is in no program that weave knows of",
    })?;
    let (rust, lines) =
        lens::rust_at(woven, within.place(position)).map_err(|bug| bug.to_string())?;
    let path = write(&view.path, &rust, context)
        .map_err(|cause| format!("cannot write the woven Rust: {cause}"))?;
    let (first, last) = lines.map_or((0, 0), |lines| (lines.start() - 1, lines.end() - 1));
    // A site's lines may be just its comment, if it shares a statement. The selection goes on to the code.
    let code =
        rust.lines().enumerate().skip(last).find(|(_, line)| !line.trim_start().starts_with("//"));
    let (last, end) = code
        .filter(|_| first > 0)
        .map_or((last, 0), |(number, line)| (number, line.encode_utf16().count()));
    let range = Range::new(Position::new(first as u32, 0), Position::new(last as u32, end as u32));
    let place = Location::new(uri::from_path(&path), range);
    context.client.show(place.clone());
    Ok(place)
}

/// Each text has a file of its own, since an editor may show an older one that it has open.
fn write(source: &Path, rust: &str, context: &Context) -> io::Result<PathBuf> {
    let mut scratch = context.scratch.lock().unwrap_or_else(std::sync::PoisonError::into_inner);
    let root = match &mut *scratch {
        Some(root) => root,
        none => none.insert(tempfile::Builder::new().prefix("weave-").tempdir()?),
    };
    let folder = root
        .path()
        .join(format!("{:x}", BuildHasherDefault::<DefaultHasher>::new().hash_one(rust)));
    let name = source.file_stem().filter(|_| source.is_absolute()).unwrap_or("program".as_ref());
    let path = folder.join(format!("{}.woven.rs", name.display()));
    if !path.exists() {
        fs::create_dir_all(folder)?;
        fs::write(&path, rust)?;
        // An edit to it would be lost.
        let mut permissions = fs::metadata(&path)?.permissions();
        permissions.set_readonly(true);
        fs::set_permissions(&path, permissions)?;
    }
    Ok(path)
}

fn marks(view: &View) -> Vec<Mark> {
    distinct(view.woven().flat_map(|within| {
        let now = within.follow_edits();
        let lenses = within.program.lenses.iter().filter(move |own| own.span.file() == within.file);
        lenses.filter_map(move |own| {
            let leads_to = own.leads_to.iter().filter_map(|&span: &Span| now(span)).collect();
            Some(Mark { place: now(own.span)?, title: own.title.clone(), leads_to })
        })
    }))
}

/// Those that start on the lines of a range.
fn marks_on(view: &View, range: Range) -> Vec<Mark> {
    let mut marks = marks(view);
    marks.retain(|mark| (range.start.line..=range.end.line).contains(&mark.place.range.start.line));
    marks
}

impl Mark {
    fn command(&self) -> Command {
        let Mark { place, title, leads_to } = self;
        command(
            title.clone(),
            GO_TO,
            vec![json!(place.uri), json!(place.range.start), json!(leads_to)],
        )
    }
}

fn command(title: String, command: &str, arguments: Vec<Value>) -> Command {
    Command { title, tooltip: None, command: command.into(), arguments: Some(arguments) }
}

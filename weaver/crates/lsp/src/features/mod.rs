//! What the server can do, and which request asks for what.

mod advice;
pub mod diagnostics;
mod names;
mod tokens;

use crate::client::Client;
use crate::view::View;
use crate::{MANIFEST, Weaver};
use lsp_server::{ErrorCode, Request, Response};
use lsp_types::{
    CodeActionParams, ExecuteCommandParams, LspRequestMethod as Method, Position, Registration,
    RegistrationParams, RegistrationRequest, TextDocumentPositionParams, Uri,
};
use serde::de::DeserializeOwned;
use serde_json::{Value, from_value, json};
use std::sync::{Arc, Mutex};
use tempfile::TempDir;
use weave_base::{Language, with_room_to_recurse};

/// What lasts as long as the server.
pub struct Context {
    pub weaver: Arc<dyn Weaver>,
    pub client: Client,
    /// Where woven Rust is written to be shown, once any has been.
    scratch: Mutex<Option<TempDir>>,
}

/// Why a request has no answer.
struct Refusal(ErrorCode, String);

impl From<serde_json::Error> for Refusal {
    fn from(cause: serde_json::Error) -> Self {
        Refusal(ErrorCode::InvalidParams, cause.to_string())
    }
}

impl Context {
    pub fn new(weaver: Arc<dyn Weaver>) -> Context {
        Context { weaver, client: Client::default(), scratch: Mutex::default() }
    }

    pub fn tidy_up(&self) {
        self.scratch.lock().iter_mut().for_each(|scratch| drop(scratch.take()));
    }
}

/// The answer to `initialize`.
pub fn greeting() -> Value {
    json!({
        "serverInfo": { "name": "weave", "version": env!("CARGO_PKG_VERSION") },
        "capabilities": {
            "positionEncoding": "utf-16",
            // Each edit brings the whole text, so that the two copies cannot drift apart.
            "textDocumentSync": { "openClose": true, "change": 1, "save": true },
            "hoverProvider": true,
            "definitionProvider": true,
            "implementationProvider": true,
            "documentSymbolProvider": { "label": "weave" },
            "codeActionProvider": true,
            "codeLensProvider": { "resolveProvider": false },
            "executeCommandProvider": { "commands": [advice::GO_TO, advice::SHOW_RUST] },
            "semanticTokensProvider": {
                "legend": { "tokenTypes": tokens::LEGEND, "tokenModifiers": [] },
                "full": true,
            },
        },
    })
}

/// Asks to be told when a file changes outside the editor.
pub fn watch_files(client: &Client) {
    if !client.supports("/workspace/didChangeWatchedFiles/dynamicRegistration") {
        return;
    }
    let extensions = Language::ALL.iter().flat_map(|own| own.extensions()).chain(&["rs"]);
    // The last are where a woven build notes the calls that it has found.
    let others = [MANIFEST, "Cargo.toml", "Cargo.lock", ".weave/calls/*.json"];
    let names = extensions.map(|own| format!("*.{own}")).chain(others.map(String::from));
    let watchers =
        Value::from_iter(names.map(|name| json!({ "globPattern": format!("**/{name}") })));
    let registration = Registration {
        id: "files".into(),
        method: "workspace/didChangeWatchedFiles".into(),
        register_options: Some(json!({ "watchers": watchers })),
    };
    client.request::<RegistrationRequest>(RegistrationParams { registrations: vec![registration] })
}

/// The document that a request is about.
pub fn subject(Request { params, .. }: &Request) -> Option<Uri> {
    let uri = params.pointer("/textDocument/uri").or(params.pointer("/arguments/0"))?;
    Some(Uri(uri.as_str()?.into()))
}

/// Colours come at once, however slow the check.
pub fn needs_a_check(request: &Request) -> bool {
    Method::from(&*request.method) != Method::TextDocumentSemanticTokensFull
}

pub fn answer(Request { id, method, params }: Request, view: &View, context: &Context) -> Response {
    let result = with_room_to_recurse(|| Ok(result(&method, params, view, context)));
    match result.unwrap_or_else(|bug| Err(Refusal(ErrorCode::InternalError, bug.to_string()))) {
        Ok(result) => Response::new_ok(id, result),
        Err(Refusal(code, why)) => Response::new_err(id, code as i32, why),
    }
}

fn result(method: &str, params: Value, view: &View, context: &Context) -> Result<Value, Refusal> {
    let position = |params| from_value(params).map(|own: TextDocumentPositionParams| own.position);
    Ok(match Method::from(method) {
        Method::TextDocumentHover => json!(names::hover(view, position(params)?)),
        Method::TextDocumentDefinition => json!(names::definition(view, position(params)?)),
        Method::TextDocumentDocumentSymbol => json!(names::outline(view)),
        Method::TextDocumentSemanticTokensFull => json!(tokens::all(view, &*context.weaver)),
        Method::TextDocumentCodeLens => json!(advice::lenses(view)),
        Method::TextDocumentImplementation => json!(advice::related(view, position(params)?)),
        Method::TextDocumentCodeAction => {
            let CodeActionParams { range, context, .. } = from_value(params)?;
            let mut actions = diagnostics::fixes(view, range);
            actions.extend(advice::actions(view, range, context.trigger_kind));
            if let Some(only) = context.only {
                actions.retain(|own| own.kind.as_ref().is_some_and(|kind| only.contains(kind)));
            }
            json!(actions)
        }
        Method::WorkspaceExecuteCommand => {
            let ExecuteCommandParams { command, arguments, .. } = from_value(params)?;
            let arguments = arguments.unwrap_or_default();
            match &*command {
                advice::GO_TO => json!(advice::go_to(argument(&arguments, 2)?, &context.client)),
                advice::SHOW_RUST => {
                    let position: Position = argument(&arguments, 1)?;
                    let place = advice::show_rust(view, position, context);
                    json!(place.map_err(|why| Refusal(ErrorCode::RequestFailed, why))?)
                }
                _ => {
                    return Err(Refusal(
                        ErrorCode::InvalidParams,
                        format!("there is no command `{command}`"),
                    ));
                }
            }
        }
        _ => {
            return Err(Refusal(
                ErrorCode::MethodNotFound,
                format!("there is no method `{method}`"),
            ));
        }
    })
}

fn argument<T: DeserializeOwned>(arguments: &[Value], index: usize) -> serde_json::Result<T> {
    from_value(arguments.get(index).cloned().unwrap_or_default())
}

/// Without repeats, which a file in two programs would give.
fn distinct<T: serde::Serialize>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut seen = std::collections::HashSet::new();
    items.filter(|item| seen.insert(json!(item).to_string())).collect()
}

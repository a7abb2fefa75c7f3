//! The editor, as the server talks to it. Any thread may.

use lsp_server::{Message, Notification, Request, RequestId, Response};
use lsp_types::{
    Location, MessageActionItem, MessageType, ShowDocumentParams, ShowDocumentRequest,
    ShowMessageNotification, ShowMessageParams, ShowMessageRequest, ShowMessageRequestParams,
};
use serde_json::Value;
use std::collections::HashMap;
use std::io;
use std::sync::atomic::{AtomicI32, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};

#[derive(Default)]
pub struct Client {
    capabilities: OnceLock<Value>,
    requests: AtomicI32,
    questions: Mutex<HashMap<RequestId, Question>>,
}

/// A request whose answer matters.
enum Question {
    Show(Location),
    /// Each place has the title that the user sees.
    Pick(Vec<(String, Location)>),
}

impl Client {
    /// Whether this is the editor's first greeting.
    pub fn greet(&self, capabilities: Value) -> bool {
        self.capabilities.set(capabilities).is_ok()
    }

    pub fn has_greeted(&self) -> bool {
        self.capabilities.get().is_some()
    }

    /// Whether the capability at this JSON pointer is set.
    pub fn supports(&self, pointer: &str) -> bool {
        self.capabilities.get().and_then(|all| all.pointer(pointer)) == Some(&Value::Bool(true))
    }

    pub fn send(&self, message: impl Into<Message>) {
        // If the editor has gone, the end of the input says so.
        let _ = message.into().write(&mut io::stdout().lock());
    }

    pub fn notify<N: lsp_types::Notification>(&self, params: N::Params) {
        self.send(Notification::new(N::METHOD.into(), params))
    }

    /// Asks, and takes no notice of the answer.
    pub fn request<R: lsp_types::Request>(&self, params: R::Params) {
        self.send(Request::new(self.next_id(), R::METHOD.into(), params))
    }

    pub fn tell(&self, kind: MessageType, message: String) {
        self.notify::<ShowMessageNotification>(ShowMessageParams { kind, message })
    }

    /// Opens a place. Some editors can, but do not say so, and so each is asked.
    pub fn show(&self, place: Location) {
        let Location { uri, range } = place.clone();
        let params = ShowDocumentParams {
            uri,
            external: None,
            take_focus: Some(true),
            selection: Some(range),
        };
        self.ask::<ShowDocumentRequest>(params, Question::Show(place))
    }

    /// Opens the place that the user picks.
    pub fn show_one_of(&self, places: Vec<(String, Location)>) {
        let action = |(title, _): &(String, _)| MessageActionItem {
            title: title.clone(),
            properties: HashMap::new(),
        };
        let actions = Some(places.iter().map(action).collect());
        let params =
            ShowMessageRequestParams { kind: MessageType::Info, message: "Go to".into(), actions };
        self.ask::<ShowMessageRequest>(params, Question::Pick(places))
    }

    /// Takes the editor's answer to a request. What it cannot do is told to the user instead.
    pub fn hear(&self, Response { id, response_result }: Response) {
        let question = self.questions().remove(&id);
        match (question, response_result) {
            (Some(Question::Pick(places)), Ok(answer)) => {
                let picked = places.into_iter().find(|(title, _)| answer["title"] == **title);
                picked.into_iter().for_each(|(_, place)| self.show(place))
            }
            (Some(Question::Pick(places)), Err(_)) => {
                let message = format!(
                    "There are {} places: “go to implementation” lists them.",
                    places.len()
                );
                self.tell(MessageType::Info, message)
            }
            (Some(Question::Show(Location { uri, range })), Err(_)) => {
                self.tell(MessageType::Info, format!("See {}:{}", uri.0, range.start.line + 1))
            }
            _ => {}
        }
    }

    fn ask<R: lsp_types::Request>(&self, params: R::Params, question: Question) {
        let id = self.next_id();
        self.questions().insert(id.clone(), question);
        self.send(Request::new(id, R::METHOD.into(), params))
    }

    fn questions(&self) -> MutexGuard<'_, HashMap<RequestId, Question>> {
        self.questions.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn next_id(&self) -> RequestId {
        self.requests.fetch_add(1, Ordering::Relaxed).into()
    }
}

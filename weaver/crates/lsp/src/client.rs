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
use std::sync::{Mutex, OnceLock};

#[derive(Default)]
pub struct Client {
    capabilities: OnceLock<Value>,
    requests: AtomicI32,
    /// The places that the user has been asked to choose among, by their titles.
    choices: Mutex<HashMap<RequestId, Vec<(String, Location)>>>,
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

    /// Opens a place or, if the editor cannot be told to, names it.
    pub fn show(&self, Location { uri, range }: Location) {
        if !self.supports("/window/showDocument/support") {
            return self.tell(MessageType::Info, format!("See {}:{}", uri.0, range.start.line + 1));
        }
        let (take_focus, selection) = (Some(true), Some(range));
        self.request::<ShowDocumentRequest>(ShowDocumentParams {
            uri,
            external: None,
            take_focus,
            selection,
        })
    }

    /// Opens the place that the user picks.
    pub fn show_one_of(&self, places: Vec<(String, Location)>) {
        let action = |(title, _): &(String, _)| MessageActionItem {
            title: title.clone(),
            properties: HashMap::new(),
        };
        let actions = Some(places.iter().map(action).collect());
        let question =
            ShowMessageRequestParams { kind: MessageType::Info, message: "Go to".into(), actions };
        let id = self.next_id();
        self.choices.lock().iter_mut().for_each(|all| _ = all.insert(id.clone(), places.clone()));
        self.send(Request::new(
            id,
            <ShowMessageRequest as lsp_types::Request>::METHOD.into(),
            question,
        ))
    }

    /// Takes the editor's answer to a request.
    pub fn hear(&self, Response { id, response_result }: Response) {
        let places = self.choices.lock().ok().and_then(|mut all| all.remove(&id));
        let answer = response_result.unwrap_or_default();
        let picked = places.into_iter().flatten().find(|(title, _)| answer["title"] == **title);
        picked.into_iter().for_each(|(_, place)| self.show(place))
    }

    fn next_id(&self) -> RequestId {
        self.requests.fetch_add(1, Ordering::Relaxed).into()
    }
}

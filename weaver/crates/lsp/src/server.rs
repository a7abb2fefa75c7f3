//! The main loop. It takes in messages, starts checks, and has requests wait for them.

use crate::client::Client;
use crate::documents::Documents;
use crate::features::{self, Context, diagnostics};
use crate::programs::{Check, Program, Scope};
use crate::units::{Moment, Units};
use crate::view::View;
use crate::{Weaver, framing, uri};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::*;
use serde::de::DeserializeOwned;
use std::collections::{BTreeSet, HashMap};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::time::Duration;
use std::{io, thread};
use weave_base::with_room_to_recurse;

enum Event {
    Message(Message),
    Garbled(serde_json::Error),
    EndOfInput,
    Checked(Check, Result<Vec<Program>, String>),
}

struct Server {
    context: Arc<Context>,
    events: Sender<Event>,
    documents: Documents,
    units: Units,
    /// Each with its file, and the moment that it asks about.
    waiting: Vec<(Request, PathBuf, Moment)>,
    /// What the editor shows in each file that has diagnostics.
    published: HashMap<PathBuf, (Uri, Vec<Diagnostic>)>,
    /// The last trouble that the user has been told of, so that it is not told at each key.
    trouble: Option<(Scope, String)>,
    /// Whether tokens have been given that a check may improve on.
    has_stale_tokens: bool,
    is_shut_down: bool,
}

/// Serves an editor on standard input and output, until that says to stop or goes away.
pub fn serve(weaver: Arc<dyn Weaver>) -> ExitCode {
    let (events, inbox) = mpsc::channel();
    let reader = events.clone();
    thread::spawn(move || read_messages(&reader));
    let mut server = Server {
        context: Arc::new(Context::new(weaver)),
        events,
        documents: Documents::default(),
        units: Units::default(),
        waiting: Vec::new(),
        published: HashMap::new(),
        trouble: None,
        has_stale_tokens: false,
        is_shut_down: false,
    };
    loop {
        // All that has arrived is taken in first, so a burst of edits costs one check.
        let first = inbox.recv_timeout(server.units.pause().unwrap_or(Duration::MAX));
        if first
            .into_iter()
            .chain(inbox.try_iter())
            .try_for_each(|own| server.handle(own))
            .is_break()
        {
            break;
        }
        server.start_checks();
        server.answer_waiting();
    }
    server.context.tidy_up();
    if server.is_shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn read_messages(events: &Sender<Event>) {
    let mut input = io::stdin().lock();
    while let Some(message) = framing::read(&mut input) {
        let _ = events.send(message.map_or_else(Event::Garbled, Event::Message));
    }
    let _ = events.send(Event::EndOfInput);
}

impl Server {
    fn client(&self) -> &Client {
        &self.context.client
    }

    fn handle(&mut self, event: Event) -> ControlFlow<()> {
        match event {
            Event::Message(Message::Notification(own)) if own.method == "exit" => {
                return ControlFlow::Break(());
            }
            Event::EndOfInput => return ControlFlow::Break(()),
            Event::Message(Message::Request(request)) => self.request(request),
            Event::Message(Message::Response(response)) => self.client().hear(response),
            Event::Message(Message::Notification(own)) => {
                self.notification(own).unwrap_or_else(|cause| self.log(cause))
            }
            Event::Garbled(cause) => self.log(cause),
            Event::Checked(check, result) => self.checked(&check, result),
        }
        ControlFlow::Continue(())
    }

    fn log(&self, cause: impl std::fmt::Display) {
        let message = format!("a message was passed over: {cause}");
        self.client()
            .notify::<LogMessageNotification>(LogMessageParams::new(MessageType::Error, message))
    }

    fn request(&mut self, request: Request) {
        let client = &self.context.client;
        let (code, why) = match &*request.method {
            "initialize" if client.greet(request.params["capabilities"].clone()) => {
                return client.send(Response::new_ok(request.id, features::greeting()));
            }
            "initialize" => (ErrorCode::InvalidRequest, "the server has been initialised"),
            _ if !client.has_greeted() => {
                (ErrorCode::ServerNotInitialized, "`initialize` comes first")
            }
            _ if self.is_shut_down => (ErrorCode::InvalidRequest, "the server has been shut down"),
            "shutdown" => {
                // Some editors do not wait for the process to end by itself.
                self.context.tidy_up();
                self.is_shut_down = true;
                self.dismiss(|_, _| true, ErrorCode::RequestCanceled);
                return self.client().send(Response::new_ok(request.id, ()));
            }
            _ => {
                let path =
                    features::subject(&request).map(|own| uri::to_path(&own)).unwrap_or_default();
                if features::needs_a_check(&request) {
                    return self.waiting.push((request, path, self.units.now));
                }
                self.has_stale_tokens |= !self.is_checked(&path, self.units.now);
                // Answered on this thread, so that stale tokens cannot follow the request to refresh them.
                return self.client().send(features::answer(
                    request,
                    &self.view(&path),
                    &self.context,
                ));
            }
        };
        client.send(Response::new_err(request.id, code as i32, why.into()))
    }

    fn notification(
        &mut self,
        Notification { method, params }: Notification,
    ) -> serde_json::Result<()> {
        fn read<T: DeserializeOwned>(params: serde_json::Value) -> serde_json::Result<T> {
            serde_json::from_value(params)
        }
        use LspNotificationMethod as Method;
        match Method::from(&*method) {
            _ if !self.client().has_greeted() => {}
            Method::Initialized => features::watch_files(self.client()),
            Method::TextDocumentDidOpen => {
                let path =
                    self.documents.open(read::<DidOpenTextDocumentParams>(params)?.text_document);
                self.changed(&path, false);
            }
            Method::TextDocumentDidChange => {
                let DidChangeTextDocumentParams { text_document, content_changes } = read(params)?;
                let path = uri::to_path(&text_document.text_document_identifier.uri);
                self.documents.change(&path, text_document.version, content_changes);
                self.dismiss(|_, own| own == path, ErrorCode::ContentModified);
                self.changed(&path, true);
            }
            Method::TextDocumentDidSave => self.changed(
                &uri::to_path(&read::<DidSaveTextDocumentParams>(params)?.text_document.uri),
                false,
            ),
            Method::TextDocumentDidClose => {
                let path =
                    uri::to_path(&read::<DidCloseTextDocumentParams>(params)?.text_document.uri);
                self.documents.close(&path);
                self.changed(&path, false);
                self.publish(None);
            }
            Method::WorkspaceDidChangeWatchedFiles => {
                for change in read::<DidChangeWatchedFilesParams>(params)?.changes {
                    self.changed(&uri::to_path(&change.uri), false);
                }
            }
            Method::CancelRequest => {
                let id = read(params["id"].clone())?;
                self.dismiss(|request, _| request.id == id, ErrorCode::RequestCanceled);
            }
            _ => {}
        }
        Ok(())
    }

    fn changed(&mut self, path: &Path, is_typing: bool) {
        self.units.changed(path, is_typing, &self.documents)
    }

    fn start_checks(&mut self) {
        for check in self.units.start(&self.context.weaver, &self.documents) {
            let events = self.events.clone();
            thread::spawn(move || {
                let result = with_room_to_recurse(|| Ok(check.run()));
                let result = result.unwrap_or_else(|bug| Err(bug.to_string()));
                _ = events.send(Event::Checked(check, result));
            });
        }
    }

    fn checked(&mut self, check: &Check, result: Result<Vec<Program>, String>) {
        let trouble = result.as_ref().err().map(|why| (check.scope.clone(), why.clone()));
        if !self.units.finish(check, result.unwrap_or_default()) {
            return;
        }
        let told = self.trouble.take_if(|(scope, _)| *scope == check.scope);
        if let Some((_, why)) = trouble.as_ref().filter(|_| trouble != told) {
            self.client().tell(MessageType::Warning, format!("weave: {why}"));
        }
        self.trouble = trouble.or(self.trouble.take());

        self.publish(Some(check));
        if self.client().supports("/workspace/codeLens/refreshSupport") {
            self.client().request::<CodeLensRefreshRequest>(());
        }
        if std::mem::take(&mut self.has_stale_tokens)
            && self.client().supports("/workspace/semanticTokens/refreshSupport")
        {
            self.client().request::<SemanticTokensRefreshRequest>(());
        }
    }

    /// Sends the diagnostics that have changed, and those of each open file that `check` was for.
    fn publish(&mut self, check: Option<&Check>) {
        let faulty = self.units.programs().flat_map(|program| {
            program.analysis.diagnostics.iter().filter_map(|own| program.files.get(own.file()))
        });
        let checked = check.into_iter().flat_map(|check| {
            let all = check.documents.iter();
            let its = all.filter(|(path, own)| Scope::of(path, own).as_ref() == Some(&check.scope));
            its.map(|(path, own)| (path, own.version))
        });
        let versions: HashMap<&PathBuf, i32> = checked.collect();
        let paths = faulty
            .map(|(path, _)| path)
            .chain(self.published.keys())
            .chain(versions.keys().copied());
        for path in BTreeSet::from_iter(paths.cloned()) {
            let (diagnostics, version) =
                (diagnostics::all(&self.view(&path)), versions.get(&path).copied());
            let (uri, old) = self
                .published
                .remove(&path)
                .unwrap_or_else(|| (self.documents.uri(&path), Vec::new()));
            let uri = self.documents.get(&path).map_or(uri, |own| own.uri.clone());
            if !diagnostics.is_empty() {
                self.published.insert(path.clone(), (uri.clone(), diagnostics.clone()));
            }
            if version.is_some() || diagnostics != old {
                self.client().notify::<PublishDiagnosticsNotification>(PublishDiagnosticsParams {
                    uri,
                    version,
                    diagnostics,
                });
            }
        }
    }

    fn is_checked(&self, path: &Path, moment: Moment) -> bool {
        self.units.is_checked(path, moment, &self.documents)
    }

    fn view(&self, path: &Path) -> View {
        self.units.view(path, &self.documents)
    }

    fn answer_waiting(&mut self) {
        for (request, path, moment) in std::mem::take(&mut self.waiting) {
            if !self.is_checked(&path, moment) {
                self.waiting.push((request, path, moment));
                continue;
            }
            let (context, view) = (self.context.clone(), self.view(&path));
            thread::spawn(move || context.client.send(features::answer(request, &view, &context)));
        }
    }

    /// Ends the waiting of the requests that pass a test.
    fn dismiss(&mut self, test: impl Fn(&Request, &Path) -> bool, code: ErrorCode) {
        for (request, ..) in self.waiting.extract_if(.., |(request, path, _)| test(request, path)) {
            let why = "the answer would be out of date".into();
            self.context.client.send(Response::new_err(request.id, code as i32, why));
        }
    }
}

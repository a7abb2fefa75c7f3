//! The main loop. It takes in messages, starts checks, and has requests wait for them.

use crate::client::Client;
use crate::documents::Documents;
use crate::features::{self, Context, diagnostics};
use crate::programs::{Check, Memory, Program, Scope};
use crate::view::View;
use crate::{MANIFEST, Weaver, uri};
use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::*;
use serde::de::DeserializeOwned;
use std::collections::{BTreeSet, HashMap};
use std::io;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex};
use std::thread;
use weave_base::with_room_to_recurse;

/// A second check may start beside one that is under way, so an edit need not wait for a slow one.
const CHECKS_AT_ONCE: usize = 2;

enum Event {
    Message(Message),
    Garbled(io::Error),
    EndOfInput,
    /// With the moment at which it began.
    Checked(Check, Moment, Result<Vec<Program>, String>),
}

/// A count of the changes so far.
type Moment = u64;

struct Server {
    context: Arc<Context>,
    events: Sender<Event>,
    documents: Documents,
    now: Moment,
    units: Vec<Unit>,
    /// Each with its file, and the moment that it asks about.
    waiting: Vec<(Request, PathBuf, Moment)>,
    /// What the editor shows in each file that has diagnostics.
    published: HashMap<PathBuf, Vec<Diagnostic>>,
    /// Whether tokens have been given that a check may improve on.
    has_stale_tokens: bool,
    is_shut_down: bool,
}

/// The checking of one scope.
struct Unit {
    scope: Scope,
    /// The moments of the latest change to it, of the latest check, and of the latest result.
    changed: Moment,
    started: Moment,
    checked: Moment,
    running: usize,
    is_only_typed_in: bool,
    memory: Arc<Mutex<Memory>>,
    programs: Vec<Arc<Program>>,
    /// For each file, the last programs with it that could be woven.
    woven: Vec<Arc<Program>>,
    trouble: Option<String>,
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
        now: 0,
        units: Vec::new(),
        waiting: Vec::new(),
        published: HashMap::new(),
        has_stale_tokens: false,
        is_shut_down: false,
    };
    // All that has arrived is taken in first, so a burst of edits costs one check.
    while let Ok(first) = inbox.recv()
        && [first]
            .into_iter()
            .chain(inbox.try_iter())
            .try_for_each(|own| server.handle(own))
            .is_continue()
    {
        server.start_checks();
        server.answer_waiting();
    }
    server.context.tidy_up();
    if server.is_shut_down { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

/// `lsp_server::Connection` would end at the first message that is not JSON.
fn read_messages(events: &Sender<Event>) {
    let mut input = io::stdin().lock();
    loop {
        let event = match Message::read(&mut input) {
            Ok(Some(message)) => Event::Message(message),
            Err(cause) if cause.kind() == io::ErrorKind::InvalidData => Event::Garbled(cause),
            Ok(None) | Err(_) => break,
        };
        let _ = events.send(event);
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
            Event::Checked(check, moment, result) => self.checked(&check, moment, result),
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
                self.is_shut_down = true;
                self.dismiss(|_, _| true, ErrorCode::RequestCanceled);
                return self.client().send(Response::new_ok(request.id, ()));
            }
            _ => {
                let path =
                    features::subject(&request).map(|own| uri::to_path(&own)).unwrap_or_default();
                if features::needs_a_check(&request) {
                    return self.waiting.push((request, path, self.now));
                }
                self.has_stale_tokens |= !self.is_checked(&path, self.now);
                // On another thread, this answer could come after the call to ask again, and outlast it.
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
        self.now += 1;
        if !is_typing {
            self.update_units();
        }
        // A file that has come into being may be one that a manifest lists, from any folder.
        let is_stale = |unit: &&mut Unit| {
            unit.depends_on(path) || !is_typing && unit.has_read_a_faulty_manifest()
        };
        for unit in self.units.iter_mut().filter(is_stale) {
            unit.changed = self.now;
            unit.is_only_typed_in &= is_typing;
        }
    }

    /// Has one unit for each scope of an open file.
    fn update_units(&mut self) {
        let scopes =
            Vec::from_iter(self.documents.iter().filter_map(|(path, own)| Scope::of(path, own)));
        let count = self.units.len();
        self.units.retain(|unit| scopes.contains(&unit.scope));
        if self.units.len() < count {
            self.publish(None);
        }
        for scope in scopes {
            if self.units.iter().all(|unit| unit.scope != scope) {
                self.units.push(Unit::new(scope, self.now));
            }
        }
    }

    fn start_checks(&mut self) {
        let is_due =
            |unit: &&mut Unit| unit.started < unit.changed && unit.running < CHECKS_AT_ONCE;
        for unit in self.units.iter_mut().filter(is_due) {
            let check = Check {
                scope: unit.scope.clone(),
                weaver: self.context.weaver.clone(),
                documents: self.documents.clone(),
                memory: unit.memory.clone(),
                is_for_typing: std::mem::replace(&mut unit.is_only_typed_in, true),
            };
            (unit.started, unit.running) = (self.now, unit.running + 1);
            let (events, moment) = (self.events.clone(), self.now);
            thread::spawn(move || {
                let result = with_room_to_recurse(|| Ok(check.run()));
                let result = result.unwrap_or_else(|bug| Err(bug.to_string()));
                events.send(Event::Checked(check, moment, result))
            });
        }
    }

    fn checked(&mut self, check: &Check, moment: Moment, result: Result<Vec<Program>, String>) {
        // A scope that has been closed and opened again has a new memory.
        let Some(unit) = self.units.iter_mut().find(|own| Arc::ptr_eq(&own.memory, &check.memory))
        else {
            return;
        };
        unit.running -= 1;
        if moment < unit.checked {
            return;
        }
        let (client, trouble) = (&self.context.client, result.as_ref().err().cloned());
        if let Some(new) = trouble.as_ref().filter(|_| trouble != unit.trouble) {
            client.tell(MessageType::Warning, format!("weave: {new}"));
        }
        (unit.checked, unit.trouble) = (moment, trouble);
        unit.take(result.unwrap_or_default());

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
        let programs = self.units.iter().flat_map(|unit| &unit.programs);
        let faulty = programs.flat_map(|program| {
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
            let old = self.published.remove(&path).unwrap_or_default();
            if !diagnostics.is_empty() {
                self.published.insert(path.clone(), diagnostics.clone());
            }
            if version.is_some() || diagnostics != old {
                let uri = self.documents.uri(&path);
                self.client().notify::<PublishDiagnosticsNotification>(PublishDiagnosticsParams {
                    uri,
                    version,
                    diagnostics,
                });
            }
        }
    }

    /// The unit that is there for an open file or, for any other, each that may have read it.
    fn units_of(&self, path: &Path) -> impl Iterator<Item = &Unit> {
        let scope = self.documents.get(path).and_then(|own| Scope::of(path, own));
        self.units.iter().filter(move |unit| match &scope {
            Some(scope) => unit.scope == *scope,
            None => unit.depends_on(path),
        })
    }

    fn is_checked(&self, path: &Path, moment: Moment) -> bool {
        self.units_of(path).all(|unit| unit.checked >= unit.changed.min(moment))
    }

    fn view(&self, path: &Path) -> View {
        let all = |of: fn(&Unit) -> &Vec<Arc<Program>>| {
            self.units_of(path).flat_map(of).cloned().collect()
        };
        View {
            path: path.into(),
            documents: self.documents.clone(),
            programs: all(|unit| &unit.programs),
            woven: all(|unit| &unit.woven),
        }
    }

    fn answer_waiting(&mut self) {
        for (request, path, moment) in std::mem::take(&mut self.waiting) {
            match self.is_checked(&path, moment) {
                true => self.answer(request, &path),
                false => self.waiting.push((request, path, moment)),
            }
        }
    }

    fn answer(&self, request: Request, path: &Path) {
        let (context, view) = (self.context.clone(), self.view(path));
        thread::spawn(move || context.client.send(features::answer(request, &view, &context)));
    }

    /// Ends the waiting of the requests that pass a test.
    fn dismiss(&mut self, test: impl Fn(&Request, &Path) -> bool, code: ErrorCode) {
        for (request, ..) in self.waiting.extract_if(.., |(request, path, _)| test(request, path)) {
            let why = "the answer would be out of date".into();
            self.context.client.send(Response::new_err(request.id, code as i32, why));
        }
    }
}

impl Unit {
    fn new(scope: Scope, changed: Moment) -> Unit {
        Unit {
            scope,
            changed,
            started: 0,
            checked: 0,
            running: 0,
            is_only_typed_in: false,
            memory: Arc::default(),
            programs: Vec::new(),
            woven: Vec::new(),
            trouble: None,
        }
    }

    fn depends_on(&self, path: &Path) -> bool {
        self.scope.may_read(path) || self.programs.iter().any(|own| own.file(path).is_some())
    }

    fn has_read_a_faulty_manifest(&self) -> bool {
        self.programs
            .iter()
            .any(|own| matches!(&own.files[..], [(only, _)] if only.ends_with(MANIFEST)))
    }

    /// An earlier plan stays while some of its files are in a program that has none.
    fn take(&mut self, programs: Vec<Program>) {
        self.programs = programs.into_iter().map(Arc::new).collect();
        let (new, broken): (Vec<_>, Vec<_>) =
            self.programs.iter().cloned().partition(|own| own.analysis.woven.is_some());
        let is_in =
            |all: &[Arc<Program>], path: &Path| all.iter().any(|own| own.file(path).is_some());
        let is_wanted = |old: &Program| {
            old.files.iter().any(|(path, _)| is_in(&broken, path) && !is_in(&new, path))
        };
        self.woven = self.woven.iter().filter(|old| is_wanted(old)).chain(&new).cloned().collect();
    }
}

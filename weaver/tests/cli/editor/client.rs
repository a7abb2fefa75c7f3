//! An editor, as far as the server can tell: it speaks the protocol to a `weave lsp` of its own.

use serde_json::{Value, json};
use std::collections::{HashMap, VecDeque};
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use std::{fs, thread};

/// A server that says nothing for this long has hung.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor {
    pub server: Child,
    root: PathBuf,
    inbox: Receiver<Value>,
    /// What has arrived while something else was awaited.
    pub unread: VecDeque<Value>,
    /// The version and the text of each open file.
    open: HashMap<String, (u64, String)>,
    requests: u64,
}

impl Editor {
    pub fn at(root: &Path) -> Editor {
        let mut weave = Command::new(env!("CARGO_BIN_EXE_weave"));
        weave.arg("lsp").current_dir(root).env_remove("CARGO_TARGET_DIR");
        let mut server = weave.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, inbox)) =
            (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        thread::spawn(move || {
            std::iter::from_fn(|| read(&mut output)).try_for_each(|own| sender.send(own))
        });
        let (unread, open) = Default::default();
        let mut editor = Editor { server, root: root.into(), inbox, unread, open, requests: 0 };
        editor.ask("initialize", json!({ "processId": null, "rootUri": null, "capabilities": {} }));
        editor.notify("initialized", json!({}));
        editor
    }

    /// A name with a `:` is a URI already.
    pub fn uri(&self, name: &str) -> String {
        let file = format!("file://{}", self.root.join(name).display());
        if name.contains(':') { name.into() } else { file.replace(' ', "%20") }
    }

    pub fn send_text(&mut self, text: &str) {
        let framed = format!("Content-Length: {}\r\n\r\n{text}", text.len());
        self.server.stdin.as_ref().unwrap().write_all(framed.as_bytes()).unwrap();
    }

    pub fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        self.send_text(&message.to_string());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send(json!({ "method": method, "params": params }));
    }

    /// Gives the request's number.
    pub fn start(&mut self, method: &str, params: Value) -> u64 {
        self.requests += 1;
        self.send(json!({ "id": self.requests, "method": method, "params": params }));
        self.requests
    }

    pub fn response(&mut self, id: u64) -> Value {
        self.wait_for(|message| message["id"] == id && message.get("method").is_none())
    }

    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        let id = self.start(method, params);
        let mut response = self.response(id);
        assert!(response.get("error").is_none(), "{method}: {response}\nwith {:?}", self.open);
        response["result"].take()
    }

    /// The earliest message that passes a test.
    pub fn wait_for(&mut self, test: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(at) = self.unread.iter().position(&test) {
                return self.unread.remove(at).unwrap();
            }
            self.unread.push_back(self.inbox.recv_timeout(PATIENCE).expect("the server answers"));
        }
    }

    /// Opens a saved file, and gives its diagnostics.
    pub fn open(&mut self, name: &str) -> Value {
        self.open_as(name, "", &fs::read_to_string(self.root.join(name)).unwrap())
    }

    pub fn open_as(&mut self, name: &str, language: &str, text: &str) -> Value {
        self.open.insert(name.into(), (1, text.into()));
        self.unread.clear();
        let document =
            json!({ "uri": self.uri(name), "languageId": language, "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
        self.diagnostics_of_latest(name)
    }

    /// Replaces the text, and waits for nothing.
    pub fn type_in(&mut self, name: &str, text: &str) {
        self.change(name, json!({ "text": text }), text)
    }

    /// `text` is what the change makes of the file.
    pub fn change(&mut self, name: &str, change: Value, text: &str) {
        let version = self.open[name].0 + 1;
        self.open.insert(name.into(), (version, text.into()));
        let document = json!({ "uri": self.uri(name), "version": version });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [change] }),
        );
    }

    /// Replaces the text, and gives its diagnostics.
    pub fn edit(&mut self, name: &str, text: &str) -> Value {
        self.unread.clear();
        self.type_in(name, text);
        self.diagnostics_of_latest(name)
    }

    pub fn text(&self, name: &str) -> String {
        let saved = || fs::read_to_string(self.root.join(name)).unwrap();
        self.open.get(name).map_or_else(saved, |(_, text)| text.clone())
    }

    pub fn diagnostics_of_latest(&mut self, name: &str) -> Value {
        let (uri, version) = (self.uri(name), self.open[name].0);
        let is_it =
            |own: &Value| own["params"]["uri"] == uri && own["params"]["version"] == version;
        self.wait_for(is_it)["params"]["diagnostics"].take()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        // At the end of its input the server removes what it has written.
        drop(self.server.stdin.take());
        let _ = self.server.wait();
    }
}

fn read(output: &mut impl BufRead) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output.read_line(&mut header).ok().filter(|&length| length > 0)?;
    }
    let length = header.trim().strip_prefix("Content-Length: ").unwrap().parse().unwrap();
    serde_json::from_reader(output.take(length)).ok()
}

//! A headless Chromium, driven through its DevTools pipe with real mouse and key events.

use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

pub struct Browser {
    process: Child,
    replies: BufReader<ChildStdout>,
    session: Option<Value>,
    calls: u64,
    /// Exceptions, console messages and requests for anything but the page.
    pub complaints: Vec<Value>,
}

impl Browser {
    pub fn open(page: &Path) -> Browser {
        // Chromium reads commands from descriptor 3, and writes to 4.
        let script = r#"exec "${CHROMIUM:-chromium}" --headless --no-sandbox --disable-gpu --disable-background-networking \
            --window-size=1400,900 --remote-debugging-pipe --user-data-dir="$1" 3<&0 4>&1 >/dev/null 2>&1"#;
        let mut shell = Command::new("sh");
        shell.args(["-c", script, "sh"]).arg(page.with_extension("profile"));
        let mut process = shell.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let replies = BufReader::new(process.stdout.take().unwrap());
        let mut browser =
            Browser { process, replies, session: None, calls: 0, complaints: Vec::new() };

        let target = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        let attached = browser.call(
            "Target.attachToTarget",
            json!({"targetId": target["targetId"], "flatten": true}),
        );
        browser.session = Some(attached["sessionId"].clone());
        for domain in ["Runtime", "Log", "Network", "Page"] {
            browser.call(&format!("{domain}.enable"), json!({}));
        }
        browser.call("Page.navigate", json!({"url": format!("file://{}", page.display())}));
        browser.evaluate("document.readyState == 'complete' || new Promise(done => addEventListener('load', () => done(true)))");
        browser
    }

    fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.calls += 1;
        let mut message = json!({"id": self.calls, "method": method, "params": parameters});
        if let Some(session) = &self.session {
            message["sessionId"] = session.clone();
        }
        let _ = write!(self.process.stdin.as_ref().unwrap(), "{message}\0");
        loop {
            let mut bytes = Vec::new();
            self.replies.read_until(0, &mut bytes).unwrap();
            assert_eq!(bytes.pop(), Some(0), "Chromium is not installed, or has stopped");
            let reply: Value = serde_json::from_slice(&bytes).unwrap();
            if reply["id"] == self.calls {
                assert!(reply["error"].is_null(), "{method}: {reply}");
                return reply["result"].clone();
            }
            let is_complaint = match reply["method"].as_str() {
                Some("Network.requestWillBeSent") => {
                    reply["params"]["type"] != "Document"
                        && reply["params"]["request"]["url"] != "data:,"
                }
                event => matches!(
                    event,
                    Some("Runtime.exceptionThrown" | "Runtime.consoleAPICalled" | "Log.entryAdded")
                ),
            };
            self.complaints.extend(is_complaint.then_some(reply));
        }
    }

    pub fn evaluate(&mut self, expression: &str) -> Value {
        let reply = self.call(
            "Runtime.evaluate",
            json!({"expression": expression, "returnByValue": true, "awaitPromise": true}),
        );
        assert!(reply["exceptionDetails"].is_null(), "{expression}: {reply}");
        reply["result"]["value"].clone()
    }

    pub fn texts(&mut self, selector: &str) -> Vec<String> {
        serde_json::from_value(self.evaluate(&format!(
            "[...document.querySelectorAll({selector:?})].map(it => it.textContent)"
        )))
        .unwrap()
    }

    /// Clicks near the left end of the first element that fits `selector`.
    pub fn click(&mut self, selector: &str) {
        let point = self.evaluate(&format!(
            "(async () => {{
                const it = document.querySelector({selector:?});
                it.scrollIntoView({{block: 'center', inline: 'start'}});
                await new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)));
                const box = it.getBoundingClientRect();
                return [box.left + Math.min(4, box.width / 2), box.top + box.height / 2];
            }})()"
        ));
        for kind in ["mousePressed", "mouseReleased"] {
            self.call("Input.dispatchMouseEvent", json!({"type": kind, "x": point[0], "y": point[1], "button": "left", "clickCount": 1}));
        }
    }

    pub fn press(&mut self, key: &str) {
        let (text, code) = match key {
            "Enter" => ("\r", 13),
            "Tab" => ("", 9),
            _ => ("", 0),
        };
        for kind in ["keyDown", "keyUp"] {
            self.call(
                "Input.dispatchKeyEvent",
                json!({"type": kind, "key": key, "text": text, "windowsVirtualKeyCode": code}),
            );
        }
    }
}

impl Drop for Browser {
    /// Chromium ends when its pipe is closed.
    fn drop(&mut self) {
        drop(self.process.stdin.take());
        let _ = self.process.wait();
    }
}

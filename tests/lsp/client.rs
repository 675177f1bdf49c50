//! A small editor. It frames its own messages, so that it shares no code with the server.

use serde_json::{Value, json};
use std::collections::VecDeque;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

pub(crate) const URI: &str = "file:///nowhere/text.auto";
/// Only so that a hang fails the test.
const PATIENCE: Duration = Duration::from_secs(300);

pub(crate) struct Editor {
    server: Child,
    incoming: Receiver<Value>,
    /// What came while something else was awaited.
    pub(crate) unread: VecDeque<Value>,
    requests: i64,
}

fn read_message(output: &mut BufReader<ChildStdout>) -> Option<Value> {
    let mut header = String::new();
    while !header.ends_with("\r\n\r\n") {
        output
            .read_line(&mut header)
            .ok()
            .filter(|&length| length > 0)?;
    }
    let length = header.strip_prefix("Content-Length: ").unwrap().trim();
    let mut body = vec![0; length.parse().unwrap()];
    output.read_exact(&mut body).ok()?;
    Some(serde_json::from_slice(&body).unwrap())
}

pub(crate) fn range([line, start, end_line, end]: [u32; 4]) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": end_line, "character": end } })
}

pub(crate) fn at(line: u32, character: u32) -> Value {
    json!({ "textDocument": { "uri": URI }, "position": { "line": line, "character": character } })
}

impl Editor {
    pub(crate) fn spawn(flags: &[&str]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_autoc"));
        command
            .arg("lsp")
            .args(flags)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut server = command.spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, incoming) = channel();
        std::thread::spawn(move || {
            std::iter::from_fn(|| read_message(&mut output)).try_for_each(|it| sender.send(it))
        });
        Editor {
            server,
            incoming,
            unread: VecDeque::new(),
            requests: 0,
        }
    }

    /// Also gives the server's capabilities.
    pub(crate) fn start(flags: &[&str], capabilities: Value) -> (Self, Value) {
        let mut editor = Editor::spawn(flags);
        let result = editor.result(
            "initialize",
            json!({ "processId": null, "rootUri": null, "capabilities": capabilities }),
        );
        editor.notify("initialized", json!({}));
        (editor, result["capabilities"].clone())
    }

    /// An editor that claims no abilities, with `text` open.
    pub(crate) fn with(text: &str) -> Self {
        let (mut editor, _) = Editor::start(&[], json!({}));
        editor.open(URI, text);
        editor
    }

    pub(crate) fn send_raw(&mut self, body: &str) {
        let input = self.server.stdin.as_mut().unwrap();
        write!(input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    pub(crate) fn notify(&mut self, method: &str, params: Value) {
        self.send_raw(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    pub(crate) fn ask(&mut self, method: &str, params: Value) -> i64 {
        self.requests += 1;
        self.send_raw(
            &json!({ "jsonrpc": "2.0", "id": self.requests, "method": method, "params": params })
                .to_string(),
        );
        self.requests
    }

    fn wait_for(&mut self, fits: impl Fn(&Value) -> bool) -> Value {
        loop {
            if let Some(place) = self.unread.iter().position(&fits) {
                return self.unread.remove(place).unwrap();
            }
            let next = self.incoming.recv_timeout(PATIENCE);
            let next = next.unwrap_or_else(|_| panic!("nothing fits among {:?}", self.unread));
            self.unread.push_back(next);
        }
    }

    pub(crate) fn response(&mut self, id: i64) -> Value {
        self.wait_for(|it| it["id"] == id && it["method"].is_null())
    }

    pub(crate) fn result(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        let response = self.response(id);
        response
            .get("result")
            .unwrap_or_else(|| panic!("{response}"))
            .clone()
    }

    pub(crate) fn error(&mut self, method: &str, params: Value) -> Value {
        let id = self.ask(method, params);
        let response = self.response(id);
        response
            .get("error")
            .unwrap_or_else(|| panic!("{response}"))
            .clone()
    }

    /// The parameters of the next notification or request that the server makes with `method`.
    pub(crate) fn told(&mut self, method: &str) -> Value {
        self.wait_for(|it| it["method"] == method)["params"].clone()
    }

    /// The next that are published for `uri`.
    pub(crate) fn published(&mut self, uri: &str) -> Value {
        let fits = |it: &Value| {
            it["method"] == "textDocument/publishDiagnostics" && it["params"]["uri"] == uri
        };
        self.wait_for(fits)["params"].clone()
    }

    pub(crate) fn diagnostics(&mut self, uri: &str) -> Vec<Value> {
        self.published(uri)["diagnostics"]
            .as_array()
            .unwrap()
            .clone()
    }

    pub(crate) fn open(&mut self, uri: &str, text: &str) {
        let item = json!({ "uri": uri, "languageId": "auto", "version": 1, "text": text });
        self.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    pub(crate) fn change(&mut self, uri: &str, version: i32, span: [u32; 4], text: &str) {
        let changes = json!([{ "range": range(span), "text": text }]);
        let params = json!({ "textDocument": { "uri": uri, "version": version }, "contentChanges": changes });
        self.notify("textDocument/didChange", params);
    }

    pub(crate) fn actions(&mut self, span: [u32; 4], only: Value) -> Vec<Value> {
        let context = json!({ "diagnostics": [], "only": only });
        let params =
            json!({ "textDocument": { "uri": URI }, "range": range(span), "context": context });
        self.result("textDocument/codeAction", params)
            .as_array()
            .unwrap()
            .clone()
    }

    /// Chooses the action that applies `pass` to the item on the first line, and gives the id of that request.
    pub(crate) fn apply(&mut self, pass: &str) -> i64 {
        let actions = self.actions([0; 4], json!(["refactor"]));
        let is_it = |it: &&Value| {
            it["title"]
                .as_str()
                .unwrap()
                .starts_with(&format!("Apply `{pass}`"))
        };
        self.ask(
            "workspace/executeCommand",
            actions.iter().find(is_it).unwrap()["command"].clone(),
        )
    }

    /// Closes the server's input, and gives its exit status.
    pub(crate) fn status(mut self) -> Option<i32> {
        self.server.wait().unwrap().code()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        let _ = self.server.kill();
        let _ = self.server.wait();
    }
}

/// `text` after `edits`, whose columns are in UTF-16.
pub(crate) fn edited(text: &str, edits: &Value) -> String {
    let offset = |position: &Value| {
        let above = text
            .split_inclusive('\n')
            .take(position["line"].as_u64().unwrap() as usize);
        above.flat_map(str::encode_utf16).count() + position["character"].as_u64().unwrap() as usize
    };
    let mut units: Vec<u16> = text.encode_utf16().collect();
    for edit in edits.as_array().unwrap().iter().rev() {
        let span = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        units.splice(span, edit["newText"].as_str().unwrap().encode_utf16());
    }
    String::from_utf16(&units).unwrap()
}

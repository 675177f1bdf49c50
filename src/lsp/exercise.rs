//! A random sitting at an editor, for the fuzzer and for the tests. It panics if the server's text is ever not the
//! editor's, if a request is not answered once, or if an answer has a place that the text has not.

use super::client::Client;
use super::lines::Encoding;
use super::pool::{Pool, lock};
use super::server::Server;
use crate::{Error, Files, Limits, Result, Session};
use fastrand::Rng;
use lsp_server::{ErrorCode, Message, Notification, Request};
use serde_json::{Value, json};
use std::ops::Range;
use std::sync::{Arc, Mutex};
use std::time::Duration;

const TYPED: [&str; 32] = [
    "",
    "",
    "",
    " ",
    "\n",
    "\r\n",
    "\r",
    "{",
    "}",
    "(",
    ")",
    ",",
    ";",
    ":",
    "|",
    "->",
    "\"",
    "<",
    ">",
    "//",
    "/*",
    "..",
    "=",
    "ε",
    "𝒮",
    "\u{feff}",
    "S",
    "a",
    "x-y",
    " if ",
    "\ngrammar H {",
    "\npass p: tm {",
];

const QUESTIONS: [&str; 11] = [
    "hover",
    "definition",
    "references",
    "documentHighlight",
    "prepareRename",
    "rename",
    "completion",
    "documentSymbol",
    "semanticTokens/full",
    "formatting",
    "codeAction",
];

#[derive(Debug)]
struct NoFiles;

impl Files for NoFiles {
    fn read(&self, path: &str, _: &str, _: &Limits) -> Result<(String, Vec<u8>)> {
        Err(Error::new(format!("there is no {path}")))
    }
}

/// Opens `bytes` as a text, and makes edits and requests that follow from them.
#[cfg_attr(test, allow(unreachable_pub))]
pub fn exercise(bytes: &[u8]) {
    let seed = bytes
        .iter()
        .fold(0u64, |sum, &byte| sum.wrapping_mul(31) ^ u64::from(byte));
    let mut sitting = Sitting::new(String::from_utf8_lossy(bytes).into(), Rng::with_seed(seed));
    for _ in 0..4 {
        QUESTIONS.into_iter().for_each(|it| sitting.question(it));
        sitting.type_something();
    }
}

struct Sitting {
    server: Server,
    heard: Arc<Mutex<Vec<Message>>>,
    random: Rng,
    encoding: Encoding,
    uri: String,
    text: String,
    version: i32,
}

impl Sitting {
    fn new(text: String, mut random: Rng) -> Self {
        let heard = Arc::new(Mutex::new(Vec::new()));
        let sink = Arc::clone(&heard);
        let client = Client::new(move |message| lock(&sink).push(message));
        let limits = Limits {
            max_rules: 2_000,
            max_symbols: 20_000,
            max_repeat: 100,
            timeout: Duration::from_millis(20),
            ..Limits::default()
        };
        let mut sitting = Sitting {
            server: Server::new(
                Session::new(limits),
                NoFiles,
                client,
                <[Pool; 2]>::default(),
            ),
            heard,
            encoding: Encoding::ALL[random.usize(..3)],
            uri: format!(
                "untitled:text{}",
                ["", ".auto", ".auto", ".auto"][random.usize(..4)]
            ),
            random,
            text,
            version: 0,
        };
        let general = json!({ "positionEncodings": [sitting.encoding.name()] });
        let outline = json!({ "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } });
        sitting.ask(
            "initialize",
            json!({ "capabilities": { "general": general, "textDocument": outline } }),
        );
        let item =
            json!({ "uri": sitting.uri, "languageId": "auto", "version": 0, "text": sitting.text });
        sitting.tell("didOpen", json!({ "textDocument": item }));
        sitting
    }

    /// Every offset where a cursor can stand, with its line and column, counted the slow way.
    fn places(&self) -> Vec<(usize, [usize; 2])> {
        let mut places = Vec::new();
        let mut place = [0, 0];
        for (at, c) in self.text.char_indices() {
            if c == '\n' && self.text[..at].ends_with('\r') {
                continue;
            }
            places.push((at, place));
            place = match c {
                '\n' | '\r' => [place[0] + 1, 0],
                _ => [place[0], place[1] + self.encoding.width(c)],
            };
        }
        places.push((self.text.len(), place));
        places
    }

    fn some_range(&mut self) -> (Range<usize>, Value) {
        let places = self.places();
        let first = self.random.usize(..places.len());
        let length = [0, 0, 1, 2, 5, 40][self.random.usize(..6)];
        let ends = [
            places[first],
            places[(first + length).min(places.len() - 1)],
        ];
        let [start, end] =
            ends.map(|(_, [line, column])| json!({ "line": line, "character": column }));
        (ends[0].0..ends[1].0, json!({ "start": start, "end": end }))
    }

    fn type_something(&mut self) {
        let mut changes = Vec::new();
        for _ in 0..self.random.usize(1..4) {
            let (span, range) = self.some_range();
            let typed = TYPED[self.random.usize(..TYPED.len())];
            self.text.replace_range(span, typed);
            changes.push(json!({ "range": range, "text": typed }));
        }
        self.version += 1;
        let document = json!({ "uri": self.uri, "version": self.version });
        self.tell(
            "didChange",
            json!({ "textDocument": document, "contentChanges": changes }),
        );
    }

    fn question(&mut self, question: &str) {
        let (_, range) = self.some_range();
        let params = json!({
            "textDocument": { "uri": self.uri },
            "position": range["start"],
            "range": range,
            "newName": TYPED[self.random.usize(..TYPED.len())],
            "context": { "includeDeclaration": true, "diagnostics": [], "triggerKind": 1 },
            "options": { "tabSize": 2, "insertSpaces": true },
        });
        let answer = self.ask(&format!("textDocument/{question}"), params);
        let list = answer
            .as_array()
            .filter(|it| question == "codeAction" && !it.is_empty());
        let chosen = list.map(|all| &all[self.random.usize(..all.len())]["command"]);
        if let Some(command) = chosen.filter(|it| it.is_object()) {
            self.ask("workspace/executeCommand", command.clone());
        }
    }

    fn tell(&mut self, what: &str, params: Value) {
        let heard = self.send(Notification::new(format!("textDocument/{what}"), params).into());
        assert_eq!(self.server.text(&self.uri.as_str().into()), self.text);
        let is_current = |it: &Notification| it.params["version"] == self.version;
        assert!(
            matches!(&heard[..], [Message::Notification(it)] if is_current(it)),
            "{heard:?}"
        );
    }

    fn ask(&mut self, method: &str, params: Value) -> Value {
        let heard = self.send(Request::new(1.into(), method.into(), params).into());
        let mut answers = heard.into_iter().filter_map(|message| match message {
            Message::Response(response) => Some(response.response_result),
            _ => None,
        });
        let answer = answers.next().expect("a request is answered");
        assert!(answers.next().is_none(), "{method} is answered twice");
        answer.unwrap_or_else(|error| {
            assert_eq!(
                error.code,
                ErrorCode::RequestFailed as i32,
                "{method}: {error:?} on {:?}",
                self.text
            );
            Value::Null
        })
    }

    fn send(&mut self, message: Message) -> Vec<Message> {
        self.server.handle(message);
        let heard = std::mem::take(&mut *lock(&self.heard));
        let places = self.places();
        let place =
            |it: &Value| ["line", "character"].map(|key| it[key].as_u64().map(|n| n as usize));
        let all = json!(heard);
        let mut waiting = vec![&all];
        while let Some(value) = waiting.pop() {
            waiting.extend(value.as_array().into_iter().flatten());
            waiting.extend(value.as_object().into_iter().flat_map(|it| it.values()));
            if let [Some(line), Some(column)] = place(value) {
                let found = places.binary_search_by_key(&[line, column], |it| it.1);
                assert!(found.is_ok(), "{value} is not in {:?}", self.text);
            }
            assert!(place(&value["start"]) <= place(&value["end"]), "{value}");
            let [inner, outer] = [&value["selectionRange"], &value["range"]];
            let is_within = || {
                place(&outer["start"]) <= place(&inner["start"])
                    && place(&inner["end"]) <= place(&outer["end"])
            };
            assert!(inner.is_null() || is_within(), "{value}");
        }
        heard
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn random_sittings_keep_the_protocol() {
        let texts = [
            include_str!("../../examples/expr.auto"),
            include_str!("../../examples/anbn.auto"),
            include_str!("../../examples/ends-abb.auto"),
            include_str!("../../examples/binary-counter.auto"),
            include_str!("../../passes/cnf.auto"),
            include_str!("../../passes/facts/follow.auto"),
            include_str!("../facade/starter.auto"),
            "\u{feff}ebnf 𝒢 { token N = /[0-9]+/\r\n  <a 𝒮> -> N (\"😀\" <a 𝒮>)* }\r\npipeline p = union:with=𝒢\r\n",
        ];
        let effort = std::env::var("AUTOC_EFFORT").map_or(1, |it| it.parse().unwrap());
        for text in texts {
            for round in 0..5 * effort {
                super::exercise(format!("{text}// {round}").as_bytes());
            }
        }
    }
}

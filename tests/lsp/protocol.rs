//! The server's life, its count of columns, and what it does with stale, endless and faulty work.

use crate::client::{Editor, URI, at, edited, range};
use serde_json::{Value, json};

/// Its pass counts for days, in little memory.
const ENDLESS: &str = "grammar G { S -> a S | b }
pass endless: grammar {
  fact count_to(0, 0)
  repeat {
    map count_to(m, n) to count_to(m, n + 1)
    map count_to(m, 500000000) to count_to(m + 1, 0)
  }
}
";
const BOUNDLESS: [&str; 3] = [
    "--timeout=1e9",
    "--max-rules=500000000",
    "--max-memory=1000000",
];

#[test]
fn it_starts_shuts_down_and_exits_in_that_order() {
    let mut editor = Editor::spawn(&["--stdio"]);
    assert_eq!(editor.error("textDocument/hover", at(0, 0))["code"], -32002);
    let result = editor.result("initialize", json!({ "capabilities": {} }));
    assert_eq!(result["serverInfo"]["name"], "autoc");
    assert_eq!(
        editor.error("initialize", json!({ "capabilities": {} }))["code"],
        -32600
    );
    assert_eq!(editor.result("shutdown", Value::Null), Value::Null);
    assert_eq!(editor.error("textDocument/hover", at(0, 0))["code"], -32600);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.status(), Some(0));
}

#[test]
fn it_ends_with_status_1_if_the_editor_just_goes() {
    assert_eq!(Editor::with("grammar G { S -> a }").status(), Some(1));
}

#[test]
fn a_faulty_message_costs_only_itself() {
    let mut editor = Editor::with("grammar G { S -> a }");
    editor.send_raw("{ not JSON");
    assert_eq!(editor.told("window/showMessage")["type"], 1);
    editor.notify("$/unheard-of", json!({}));
    editor.change("file:///not/open.auto", 2, [0; 4], "x");
    assert_eq!(editor.error("unheard/of", json!({}))["code"], -32601);
    assert_eq!(
        editor.error("textDocument/hover", json!([1]))["code"],
        -32602
    );
    assert_eq!(
        editor.error(
            "textDocument/hover",
            json!({ "textDocument": { "uri": URI } })
        )["code"],
        -32602
    );
    assert_eq!(
        editor.error("workspace/executeCommand", json!({ "command": "other" }))["code"],
        -32602
    );
    assert_eq!(editor.result("textDocument/hover", at(99, 99)), Value::Null);
    assert_eq!(
        editor.result("textDocument/hover", at(0, 12))["range"],
        range([0, 12, 0, 13])
    );
}

#[test]
fn columns_are_counted_in_the_encoding_that_was_agreed() {
    let offers = [
        (json!(null), "utf-16", 23),
        (json!(["utf-7", "utf-8", "utf-16"]), "utf-8", 27),
        (json!(["utf-32"]), "utf-32", 22),
    ];
    for (offered, agreed, column) in offers {
        let (mut editor, capabilities) =
            Editor::start(&[], json!({ "general": { "positionEncodings": offered } }));
        assert_eq!(capabilities["positionEncoding"], agreed);
        editor.open(URI, "grammar G { S → \"😀\" a Rest }");
        assert_eq!(
            editor.diagnostics(URI).last().unwrap()["range"],
            range([0, 12, 0, 13])
        );
        editor.change(URI, 2, [0, column, 0, column + 4], "S | b");
        assert_eq!(editor.diagnostics(URI), Vec::<Value>::new());
        assert_eq!(
            editor.result("textDocument/hover", at(0, column))["range"],
            range([0, column, 0, column + 1])
        );
    }
}

#[test]
fn every_kind_of_line_end_and_a_byte_order_mark_are_counted() {
    let mut editor = Editor::with("\u{feff}grammar G { S -> A\r\n A -> B\r B -> b\n}");
    assert_eq!(
        editor.result("textDocument/definition", at(0, 18))["range"],
        range([1, 1, 1, 2])
    );
    assert_eq!(
        editor.result("textDocument/definition", at(1, 6))["range"],
        range([2, 1, 2, 2])
    );
    assert_eq!(
        editor.result("textDocument/definition", at(0, 13))["range"],
        range([0, 13, 0, 14])
    );
}

#[test]
fn an_edit_keeps_the_line_ends_of_the_text() {
    let text = "grammar G {\r\nS -> A\r\nA -> a\r\n}\r\n";
    let mut editor = Editor::with(text);
    editor.apply("simplify");
    let edit = editor.told("workspace/applyEdit");
    assert_eq!(
        edited(text, &edit["edit"]["changes"][URI]),
        "grammar G {\r\n  start: S\r\n  S -> a\r\n}\r\n"
    );
}

#[test]
fn diagnostics_never_go_back_to_an_older_version() {
    let rules: String = (0..300)
        .map(|n| format!("A{n} -> a A{} | b\n", n + 1))
        .collect();
    let mut editor = Editor::with(&format!("grammar G {{\n{rules}A300 -> c\n}}"));
    for version in 2..=40 {
        editor.change(URI, version, [1, 0, 1, 0], " ");
    }
    editor.change(URI, 41, [301, 5, 301, 7], "=>");
    let mut last = json!({ "version": 0 });
    while last["version"] != 41 {
        let next = editor.published(URI);
        assert!(next["version"].as_i64() > last["version"].as_i64());
        last = next;
    }
    assert_eq!(last["diagnostics"][0]["range"], range([301, 5, 301, 7]));
    editor.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": URI } }),
    );
    assert_eq!(editor.diagnostics(URI), Vec::<Value>::new());
}

#[test]
fn a_pass_that_never_ends_holds_up_nothing_and_can_be_stopped() {
    let (mut editor, _) = Editor::start(&BOUNDLESS, json!({}));
    editor.open(URI, ENDLESS);
    assert_eq!(editor.diagnostics(URI), Vec::<Value>::new());
    // More than there are threads, so a pass that went on after it was stopped would keep the last one waiting.
    let running = [(); 6].map(|()| editor.apply("endless"));
    assert!(editor.result("textDocument/hover", at(0, 12)).is_object());
    assert!(editor.unread.is_empty());

    editor.notify("$/cancelRequest", json!({ "id": running[0] }));
    assert_eq!(editor.response(running[0])["error"]["code"], -32800);
    editor.change(URI, 2, [0, 0, 0, 0], " ");
    for &id in &running[1..] {
        assert_eq!(editor.response(id)["error"]["code"], -32801);
    }
    editor.change(URI, 3, [0, 0, 0, 1], "");
    editor.apply("cnf");
    assert_eq!(editor.told("workspace/applyEdit")["label"], "Apply cnf");

    let last = editor.apply("endless");
    editor.result("shutdown", Value::Null);
    assert_eq!(editor.response(last)["error"]["code"], -32800);
    editor.notify("exit", Value::Null);
    assert_eq!(editor.status(), Some(0));
}

#[test]
fn a_pass_that_is_left_alone_stops_at_its_limit() {
    let (mut editor, _) = Editor::start(&["--timeout=0.01"], json!({}));
    editor.open(URI, ENDLESS);
    editor.apply("endless");
    let shown = editor.told("window/showMessage");
    assert_eq!(shown["type"], 1);
    assert!(
        shown["message"].as_str().unwrap().contains("--timeout"),
        "{shown}"
    );
}

#[test]
fn an_action_of_an_older_version_is_refused() {
    let mut editor = Editor::with("grammar G { S -> A; A -> a }");
    let command = editor.actions([0; 4], Value::Null)[0]["command"].clone();
    editor.change(URI, 2, [0; 4], "grammar F { S -> b }\n");
    assert_eq!(
        editor.error("workspace/executeCommand", command)["code"],
        -32801
    );
}

//! Each feature, as the protocol carries it.

use crate::client::{Editor, URI, at, edited, range};
use serde_json::{Value, json};
use std::fs;
use std::path::Path;

const SUMS: &str = "\
/// Sums.
grammar Sums {
  Sum -> Term Rest
  Rest -> + Term Rest | ε
  Term -> n
}
";

fn each<'a>(list: &'a Value, key: &str) -> Vec<&'a Value> {
    list.as_array().unwrap().iter().map(|it| &it[key]).collect()
}

fn document() -> Value {
    json!({ "textDocument": { "uri": URI }, "options": { "tabSize": 8, "insertSpaces": false } })
}

fn with(mut params: Value, key: &str, value: Value) -> Value {
    params[key] = value;
    params
}

#[test]
fn a_diagnostic_has_its_help_its_other_places_and_a_quick_fix() {
    let text = "grammar G {\n  start: S\n  start: S\n  S => a\n}\n";
    let mut editor = Editor::with(text);
    let found = editor.diagnostics(URI);
    assert_eq!(
        found[0]["relatedInformation"][0]["location"]["range"],
        range([1, 2, 1, 10])
    );
    let arrow = json!({
        "range": range([3, 4, 3, 6]),
        "severity": 1,
        "source": "autoc",
        "message": "`=>` is not an arrow\nhelp: write `->`, `→` or `::=`",
    });
    assert_eq!(found[1], arrow);
    let fixes = editor.actions([3, 5, 3, 5], json!(["quickfix"]));
    assert_eq!(each(&json!(fixes), "title"), ["Write `->`"]);
    assert_eq!(fixes[0]["diagnostics"], json!([arrow]));
    assert_eq!(
        edited(text, &fixes[0]["edit"]["changes"][URI]),
        text.replace("=>", "->")
    );
}

#[test]
fn other_formats_get_diagnostics() {
    let (mut editor, _) = Editor::start(&[], json!({}));
    let files = [
        (
            "g.g4",
            "grammar G;\ns : 'é' trm ;\nterm : 'b' ;\n",
            [1, 8, 1, 11],
        ),
        ("g.lark", "start: \"a\" trm\nterm: \"b\"\n", [0, 11, 0, 14]),
        (
            "g.gbnf",
            "root ::= \"a\" trm\nterm ::= \"b\"\n",
            [0, 13, 0, 16],
        ),
        ("g.abnf", "s = \"a\" trm\r\nterm = \"b\"\r\n", [0, 8, 0, 11]),
        ("g.y", "%%\ns : 'a' ;\nu : 'b' ;\n", [2, 0, 2, 1]),
        ("g.txt", "S -> aSb | ab\nU -> b\n", [1, 0, 1, 1]),
        (
            "fenced.txt",
            "```text\nS -> aSb | ab\nU -> b\n```\n",
            [2, 0, 2, 1],
        ),
    ];
    for (name, text, place) in files {
        let uri = format!("file:///nowhere/{name}");
        editor.open(&uri, text);
        let found = json!(editor.diagnostics(&uri));
        assert!(
            each(&found, "range").contains(&&range(place)),
            "{name}: {found}"
        );
    }
}

#[test]
fn hover_is_markdown_for_an_editor_that_takes_it() {
    let (mut editor, _) = Editor::start(
        &[],
        json!({ "textDocument": { "hover": { "contentFormat": ["markdown"] } } }),
    );
    editor.open(URI, SUMS);
    let value = "nonterminal `Rest`\n\n- nullable: yes\n- FIRST: `+`\n- FOLLOW: the end\n- shortest word: `ε`";
    let hover = json!({ "contents": { "kind": "markdown", "value": value }, "range": range([2, 14, 2, 18]) });
    assert_eq!(editor.result("textDocument/hover", at(2, 15)), hover);
}

#[test]
fn definition_references_and_rename_agree() {
    let mut editor = Editor::with(SUMS);
    let places = [[2, 9, 2, 13], [3, 12, 3, 16], [4, 2, 4, 6]].map(range);
    assert_eq!(
        editor.result("textDocument/definition", at(2, 9)),
        json!({ "uri": URI, "range": places[2] })
    );
    for (includes, count) in [(true, 3), (false, 2)] {
        let params = with(
            at(2, 9),
            "context",
            json!({ "includeDeclaration": includes }),
        );
        assert_eq!(
            each(&editor.result("textDocument/references", params), "range"),
            Vec::from_iter(&places[..count])
        );
    }
    assert_eq!(
        each(
            &editor.result("textDocument/documentHighlight", at(2, 9)),
            "kind"
        ),
        [2, 2, 3]
    );
    assert_eq!(
        editor.result("textDocument/prepareRename", at(2, 13)),
        places[0]
    );
    let edit = editor.result(
        "textDocument/rename",
        with(at(2, 9), "newName", json!("a term")),
    );
    assert_eq!(
        edited(SUMS, &edit["changes"][URI]),
        SUMS.replace("Term", "<a term>")
    );
    let refusal = editor.error(
        "textDocument/rename",
        with(at(2, 9), "newName", json!("Rest")),
    );
    assert_eq!(
        refusal,
        json!({ "code": -32803, "message": "the name `Rest` is in use" })
    );
}

#[test]
fn an_edit_has_its_version_for_an_editor_that_checks_it() {
    let (mut editor, _) = Editor::start(
        &[],
        json!({ "workspace": { "workspaceEdit": { "documentChanges": true } } }),
    );
    editor.open(URI, SUMS);
    let edit = editor.result("textDocument/rename", with(at(2, 2), "newName", json!("S")));
    assert_eq!(
        edit["documentChanges"][0]["textDocument"],
        json!({ "uri": URI, "version": 1 })
    );
}

#[test]
fn a_completion_replaces_what_has_been_typed() {
    let mut editor = Editor::with("grammar G {\n  <signed term> -> - n\n  S -> sig");
    let items = editor.result("textDocument/completion", at(2, 10));
    let item = items
        .as_array()
        .unwrap()
        .iter()
        .find(|it| it["label"] == "<signed term>")
        .unwrap();
    assert_eq!(
        item["textEdit"],
        json!({ "range": range([2, 7, 2, 10]), "newText": "<signed term>" })
    );
    assert_eq!(item["filterText"], "signed term>");
}

#[test]
fn the_outline_is_nested_or_flat_as_the_editor_wishes() {
    let flat = Editor::with(SUMS).result("textDocument/documentSymbol", document());
    assert_eq!(each(&flat, "name"), ["Sums", "Sum", "Rest", "Term"]);
    assert_eq!(flat[1]["containerName"], "Sums");

    let nests = json!({ "textDocument": { "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } } });
    let (mut editor, _) = Editor::start(&[], nests);
    editor.open(URI, SUMS);
    let nested = editor.result("textDocument/documentSymbol", document());
    assert_eq!(each(&nested, "range"), [&range([0, 0, 5, 1])]);
    assert_eq!(nested[0]["children"][2]["range"], range([4, 2, 4, 11]));
}

#[test]
fn semantic_tokens_are_relative_and_keep_to_one_line() {
    let (mut editor, capabilities) = Editor::start(&[], json!({}));
    editor.open(URI, "/* 😀\n\n */ grammar G {\n 𝒮 -> a }");
    let legend = &capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let data = editor.result("textDocument/semanticTokens/full", document());
    let data: Vec<usize> = serde_json::from_value(data["data"].clone()).unwrap();
    let tokens: Vec<_> = data
        .chunks(5)
        .map(|it| (it[0], it[1], it[2], legend[it[3]].as_str().unwrap()))
        .collect();
    let expected = [
        (0, 0, 5, "comment"),
        (2, 0, 3, "comment"),
        (0, 4, 7, "keyword"),
        (0, 8, 1, "namespace"),
        (1, 1, 2, "type"),
        (0, 3, 2, "operator"),
        (0, 3, 1, "string"),
    ];
    assert_eq!(tokens, expected);
}

#[test]
fn formatting_touches_only_white_space_and_leaves_a_faulty_text() {
    let text = "grammar G{\nS->a  S|b // why\n}";
    let mut editor = Editor::with(text);
    let edits = editor.result("textDocument/formatting", document());
    assert_eq!(
        edited(text, &edits),
        autoc::Session::default().format("g.auto", text).unwrap()
    );
    assert!(
        each(&edits, "newText")
            .iter()
            .all(|it| it.as_str().unwrap().trim().is_empty())
    );
    editor.change(URI, 2, [1, 1, 1, 3], "");
    assert_eq!(
        editor.result("textDocument/formatting", document()),
        Value::Null
    );
}

#[test]
fn what_a_pass_says_is_shown() {
    let mut editor = Editor::with(
        "grammar G { S -> a }\npass heads: grammar { show \"{A} has a rule\" if A -> _.. }",
    );
    let id = editor.apply("heads");
    assert_eq!(
        editor.told("window/showMessage"),
        json!({ "type": 3, "message": "S has a rule\n`heads` changes nothing" })
    );
    assert_eq!(editor.response(id)["result"], Value::Null);
}

fn uri_of(path: &Path) -> String {
    format!("file://{}", path.display()).replace(' ', "%20")
}

#[test]
#[cfg(unix)]
fn a_used_file_is_read_from_the_disk_until_it_is_opened() {
    let folder = tempfile::Builder::new().prefix("a b").tempdir().unwrap();
    let folder = folder.path().canonicalize().unwrap();
    let library = "// 😀\npipeline tidy = simplify\n";
    fs::write(folder.join("library.auto"), library).unwrap();
    let [main, other] = ["main.auto", "library.auto"].map(|name| uri_of(&folder.join(name)));
    let (mut editor, _) = Editor::start(&[], json!({}));
    editor.open(
        &main,
        "// Mine.\nuse \"library.auto\"\npipeline mine = tidy\n",
    );
    assert_eq!(editor.diagnostics(&main), Vec::<Value>::new());
    let place = with(at(2, 17), "textDocument", json!({ "uri": main }));
    assert_eq!(
        editor.result("textDocument/definition", place.clone()),
        json!({ "uri": other, "range": range([1, 9, 1, 13]) })
    );
    assert_eq!(
        editor.error("textDocument/prepareRename", place)["message"],
        "`tidy` is not defined in this file"
    );

    editor.open(&other, &library.replace("simplify", "simplyfy"));
    let found = editor.diagnostics(&main);
    assert_eq!(found[0]["range"], range([1, 0, 1, 18]));
    assert!(
        found[0]["message"]
            .as_str()
            .unwrap()
            .contains("library.auto:2:17: there is no pass"),
        "{found:?}"
    );
    editor.notify(
        "textDocument/didClose",
        json!({ "textDocument": { "uri": other } }),
    );
    assert_eq!(editor.diagnostics(&main), Vec::<Value>::new());
}

#[test]
fn the_passes_of_a_loaded_file_can_be_applied() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.auto");
    fs::write(&path, "pass drop-loops: grammar { remove A -> A }").unwrap();
    let (mut editor, _) = Editor::start(&["--load", path.to_str().unwrap()], json!({}));
    let text = "grammar G { S -> S | a }";
    editor.open(URI, text);
    editor.apply("drop-loops");
    let edit = editor.told("workspace/applyEdit");
    assert_eq!(
        edited(text, &edit["edit"]["changes"][URI]),
        "grammar G {\n  start: S\n  S -> a\n}"
    );
}

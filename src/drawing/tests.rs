//! Edits on texts that people write, and random edits against a plain model of a machine.

use super::{Edit, drawing, edited};
use crate::diagnostics::{Result, Source};
use crate::ir::{Item, Sym};
use crate::limits::Budget;
use crate::syntax::spell::quoted;
use crate::testing::random::AWKWARD_NAMES;
use crate::testing::{cases, examples, item};
use fastrand::Rng;
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};

fn try_edit(text: &str, edit: Value) -> Result<String> {
    let edit: Edit = serde_json::from_value(edit).unwrap();
    edited(&Source::new("", text), "M", &edit, &Budget::default())
}

#[track_caller]
fn edit(text: &str, edit: Value) -> String {
    try_edit(text, edit).unwrap()
}

fn drawn(text: &str) -> Value {
    json!(drawing(&Source::new("", text), "M", &Budget::default()).unwrap())
}

fn label(from: &str, to: &str, rows: Value) -> Value {
    json!({"do": "label", "from": from, "to": to, "rows": rows})
}

/// The rows of the loop on `p` after these were typed there.
#[track_caller]
fn typed(machine: &str, rows: Value) -> Value {
    let shown = drawn(&edit(machine, label("p", "p", rows)));
    let mut arrows = shown["arrows"].as_array().unwrap().iter();
    arrows.find(|arrow| arrow["to"] == "p").unwrap()["rows"].clone()
}

#[test]
fn a_machine_drawn_from_nothing_reads_as_if_it_were_typed() {
    let edits = [
        json!({"do": "add-state", "x": 280, "y": 100}),
        label("q0", "q0", json!([["a", "", "A"]])),
        label("q0", "q1", json!([["b", "A", ""], ["", "Z", "Z"]])),
        json!({"do": "mark-final", "state": "q1", "on": true}),
        json!({"do": "rename", "state": "q1", "name": "the end"}),
        json!({"do": "add-state", "x": 5, "y": 6}),
    ];
    let empty = "pda M {\n  stack: Z\n  at: q0 80 100\n}\n".to_owned();
    assert_eq!(
        edits
            .into_iter()
            .fold(empty, |text, next| edit(&text, next)),
        "pda M {
  stack: Z
  final: \"the end\"
  states: q1
  (q0, a, ε) -> (q0, A)
  (q0, b, A) -> (\"the end\", ε)
  (q0, ε, Z) -> (\"the end\", Z)
  at: q0 80 100
  at: \"the end\" 280 100
  at: q1 5 6
}
"
    );
}

#[test]
fn an_edit_touches_only_its_own_lines() {
    let text = "// first\nfa M {\n\tfinal: q, r // both\n\t(p,a)->p   // loop\n\t(p, b) -> q /* one */ | r // two\n\
                \tat: p 0 0; at: q 9 9; at: r 20 20\n}\ngrammar G { S -> q }";
    assert_eq!(
        edit(text, json!({"do": "delete", "state": "q"})),
        "// first\nfa M {\n\tfinal: r // both\n\t(p,a)->p   // loop\n\t/* one */\n\t(p, b) -> r // two\n\
         \tat: p 0 0; at: r 20 20\n}\ngrammar G { S -> q }"
    );
    assert_eq!(
        edit(text, label("p", "p", json!([["c"]]))),
        text.replace("(p,a)->p", "(p, c) -> p")
    );
    assert_eq!(edit(text, label("p", "p", json!([["a"]]))), text);
}

#[test]
fn what_the_text_left_to_defaults_stays_as_it_was() {
    let pda = edit(
        "pda M { final: r; (p, a, ε) -> (r, ε); (q, a, ε) -> (p, ε) }",
        json!({"do": "delete", "state": "r"}),
    );
    assert!(
        pda.contains("start: p") && pda.contains("accept: final-state"),
        "{pda}"
    );
    let tm = edit(
        "tm M { (p, a b) -> (p, a b, R R) }",
        label("p", "p", json!([])),
    );
    assert!(tm.contains("start: p") && tm.contains("tapes: 2"), "{tm}");
}

#[test]
fn labels_are_read_as_people_type_them() {
    let fa = "fa M { (p, id) -> q }";
    assert_eq!(
        typed(fa, json!([["a,b , \",\", λ"]])),
        json!([["a"], ["b"], ["\",\""], ["ε"]])
    );
    assert_eq!(
        typed(fa, json!([["idid"], ["idle"]])),
        json!([["id id"], ["idle"]])
    );

    assert_eq!(
        typed("fa M { start: p }", json!([["01"]])),
        json!([["0 1"]])
    );

    let pda = "pda M { stack: Z; (p, a, Z) -> (q, Z) }";
    for (push, meant) in [
        ("AZ", "A Z"),
        ("AAZ", "A A Z"),
        ("0Z", "0 Z"),
        ("Z0", "Z0"),
        ("00Z", "0 0 Z"),
        ("XY'Y1", "X Y' Y1"),
        ("\"AZ\"", "\"AZ\""),
    ] {
        assert_eq!(
            typed(pda, json!([["a", "eps", push]])),
            json!([["a", "ε", meant]])
        );
    }

    assert_eq!(
        typed(
            "tm M { start: p; blank: B }",
            json!([["", "~", "r"], ["□", "1", "L"]])
        ),
        json!([["B", "*", "R"], ["B", "1", "L"]])
    );
    assert_eq!(
        typed("tm M { start: p }", json!([["a_", "a a", "RS"]])),
        json!([["a _", "a a", "R S"]])
    );
}

#[test]
fn an_edit_that_makes_no_sense_is_refused() {
    let tm = "tm M { (p, a) -> (q, a, R) }";
    for (text, change, expected) in [
        (
            tm,
            label("p", "q", json!([["a", "a", "up"]])),
            "not a move of the head",
        ),
        (
            tm,
            label("p", "q", json!([["a b", "a", "R"]])),
            "has 1 tape",
        ),
        (
            tm,
            label("p", "q", json!([["\"a", "a", "R"]])),
            "no closing quote",
        ),
        (
            tm,
            label("p", "q", json!([["\"\\q\"", "a", "R"]])),
            "cannot be read",
        ),
        (tm, label("p", "q", json!([["a"]])), "a move has 3 parts"),
        (
            tm,
            label("p", "q", json!([["!a", "a", "R"]])),
            "all symbols but one",
        ),
        (tm, label("p", "r", json!([])), "no state `r`"),
        (
            tm,
            json!({"do": "rename", "state": "p", "name": " q"}),
            "`q` already",
        ),
        (
            tm,
            json!({"do": "set", "key": "stack", "value": "Z"}),
            "no setting",
        ),
        (
            "pda M { start: p }",
            label("p", "p", json!([["a,b", "", ""]])),
            "a comma",
        ),
        (
            "fa M { start: p }",
            json!({"do": "delete", "state": "p"}),
            "last state",
        ),
        (
            "fa M { (p, a) -> }",
            json!({"do": "arrange"}),
            "cannot be read",
        ),
        (
            "grammar M { S -> a }",
            json!({"do": "arrange"}),
            "can be drawn on",
        ),
    ] {
        let error = try_edit(text, change).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    }
}

#[test]
fn a_machine_with_an_error_can_still_be_drawn_on() {
    let stackless = "pda M { (p, a, Z) -> (q, Z) }";
    assert!(crate::Document::parse("", stackless).is_err());
    item(&edit(
        stackless,
        json!({"do": "set", "key": "stack", "value": "Z"}),
    ));
}

#[test]
fn each_example_is_drawn_with_the_states_and_the_numbers_of_its_item() {
    let machines = examples()
        .into_iter()
        .flat_map(|(_, document)| document.items);
    for machine in machines.filter(|it| it.kind().is_machine()) {
        let text = edit(&machine.to_string(), json!({"do": "arrange"}));
        let machine = item(&text);
        let shown = drawn(&text);
        assert_eq!(Model::of(&machine), Model::shown(&shown), "{text}");
        let name = |sym| machine.symbols().name(sym);
        let changes = Vec::from_iter(machine.state_changes());
        for arrow in shown["arrows"].as_array().unwrap() {
            for number in arrow["moves"].as_array().unwrap() {
                let (from, to) = changes[number.as_u64().unwrap() as usize];
                assert_eq!(
                    json!([name(from), name(to)]),
                    json!([arrow["from"], arrow["to"]])
                );
            }
        }
    }
}

/// A machine but for its labels, which are only counted.
#[derive(Clone, Debug, Default, PartialEq)]
struct Model {
    states: BTreeMap<String, (u64, u64)>,
    start: String,
    finals: BTreeSet<String>,
    arrows: BTreeMap<[String; 2], usize>,
}

impl Model {
    fn of(machine: &Item) -> Self {
        let name = |sym: Sym| machine.symbols().name(sym).to_owned();
        let mut arrows = BTreeMap::new();
        for (from, to) in machine.state_changes() {
            *arrows.entry([name(from), name(to)]).or_default() += 1;
        }
        let placed = machine.positions().into_iter();
        assert_eq!(placed.len(), machine.states().len());
        Model {
            states: placed
                .map(|(state, at)| (name(state), (at.x.into(), at.y.into())))
                .collect(),
            start: name(machine.common().start),
            finals: machine.finals().iter().copied().map(name).collect(),
            arrows,
        }
    }

    fn shown(drawing: &Value) -> Self {
        let text = |value: &Value| value.as_str().unwrap().to_owned();
        let mut model = Model::default();
        for state in drawing["states"].as_array().unwrap() {
            let name = text(&state["name"]);
            let at = (state["x"].as_u64().unwrap(), state["y"].as_u64().unwrap());
            model.states.insert(name.clone(), at);
            model
                .finals
                .extend((state["final"] == true).then(|| name.clone()));
            if state["start"] == true {
                model.start = name;
            }
        }
        for arrow in drawing["arrows"].as_array().unwrap() {
            let ends = [text(&arrow["from"]), text(&arrow["to"])];
            model
                .arrows
                .insert(ends, arrow["rows"].as_array().unwrap().len());
        }
        model
    }

    fn rename(&mut self, old: &str, new: Option<&str>) {
        let name = |it: &String| {
            if it == old {
                new.map(str::to_owned)
            } else {
                Some(it.clone())
            }
        };
        self.states = self
            .states
            .iter()
            .filter_map(|(it, &at)| Some((name(it)?, at)))
            .collect();
        self.finals = self.finals.iter().filter_map(name).collect();
        self.start = name(&self.start).unwrap_or_default();
        let arrow =
            |([from, to], &count): (&[String; 2], _)| Some(([name(from)?, name(to)?], count));
        self.arrows = self.arrows.iter().filter_map(arrow).collect();
    }

    /// Makes a random change, and gives the edit that should make it too.
    fn change(&mut self, random: &mut Rng, rest_of_label: &[&str]) -> Value {
        let [state, other] = [(); 2].map(|()| random.choice(self.states.keys()).unwrap().clone());
        let (x, y) = (random.u64(..900), random.u64(..900));
        let name = *random.choice(&AWKWARD_NAMES).unwrap();
        match random.u8(..9) {
            0 => {
                let free = (0..)
                    .map(|number| format!("q{number}"))
                    .find(|it| !self.states.contains_key(it));
                self.states.insert(free.unwrap(), (x, y));
                json!({"do": "add-state", "x": x, "y": y})
            }
            1 if name == name.trim() && !self.states.contains_key(name) => {
                self.rename(&state, Some(name));
                json!({"do": "rename", "state": state, "name": name})
            }
            2 if self.states.len() > 1 => {
                self.rename(&state, None);
                json!({"do": "delete", "state": state})
            }
            3 => {
                self.start.clone_from(&state);
                json!({"do": "mark-start", "state": state})
            }
            4 => {
                let on = !self.finals.remove(&state) && self.finals.insert(state.clone());
                json!({"do": "mark-final", "state": state, "on": on})
            }
            5 => {
                self.states.insert(state.clone(), (x, y));
                json!({"do": "place", "state": state, "x": x, "y": y})
            }
            _ => {
                let reads = ["a".to_owned(), "b".to_owned(), quoted(&format!("{name}!"))];
                let row =
                    |read| Vec::from_iter([read].into_iter().chain(rest_of_label.iter().copied()));
                let rows = Vec::from_iter(
                    reads
                        .iter()
                        .map(String::as_str)
                        .filter(|_| random.bool())
                        .map(row),
                );
                self.arrows
                    .insert([state.clone(), other.clone()], rows.len());
                self.arrows.retain(|_, count| *count > 0);
                label(&state, &other, json!(rows))
            }
        }
    }
}

#[test]
fn random_edits_do_what_they_say_and_keep_every_comment() {
    let starts: [(&str, &[&str]); 4] = [
        (
            "fa M /*0*/ { /*1*/ final /*2*/ : p /*3*/, q; (p /*4*/, a) -> p | /*5*/ q; (q, b) -> r /*6*/ } //7",
            &[],
        ),
        (
            "//0\nfa M\n{ //1\n states: //2\n final:\n (p, a) -> q //3\n  /*4*/ | r //5\n //6\n} /*7*/",
            &[],
        ),
        (
            "///0\npda M { //1\n stack: Z /*2*/\n (p, a, Z) -> (q, /*3*/ Z) //4\n | (p, ε); //5\n at: q /*6*/ 1 2 //7\n}",
            &["ε", "Z"],
        ),
        (
            "/*0*/ tm M {(p, a) -> (q, */*1*/, R)/*2*/;(q, _)/*3*/->(p, a, L)/*4*/}//5\n//6\n//7",
            &["*", "L"],
        ),
    ];
    for seed in 0..cases(60) {
        let random = &mut Rng::with_seed(seed);
        let (text, rest_of_label) = starts[seed as usize % starts.len()];
        let mut text = text.to_owned();
        let mut model = Model::shown(&drawn(&text));
        for _ in 0..15 {
            let change = model.change(random, rest_of_label);
            let story = format!("seed {seed}: {change} on\n{text}");
            text = try_edit(&text, change).unwrap_or_else(|error| panic!("{story}\n{error}"));
            let found = Model::of(&item(&text));
            if model.start.is_empty() {
                model.start.clone_from(&found.start);
            }
            assert_eq!(found, model, "{story}\n{text}");
            assert_eq!(Model::shown(&drawn(&text)), model, "{story}\n{text}");
            for number in 0..8 {
                let count = |form: String| text.matches(&form).count();
                assert_eq!(
                    count(format!("/*{number}*/")) + count(format!("//{number}")),
                    1,
                    "{story}\n{text}"
                );
            }
        }
    }
}

use super::shape::Shape;
use super::{Exercise, Form, Grade, GradeFormat, GradeStatus, Grades};
use crate::diagnostics::Diagnostic;
use crate::formats::ReadOptions;
use crate::ir::{Item, SharedItem};
use crate::limits::{Budget, Limits};
use crate::testing::{self, cases, item, oracle, random};
use fastrand::Rng;
use std::time::Duration;

const MODEL: &str = "grammar Model { S -> a S b | a b }";

fn judged(model: Item, forms: &[&str], file: &str, text: &str) -> Grade {
    let exercise = Exercise {
        model: SharedItem::new(model),
        forms: forms
            .iter()
            .map(|name| Form::named(name).unwrap())
            .collect(),
        read: ReadOptions {
            skip_prose: true,
            ..ReadOptions::default()
        },
        max_length: None,
    };
    let limits = Limits {
        timeout: Duration::from_millis(300),
        ..Limits::default()
    };
    exercise.judge(file, text.as_bytes(), &limits)
}

fn class() -> Grades {
    let files = [
        ("cnf.txt", "S -> AT | AB\nT -> SB\nA -> a\nB -> b"),
        ("renamed.txt", "X -> PQ | PY\nQ -> b\nP -> a\nY -> XQ"),
        (
            "=cmd|<i>.txt",
            "Here is my answer to the second question:\nS -> aSb | ab\nThank you for reading.",
        ),
        ("empty-word.txt", "S -> aSb | ε"),
        (
            "also.auto",
            "grammar G { S -> a S b | ε | a b }\npass p: grammar { add S -> a if start(S) }\nuse \"x.auto\"",
        ),
        ("short.auto", "grammar G { S -> a b }"),
        ("broken.auto", "grammar G {\n  S => a\n}"),
        ("two.auto", "grammar A { S -> a }  grammar B { S -> b }"),
    ];
    let grades = files.map(|(file, text)| judged(item(MODEL), &["cnf"], file, text));
    Grades::new("model.auto", grades.into())
}

#[test]
fn a_class_in_every_format() {
    let class = class();
    let formats = [GradeFormat::Text, GradeFormat::Json, GradeFormat::Csv];
    testing::snapshot(
        "grading",
        "class",
        &formats
            .map(|it| class.write(it))
            .join("\n")
            .replace('\r', ""),
    );
    let page = class.write(GradeFormat::Html);
    assert!(page.contains("=cmd|&lt;i&gt;.txt") && !page.contains("<i>"));
    assert_eq!(
        page.matches("class=\"feedback\"").count(),
        class.grades().len()
    );
}

#[test]
fn the_models_alphabet_settles_what_a_symbol_is() {
    let grade = |answer| judged(item(MODEL), &[], "answer", answer);
    assert_eq!(grade("S -> a S b | ab").status, GradeStatus::Proved);
    assert!(
        grade("grammar G { S -> a S b | a b | ab }")
            .message
            .contains("`ab` is one symbol")
    );
}

#[test]
fn the_models_alphabet_settles_what_is_the_empty_word() {
    for (last, answer, status) in [
        ("\"#\"", "S -> aSb | #", GradeStatus::Proved),
        ("ε", "S -> aSb | #", GradeStatus::Proved),
        ("e", "S -> aSb | e", GradeStatus::Proved),
        ("ε", "S -> aSb | e", GradeStatus::Proved),
        ("ε", "S -> a S b | ab | e", GradeStatus::Proved),
        ("ε", "S -> aSb | c", GradeStatus::Different),
        ("\"#\"", "S -> aSb | ε", GradeStatus::Different),
    ] {
        let model = item(&format!("grammar G {{ S -> a S b | {last} }}"));
        let grade = judged(model, &[], "answer", answer);
        assert_eq!(grade.status, status, "{last}, {answer}: {}", grade.message);
        let takes_e = |note: &Diagnostic| note.message().contains("`e` as the empty word");
        assert!(answer.contains('e') || !grade.diagnostics.iter().any(takes_e));
    }
}

#[test]
fn a_symbol_that_the_exercise_lacks_is_named() {
    let grade = judged(item(MODEL), &[], "answer", "S -> 0S1 | 01");
    assert!(grade.message.ends_with("`0` is not in the alphabet"));
}

#[test]
fn a_turing_machines_markers_are_in_no_word() {
    let moves = "final: f; (p, a) -> (p, X, R); (p, X) -> (p, X, R); (p, _) -> (f, _, S)";
    let word = |input: &str| {
        let model = item("grammar G { S -> a S | ε }");
        let grade = judged(model, &[], "answer", &format!("tm M {{ {input}{moves} }}"));
        assert_eq!(grade.status.is_pass(), grade.word().is_none());
        grade.word().map(<[String]>::concat)
    };
    assert_eq!(word(""), None);
    assert_eq!(word("input: a X; ").as_deref(), Some("X"));
}

#[test]
fn a_rule_within_prose_keeps_an_answer_from_passing_and_from_failing() {
    for answer in [
        "S -> aSb | ab\nWe also need the rule S -> ε.",
        "S -> aSb | aabb\nWe also need the rule S -> ab.",
    ] {
        let grade = judged(item(MODEL), &[], "answer", answer);
        assert_eq!((grade.status, grade.word()), (GradeStatus::Unknown, None));
    }
}

#[test]
fn each_form_names_what_breaks_it() {
    let answers = [
        "grammar G { S -> S S | A | a S | ε; A -> a; U -> a }",
        "grammar G { S -> a T; T -> a T | ε }",
        "fa M { final: q r; (p, a) -> q; (q, a) -> r; (r, a) -> r }",
        "pda M { final: q; (p, a, ε) -> (p, X) | (q, ε) }",
    ];
    let mut text = String::new();
    for answer in answers {
        text += &format!("{answer}\n");
        for form in Form::all() {
            let grade = judged(item(answer), &[form.name()], "answer", answer);
            assert_eq!(
                grade.status == GradeStatus::WrongForm,
                grade.missing == [form.name()]
            );
            text.extend(
                grade
                    .message
                    .split_once("; the language")
                    .map(|(why, _)| format!("  {why}\n")),
            );
        }
    }
    testing::snapshot("grading", "forms", &text);
}

#[test]
fn a_dfa_is_minimal_with_its_dead_state_or_without() {
    let is_minimal = |moves: &str| {
        let source = format!("fa M {{ final: q; (p, a) -> q; {moves} }}");
        judged(item(&source), &["minimal"], "answer", &source)
            .missing
            .is_empty()
    };
    assert!(is_minimal("") && is_minimal("(q, a) -> d; (d, a) -> d"));
    assert!(!is_minimal("(q, a) -> d; (d, a) -> e") && !is_minimal("(q, a) -> q; (u, a) -> q"));
}

#[test]
fn a_machine_that_never_halts_does_not_pass() {
    let answer = "tm Count { input: a b; final: f; (up, 1) -> (up, 0, L); (up, *) -> (back, 1, R)
        (back, _) -> (up, _, L); (back, *) -> (back, *, R) }";
    let model = item("grammar G { S -> a b }");
    assert_eq!(
        judged(model, &[], "answer", answer).status,
        GradeStatus::Unknown
    );
}

#[test]
fn verdicts_agree_with_brute_force() {
    let mut seen = [0; 2];
    for seed in 0..cases(40) {
        let random = &mut Rng::with_seed(seed);
        let model: Item = random::grammar(random).into();
        let answer: Item = if seed % 4 == 0 {
            model.clone()
        } else {
            random::pda(random).into()
        };
        let languages = [&model, &answer].map(|item| oracle::words(item, 4));
        let grade = judged(model, &[], "answer", &answer.to_string());
        match &grade.word {
            Some(word) if word.symbols.len() <= 4 => {
                let has = languages.each_ref().map(|it| it.contains(&word.symbols));
                assert_eq!(has, [word.is_models, !word.is_models], "{answer}");
                let mut differing = languages[0].symmetric_difference(&languages[1]);
                assert!(differing.all(|other| other.len() >= word.symbols.len()));
            }
            _ => assert_eq!(languages[0], languages[1], "{answer}"),
        }
        seen[usize::from(grade.status.is_pass())] += 1;
    }
    assert!(seen.iter().all(|&count| count >= 5), "{seen:?}");
}

#[test]
fn a_shape_outlives_renaming_and_reordering_and_nothing_else() {
    let shape = |item: &Item| Shape::of(item, &Budget::default()).unwrap();
    for seed in 0..cases(200) {
        let random = &mut Rng::with_seed(seed);
        let own: Item = if seed % 2 == 0 {
            random::grammar(random).into()
        } else {
            random::pda(random).into()
        };
        let input = own.alphabet();
        let mut renamed = own.translated(|symbols, sym| match input.contains(sym) {
            true => symbols.terminal(own.symbols().name(sym)),
            false => symbols.fresh("N", sym.is_nonterminal()),
        });
        let mut rows = renamed
            .common()
            .rows
            .as_slices()
            .iter()
            .map(|row| row.to_vec())
            .collect::<Vec<_>>();
        random.shuffle(&mut rows);
        renamed.common_mut().rows = Default::default();
        rows.iter()
            .for_each(|row| renamed.common_mut().rows.push_distinct(&[row]));
        assert_eq!(shape(&renamed), shape(&own), "{own}{renamed}");
    }
    let [first, second] = ["A -> a B; B -> b A", "A -> b B; B -> a A"]
        .map(|it| item(&format!("grammar G {{ {it} }}")));
    assert_ne!(shape(&first), shape(&second));
}

//! The readers of GBNF, ABNF, EBNF and Lark, by their verdicts on texts.

mod abnf;
mod detection;
mod ebnf;
mod gbnf;
mod lark;
mod random;

use crate::diagnostics::{Error, ErrorKind, Limit, Result};
use crate::document::Document;
use crate::formats::{Files, Imports, ReadOptions, read};
use crate::limits::{Budget, Limits};
use crate::recognize::{Input, Options, Recognizer, Verdict};
use std::sync::Arc;

/// Names and contents.
#[derive(Debug)]
struct Folder(Vec<(String, String)>);

impl Files for Folder {
    fn read(&self, path: &str, _: &str, _: &Limits) -> Result<(String, Vec<u8>)> {
        let found = self.0.iter().find(|file| file.0 == path);
        let (name, text) = found.ok_or_else(|| Error::new(format!("there is no {path}")))?;
        Ok((name.clone(), text.clone().into()))
    }
}

/// Reads the first of `files`, which may import the others.
fn open(files: &[(&str, &str)]) -> Result<Document> {
    let folder = files.iter().map(|&(name, text)| (name.into(), text.into()));
    let options = ReadOptions {
        imports: Imports(Some(Arc::new(Folder(folder.collect())))),
        ..ReadOptions::default()
    };
    read(files[0].0, files[0].1.into(), &options, &Budget::default())
}

struct Case(Document);

#[track_caller]
fn case(ending: &str, text: &str) -> Case {
    Case::of(open(&[(&format!("g.{ending}"), text)]))
}

impl Case {
    #[track_caller]
    fn of(read: Result<Document>) -> Self {
        Case(read.unwrap_or_else(|error| panic!("{error}")))
    }

    #[track_caller]
    fn judges<T: AsRef<str>>(self, texts: impl IntoIterator<Item = (T, bool)>) -> Self {
        let mut recognizer = Recognizer::new(&self.0.items[0], &Budget::default()).unwrap();
        for (text, is_accepted) in texts {
            let text = text.as_ref();
            let input = Input::Verbatim(text.into());
            let outcome = recognizer.run(&input, Options::default(), &Budget::default());
            let expected = Verdict::from(Some(is_accepted));
            let source = self.0.source.text();
            assert_eq!(
                outcome.unwrap().verdict(),
                expected,
                "{text:?}\n{source}\n{}",
                self.0
            );
        }
        drop(recognizer);
        self
    }

    #[track_caller]
    fn accepts(self, texts: &[&str]) -> Self {
        self.judges(texts.iter().map(|text| (text, true)))
    }

    #[track_caller]
    fn rejects(self, texts: &[&str]) -> Self {
        self.judges(texts.iter().map(|text| (text, false)))
    }

    /// It has just these notes and warnings, each with its line, or 0, and a part of its message.
    #[track_caller]
    fn says(self, expected: &[(usize, &str)]) {
        let line = |it: &crate::Diagnostic| it.labels().first().map_or(0, |it| it.start.line);
        let said = Vec::from_iter(self.0.warnings.iter().map(|it| (line(it), it.message())));
        let mut pairs = said.iter().zip(expected);
        let are_alike = pairs.all(|(a, b)| a.0 == b.0 && a.1.contains(b.1));
        assert!(are_alike && said.len() == expected.len(), "{said:#?}");
    }
}

/// Each text is refused at a line, with some words.
#[track_caller]
fn assert_refused(ending: &str, faults: &[(&str, usize, &str)]) {
    for &(text, line, words) in faults {
        let name = format!("g.{ending}");
        let error = open(&[(&name, text)]).map(|it| panic!("{text}\nwas read as\n{it}"));
        let shown = error.unwrap_err().to_string();
        let place = format!("{name}:{line}:");
        assert!(
            shown.contains(words) && shown.contains(&place),
            "{text}\n{shown}"
        );
    }
}

#[test]
fn what_is_too_deep_or_too_often_names_its_limit() {
    let deep = |head, open: &str| format!("{head} {}", open.repeat(100_000));
    for (ending, text, limit) in [
        ("gbnf", deep("root ::=", "("), Limit::Depth),
        ("abnf", deep("a =", "[("), Limit::Depth),
        ("ebnf", deep("a =", "{"), Limit::Depth),
        ("lark", deep("start:", "[("), Limit::Depth),
        ("lark", deep("start:", "t{"), Limit::Depth),
        ("lark", deep("start: /", "(") + "/", Limit::Depth),
        (
            "lark",
            "start: t{\"a\"}\nt{x}: t{p{x, x}} t{q{x}}\np{x, y}: x y\nq{x}: x".into(),
            Limit::Depth,
        ),
        ("gbnf", "root ::= \"a\"{99999999999}".into(), Limit::Repeat),
        ("abnf", "a = 1*99999999999\"a\"".into(), Limit::Repeat),
        ("ebnf", "a = 99999999999 * 'a';".into(), Limit::Repeat),
        ("lark", "start: \"a\"~1..99999999999".into(), Limit::Repeat),
        ("lark", "start: /a{99999999999}/".into(), Limit::Repeat),
    ] {
        let error = open(&[(&format!("g.{ending}"), &text)])
            .map(drop)
            .unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Limit(limit), "{error}");
        assert!(
            error.to_string().contains(&format!("g.{ending}:")),
            "{error}"
        );
    }
}

//! The ANTLR reader. Wherever ANTLR 4.13 takes a grammar here, it gives the same verdicts.

mod faults;
mod verdicts;

use crate::diagnostics::{Error, Result};
use crate::document::Document;
use crate::formats::{Files, Imports, ReadOptions, read};
use crate::limits::{Budget, Limits};
use crate::recognize::{Input, Options, Recognizer, Verdict};
use std::sync::Arc;

/// Grammars, each in the file that its header names.
#[derive(Debug)]
struct Folder(Vec<String>);

fn file_name(grammar: &str) -> String {
    let header = grammar.split(';').next().unwrap();
    format!("{}.g4", header.split(' ').next_back().unwrap())
}

impl Files for Folder {
    fn read(&self, path: &str, _: &str, _: &Limits) -> Result<(String, Vec<u8>)> {
        let found = self.0.iter().find(|grammar| file_name(grammar) == path);
        let found = found.ok_or_else(|| Error::new(format!("there is no {path}")))?;
        Ok((path.to_owned(), found.clone().into()))
    }
}

/// Opens the first of `grammars`, with the others beside it.
fn open(grammars: &[&str]) -> Result<Document> {
    let folder = Folder(grammars.iter().map(|&it| it.to_owned()).collect());
    let options = ReadOptions {
        imports: Imports(Some(Arc::new(folder))),
        ..ReadOptions::default()
    };
    let name = file_name(grammars[0]);
    read(&name, grammars[0].into(), &options, &Budget::default())
}

/// The verdicts must also outlive a trip through `.auto`.
#[track_caller]
fn check(grammars: &[&str], accepted: &[&str], rejected: &[&str]) {
    let document = open(grammars).unwrap_or_else(|error| panic!("{error}"));
    let printed = document.to_string();
    let again = Document::read("again.auto", printed.as_bytes());
    let again = again.unwrap_or_else(|error| panic!("{printed}\n{error}"));
    let budget = Budget::default();
    for item in [&document.items()[0], &again.items()[0]] {
        let mut recognizer = Recognizer::new(item, &budget).unwrap();
        for (texts, is_accepted) in [(accepted, true), (rejected, false)] {
            for &text in texts {
                let input = Input::Verbatim(text.into());
                let outcome = recognizer.run(&input, Options::default(), &budget);
                let expected = Verdict::from(Some(is_accepted));
                assert_eq!(outcome.unwrap().verdict(), expected, "{text:?}\n{printed}");
            }
        }
    }
}

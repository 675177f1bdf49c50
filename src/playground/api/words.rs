//! Several words at once: the verdict on each, the file's tests, and the first words of the language.

use super::job::Ready;
use crate::{
    Diagnostic, Document, Input, Item, Kind, Limits, Result, RunOptions, Session, WordsOptions,
};
use serde::{Deserialize, Serialize};

const MOST_WORDS: usize = 100;
const MOST_LISTED: u64 = 30;

#[derive(Deserialize)]
pub(super) struct WordList {
    words: Vec<String>,
}

#[derive(Serialize)]
pub(super) struct Words {
    verdicts: Vec<Judged>,
    /// How the tests went, if there are any. Each that failed is a diagnostic.
    tests: Option<String>,
    shortest: Vec<String>,
    /// Whether the language has no others.
    is_all: bool,
}

#[derive(Serialize)]
struct Judged {
    word: String,
    verdict: &'static str,
    remark: String,
}

pub(super) fn words(
    ready: Ready<'_>,
    WordList { words }: WordList,
    said: &mut Vec<Diagnostic>,
) -> Result<Words> {
    let document = ready.chosen()?;
    let item = document.only_item()?;
    // The editor shows those about the text.
    said.clear();
    if words.len() > MOST_WORDS {
        let warning = Diagnostic::warning(format!("only the first {MOST_WORDS} words are run"));
        said.push(warning.help("`autoc run --words-file` takes any number"));
    }
    let words = Vec::from_iter(words.into_iter().take(MOST_WORDS));
    let endless = if item.kind() == Kind::Tm {
        words.len()
    } else {
        1
    };
    let verdicts = judged(&shared_among(endless, ready.session), item, words)?;
    // Nobody asked for these, so they get only a moment.
    let aside = shared_among(10, ready.session);
    let tests = tested(&aside, &document, said)?;
    let mut shortest = Vec::new();
    let is_all = list(&aside, item, &mut shortest).unwrap_or(false);
    Ok(Words {
        verdicts,
        tests,
        shortest,
        is_all,
    })
}

/// The same session with a share of its time, so that so many endless runs take no longer than one.
fn shared_among(count: usize, session: &Session) -> Session {
    let limits = Limits {
        timeout: session.limits().timeout / count.max(1) as u32,
        ..session.limits().clone()
    };
    session.clone().with_limits(limits)
}

fn judged(session: &Session, item: &Item, words: Vec<String>) -> Result<Vec<Judged>> {
    let mut recognizer = session.recognizer(item)?;
    let judge = |word: String| {
        let input = Input::Text(word.clone());
        let outcome = recognizer.run(&input, &RunOptions::default(), &mut ())?;
        Ok(Judged {
            word,
            verdict: outcome.verdict().name(),
            remark: outcome.summary().unwrap_or_default(),
        })
    };
    words.into_iter().map(judge).collect()
}

fn tested(
    session: &Session,
    document: &Document,
    said: &mut Vec<Diagnostic>,
) -> Result<Option<String>> {
    let mut tests = session.tests(document, &mut ());
    for _ in 0..MOST_WORDS {
        let Some(result) = tests.run_next(&mut ())? else {
            return Ok(tests.summary());
        };
        said.extend(result.diagnostic);
    }
    Ok(tests
        .summary()
        .map(|summary| summary + "; any others were not run"))
}

/// Says whether the list is whole.
fn list(session: &Session, item: &Item, found: &mut Vec<String>) -> Result<bool> {
    let options = WordsOptions {
        limit: Some(MOST_LISTED + 1),
        ..WordsOptions::default()
    };
    let mut words = session.words(item, &options, &mut ())?;
    while let Some(word) = words.next_word(&mut ())? {
        if found.len() as u64 == MOST_LISTED {
            return Ok(false);
        }
        found.push(word.to_string());
    }
    Ok(words.undecided() == 0)
}

//! Running words and listing them: the work that keeps its state between calls.

use crate::document::Document;
use crate::names;
use crate::work::{Limits, json, json_and_text, work};
use autoc::{Input, Item, RunOptions, Verdict, WordsOptions};
use pyo3::prelude::*;
use std::sync::{Mutex, PoisonError};

/// A `str`, or a list of symbols.
#[derive(FromPyObject, IntoPyObject)]
pub(crate) enum Word {
    Text(String),
    Symbols(Vec<String>),
}

impl Word {
    pub(crate) fn into_input(self) -> Input {
        match self {
            Word::Text(text) => Input::Text(text),
            Word::Symbols(symbols) => Input::Symbols(symbols),
        }
    }
}

type BorrowingRecognizer<'a> = autoc::Recognizer<'a>;
type BorrowingWords<'a> = autoc::Words<'a>;

self_cell::self_cell!(
    struct Prepared {
        owner: Item,
        #[not_covariant]
        dependent: BorrowingRecognizer,
    }
);

self_cell::self_cell!(
    struct Listing {
        owner: Item,
        #[not_covariant]
        dependent: BorrowingWords,
    }
);

// SAFETY: A dependent is not `Send` because it refers to an `Item`, which is not `Sync`, and holds `Rc`s. The item is
// the cell's own copy, and every clone of each `Rc` is inside the dependent: the facade hands none out, and keeps none
// in a thread-local. So all that may not be shared moves with the cell, and only one thread can reach it at a time.
#[allow(unsafe_code)]
unsafe impl Send for Prepared {}
// SAFETY: As above.
#[allow(unsafe_code)]
unsafe impl Send for Listing {}

/// The mutex only makes a class `Sync`. PyO3 sees to it that `&mut self` is exclusive.
fn inside<T>(mutex: &mut Mutex<T>) -> &mut T {
    mutex.get_mut().unwrap_or_else(PoisonError::into_inner)
}

/// An item that is ready for any number of runs, one at a time.
#[pyclass(module = "autoc._core")]
pub(crate) struct Recognizer(Mutex<Prepared>);

#[pymethods]
impl Recognizer {
    #[new]
    fn new(py: Python<'_>, document: &Document, limits: Limits) -> PyResult<Self> {
        work(py, |_| {
            let session = limits.session();
            let prepared = Prepared::try_new(document.item()?, |item| session.recognizer(item))?;
            Ok(Recognizer(Mutex::new(prepared)))
        })
    }

    /// The verdict; or if there is none, the outcome's JSON, which says why.
    fn accepts(&mut self, py: Python<'_>, word: Word) -> PyResult<(bool, Option<String>)> {
        work(py, |remarks| {
            inside(&mut self.0).with_dependent_mut(|_, recognizer| {
                let word = word.into_input();
                let outcome = recognizer.run(&word, &RunOptions::default(), remarks)?;
                let verdict = outcome.verdict();
                let unknown = (verdict == Verdict::Unknown).then(|| json(&outcome));
                Ok((verdict == Verdict::Accept, unknown))
            })
        })
    }

    /// Runs one word, or else `are_tapes`. Any `trees` ask for a trace, and several come only as JSON.
    fn run(
        &mut self,
        py: Python<'_>,
        words: Vec<Word>,
        are_tapes: bool,
        trees: usize,
        count: bool,
    ) -> PyResult<(String, String)> {
        let mut options = RunOptions::default();
        options.trace = trees > 0;
        options.trees = trees;
        options.count = count;
        let inputs = Vec::from_iter(words.into_iter().map(Word::into_input));
        work(py, |remarks| {
            inside(&mut self.0).with_dependent_mut(|_, recognizer| {
                let outcome = match &inputs[..] {
                    [word] if !are_tapes => recognizer.run(word, &options, remarks)?,
                    tapes => recognizer.run_tapes(tapes, &options, remarks)?,
                };
                Ok(match trees {
                    0 | 1 => json_and_text(&outcome),
                    _ => (json(&outcome), String::new()),
                })
            })
        })
    }
}

/// The words of an item, which are found as they are asked for.
#[pyclass(module = "autoc._core")]
pub(crate) struct Words(Mutex<Listing>);

#[pymethods]
impl Words {
    #[new]
    fn new(
        py: Python<'_>,
        document: &Document,
        max_length: Option<usize>,
        seed: Option<u64>,
        limits: Limits,
    ) -> PyResult<Self> {
        let mut options = WordsOptions::default();
        options.max_length = max_length;
        options.seed = seed;
        options.timeout_per_word = true;
        work(py, |remarks| {
            let session = limits.session();
            let item = document.item()?;
            let listing = Listing::try_new(item, |item| session.words(item, &options, remarks))?;
            Ok(Words(Mutex::new(listing)))
        })
    }

    fn next(&mut self, py: Python<'_>) -> PyResult<Option<Word>> {
        let owned = |word: autoc::Word<'_>| match word.text() {
            Some(text) => Word::Text(text.to_owned()),
            None => Word::Symbols(word.symbols().into_iter().map(str::to_owned).collect()),
        };
        work(py, |remarks| {
            let listing = inside(&mut self.0);
            listing.with_dependent_mut(|_, words| Ok(words.next_word(remarks)?.map(owned)))
        })
    }
}

/// Takes the name, the kind, the parent and any text of each node.
#[pyfunction]
pub(crate) fn draw_tree(
    py: Python<'_>,
    nodes: Vec<(String, bool, Option<usize>, Option<String>)>,
    format: &str,
    limits: Limits,
) -> PyResult<String> {
    work(py, |_| {
        let nodes = nodes.iter().map(|(name, is_nonterminal, parent, text)| {
            (name.as_str(), *is_nonterminal, *parent, text.as_deref())
        });
        limits.session().draw_tree(nodes, names::format(format)?)
    })
}

//! A document that threads share, and the work that needs no preparing.

use crate::files::Disk;
use crate::names;
use crate::running::Word;
use crate::work::{Limits, encoded, json_and_text, work};
use autoc::{
    AnalyzeOptions, CompareOptions, Item, Result, Session, Sym, TableOptions, TransformOptions,
};
use pyo3::prelude::*;
use std::sync::{Mutex, PoisonError};

/// It never changes. An item's arena allows only one thread at a time, so long work is done on a copy.
#[pyclass(frozen, module = "autoc._core")]
pub(crate) struct Document(Mutex<autoc::Document>);

impl Document {
    fn new(document: autoc::Document) -> Self {
        Document(Mutex::new(document))
    }

    fn with<T>(&self, look: impl FnOnce(&autoc::Document) -> T) -> T {
        look(&self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }

    fn copy(&self) -> autoc::Document {
        self.with(Clone::clone)
    }

    pub(crate) fn item(&self) -> Result<Item> {
        self.with(|document| document.only_item().cloned())
    }
}

/// The fields of `autoc._source.Pipeline`.
#[derive(FromPyObject)]
pub(crate) struct Pipeline {
    text: String,
    using: Vec<Py<Document>>,
    textbook: bool,
    verify: bool,
}

impl Pipeline {
    fn prepared(&self, limits: &Limits) -> (Session, TransformOptions) {
        let mut session = limits.session();
        for document in &self.using {
            session.load(document.get().copy());
        }
        let mut options = TransformOptions::new(&self.text);
        options.textbook = self.textbook;
        options.verify = self.verify;
        (session, options)
    }
}

#[pymethods]
impl Document {
    /// Only a file from the disk may name other files.
    #[new]
    fn read(
        py: Python<'_>,
        name: &str,
        content: &[u8],
        is_on_disk: bool,
        options: Vec<(String, String)>,
        alphabet: Option<&str>,
        limits: Limits,
    ) -> PyResult<Self> {
        work(py, |remarks| {
            let mut session = limits.session();
            if is_on_disk {
                session = session.with_files(Disk);
            }
            let mut document = session.read(name, content, &names::read_options(&options)?)?;
            remarks.diagnostics.extend_from_slice(document.warnings());
            if let Some(alphabet) = alphabet {
                session.set_alphabet(&mut document, alphabet, remarks)?;
            }
            Ok(Document::new(document))
        })
    }

    /// The name, the keyword and the number of rules or moves of each item.
    fn contents(&self, py: Python<'_>) -> Vec<(String, &'static str, usize)> {
        let entry = |item: &Item| {
            let kind = item.kind().name();
            let (keyword, rows) = match item {
                Item::Grammar(grammar) => (kind, grammar.rules().len()),
                Item::Pda(pda) if pda.is_finite() => ("fa", pda.moves().len()),
                Item::Pda(pda) => (kind, pda.moves().len()),
                Item::Tm(tm) => (kind, tm.moves().len()),
                _ => (kind, 0),
            };
            (item.name().to_owned(), keyword, rows)
        };
        py.detach(|| self.with(|document| document.items().iter().map(entry).collect()))
    }

    fn extract(&self, py: Python<'_>, name: Option<&str>) -> PyResult<Self> {
        work(py, |_| {
            self.with(|document| document.extract(name).map(Document::new))
        })
    }

    fn keep_only(&self, py: Python<'_>, name: &str) -> PyResult<Self> {
        work(py, |_| {
            let mut document = self.copy();
            document.keep_only(name)?;
            Ok(Document::new(document))
        })
    }

    /// The states of a machine, or else the nonterminals; and the symbols that words are made of.
    fn symbols(&self, py: Python<'_>) -> PyResult<[Vec<String>; 2]> {
        work(py, |_| {
            let item = self.item()?;
            let (table, sets) = match &item {
                Item::Grammar(it) => (it.symbols(), [it.nonterminals(), it.terminals()]),
                Item::Pda(it) => (it.symbols(), [it.states(), it.input_symbols()]),
                Item::Tm(it) => (it.symbols(), [it.states(), it.input_symbols()]),
                _ => return Ok(Default::default()),
            };
            let name = |sym: &Sym| table.name(*sym).to_owned();
            Ok(sets.map(|set| set.as_slice().iter().map(name).collect()))
        })
    }

    /// With `is_thorough`, all that `autoc check` finds. Otherwise only an empty language.
    fn check(
        &self,
        py: Python<'_>,
        is_thorough: bool,
        limits: Limits,
    ) -> PyResult<Vec<(String, String)>> {
        work(py, |_| {
            let session = limits.session();
            let document = self.copy();
            if !is_thorough {
                return Ok(encoded(&session.quick_check(&document)?));
            }
            let mut found = session.check(&document)?;
            session.passes(Some(&document), &mut found)?;
            Ok(encoded(&found))
        })
    }

    /// The text, and with a file's `stem` the name and text of each file that must lie beside it.
    fn write(
        &self,
        py: Python<'_>,
        format: &str,
        stem: Option<&str>,
        limits: Limits,
    ) -> PyResult<(String, Vec<(String, String)>)> {
        work(py, |remarks| {
            let session = limits.session();
            let document = self.copy();
            let format = names::format(format)?;
            let written = match stem {
                Some(stem) => session.write_file(&document, format, stem, remarks)?,
                None => session.write(&document, format, remarks)?,
            };
            let companions = written.companions();
            let companions = companions.map(|(name, text)| (name.to_owned(), text.to_owned()));
            Ok((written.to_string(), companions.collect()))
        })
    }

    /// The result, and with `explain` the working.
    fn transform(
        &self,
        py: Python<'_>,
        pipeline: Pipeline,
        explain: bool,
        limits: Limits,
    ) -> PyResult<(Self, String)> {
        work(py, |remarks| {
            let (session, mut options) = pipeline.prepared(&limits);
            options.explain = explain;
            let mut document = self.copy();
            session.transform(&mut document, &options, remarks)?;
            Ok((Document::new(document), remarks.working.join("\n")))
        })
    }

    fn worked_solution(
        &self,
        py: Python<'_>,
        pipeline: Pipeline,
        format: &str,
        limits: Limits,
    ) -> PyResult<String> {
        work(py, |_| {
            let (session, options) = pipeline.prepared(&limits);
            let mut document = self.copy();
            let passes = session.passes(Some(&document), &mut ())?;
            passes.worked_solution_in(names::format(format)?, &mut document, &options, &mut ())
        })
    }

    /// The JSON, the text, and whether limits left the search with no meaning.
    fn compare(
        &self,
        py: Python<'_>,
        other: &Self,
        max_length: Option<usize>,
        explain: bool,
        limits: Limits,
    ) -> PyResult<((String, String), bool)> {
        work(py, |remarks| {
            let mut options = CompareOptions::default();
            options.max_length = max_length;
            options.explain = explain.then(|| TransformOptions::default().explain_lines);
            let items = [&self.item()?, &other.item()?];
            let comparison = limits.session().compare(items, &options, remarks)?;
            Ok((json_and_text(&comparison), comparison.is_inconclusive))
        })
    }

    /// The report in each of `formats`.
    fn analyze(
        &self,
        py: Python<'_>,
        max_length: Option<usize>,
        all: bool,
        formats: Vec<String>,
        limits: Limits,
    ) -> PyResult<Vec<String>> {
        work(py, |_| {
            let mut options = AnalyzeOptions::default();
            options.max_length = max_length;
            options.all = all;
            let item = self.item()?;
            let report = limits.session().analyze(&item, &options)?;
            let write = |name: &String| report.write(names::format(name)?);
            formats.iter().map(write).collect()
        })
    }

    /// The table in each of `formats`.
    fn table(
        &self,
        py: Python<'_>,
        method: &str,
        word: Option<Word>,
        all: bool,
        formats: Vec<String>,
        limits: Limits,
    ) -> PyResult<Vec<String>> {
        work(py, |remarks| {
            let mut options = TableOptions::default();
            options.method = names::table_method(method)?;
            options.word = word.map(Word::into_input);
            options.all = all;
            let document = self.copy();
            let table = limits.session().table(&document, &options, remarks)?;
            let write = |name: &String| table.write(names::format(name)?);
            formats.iter().map(write).collect()
        })
    }
}

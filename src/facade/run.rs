//! Running words, and drawing their trees.

use super::observer::tell;
use super::{Observer, Session};
use crate::diagnostics::{Diagnostic, Result};
use crate::formats::{self, Format};
use crate::ir::{Item, Kind};
use crate::recognize::{self, Given, Input, Options, Outcome};
use crate::render::tree;

/// An item, prepared once for any number of runs. Each run has the session's limits to itself, and reaching one
/// is an [`Outcome`], not an error.
pub struct Recognizer<'a> {
    session: Session,
    prepared: recognize::Recognizer<'a>,
}

impl Session {
    /// Prepares `item` for running words.
    ///
    /// ```
    /// use autoc::{Document, RunOptions, Session, Verdict};
    ///
    /// let document = Document::parse("g.auto", "grammar G { S -> a S b | ε }")?;
    /// let mut recognizer = Session::default().recognizer(document.only_item()?)?;
    /// let word = "aab".into();
    /// let outcome = recognizer.run(&word, &RunOptions::default(), &mut ())?;
    /// assert_eq!(outcome.verdict(), Verdict::Reject);
    /// assert_eq!(outcome.summary().unwrap(), "the word ends after 3 symbols; expected `b`");
    /// # Ok::<(), autoc::Error>(())
    /// ```
    pub fn recognizer<'a>(&self, item: &'a Item) -> Result<Recognizer<'a>> {
        Ok(Recognizer {
            session: self.clone(),
            prepared: self.work(|budget| recognize::Recognizer::new(item, budget))?,
        })
    }
}

impl Recognizer<'_> {
    /// Runs a word. On a Turing machine it goes on the first tape.
    pub fn run<'w>(
        &'w mut self,
        word: &'w Input,
        options: &Options,
        observer: &mut dyn Observer,
    ) -> Result<Outcome<'w>> {
        self.run_given(Given::Word(word), *options, observer)
    }

    /// Runs a Turing machine whose first tapes hold `tapes`, and whose others are blank.
    pub fn run_tapes<'w>(
        &'w mut self,
        tapes: &'w [Input],
        options: &Options,
        observer: &mut dyn Observer,
    ) -> Result<Outcome<'w>> {
        self.run_given(Given::Tapes(tapes), *options, observer)
    }

    fn run_given<'w>(
        &'w mut self,
        given: Given<'w>,
        options: Options,
        observer: &mut dyn Observer,
    ) -> Result<Outcome<'w>> {
        let prepared = &mut self.prepared;
        let progress = &mut |steps| observer.progress(steps);
        let mut outcome = self
            .session
            .work(move |budget| prepared.run_watched(given, options, budget, progress))?;
        tell(observer, std::mem::take(&mut outcome.notes));
        outcome.limits = self.session.limits().clone();
        Ok(outcome)
    }

    /// Runs each of `words` on a grammar, shows its outcome to `each`, and draws the trees side by side. There is
    /// no picture if no word has a tree.
    pub fn draw_trees(
        &mut self,
        words: &[Input],
        format: Format,
        observer: &mut dyn Observer,
        each: impl FnMut(&Outcome<'_>),
    ) -> Result<Option<String>> {
        self.draw_trees_up_to(1, words, format, observer, each)
    }

    /// Like [`Recognizer::draw_trees`], with at `most` so many trees of each word.
    pub fn draw_trees_up_to(
        &mut self,
        most: usize,
        words: &[Input],
        format: Format,
        observer: &mut dyn Observer,
        mut each: impl FnMut(&Outcome<'_>),
    ) -> Result<Option<String>> {
        let paint = formats::tree_painter(format)?;
        let item = self.prepared.item;
        match item.kind() {
            Kind::Grammar => {}
            Kind::Pda | Kind::Tm => {
                let fault = Diagnostic::error("only a grammar's word has a parse tree to draw");
                return Err(fault
                    .help("--trace shows a machine's run as text or JSON")
                    .into());
            }
        }
        let options = Options {
            trace: true,
            trees: most,
            ..Options::default()
        };
        let mut nodes = Vec::new();
        for word in words {
            let outcome = self.run(word, &options, observer)?;
            each(&outcome);
            for tree in outcome.trees() {
                tree::append(&mut nodes, tree);
            }
        }
        (!nodes.is_empty())
            .then(|| paint(&nodes, self.session.limits()))
            .transpose()
    }
}

impl Outcome<'_> {
    /// Whether there is a parse tree: a grammar accepted the word, and a trace was asked for.
    pub fn has_tree(&self) -> bool {
        !self.trees().is_empty()
    }

    /// Draws the parse trees side by side, if there are any.
    ///
    /// # Errors
    /// If the format does not [draw trees](Format::draws_trees), or the tree is too large.
    pub fn draw_tree(&self, format: Format) -> Result<Option<String>> {
        let paint = formats::tree_painter(format)?;
        let nodes = tree::nodes_of(self.trees());
        (!nodes.is_empty())
            .then(|| paint(&nodes, &self.limits))
            .transpose()
    }

    /// Draws each parse tree in a picture of its own.
    ///
    /// # Errors
    /// As for [`Outcome::draw_tree`].
    pub fn draw_each_tree(&self, format: Format) -> Result<Vec<String>> {
        let paint = formats::tree_painter(format)?;
        let draw = |one| paint(&tree::nodes_of(one), &self.limits);
        self.trees().chunks(1).map(draw).collect()
    }
}

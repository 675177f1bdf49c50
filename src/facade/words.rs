//! Listing a language, or drawing from it.

use super::observer::tell;
use super::{Observer, Session};
use crate::analysis::finiteness::{Extent, extent};
use crate::diagnostics::{Diagnostic, Result};
use crate::ir::Item;
use crate::limits::Budget;
use crate::recognize::Input;
use crate::recognize::Verdict;
use crate::recognize::parser::Parser;
use crate::recognize::words::{Alphabet, Language, Letter, Sampler, TextMaker};
use fastrand::Rng;
use serde::{Serialize, Serializer};
use std::fmt;

/// A Turing machine's steps for each word, unless the limits give a number.
const STEPS_PER_WORD: u64 = 5_000_000;
const MOST_WARNINGS: usize = 10;
/// A listing of texts has every character of a class that has no more than this.
const MOST_LISTED: usize = 128;

/// Which words [`Session::words`] gives. By default, all of them, shortest first.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct WordsOptions {
    /// The most symbols in a word, or characters in a text. For random words the default is 20 more symbols than in
    /// a shortest one.
    pub max_length: Option<usize>,
    /// Stop after so many words.
    pub limit: Option<u64>,
    /// Draw words at random, from this seed. They may repeat.
    pub seed: Option<u64>,
    /// Start the clock again at each word, so that the timeout ends only a search that has stopped finding any.
    pub timeout_per_word: bool,
}

/// The words of an item, which are found as they are asked for.
///
/// They come in batches, one for each length. The search for the next batch may be long, so the end of one is the
/// time to show what has been found. Random words are all one batch.
pub struct Words<'a> {
    session: Session,
    options: WordsOptions,
    alphabet: Alphabet<'a>,
    language: Language<'a>,
    budget: Budget,
    batch: Batch,
    /// The least length that no batch has had.
    least: usize,
    found: u64,
    /// Whether a word has been given out since the clock was last started.
    has_given: bool,
    undecided: usize,
    /// Random texts are made from random words of terminals.
    maker: Option<(TextMaker<'a>, Rng)>,
    /// The word in hand, if it is a text.
    text: Option<String>,
    /// Whether the user knows that one character stands for each large class.
    has_noted_classes: bool,
}

enum Batch {
    Unbegun,
    OfLength,
    Random(Sampler),
    Over,
}

/// A word that was found. `Display` gives a line that reads back as it, and `Serialize` its symbols.
#[derive(Clone, Copy)]
pub struct Word<'a> {
    alphabet: &'a Alphabet<'a>,
    letters: &'a [Letter],
    text: Option<&'a str>,
}

impl Session {
    /// Prepares to list the words of `item`.
    ///
    /// ```
    /// use autoc::{Document, Session, WordsOptions};
    ///
    /// let document = Document::parse("g.auto", "grammar G { S -> a S b | ε }")?;
    /// let mut options = WordsOptions::default();
    /// options.limit = Some(3);
    /// let mut words = Session::default().words(document.only_item()?, &options, &mut ())?;
    /// let mut found = Vec::new();
    /// while let Some(word) = words.next_word(&mut ())? {
    ///     found.push(word.to_string());
    /// }
    /// assert_eq!(found, ["ε", "ab", "aabb"]);
    /// # Ok::<(), autoc::Error>(())
    /// ```
    pub fn words<'a>(
        &self,
        item: &'a Item,
        options: &WordsOptions,
        observer: &mut dyn Observer,
    ) -> Result<Words<'a>> {
        let budget = self.budget();
        budget.limits().check_cancelled()?;
        let mut alphabet = Alphabet::of(&[item]);
        let mut maker = None;
        match (item.lexicon(), options.seed) {
            (None, _) => tell(observer, std::mem::take(&mut alphabet.notes)),
            (Some(_), None) => alphabet = Alphabet::of_texts(&[item], MOST_LISTED, &budget)?,
            (Some(_), Some(seed)) => {
                let parser = Parser::of(item, &budget)?;
                let made = parser.map(|parser| TextMaker::new(item, parser, None, &budget));
                maker = made
                    .transpose()?
                    .map(|maker| (maker, Rng::with_seed(!seed)));
            }
        }
        let language = Language::new(item, &alphabet, STEPS_PER_WORD, &budget)?;
        Ok(Words {
            session: self.clone(),
            options: options.clone(),
            alphabet,
            language,
            budget,
            batch: Batch::Unbegun,
            least: 0,
            found: 0,
            has_given: false,
            undecided: 0,
            maker,
            text: None,
            has_noted_classes: false,
        })
    }
}

impl Words<'_> {
    /// Whether the words may go on for ever.
    pub fn is_endless(&self) -> bool {
        let is_finite = |grammar| matches!(extent(grammar), Extent::Empty | Extent::Finite);
        let spelled = self.language.spelled().map(|(grammar, _)| grammar);
        let grammar = spelled.or(self.language.grammar());
        let is_bounded = || self.options.max_length.is_some() || grammar.is_some_and(is_finite);
        self.options.limit.is_none() && (self.options.seed.is_some() || !is_bounded())
    }

    /// How many words have been left out because a Turing machine's run on them reached a limit.
    pub fn undecided(&self) -> usize {
        self.undecided
    }

    /// The next word, of whichever batch.
    pub fn next_word(&mut self, observer: &mut dyn Observer) -> Result<Option<Word<'_>>> {
        while !self.advance(observer)? {
            if !self.next_batch(observer)? {
                return Ok(None);
            }
        }
        Ok(Some(self.word()))
    }

    /// The next word of this batch.
    pub fn next_in_batch(&mut self, observer: &mut dyn Observer) -> Result<Option<Word<'_>>> {
        Ok(self.advance(observer)?.then(|| self.word()))
    }

    /// Turns to the next batch, and says whether there is one.
    pub fn next_batch(&mut self, observer: &mut dyn Observer) -> Result<bool> {
        self.batch = match (&self.batch, self.options.seed) {
            (Batch::Over, _) => return Ok(false),
            (Batch::Unbegun, Some(seed)) => self.begin_drawing(seed, observer)?,
            (Batch::Random(_), _) => Batch::Over,
            (Batch::Unbegun | Batch::OfLength, _) => self.begin_next_length()?,
        };
        let is_over = matches!(self.batch, Batch::Over);
        if is_over && self.undecided > MOST_WARNINGS {
            let message = format!("{} words in all have no verdict", self.undecided);
            observer.diagnostic(Diagnostic::warning(message));
        }
        Ok(!is_over)
    }

    fn word(&self) -> Word<'_> {
        Word {
            alphabet: &self.alphabet,
            letters: self.language.word(),
            text: self.text.as_deref(),
        }
    }

    fn has_enough(&self) -> bool {
        self.options.limit.is_some_and(|limit| self.found >= limit)
    }

    fn begin_next_length(&mut self) -> Result<Batch> {
        if self.has_enough() {
            return Ok(Batch::Over);
        }
        let most = self.options.max_length.unwrap_or(usize::MAX);
        let Some(length) = self.language.next_length(self.least, most, &self.budget)? else {
            return Ok(Batch::Over);
        };
        self.language.begin(length, &self.budget)?;
        self.least = length + 1;
        Ok(Batch::OfLength)
    }

    fn begin_drawing(&mut self, seed: u64, observer: &mut dyn Observer) -> Result<Batch> {
        // The end of a text is a terminal, and no character.
        let spare = self
            .maker
            .as_ref()
            .map_or(0, |(maker, _)| usize::from(maker.has_end()));
        let max_length = self
            .options
            .max_length
            .map(|most| most.saturating_add(spare));
        let sampler = Sampler::new(&mut self.language, max_length, seed, &self.budget)?;
        if sampler.is_none() {
            let so_short = max_length.map_or("", |_| " that short");
            observer.diagnostic(Diagnostic::warning(format!(
                "there is no word{so_short} to draw"
            )));
        }
        Ok(sampler.map_or(Batch::Over, Batch::Random))
    }

    /// Goes on to the next accepted word of the batch, and says whether there is one.
    fn advance(&mut self, observer: &mut dyn Observer) -> Result<bool> {
        self.budget.limits().check_cancelled()?;
        // The clock starts here, so that the time which the caller took over the last word does not count.
        if std::mem::take(&mut self.has_given) && self.options.timeout_per_word {
            self.budget = self.session.budget();
        }
        while !self.has_enough() {
            self.budget.charge(self.language.word().len())?;
            let verdict = match &mut self.batch {
                Batch::Unbegun | Batch::Over => None,
                Batch::OfLength => self.language.next(&self.budget)?,
                Batch::Random(sampler) => Some(sampler.draw(&mut self.language, &self.budget)?),
            };
            match verdict {
                None => break,
                Some(Verdict::Reject) => {}
                Some(Verdict::Unknown) => self.leave_out(observer),
                Some(Verdict::Accept) if !self.make_text(observer)? => {}
                Some(Verdict::Accept) => {
                    self.found += 1;
                    self.has_given = true;
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Sets the text of the word in hand, if the item has tokens, and says whether all went well.
    fn make_text(&mut self, observer: &mut dyn Observer) -> Result<bool> {
        let word = self.language.word();
        let Some((maker, random)) = &mut self.maker else {
            self.text = self.alphabet.text(word);
            if !self.has_noted_classes
                && word.iter().any(|&it| self.alphabet.stands_for_several(it))
            {
                self.has_noted_classes = true;
                let note = format!(
                    "one character is listed for each class of more than {MOST_LISTED} that the rules treat alike"
                );
                observer.diagnostic(Diagnostic::note(note));
            }
            return Ok(true);
        };
        let most = self.options.max_length.unwrap_or(usize::MAX);
        for is_varied in [true, true, false] {
            let text = maker.text(&self.language.symbols(), (random, is_varied), &self.budget)?;
            self.text = text.filter(|text| text.chars().count() <= most);
            if self.text.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn leave_out(&mut self, observer: &mut dyn Observer) {
        self.undecided += 1;
        if self.undecided <= MOST_WARNINGS {
            let word = self.alphabet.quote(self.language.word());
            let message = format!("{word} is left out, as its run reached a limit");
            observer
                .diagnostic(Diagnostic::warning(message).help("set the limit with --max-steps"));
        }
    }
}

impl<'a> Word<'a> {
    /// The names of its symbols, or the characters of a text.
    pub fn symbols(&self) -> Vec<&'a str> {
        match self.text {
            Some(text) => text.split_inclusive(|_| true).collect(),
            None => self.alphabet.spell(self.letters),
        }
    }

    /// The text that it is, if its item has tokens.
    pub fn text(&self) -> Option<&'a str> {
        self.text
    }
}

impl fmt::Display for Word<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            &self
                .text
                .map_or_else(|| self.alphabet.line(self.letters), Input::line_of_text),
        )
    }
}

impl Serialize for Word<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.symbols().serialize(serializer)
    }
}

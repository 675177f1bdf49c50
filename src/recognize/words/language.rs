//! An item of any kind as a set of words: to list, to draw from, and to ask about.

use super::texts::Texts;
use super::{Alphabet, Letter, Walk};
use crate::diagnostics::Result;
use crate::ir::{Grammar, Item, Sym, Tm};
use crate::limits::{Budget, Limits};
use crate::recognize::parser::Parser;
use crate::recognize::recognizer::{Engine, Readable};
use crate::recognize::{Verdict, tm};
use fastrand::Rng;

pub(crate) struct Language<'a> {
    source: Source<'a>,
    /// By letter, the item's symbol, if it can read one.
    symbols: Vec<Option<Sym>>,
    /// The word that was last given out.
    word: Vec<Letter>,
    /// The word that was last asked about. A parser's chart holds a prefix of it.
    asked: Vec<Sym>,
}

enum Source<'a> {
    Parser(Box<Parser<'a>>, Box<Walk>),
    Texts(Box<Texts<'a>>),
    Machine(Machine),
}

/// A Turing machine's words are found by running it on every word that it can read.
struct Machine {
    simulator: Box<tm::Simulator>,
    letters: Vec<Letter>,
    /// The next word, as places in `letters`.
    next: Option<Vec<usize>>,
    usual_steps: u64,
    work: u64,
    /// The tapes that the last run left, if they are its result.
    output: Option<Vec<Vec<Sym>>>,
}

impl Machine {
    /// Memory for each step allowed, which is what stops a search through choices.
    const BYTES_PER_STEP: u64 = 32;
    const WORK_PER_RUN: u64 = 20;

    fn run(&mut self, word: &[Sym], budget: &Budget) -> Result<Verdict> {
        let mut limits = Limits {
            timeout: budget.time_left(),
            ..budget.limits().clone()
        };
        if limits.max_steps == u64::MAX {
            limits.max_steps = self.usual_steps;
            limits.max_memory = limits
                .max_memory
                .min((self.usual_steps * Self::BYTES_PER_STEP) as usize);
        }
        let run = self
            .simulator
            .run(&[word], &Budget::new(&limits), &mut drop)?;
        self.work += Self::WORK_PER_RUN + word.len() as u64 + run.work;
        self.output = run.has_output().then(|| run.tapes());
        budget.check_clock().map(|()| run.ending.accepts().into())
    }
}

impl<'a> Language<'a> {
    /// `alphabet` has all of a grammar's or a PDA's symbols. Unless `Limits::max_steps` is set, a
    /// Turing machine gets `usual_steps` for each word, so that one endless run does not take the
    /// time of all the others.
    pub(crate) fn new(
        item: &'a Item,
        alphabet: &Alphabet,
        usual_steps: u64,
        budget: &Budget,
    ) -> Result<Self> {
        let readable = Readable::in_words(item);
        let names = alphabet.names.iter();
        let symbols: Vec<Option<Sym>>;
        let source = match (Engine::new(item, budget)?, &alphabet.classes) {
            (Engine::Parser(parser), Some(classes)) => {
                symbols = Vec::new();
                Source::Texts(Box::new(Texts::new(
                    item,
                    *parser,
                    classes.clone(),
                    budget,
                )?))
            }
            (Engine::Parser(parser), None) => {
                symbols = names.map(|name| readable.find(name)).collect();
                let mut rank = vec![0; parser.grammar().symbols().len()];
                (0..).zip(&symbols).for_each(|(letter, sym)| {
                    sym.iter().for_each(|sym| rank[sym.index()] = letter)
                });
                let walk = Walk::new(parser.chart.table().clone(), rank);
                Source::Parser(parser, Box::new(walk))
            }
            (Engine::Machine(mut simulator), _) => {
                symbols = names
                    .map(|name| readable.has(name).then(|| simulator.symbol(name)))
                    .collect();
                let letters = (0..)
                    .zip(&symbols)
                    .filter_map(|(letter, sym)| sym.map(|_| letter))
                    .collect();
                Source::Machine(Machine {
                    simulator,
                    letters,
                    next: None,
                    usual_steps,
                    work: 0,
                    output: None,
                })
            }
        };
        Ok(Language {
            source,
            symbols,
            word: Vec::new(),
            asked: Vec::new(),
        })
    }

    /// A grammar to make words from, with `letters_of`. A Turing machine has none.
    pub(crate) fn grammar(&self) -> Option<&Grammar> {
        match &self.source {
            Source::Parser(parser, _) => Some(parser.grammar()),
            Source::Texts(texts) => Some(texts.grammar()),
            Source::Machine(_) => None,
        }
    }

    /// An accepted word for one of `grammar`. A text may be varied at random, and none may be found.
    pub(crate) fn letters_of(
        &mut self,
        word: &[Sym],
        how: (&mut Rng, bool),
        budget: &Budget,
    ) -> Result<Option<Vec<Letter>>> {
        match &mut self.source {
            Source::Parser(_, walk) => Ok(Some(
                word.iter().map(|sym| walk.rank[sym.index()]).collect(),
            )),
            Source::Texts(texts) => texts.letters_of(word, how, budget),
            Source::Machine(_) => Ok(None),
        }
    }

    /// If the words are texts, a grammar over the letters that has them all, and whether it has no others.
    pub(crate) fn spelled(&self) -> Option<(&Grammar, bool)> {
        match &self.source {
            Source::Texts(texts) => Some((&texts.spelled, texts.is_exact)),
            Source::Parser(..) | Source::Machine(_) => None,
        }
    }

    /// The item's symbols for the word that was last given out, unless that is a text.
    pub(crate) fn symbols(&self) -> Vec<Sym> {
        self.word
            .iter()
            .filter_map(|&it| *self.symbols.get(it as usize)?)
            .collect()
    }

    /// The tapes that a Turing machine left as its result for the last word that it was given.
    pub(crate) fn output(&self) -> Option<(&Tm, &[Vec<Sym>])> {
        match &self.source {
            Source::Parser(..) | Source::Texts(_) => None,
            Source::Machine(machine) => Some((machine.simulator.tm(), machine.output.as_ref()?)),
        }
    }

    /// All the work done so far, which unlike time is the same on every run.
    pub(crate) fn work(&self) -> u64 {
        match &self.source {
            Source::Parser(parser, walk) => parser.chart.work() + walk.work(),
            Source::Texts(texts) => texts.work(),
            Source::Machine(machine) => machine.work,
        }
    }

    /// The least length from `least` to `most` that a word may have.
    pub(crate) fn next_length(
        &mut self,
        least: usize,
        most: usize,
        budget: &Budget,
    ) -> Result<Option<usize>> {
        let is_over = self.ends_before(least);
        match &mut self.source {
            Source::Parser(_, walk) => walk.next_length(least, most, budget),
            Source::Texts(texts) => texts.walk.next_length(least, most, budget),
            Source::Machine(_) => Ok((least <= most && !is_over).then_some(least)),
        }
    }

    /// Whether it is known that no word has `length` symbols or more.
    pub(crate) fn ends_before(&self, length: usize) -> bool {
        match &self.source {
            Source::Parser(_, walk) => walk.ends_before(length),
            Source::Texts(texts) => texts.walk.ends_before(length),
            Source::Machine(machine) => length > 0 && machine.letters.is_empty(),
        }
    }

    /// Turns to the words of `length`.
    pub(crate) fn begin(&mut self, length: usize, budget: &Budget) -> Result<()> {
        let is_over = self.ends_before(length);
        match &mut self.source {
            Source::Parser(_, walk) => walk.begin(length, budget),
            Source::Texts(texts) => texts.walk.begin(length, budget),
            Source::Machine(machine) => {
                machine.next = (!is_over).then(|| vec![0; length]);
                Ok(())
            }
        }
    }

    /// The word that `next` or `draw` last gave a verdict on.
    pub(crate) fn word(&self) -> &[Letter] {
        &self.word
    }

    /// Goes on to the next word of the length, in order. A grammar or a PDA passes over most of
    /// those that it rejects.
    pub(crate) fn next(&mut self, budget: &Budget) -> Result<Option<Verdict>> {
        self.word.clear();
        match &mut self.source {
            Source::Parser(_, walk) => {
                let is_found = walk.next(budget)?;
                self.word.extend(walk.ranks());
                Ok(is_found.then_some(Verdict::Accept))
            }
            Source::Texts(texts) => {
                let is_found = texts.walk.next(budget)?;
                self.word.extend(texts.walk.ranks());
                match (is_found, texts.is_exact) {
                    (true, false) => self.decide_own(budget).map(Some),
                    _ => Ok(is_found.then_some(Verdict::Accept)),
                }
            }
            Source::Machine(Machine { letters, next, .. }) => {
                let Some(places) = next else { return Ok(None) };
                self.word.extend(places.iter().map(|&place| letters[place]));
                match places.iter().rposition(|&place| place + 1 < letters.len()) {
                    Some(at) => {
                        places[at] += 1;
                        places[at + 1..].fill(0);
                    }
                    None => *next = None,
                }
                self.decide_own(budget).map(Some)
            }
        }
    }

    /// Draws a word of a length that `next_length` gave. A Turing machine may reject it.
    pub(crate) fn draw(
        &mut self,
        length: usize,
        random: &mut Rng,
        budget: &Budget,
    ) -> Result<Verdict> {
        self.word.clear();
        match &mut self.source {
            Source::Parser(_, walk) => {
                let is_found = walk.draw(length, random, budget)?;
                self.word.extend(walk.ranks());
                Ok(Some(is_found).into())
            }
            Source::Texts(texts) => {
                texts.walk.draw(length, random, budget)?;
                self.word.extend(texts.walk.ranks());
                self.decide_own(budget)
            }
            Source::Machine(Machine { letters, .. }) => {
                budget.check_memory(length.saturating_mul(4 * size_of::<Letter>()))?;
                self.word.extend(
                    (0..length).map(|_| letters[random.u32(..letters.len() as u32) as usize]),
                );
                self.decide_own(budget)
            }
        }
    }

    fn decide_own(&mut self, budget: &Budget) -> Result<Verdict> {
        let word = std::mem::take(&mut self.word);
        let verdict = self.decide(&word, budget);
        self.word = word;
        verdict
    }

    /// The verdict on `word`. A prefix that it shares with the one before costs a parser nothing.
    pub(crate) fn decide(&mut self, word: &[Letter], budget: &Budget) -> Result<Verdict> {
        if let Source::Texts(texts) = &mut self.source {
            return Ok(Some(texts.accepts(word, budget)?).into());
        }
        let Some(word) = word
            .iter()
            .map(|&letter| self.symbols[letter as usize])
            .collect::<Option<Vec<Sym>>>()
        else {
            if let Source::Machine(machine) = &mut self.source {
                machine.output = None;
            }
            return Ok(Verdict::Reject);
        };
        let shared = word
            .iter()
            .zip(&self.asked)
            .take_while(|(a, b)| a == b)
            .count();
        self.asked = word;
        match &mut self.source {
            Source::Parser(parser, _) => {
                parser.chart.truncate(shared);
                Ok(Some(
                    parser
                        .chart
                        .extend(&self.asked[parser.chart.len()..], budget)?,
                )
                .into())
            }
            Source::Texts(_) => unreachable!("a text has no symbols"),
            Source::Machine(machine) => machine.run(&self.asked, budget),
        }
    }
}

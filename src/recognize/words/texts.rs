//! The words of an item as texts, with one character for each letter of an alphabet.
//!
//! They are listed from the grammar over characters. Where that has more than the item does, each
//! is then run. Most long words of such a grammar would fail that, so those are made from terminals.

use super::{Letter, Walk};
use crate::diagnostics::{ErrorKind, Result};
use crate::ir::{Grammar, Item, Sym};
use crate::lexer::{Partition, Unlexer, is_scannerless, spell_out};
use crate::limits::{Budget, Limits};
use crate::recognize::earley::Table;
use crate::recognize::parser::Parser;
use crate::recognize::text::TextReader;
use fastrand::Rng;
use std::rc::Rc;

/// Makes texts that an item accepts, from words of its terminals.
pub(crate) struct TextMaker<'a> {
    parser: Parser<'a>,
    reader: TextReader,
    unlexer: Unlexer,
}

impl<'a> TextMaker<'a> {
    /// `parser` is that of `item`. The texts can have each of `letters`, which by default are the lexer's own.
    pub(crate) fn new(
        item: &Item,
        parser: Parser<'a>,
        letters: Option<&Partition>,
        budget: &Budget,
    ) -> Result<Self> {
        let reader = TextReader::new(item, budget)?;
        Ok(TextMaker {
            unlexer: Unlexer::new(&reader.lexer, letters.unwrap_or(reader.lexer.partition())),
            reader,
            parser,
        })
    }

    /// Whether a terminal stands for the end of the text.
    pub(crate) fn has_end(&self) -> bool {
        !self.reader.ends.is_empty()
    }

    pub(crate) fn accepts(&mut self, text: &str, budget: &Budget) -> Result<bool> {
        Ok(self
            .reader
            .read(&mut self.parser.chart, text, budget)?
            .is_none())
    }

    /// An accepted text for `word`, if one is found: a plain and short one, unless it `is_varied`.
    pub(crate) fn text(
        &mut self,
        word: &[Sym],
        how: (&mut Rng, bool),
        budget: &Budget,
    ) -> Result<Option<String>> {
        let word = (word, self.parser.grammar().symbols());
        match self
            .unlexer
            .text(&mut self.reader.lexer, word, how, budget)?
        {
            Some(text) if self.accepts(&text, budget)? => Ok(Some(text)),
            _ => Ok(None),
        }
    }
}

pub(super) struct Texts<'a> {
    maker: TextMaker<'a>,
    letters: Rc<Partition>,
    /// By letter, in order.
    characters: Vec<char>,
    pub(super) spelled: Grammar,
    /// Whether `spelled` has just the item's texts.
    pub(super) is_exact: bool,
    pub(super) walk: Walk,
}

impl<'a> Texts<'a> {
    /// Starting again on a text costs about as much as a few symbols.
    const WORK_PER_RUN: u64 = 10;

    pub(super) fn new(
        item: &Item,
        parser: Parser<'a>,
        letters: Rc<Partition>,
        budget: &Budget,
    ) -> Result<Self> {
        let mut maker = TextMaker::new(item, parser, Some(&letters), budget)?;
        let name = |letter| letters.example(letter).to_string();
        let lexer = &mut maker.reader.lexer;
        let spelled = spell_out(maker.parser.grammar(), lexer, &letters, name, budget)?;
        let is_exact = spelled.is_exact && is_quickly_scannerless(item, budget)?;
        let spelled = spelled.grammar;
        let mut characters = Vec::from_iter(letters.letters().map(|it| letters.example(it)));
        characters.sort_unstable();
        let mut rank = vec![0; spelled.symbols().len()];
        for (letter, c) in (0..).zip(&characters) {
            let sym = spelled.symbols().find(&c.to_string(), false);
            sym.inspect(|sym| rank[sym.index()] = letter);
        }
        Ok(Texts {
            walk: Walk::new(Rc::new(Table::new(&spelled, budget)?), rank),
            maker,
            letters,
            characters,
            spelled,
            is_exact,
        })
    }

    /// The grammar that long words are made from.
    pub(super) fn grammar(&self) -> &Grammar {
        if self.is_exact {
            &self.spelled
        } else {
            self.maker.parser.grammar()
        }
    }

    /// An accepted text for a word of `grammar`.
    pub(super) fn letters_of(
        &mut self,
        word: &[Sym],
        how: (&mut Rng, bool),
        budget: &Budget,
    ) -> Result<Option<Vec<Letter>>> {
        if self.is_exact {
            return Ok(Some(
                word.iter().map(|sym| self.walk.rank[sym.index()]).collect(),
            ));
        }
        let letter = |c| {
            let example = self.letters.example(self.letters.letter(c));
            self.characters.partition_point(|&it| it < example) as Letter
        };
        let text = self.maker.text(word, how, budget)?;
        Ok(text.map(|text| text.chars().map(letter).collect()))
    }

    pub(super) fn accepts(&mut self, word: &[Letter], budget: &Budget) -> Result<bool> {
        let text: String = word
            .iter()
            .map(|&it| self.characters[it as usize])
            .collect();
        self.maker.unlexer.work += Self::WORK_PER_RUN;
        self.maker.accepts(&text, budget)
    }

    pub(super) fn work(&self) -> u64 {
        let TextMaker {
            parser,
            reader,
            unlexer,
        } = &self.maker;
        self.walk.work() + parser.chart.work() + reader.lexer.work() + unlexer.work
    }
}

/// Knowing this only allows proofs and saves runs, so it gets a small share of the time.
fn is_quickly_scannerless(item: &Item, budget: &Budget) -> Result<bool> {
    let share = Budget::new(&Limits {
        timeout: budget.time_left() / 10,
        ..budget.limits().clone()
    });
    match is_scannerless(item, &share) {
        Err(error) if matches!(error.kind(), ErrorKind::Limit(_)) => Ok(false),
        known => known,
    }
}

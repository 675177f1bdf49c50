//! One numbering for the symbols of the items that are listed or compared.

use crate::diagnostics::{Diagnostic, Result, listed};
use crate::ir::{Class, Item, Tm, characters};
use crate::lexer::{Lexer, Partition};
use crate::limits::Budget;
use crate::recognize::split::quote_text;
use crate::recognize::{Input, Splitter};
use std::borrow::Cow;
use std::rc::Rc;

/// A place in an [`Alphabet`]. Letters are in the order of their names.
pub(crate) type Letter = u32;

pub(crate) struct Alphabet<'a> {
    pub(super) names: Vec<Cow<'a, str>>,
    splitter: Splitter<'a>,
    /// If the words are texts, the classes of characters. Each name is then one character of its class.
    pub(super) classes: Option<Rc<Partition>>,
    /// Says which symbols were taken for a Turing machine that has no `input:`.
    pub(crate) notes: Vec<Diagnostic>,
}

/// If `item` is a Turing machine, a copy whose input alphabet is `text`: a word, or symbols between
/// commas.
pub(crate) fn with_alphabet(item: &Item, text: &str, budget: &Budget) -> Result<Option<Item>> {
    let Some(tm) = needing_alphabet(item) else {
        return Ok(None);
    };
    let own = tm.tape_symbols();
    let parts: Vec<&str> = text.split(',').map(str::trim).collect();
    let is_list = parts.len() > 1
        && parts
            .iter()
            .all(|part| !part.is_empty() && !part.contains(char::is_whitespace));
    let input = Input::Text(if is_list {
        parts.join(" ")
    } else {
        text.to_owned()
    });
    let names = Splitter::new(own.iter().map(|sym| tm.symbols().name(sym)))
        .split(&input, budget)?
        .symbols;
    let mut tm = tm.clone();
    let symbols: Vec<_> = names
        .iter()
        .map(|name| tm.symbols_mut().terminal(name))
        .collect();
    if symbols.contains(&tm.blank()) {
        let message = format!(
            "--alphabet has `{}`, the blank of `{}`",
            tm.symbols().name(tm.blank()),
            tm.name()
        );
        return Err(Diagnostic::error(message)
            .help("leave it out; the blank is never part of a word")
            .into());
    }
    tm.set_input(symbols);
    Ok(Some(tm.into()))
}

/// The item, if its rules or moves do not tell which symbols its words are made of.
fn needing_alphabet(item: &Item) -> Option<&Tm> {
    match item {
        Item::Tm(tm) => Some(tm),
        Item::Grammar(_) | Item::Pda(_) => None,
    }
}

fn lacks_input(item: &Item) -> bool {
    needing_alphabet(item).is_some_and(|tm| tm.input().is_none())
}

impl<'a> Alphabet<'a> {
    /// The symbols of all of `items`. A Turing machine without `input:` borrows that of another, if
    /// it can.
    pub(crate) fn of(items: &[&'a Item]) -> Self {
        let is_declared = items
            .iter()
            .any(|item| needing_alphabet(item).is_some_and(|tm| tm.input().is_some()));
        let mut names = Vec::new();
        let mut notes = Vec::new();
        for item in items
            .iter()
            .filter(|item| !(is_declared && lacks_input(item)))
        {
            let mut own: Vec<&str> = item
                .alphabet()
                .iter()
                .map(|sym| item.symbols().name(sym))
                .collect();
            if lacks_input(item) {
                own.sort_unstable();
                let symbols = if own.is_empty() {
                    "there are none".to_owned()
                } else {
                    listed(&own)
                };
                let message = format!(
                    "`{}` has no `input:`, so words use the symbols that it reads: {symbols}",
                    item.name()
                );
                notes.push(
                    Diagnostic::note(message)
                        .help("those may include its markers; add `input:` or give --alphabet"),
                );
            }
            names.append(&mut own);
        }
        notes.dedup_by(|a, b| a.message == b.message);
        names.sort_unstable();
        names.dedup();
        Alphabet {
            splitter: Splitter::new(names.iter().copied()),
            names: names.into_iter().map(Cow::Borrowed).collect(),
            classes: None,
            notes,
        }
    }

    /// The classes of characters that `items` tell apart. Those of up to `most_listed` characters are
    /// split into their members.
    pub(crate) fn of_texts(items: &[&Item], most_listed: usize, budget: &Budget) -> Result<Self> {
        let mut sets = Vec::new();
        for item in items {
            sets.extend(Lexer::of(item, budget)?.partition().sets().cloned());
        }
        let is_small = |set: &&_| characters(set).nth(most_listed).is_none();
        let members = sets.iter().filter(is_small).flat_map(characters);
        let members = Vec::from_iter(members.map(|c| Class::of_chars([c], false).set().clone()));
        let classes = Partition::new(sets.iter().chain(&members), budget)?;
        let examples = classes.letters().map(|letter| classes.example(letter));
        let mut names = Vec::from_iter(examples.map(|c| Cow::Owned(c.to_string())));
        names.sort_unstable();
        Ok(Alphabet {
            names,
            splitter: Splitter::new([]),
            classes: Some(Rc::new(classes)),
            notes: Vec::new(),
        })
    }

    /// Whether `letter` stands for other characters besides its own.
    pub(crate) fn stands_for_several(&self, letter: Letter) -> bool {
        let (Some(classes), Ok(c)) = (&self.classes, self.names[letter as usize].parse()) else {
            return false;
        };
        classes.set(classes.letter(c)).literal().is_none()
    }

    /// `word` as one text, if that is what it is.
    pub(crate) fn text(&self, word: &[Letter]) -> Option<String> {
        self.classes.as_ref().map(|_| self.spell(word).concat())
    }

    pub(crate) fn len(&self) -> usize {
        self.names.len()
    }

    pub(crate) fn spell(&self, word: &[Letter]) -> Vec<&str> {
        word.iter()
            .map(|&letter| &*self.names[letter as usize])
            .collect()
    }

    /// `word` as a line of a words file.
    pub(crate) fn line(&self, word: &[Letter]) -> String {
        self.splitter.join(&self.spell(word))
    }

    /// `word` for a message.
    pub(crate) fn quote(&self, word: &[Letter]) -> String {
        self.quote_up_to(word, Splitter::USUAL_QUOTE)
    }

    /// `word` for a message, where the user will want to run it.
    pub(crate) fn quote_whole(&self, word: &[Letter]) -> String {
        self.quote_up_to(word, usize::MAX)
    }

    fn quote_up_to(&self, word: &[Letter], most: usize) -> String {
        match self.text(word) {
            Some(text) => quote_text(&text, most),
            None => self.splitter.quote(&self.spell(word), most),
        }
    }
}

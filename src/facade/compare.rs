//! Proving that two items have one language, or finding a word that only one accepts.

use super::observer::tell;
use super::{Observer, Session, TransformOptions};
use crate::diagnostics::{Diagnostic, Result, counted};
use crate::document::{Document, Origin};
use crate::equivalence::{self, ProofMethod};
use crate::ir::Item;
use serde::{Serialize, Serializer};
use std::fmt;

/// How far a comparison goes.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CompareOptions {
    /// Try every word up to this length, if time allows, and not just as many as take a moment.
    /// A proof ends the search early.
    pub max_length: Option<usize>,
    /// Write a proof out, with at most this many entries in each of its lists.
    pub explain: Option<usize>,
}

/// Which items [`Session::compare_documents`] takes, and what it does to them first.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Pairing {
    /// The name of the first item.
    pub item: Option<String>,
    /// The name of the second. Among several, the default is the first's name.
    pub other_item: Option<String>,
    /// A pipeline for both items. If there is only one, it is compared with what this makes of it.
    pub transform: Option<TransformOptions>,
}

/// One of the two items of a [`Comparison`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The one that was given first.
    First,
    /// The other.
    Second,
}

/// A word that tells two items apart.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// The names of its symbols.
    pub word: Vec<String>,
    /// The text that it is, if one of the items has tokens. Its symbols are then its characters.
    pub text: Option<String>,
    /// The item that accepts it.
    pub accepted_by: Side,
}

/// What a comparison tried and found. `Display` and `Serialize` give what `autoc equiv` prints.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// Finding none does not prove that the languages are equal.
    pub difference: Option<Difference>,
    /// How the languages were proved equal, if they were.
    pub proved_by: Option<ProofMethod>,
    /// Whether no difference was found, but limits kept too many words from a verdict for that to mean much.
    pub is_inconclusive: bool,
    text: String,
    json: serde_json::Value,
}

impl Session {
    /// Looks for a word that only one of two items accepts, and for a proof that there is none. They may be of
    /// different kinds.
    ///
    /// ```
    /// use autoc::{Document, ProofMethod, Session, Side};
    ///
    /// let document = Document::parse("g.auto", "grammar A { S -> a S | a }  grammar B { S -> a | a a }")?;
    /// let [a, b] = document.items() else { panic!() };
    /// let difference = Session::default().compare([a, b], &Default::default(), &mut ())?.difference.unwrap();
    /// assert_eq!(difference.word, ["a", "a", "a"]);
    /// assert_eq!(difference.accepted_by, Side::First);
    ///
    /// let document = Document::parse("g.auto", "grammar A { S -> a S | ε }  grammar B { S -> S a | ε }")?;
    /// let [a, b] = document.items() else { panic!() };
    /// let comparison = Session::default().compare([a, b], &Default::default(), &mut ())?;
    /// assert_eq!(comparison.proved_by, Some(ProofMethod::Automata));
    /// # Ok::<(), autoc::Error>(())
    /// ```
    pub fn compare(
        &self,
        items: [&Item; 2],
        options: &CompareOptions,
        observer: &mut dyn Observer,
    ) -> Result<Comparison> {
        self.compare_named(
            items,
            items.map(|item| format!("`{}`", item.name())),
            options,
            observer,
        )
    }

    /// Chooses two items as `autoc equiv` does, and compares them: one of each document, two of `first`, or one
    /// before and after a pipeline. `second` may be `first` itself.
    pub fn compare_documents(
        &self,
        first: &Document,
        second: Option<&Document>,
        pairing: &Pairing,
        options: &CompareOptions,
        observer: &mut dyn Observer,
    ) -> Result<Comparison> {
        let other = second.filter(|&second| !std::ptr::eq(first, second));
        let chosen = pairing.choose(first, other, second.is_some())?;
        let names = match (&chosen[..], other) {
            ([a, b], Some(other)) => [(a, first), (b, other)]
                .map(|(item, document)| format!("`{}` ({})", item.name(), document.name())),
            ([a, b], None) => [a, b].map(|item| format!("`{}`", item.name())),
            _ => {
                ["before", "after"].map(|when| format!("`{}` {when} the passes", chosen[0].name()))
            }
        };
        let Some(transform) = &pairing.transform else {
            return self.compare_named([chosen[0], chosen[1]], names, options, observer);
        };
        let mut both = joined(&chosen, first, other);
        self.transform(&mut both, transform, observer)?;
        let items = match both.items() {
            [a, b] => [a, b],
            after => [chosen[0], &after[0]],
        };
        self.compare_named(items, names, options, observer)
    }

    /// Like [`Session::compare`], with what the text is to call the two items.
    pub fn compare_named(
        &self,
        items: [&Item; 2],
        names: [String; 2],
        options: &CompareOptions,
        observer: &mut dyn Observer,
    ) -> Result<Comparison> {
        let found = self.work(|budget| {
            equivalence::compare(items, options.max_length, options.explain, budget)
        })?;
        tell(observer, found.alphabet.notes.iter().cloned());
        let difference = found.difference.as_ref().map(|difference| {
            let word = found.alphabet.spell(&difference.word);
            Difference {
                word: word.into_iter().map(str::to_owned).collect(),
                text: found.alphabet.text(&difference.word),
                accepted_by: [Side::First, Side::Second][difference.accepted_by],
            }
        });
        Ok(Comparison {
            is_inconclusive: difference.is_none() && found.is_inconclusive(options.max_length),
            difference,
            proved_by: found.proof().map(|proof| proof.method),
            text: found.text([&names[0], &names[1]]),
            json: found.json(),
        })
    }
}

impl Pairing {
    /// Two items, or one if it is to be compared with what the pipeline makes of it.
    fn choose<'a>(
        &self,
        first: &'a Document,
        other: Option<&'a Document>,
        has_second: bool,
    ) -> Result<Vec<&'a Item>> {
        let name = self.item.as_deref();
        if other.is_none() && self.other_item.is_none() {
            if self.transform.is_some() && (name.is_some() || first.items.len() == 1) {
                return Ok(vec![first.item_or_choose(name, "--item")?]);
            }
            if let ([a, b], None) = (first.items(), name) {
                return Ok(vec![a, b]);
            }
            if !has_second {
                let message = format!(
                    "which two items are to be compared? {} has {}",
                    first.name(),
                    counted(first.items.len(), "item")
                );
                let mend = "give a second file, or --item and --other-item, or --passes to compare before and after";
                return Err(Diagnostic::error(message).help(mend).into());
            }
        }
        let second = other.unwrap_or(first);
        let other_name = self
            .other_item
            .as_deref()
            .or(name.filter(|_| second.items.len() > 1));
        Ok(vec![
            first.item_or_choose(name, "--item")?,
            second.item_or_choose(other_name, "--other-item")?,
        ])
    }
}

/// A document of `items`, with the passes of both files.
fn joined(items: &[&Item], first: &Document, other: Option<&Document>) -> Document {
    let mut both = Document::new(&first.source);
    for &item in items {
        both.push(item.clone(), Origin::default());
    }
    both.definitions.clone_from(&first.definitions);
    for definition in other.iter().flat_map(|other| &other.definitions) {
        if both
            .definitions
            .iter()
            .all(|known| known.text() != definition.text())
        {
            both.definitions.push(definition.clone());
        }
    }
    both
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl Serialize for Comparison {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.json.serialize(serializer)
    }
}

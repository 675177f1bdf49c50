//! Words as users write them, and their symbols.

use crate::diagnostics::{Diagnostic, Result, shortened};
use crate::limits::Budget;
use crate::syntax::spell::is_invisible;
use rustc_hash::FxHashSet;
use std::borrow::Cow;

/// A word, or what one tape holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Input {
    /// To be split at white space if it has any, else into the item's symbols. An item that has
    /// tokens takes it as [`Input::Verbatim`].
    Text(String),
    /// The names of its symbols. For an item that has tokens, pieces of a text.
    Symbols(Vec<String>),
    /// One text, in which white space counts like any other character.
    Verbatim(String),
    /// The same in UTF-8, with the name that the outcome calls it by.
    File(String, Vec<u8>),
}

impl From<&str> for Input {
    fn from(text: &str) -> Self {
        Input::Text(text.to_owned())
    }
}

impl Input {
    /// A line of a words file: a JSON array of symbols, or else text.
    pub(crate) fn from_line(line: &str) -> Input {
        let line = line.trim();
        let symbols = line
            .starts_with('[')
            .then(|| serde_json::from_str::<Vec<String>>(line).ok())
            .flatten();
        match symbols {
            // `[ ]` is how a word of two brackets is told from the empty array.
            Some(symbols) if !symbols.is_empty() || line == "[]" => Input::Symbols(symbols),
            _ => Input::Text(line.to_owned()),
        }
    }

    /// What an item that has tokens takes it for.
    pub(crate) fn whole_text(&self) -> Cow<'_, str> {
        match self {
            Input::Text(text) | Input::Verbatim(text) => text.into(),
            Input::Symbols(pieces) => pieces.concat().into(),
            Input::File(_, bytes) => String::from_utf8_lossy(bytes),
        }
    }

    /// `from_line` for an item that has tokens, whose texts keep their white space.
    pub(crate) fn from_line_of_text(line: &str) -> Input {
        match Input::from_line(line) {
            Input::Symbols(pieces) if !pieces.is_empty() => Input::Verbatim(pieces.concat()),
            _ => Input::Verbatim(line.to_owned()),
        }
    }

    /// A line that `from_line_of_text` reads back as `text`.
    pub(crate) fn line_of_text(text: &str) -> String {
        let is_plain = text.trim() == text && !text.contains(is_invisible);
        if is_plain && Input::from_line_of_text(text) == Input::Verbatim(text.to_owned()) {
            text.to_owned()
        } else {
            format!("[{}]", quote_text(text, usize::MAX))
        }
    }
}

/// `text` for a message: as a JSON string, with nothing invisible, and cut short after `most` characters.
pub(super) fn quote_text(text: &str, most: usize) -> String {
    let end = text.char_indices().nth(most).map(|(end, _)| end);
    let shown = end.map_or(text.to_owned(), |end| format!("{}…", &text[..end]));
    let mut quoted = String::new();
    for c in serde_json::Value::from(shown).to_string().chars() {
        if is_invisible(c) {
            quoted.extend(
                c.encode_utf16(&mut [0; 2])
                    .iter()
                    .map(|unit| format!("\\u{unit:04x}")),
            );
        } else {
            quoted.push(c);
        }
    }
    quoted
}

fn is_empty_word(text: &str) -> bool {
    matches!(text, "" | "ε" | "ϵ" | "\"\"")
}

/// The symbols of a text.
pub(crate) struct Split<'t> {
    pub(crate) symbols: Vec<&'t str>,
    /// Another way to split it, if there is one.
    pub(crate) other: Option<Vec<&'t str>>,
}

impl Split<'_> {
    /// A note of the other way, if there is one.
    pub(crate) fn doubt(&self) -> Option<Diagnostic> {
        let both = [&self.symbols, self.other.as_ref()?];
        let [taken, other] = both.map(|word| shortened(&word.join(" ")));
        let note = format!("the word is read as `{taken}`, but also splits as `{other}`");
        Some(Diagnostic::note(note).help("put spaces between the symbols to choose"))
    }
}

/// Splits and joins the words over one alphabet.
pub(crate) struct Splitter<'a> {
    names: FxHashSet<&'a str>,
    /// By first byte, the lengths in bytes of the names, longest first.
    lengths: Vec<Vec<usize>>,
    /// Whether every name is one character.
    is_compact: bool,
}

impl<'a> Splitter<'a> {
    pub(crate) const USUAL_QUOTE: usize = 80;

    pub(crate) fn new(names: impl IntoIterator<Item = &'a str>) -> Self {
        let names: FxHashSet<&str> = names.into_iter().collect();
        let mut lengths = vec![Vec::new(); 256];
        names
            .iter()
            .for_each(|name| lengths[usize::from(name.as_bytes()[0])].push(name.len()));
        for lengths in &mut lengths {
            lengths.sort_unstable_by(|a, b| b.cmp(a));
            lengths.dedup();
        }
        Splitter {
            is_compact: names.iter().all(|name| is_one_character(name)),
            names,
            lengths,
        }
    }

    /// A text that does not split has symbols from outside the alphabet in it.
    pub(crate) fn split<'t>(&self, input: &'t Input, budget: &Budget) -> Result<Split<'t>> {
        let symbols = match input {
            Input::Symbols(symbols) => symbols.iter().map(String::as_str).collect(),
            Input::Text(text) if is_empty_word(text.trim()) => Vec::new(),
            Input::Text(text) if text.contains(char::is_whitespace) => {
                text.split_whitespace().collect()
            }
            Input::Text(text) if self.is_compact => text.split_inclusive(|_| true).collect(),
            Input::Verbatim(text) if text.is_empty() => Vec::new(),
            Input::File(_, bytes) if bytes.is_empty() => Vec::new(),
            Input::Text(text) | Input::Verbatim(text) => return self.split_solid(text, budget),
            Input::File(name, bytes) => {
                let fault =
                    |_| Diagnostic::error(format!("{name} is not UTF-8")).help("save it as that");
                return self.split_solid(str::from_utf8(bytes).map_err(fault)?, budget);
            }
        };
        Ok(Split {
            symbols,
            other: None,
        })
    }

    /// The ends of the names that stand at `at`, longest first.
    fn ends_from(&self, text: &str, at: usize) -> impl Iterator<Item = usize> {
        let ends = self.lengths[usize::from(text.as_bytes()[at])]
            .iter()
            .map(move |length| at + length);
        ends.filter(move |&end| {
            text.get(at..end)
                .is_some_and(|name| self.names.contains(name))
        })
    }

    /// Takes the longest name after which the rest splits too. That is what backtracking would find.
    fn split_solid<'t>(&self, text: &'t str, budget: &Budget) -> Result<Split<'t>> {
        // From each place, the ends of the best two names that lead on to the end of the text, or 0.
        let mut ways = vec![[0; 2]; text.len()];
        for at in (0..text.len()).rev() {
            budget.charge(
                1 + self.lengths[usize::from(text.as_bytes()[at])]
                    .iter()
                    .sum::<usize>()
                    / 16,
            )?;
            let mut ends = self
                .ends_from(text, at)
                .filter(|&end| ways.get(end).is_none_or(|way| way[0] != 0));
            let best = [(); 2].map(|()| ends.next().unwrap_or(0));
            drop(ends);
            ways[at] = best;
        }
        if ways[0][0] == 0 {
            return Ok(Split {
                symbols: self.split_with_strangers(text, budget)?,
                other: None,
            });
        }
        let symbols = pieces(text, |at| ways[at][0]);
        let mut fork = true;
        let other = pieces(text, |at| {
            ways[at][usize::from(ways[at][1] != 0 && std::mem::take(&mut fork))]
        });
        Ok(Split {
            symbols,
            other: (!fork).then_some(other),
        })
    }

    /// Splits so as to leave the fewest characters over, each of which is a symbol.
    fn split_with_strangers<'t>(&self, text: &'t str, budget: &Budget) -> Result<Vec<&'t str>> {
        let mut best = vec![(0usize, 0usize); text.len() + 1];
        for (at, character) in text.char_indices().rev() {
            budget.charge(1 + self.lengths[usize::from(text.as_bytes()[at])].len())?;
            let alone = at + character.len_utf8();
            let ways = self
                .ends_from(text, at)
                .map(|end| (best[end].0, end))
                .chain([(best[alone].0 + 1, alone)]);
            best[at] = ways
                .min_by_key(|&(left_over, _)| left_over)
                .unwrap_or_default();
        }
        Ok(pieces(text, |at| best[at].1))
    }

    /// Whether `text` looks like several symbols with no spaces between them. Among symbols that are whole words,
    /// a run of letters is more likely a word that is missing.
    pub(crate) fn is_run_together(&self, text: &str, budget: &Budget) -> bool {
        let is_whole = |split: Split| {
            split.symbols.len() > 1 && split.symbols.iter().all(|name| self.names.contains(name))
        };
        (self.is_compact || !text.chars().all(char::is_alphabetic))
            && self
                .split(&Input::Text(text.to_owned()), budget)
                .is_ok_and(is_whole)
    }

    /// A line that `Input::from_line` and `split` read back as `word`.
    pub(crate) fn join(&self, word: &[&str]) -> String {
        if word.is_empty() {
            return "ε".to_owned();
        }
        let reads_back = |text: &String| {
            !is_empty_word(text)
                && (!text.starts_with('[') || matches!(Input::from_line(text), Input::Text(_)))
        };
        let is_plain = !word
            .iter()
            .any(|name| name.contains(|c: char| c.is_whitespace() || c.is_control()));
        let joints: &[&str] = match is_plain {
            true if self.is_compact && word.iter().all(|name| is_one_character(name)) => &["", " "],
            true => &[" "],
            false => &[],
        };
        let text = joints.iter().map(|joint| word.join(joint)).find(reads_back);
        text.unwrap_or_else(|| serde_json::Value::from(word).to_string())
    }

    /// `word` for a message: in quotes, and cut short after `most` symbols.
    pub(crate) fn quote(&self, word: &[&str], most: usize) -> String {
        let shown = &word[..word.len().min(most)];
        let text = if word.is_empty() {
            String::new()
        } else {
            self.join(shown)
        };
        let is_cut = shown.len() < word.len();
        let count = if is_cut {
            format!(" ({} symbols)", word.len())
        } else {
            String::new()
        };
        match Input::from_line(&text) {
            Input::Symbols(_) => format!("{text}{}{count}", if is_cut { "…" } else { "" }),
            _ => format!(
                "{}{count}",
                serde_json::Value::from(if is_cut { text + "…" } else { text })
            ),
        }
    }
}

fn is_one_character(name: &str) -> bool {
    name.chars().nth(1).is_none() && !name.is_empty()
}

fn pieces(text: &str, mut end_from: impl FnMut(usize) -> usize) -> Vec<&str> {
    let mut pieces = Vec::new();
    let mut at = 0;
    while at < text.len() {
        let end = end_from(at);
        pieces.push(&text[at..end]);
        at = end;
    }
    pieces
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(names: &[&str], text: &str) -> (String, Option<String>) {
        let input = Input::Text(text.to_owned());
        let split = Splitter::new(names.iter().copied())
            .split(&input, &Budget::default())
            .unwrap();
        (
            split.symbols.join("."),
            split.other.map(|other| other.join(".")),
        )
    }

    /// Every split, in the order in which backtracking finds them.
    fn all_splits(names: &[&str], text: &str) -> Vec<String> {
        if text.is_empty() {
            return vec![String::new()];
        }
        let heads = (1..=text.len())
            .rev()
            .filter(|&end| text.get(..end).is_some_and(|head| names.contains(&head)));
        let with_head = |end| {
            all_splits(names, &text[end..])
                .into_iter()
                .map(move |rest| format!("{}.{rest}", &text[..end]))
        };
        heads
            .flat_map(with_head)
            .map(|split| split.trim_end_matches('.').to_owned())
            .collect()
    }

    #[test]
    fn a_split_is_the_first_that_backtracking_finds() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut text = |most| {
            (0..random.usize(1..=most))
                .map(|_| ['a', 'é'][random.usize(..2)])
                .collect::<String>()
        };
        for _ in 0..2000 {
            let names = [text(3), text(3), text(2), text(2)];
            let word = text(8);
            let names = names.each_ref().map(String::as_str);
            let all = all_splits(&names, &word);
            let (first, other) = split(&names, &word);
            assert!(
                all.first().is_none_or(|expected| *expected == first),
                "{names:?} {word}"
            );
            assert_eq!(
                other.is_some_and(|other| all[1..].contains(&other)),
                all.len() > 1,
                "{names:?} {word}"
            );
        }
    }

    #[test]
    fn white_space_decides_where_there_is_any() {
        assert_eq!(split(&["a", "b", "ab"], " a\tb  ba ").0, "a.b.ba");
        assert_eq!(split(&["a"], "ε").0, "");
    }

    #[test]
    fn a_text_that_does_not_split_keeps_the_symbols_that_it_has() {
        assert_eq!(split(&["id", "i", "+"], "id+?id").0, "id.+.?.id");
    }

    #[test]
    fn a_missing_word_is_not_taken_for_letters_run_together() {
        let is_run_together = |names: &[&str], text| {
            Splitter::new(names.iter().copied()).is_run_together(text, &Budget::default())
        };
        assert!(is_run_together(&["a", "b"], "ab") && is_run_together(&["id", "+"], "id+id"));
        assert!(!is_run_together(&["a", "t", "the"], "at"));
    }

    #[test]
    fn a_joined_word_reads_back() {
        let mut random = fastrand::Rng::with_seed(2);
        for names in [
            &["[", "]", "\"", "ε", "a"][..],
            &["[", "]", "[]", "\"\"", "a b", "\n", "\"a\""],
        ] {
            let splitter = Splitter::new(names.iter().copied());
            for _ in 0..2000 {
                let word: Vec<&str> = (0..random.usize(..6))
                    .map(|_| names[random.usize(..names.len())])
                    .collect();
                let input = Input::from_line(&splitter.join(&word));
                assert_eq!(
                    splitter.split(&input, &Budget::default()).unwrap().symbols,
                    word
                );
            }
        }
    }
}

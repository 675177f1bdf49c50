//! The names that a file defines or declares, and how a run of text is divided into symbols by them.

use crate::formats::text::header::Header;
use crate::formats::text::line::{self, is_short};
use crate::formats::text::names::Names;
use crate::formats::text::sheet::Sheet;
use crate::formats::text::vocabulary::{EMPTY_MARKS, EMPTY_WORDS, KEYWORDS, Key, TOKEN_NAMES, has};
use rustc_hash::FxHashSet;

pub(super) struct Known<'a, 's> {
    pub(super) header: &'s Header<'a>,
    /// The nonterminals that are written without brackets.
    pub(super) bare: Names<'a>,
    /// Those, and the declared terminals.
    pub(super) all: Names<'a>,
    bracketed: FxHashSet<&'a str>,
    /// The brackets that heads open with.
    brackets: FxHashSet<&'a str>,
    has_boxes: bool,
}

pub(super) fn is_common(word: &str) -> bool {
    has(TOKEN_NAMES, word) || has(KEYWORDS, word)
}

/// Whether `<name>`, with no rules, would be the empty word.
pub(super) fn names_empty_word(name: &str) -> bool {
    has(EMPTY_WORDS, name) || name.starts_with(char::is_alphabetic) && EMPTY_MARKS.contains(&name)
}

impl<'a, 's> Known<'a, 's> {
    pub(super) fn new(Sheet { rules, header, .. }: &'s Sheet<'a>) -> Self {
        let heads = rules.iter().map(|rule| rule.head);
        let (enclosed, mut bare): (Vec<_>, Vec<_>) =
            heads.partition(|head| head.starts_with(['<', '[', '(']));
        let bracketed: FxHashSet<&str> = enclosed.iter().copied().map(line::unbracketed).collect();
        let declared = header.members(Key::Nonterminals).iter();
        bare.extend(declared.filter(|&name| !bracketed.contains(name)));
        Known {
            header,
            all: bare
                .iter()
                .chain(header.members(Key::Terminals))
                .copied()
                .collect(),
            bare: bare.into_iter().collect(),
            bracketed,
            brackets: enclosed.iter().map(|head| &head[..1]).collect(),
            has_boxes: enclosed.iter().any(|head| line::is_boxed(head)),
        }
    }

    pub(super) fn has_angles(&self) -> bool {
        self.brackets.contains("<")
    }

    pub(super) fn is_terminal(&self, name: &str) -> bool {
        self.header.lists(Key::Terminals, name)
    }

    pub(super) fn is_nonterminal(&self, name: &str) -> bool {
        self.bare.contains(name) || self.bracketed.contains(name)
    }

    /// Whether the brackets of `written` make it a name here. In `a < b > c` and `List<Type>` they are terminals.
    pub(super) fn takes_as_name(&self, written: &str, follows_word: bool) -> bool {
        let name = line::unbracketed(written);
        let is_tight = name.len() + 2 == written.len();
        if !written.starts_with('<') {
            self.brackets.contains(&written[..1]) && line::is_boxed(written) == self.has_boxes
        } else if self.has_angles() {
            is_tight || self.is_nonterminal(name)
        } else {
            let is_name = name.len() > 1 && self.is_nonterminal(name) || names_empty_word(name);
            is_tight && !follows_word && is_name
        }
    }

    /// The symbols of `text` when a character is a symbol, but for known names, primed capitals, and
    /// the lower-case words that are `whole`.
    pub(super) fn characters<'t>(
        &self,
        text: &'t str,
        whole: impl Fn(&str) -> bool,
    ) -> impl Iterator<Item = &'t str> {
        let mut follows_letter = false;
        divided(text, move |text, first| {
            let name = self.all.longest_prefix(text);
            let length = name.map_or(first.len_utf8(), str::len);
            let is_inner = std::mem::replace(&mut follows_letter, first.is_ascii_lowercase());
            let run = || text.bytes().take_while(u8::is_ascii_lowercase).count();
            if first.is_uppercase() && !self.is_terminal("'") {
                text.len() - text[length..].trim_start_matches(line::is_prime).len()
            } else if !is_inner && name.is_none() && run() > 1 && whole(&text[..run()]) {
                run()
            } else {
                length
            }
        })
    }

    /// The symbols of `text` when a word is a symbol, and so is an operator such as `<=`.
    pub(super) fn words<'t>(&self, text: &'t str) -> impl Iterator<Item = &'t str> {
        divided(text, |text, first| {
            let is_operator = |c| "<>=!&+-*/:%^.~?$".contains(c);
            if text.len() < 100 && self.all.contains(text) {
                text.len()
            } else if line::is_name_character(first) {
                self.word(text).len()
            } else if first == '\\' && text[1..].starts_with(char::is_alphabetic) {
                1 + line::name(&text[1..], false).len()
            } else if let Some(declared) = self.all.longest_prefix(text) {
                declared.len()
            } else {
                let run = text.len() - text.trim_start_matches(is_operator).len();
                run.max(first.len_utf8())
            }
        })
    }

    /// `if-stmt` is one name, but `E-T` is a subtraction.
    fn word<'t>(&self, text: &'t str) -> &'t str {
        let word = line::name(text, false);
        if !text[word.len()..].starts_with('-') {
            return word;
        }
        // The bound keeps a long run of `a-a-a` from being scanned anew from each `a`.
        let end = text.char_indices().nth(200);
        let joined = line::name(end.map_or(text, |(at, _)| &text[..at]), true);
        let is_word = |part: &str| {
            part.chars().nth(1).is_some() && !self.all.contains(part) && !is_common(part)
        };
        let is_joined = self.all.contains(joined) || joined.split('-').all(is_word);
        if is_joined && joined.len() > word.len() {
            joined
        } else {
            word
        }
    }

    /// Tells `aSb`, `AB` and `0S1` from `Expr`, `NUMBER` and `isEmpty`, which also have a nonterminal inside.
    pub(super) fn is_glued(&self, word: &str) -> bool {
        let symbols: Vec<&str> = self.characters(word, |_| false).collect();
        let is_lower = word.starts_with(char::is_lowercase) && symbols.len() == 2;
        let is_head = |symbol: &&str| {
            let is_initials = is_lower && symbol.len() == 2 && !symbol.contains(char::is_lowercase);
            self.bare.contains(symbol) && (line::is_capital(symbol) || is_initials)
        };
        let is_known = |symbol: &&str| {
            let is_distinct = is_short(symbol) || symbol.starts_with(char::is_uppercase);
            self.all.contains(symbol) && (is_distinct || self.is_terminal(symbol))
        };
        let has_word = word
            .split(|c: char| !c.is_lowercase())
            .any(|run| run.len() >= 3);
        let stem = word.trim_end_matches(char::is_numeric);
        let is_numbered = stem.len() > 2
            && stem.chars().all(char::is_uppercase)
            && self.all.split(stem).is_none();
        let is_name =
            has_word || word.contains('_') || word.chars().all(char::is_uppercase) || is_numbered;
        symbols.len() > 1
            && (symbols.iter().all(is_known) || symbols.iter().any(is_head) && !is_name)
    }
}

/// `text` in parts, each as long as `length` says of the rest and its first character.
fn divided(
    mut text: &str,
    mut length: impl FnMut(&str, char) -> usize,
) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        let symbol;
        (symbol, text) = text.split_at(length(text, text.chars().next()?));
        Some(symbol)
    })
}

//! What is odd in taking a character, or a word, for a symbol.

use super::body::{Piece, Production, Reader};
use super::symbols::is_common;
use crate::formats::Notation;
use crate::formats::text::line::{self, is_short};
use crate::formats::text::oddities::Odd;
use crate::formats::text::search::Doubts;
use crate::formats::text::vocabulary::{KEYWORDS, TOKEN_NAMES, has};
use rustc_hash::FxHashSet;

/// What the file shows of its notation. Each place is the first that shows it.
#[derive(Default)]
struct Evidence<'a> {
    /// Two symbols with a space between them.
    space: Option<&'a str>,
    /// A word that can only be several symbols, such as `aSb`.
    glued: Option<&'a str>,
    /// A word such as `id` or `if`.
    common: Option<&'a str>,
    keyword: Option<&'a str>,
    /// The other unknown words of several characters.
    words: Vec<&'a str>,
    /// The symbols of one character.
    characters: FxHashSet<char>,
    long_heads: Vec<&'a str>,
    /// Whether nothing has spaces, and the long heads are like `Xa` or `aB`.
    looks_compact: bool,
}

impl<'a> Evidence<'a> {
    fn gather(
        Reader { known, rules, .. }: &Reader<'a, '_>,
        productions: &[Production<'a>],
    ) -> Self {
        let mut it = Evidence::default();
        for Production { pieces, .. } in productions.iter().filter(|it| !it.may_be_empty()) {
            let is_spaced = |pair: &&[Piece]| {
                pair[0].written.as_bytes().as_ptr_range().end != pair[1].written.as_ptr()
            };
            it.space = it
                .space
                .or_else(|| Some(pieces.windows(2).find(is_spaced)?[1].written));
            for word in pieces
                .iter()
                .filter_map(Piece::bare)
                .flat_map(|run| known.words(run))
            {
                if let Ok(character) = word.parse() {
                    it.characters.insert(character);
                } else if known.all.contains(word) || !word.starts_with(line::is_name_character) {
                } else if is_common(word) && known.all.split(word).is_none() {
                    it.common.get_or_insert(word);
                    it.keyword = it
                        .keyword
                        .or(Some(word).filter(|word| !TOKEN_NAMES.contains(word)));
                } else if known.is_glued(word) {
                    it.glued.get_or_insert(word);
                } else {
                    it.words.push(word);
                }
            }
        }
        let heads = rules
            .iter()
            .map(|rule| rule.head)
            .filter(|head| !head.starts_with(['[', '(']));
        it.long_heads = heads
            .clone()
            .filter(|head| !is_short(line::unbracketed(head)))
            .collect();
        let is_run = |head: &&str| head.chars().count() <= 3 && head.contains(char::is_uppercase);
        it.looks_compact = it.space.is_none()
            && (heads.take(1).all(is_short) || it.glued.is_some())
            && it.long_heads.iter().all(is_run);
        it
    }

    /// A word that may be a run of terminals: its characters also stand alone or are the usual ones of exercises,
    /// or every head is a letter.
    fn run_of_terminals(&self) -> Option<&'a str> {
        let is_run = |word: &&str| {
            self.long_heads.is_empty() && !word.contains(char::is_uppercase)
                || word.chars().all(|c| "abc01".contains(c))
                || word.chars().all(|c| self.characters.contains(&c))
        };
        self.words.iter().copied().find(is_run)
    }
}

/// Adds the oddities of the reader's notation, and says whether the other is worth trying.
pub(super) fn judge<'a>(
    reader: &Reader<'a, '_>,
    productions: &[Production<'a>],
    doubts: &mut Doubts<'a>,
) -> bool {
    let it = Evidence::gather(reader, productions);
    let has_angles = reader.known.has_angles();
    let first = reader.rules[0].head;
    if reader.style.notation != Notation::Compact {
        let has_words = it.glued.is_some() || !it.words.is_empty();
        let shows_words = it.space.or(it.common).is_some()
            || !it.long_heads.is_empty()
            || has_angles && !has_words;
        let glued_head = it
            .long_heads
            .iter()
            .find(|head| it.looks_compact && !head.starts_with(char::is_uppercase));
        let glued = it.glued.filter(|_| !has_angles).or(glued_head.copied());
        doubts.once(
            Odd::Words,
            it.run_of_terminals()
                .or(it.common.filter(|_| it.looks_compact)),
        );
        return doubts.once(Odd::Glued, glued)
            | doubts.once(Odd::Unspaced, (!shows_words).then_some(first));
    }
    doubts.once(
        Odd::LongHead,
        it.long_heads.first().copied().filter(|_| !it.looks_compact),
    );
    for sign in [it.space, it.keyword].into_iter().flatten() {
        doubts.add(Odd::Spaced, sign);
    }
    let symbols = || productions.iter().flat_map(|production| &production.body);
    let terminals = || symbols().filter_map(Piece::bare_terminal);
    let is_token = |name: &&str| TOKEN_NAMES.contains(name) && !reader.known.is_terminal(name);
    doubts.once(Odd::TokenName, terminals().find(is_token));
    let is_doubtful =
        |word: &&str| has_angles || !word.contains(char::is_uppercase) || word.len() > 3;
    let split = match it.glued {
        Some(glued) => it.keyword.or(it.space.map(|_| glued)),
        None => it.words.iter().copied().find(is_doubtful),
    };
    if !doubts.once(
        Odd::WordAmongLetters,
        word_among_letters(reader, productions),
    ) {
        doubts.once(Odd::Characters, split);
    }

    // `Xa -> a` names a nonterminal if `X` is never used alone; `aB -> ab` and `CB -> BC` do not.
    let heads = productions.iter().map(|production| production.head);
    let used: FxHashSet<&str> = symbols().map(|it| &*it.name).chain(heads).collect();
    let is_several = |head: &&str| {
        !head.starts_with(char::is_uppercase)
            || head.matches(char::is_uppercase).any(|it| used.contains(it))
    };
    doubts.once(
        Odd::GluedHead,
        it.long_heads.iter().copied().find(is_several),
    );

    let heads = || productions.iter().map(|production| production.head);
    let is_small = |head: &&str| head.len() == 1 && head.starts_with(char::is_lowercase);
    let are_most_capitals =
        heads().filter(|head| line::is_capital(head)).count() * 2 > productions.len();
    doubts.once(
        Odd::SmallHead,
        heads().find(is_small).filter(|_| are_most_capitals),
    );

    let terminals: FxHashSet<&str> = terminals().collect();
    let could_be_two = |name: &&str| {
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        reader.known.bare.contains(stem) && terminals.contains(&name[stem.len()..])
    };
    doubts.once(
        Odd::NumberedHead,
        symbols().filter_map(Piece::bare).find(could_be_two),
    );
    it.space.is_some() || it.keyword.is_some() || !it.long_heads.is_empty()
}

/// A run such as `vide`, which has letters that exercises seldom use as terminals.
fn word_among_letters<'a>(
    reader: &Reader<'a, '_>,
    productions: &[Production<'a>],
) -> Option<&'a str> {
    let is_word = |run: &&str| {
        let rare: FxHashSet<char> = run.chars().filter(|&c| !"abcdxyz".contains(c)).collect();
        let is_known = || {
            reader.known.all.split(run).is_some()
                || TOKEN_NAMES.contains(run)
                || ["epsilon", "lambda"].contains(run)
        };
        (run.chars().count() > 2 && rare.len() > 1 || has(KEYWORDS, run)) && !is_known()
    };
    let divided = productions
        .iter()
        .filter(|it| it.body.len() > it.pieces.len());
    let runs = divided.flat_map(|it| &it.pieces).filter_map(Piece::bare);
    runs.flat_map(|run| run.split(|c: char| !c.is_lowercase()))
        .find(is_word)
}

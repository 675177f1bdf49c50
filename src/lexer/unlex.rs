//! From terminals back to a text.
//!
//! Each terminal gets a piece that is drawn from its pattern until the lexer reads it as that
//! terminal. Where two pieces would run together, a skip goes between them, and where a terminal is
//! in another mode, skips that change the mode are tried. None of this looks far, so the caller
//! must still run the text.

use super::automaton::Memory;
use super::entries::{Effect, EntryId, Lexer};
use super::longest::Modes;
use super::partition::{Partition, has, readable};
use crate::diagnostics::Result;
use crate::ir::{Expr, Lexing, Sym, Symbols, Token, cases};
use crate::limits::Budget;
use fastrand::Rng;
use rustc_hash::FxHashMap;

const MOST_DRAWS: usize = 24;
const MOST_MODE_CHANGES: usize = 6;
/// How many parts of patterns a piece may take beyond those that its counts ask for.
const FUEL: usize = 400;

/// What making texts needs of a lexer, worked out once.
pub(crate) struct Unlexer {
    by_terminal: FxHashMap<Sym, Vec<EntryId>>,
    /// The entries that make no terminal.
    silent: Vec<EntryId>,
    numbers: FxHashMap<String, usize>,
    /// The characters to draw from, the plainest first.
    pool: Vec<char>,
    pub(crate) work: u64,
}

impl Unlexer {
    /// Its texts can have each of `letters`.
    pub(crate) fn new(lexer: &Lexer, letters: &Partition) -> Self {
        let mut by_terminal: FxHashMap<Sym, Vec<EntryId>> = FxHashMap::default();
        let mut silent = Vec::new();
        for id in lexer.ids() {
            match lexer.entries[id].effect {
                Effect::Terminal(sym) | Effect::End(sym) => {
                    by_terminal.entry(sym).or_default().push(id)
                }
                Effect::Skip | Effect::More => silent.push(id),
                Effect::Stranger => {}
            }
        }
        let names = lexer.lexicon.tokens.iter().map(|token| token.name.clone());
        let others = letters.letters().map(|letter| letters.example(letter));
        Unlexer {
            by_terminal,
            silent,
            numbers: names.zip(0..).collect(),
            pool: readable()
                .chain(others.filter(|&c| readable().all(|it| it != c)))
                .collect(),
            work: 0,
        }
    }

    /// A text that is likely to be cut into `word`: a plain and short one, unless it `is_varied`.
    pub(crate) fn text(
        &mut self,
        lexer: &mut Lexer,
        (word, symbols): (&[Sym], &Symbols),
        (random, is_varied): (&mut Rng, bool),
        budget: &Budget,
    ) -> Result<Option<String>> {
        let mut writer = Writer {
            unlexer: self,
            lexer,
            symbols,
            random,
            is_varied,
            budget,
            text: String::new(),
            last: None,
            modes: Modes::new(),
        };
        for terminal in word {
            if !writer.terminal(*terminal)? {
                return Ok(None);
            }
        }
        let text = writer.text;
        self.work += 20 * text.len() as u64;
        Ok(Some(text))
    }
}

/// What a piece of the text is, and where it starts.
#[derive(Clone, Copy)]
struct Piece {
    entry: EntryId,
    start: usize,
}

struct Writer<'a> {
    unlexer: &'a Unlexer,
    lexer: &'a mut Lexer,
    symbols: &'a Symbols,
    random: &'a mut Rng,
    is_varied: bool,
    budget: &'a Budget,
    text: String,
    last: Option<Piece>,
    modes: Modes,
}

impl Writer<'_> {
    /// Those of `entries` that the lexer tries now.
    fn in_mode(&self, entries: &[EntryId]) -> Vec<EntryId> {
        let is_tried = |&id: &EntryId| self.lexer.entries[id].mode == self.modes.current();
        entries.iter().copied().filter(is_tried).collect()
    }

    fn terminal(&mut self, terminal: Sym) -> Result<bool> {
        let own = self
            .unlexer
            .by_terminal
            .get(&terminal)
            .map_or(&[][..], Vec::as_slice);
        if own
            .iter()
            .any(|&id| self.lexer.entries[id].effect == Effect::End(terminal))
        {
            return Ok(true);
        }
        for _ in 0..MOST_MODE_CHANGES {
            let ways = self.in_mode(own);
            let mut detours = self.in_mode(&self.unlexer.silent);
            detours.retain(|&id| !self.lexer.entries[id].changes.is_empty());
            let Some(entry) = self.pick(&ways).or_else(|| self.pick(&detours)) else {
                break;
            };
            if !self.put(entry)? || !ways.is_empty() {
                return Ok(self.last.is_some_and(|last| last.entry == entry));
            }
        }
        Ok(false)
    }

    fn pick<T: Copy>(&mut self, among: &[T]) -> Option<T> {
        among
            .get(self.random.u32(..among.len().max(1) as u32) as usize)
            .copied()
    }

    /// Adds a piece for `entry`, after a skip if it needs one.
    fn put(&mut self, entry: EntryId) -> Result<bool> {
        let Some(piece) = self.piece(entry, self.is_varied)? else {
            self.last = None;
            return Ok(false);
        };
        // Words that touch are hard to read, even where they parse.
        let would_touch =
            self.text.ends_with(char::is_alphanumeric) && piece.starts_with(char::is_alphanumeric);
        let is_spaced =
            self.is_varied && self.last.is_some() && (would_touch || self.random.u32(..4) == 0);
        let is_put = !is_spaced && self.append(entry, &piece)?
            || self.append_after_skip(entry, &piece)?
            || self.append(entry, &piece)?;
        if !is_put {
            self.last = None;
        }
        Ok(is_put
            && self
                .modes
                .change(&self.lexer.entries[entry].changes)
                .is_some())
    }

    fn append_after_skip(&mut self, entry: EntryId, piece: &str) -> Result<bool> {
        let is_odd = self.is_varied && self.random.u32(..16) == 0;
        let mut skips = Vec::new();
        for skip in self.in_mode(&self.unlexer.silent) {
            let own = &self.lexer.entries[skip];
            if own.effect == Effect::Skip && own.changes.is_empty() {
                skips.extend(self.piece(skip, is_odd)?.map(|text| (skip, text)));
            }
        }
        // A space, and now and then a comment. A line break comes last, so that a text fits a line if it can.
        skips.sort_by_key(|(_, text)| {
            (
                text.contains(char::is_control),
                text.trim().is_empty() == is_odd,
            )
        });
        let (length, last) = (self.text.len(), self.last);
        for (skip, text) in skips {
            if self.append(skip, &text)? && self.append(entry, piece)? {
                return Ok(true);
            }
            self.text.truncate(length);
            self.last = last;
        }
        Ok(false)
    }

    /// Adds `piece`, unless the one before would then run on into it.
    fn append(&mut self, entry: EntryId, piece: &str) -> Result<bool> {
        let start = self.text.len();
        self.text += piece;
        if let Some(last) = self.last
            && !is_read(self.lexer, last, &self.text, start, self.budget)?
        {
            self.text.truncate(start);
            return Ok(false);
        }
        self.last = Some(Piece { entry, start });
        Ok(true)
    }

    /// A text that by itself is read as `entry`. Where that depends on what follows, any that fits its pattern.
    fn piece(&mut self, entry: EntryId, is_varied: bool) -> Result<Option<String>> {
        let lexicon = self.lexer.lexicon.clone();
        let pattern = match (
            self.lexer.entries[entry].token,
            self.lexer.entries[entry].effect,
        ) {
            (Some(token), _) => &lexicon.tokens[token].pattern,
            (None, Effect::Terminal(sym)) => return Ok(Some(self.symbols.name(sym).to_owned())),
            (None, _) => return Ok(None),
        };
        let mut fallback = None;
        for attempt in 0..MOST_DRAWS {
            let Some(text) = self.draw(pattern, &lexicon.tokens, is_varied || attempt > 0)? else {
                continue;
            };
            if is_read(
                self.lexer,
                Piece { entry, start: 0 },
                &text,
                text.len(),
                self.budget,
            )? {
                return Ok(Some(text));
            }
            fallback.get_or_insert(text);
        }
        Ok(fallback)
    }

    fn draw<'p>(
        &mut self,
        pattern: &'p Expr,
        tokens: &'p [Token],
        is_varied: bool,
    ) -> Result<Option<String>> {
        let mut text = String::new();
        let mut pending = vec![pattern];
        let mut calls = 0;
        while let Some(expr) = pending.pop() {
            self.budget.charge(4)?;
            self.budget
                .check_memory(text.len() + size_of_val(&*pending))?;
            let is_free = is_varied && text.len() < FUEL;
            match expr {
                Expr::Text(own) => text += own,
                Expr::Caseless(own) if is_varied && self.random.bool() => {
                    text.extend(own.chars().filter_map(|c| self.pick(&cases(c))));
                }
                Expr::Caseless(own) => text += own,
                Expr::Class(class) => {
                    let pool = self.unlexer.pool.iter().copied();
                    let mut fitting = Vec::from_iter(pool.filter(|&c| has(class.set(), c)));
                    let plain = fitting.partition_point(|&c| c == ' ' || c.is_ascii_graphic());
                    if !is_varied {
                        fitting.truncate(1);
                    } else if plain > 0 && self.random.u32(..16) > 0 {
                        fitting.truncate(plain);
                    }
                    let Some(c) = self.pick(&fitting) else {
                        return Ok(None);
                    };
                    text.push(c);
                }
                Expr::Name(_) if calls > FUEL + text.len() || text.len() > FUEL * FUEL => {
                    return Ok(None);
                }
                Expr::Name(name) => {
                    calls += 1;
                    pending.push(&tokens[self.unlexer.numbers[name]].pattern);
                }
                Expr::Sequence(parts) => pending.extend(parts.iter().rev()),
                Expr::Choice(ways) => {
                    let way = if is_varied {
                        self.pick(&Vec::from_iter(ways))
                    } else {
                        ways.first()
                    };
                    let Some(way) = way else { return Ok(None) };
                    pending.push(way);
                }
                Expr::Repeat(body, times) => {
                    let more = if is_free { self.random.u32(..4) } else { 0 };
                    let count = times
                        .min
                        .saturating_add(more)
                        .min(times.max.unwrap_or(u32::MAX));
                    pending.extend(std::iter::repeat_n(&**body, count as usize));
                }
                Expr::Look(_) => {}
            }
        }
        Ok(Some(text))
    }
}

/// Whether the lexer can read `piece` of `text` as its entry, up to `end`.
fn is_read(
    lexer: &mut Lexer,
    piece: Piece,
    text: &str,
    end: usize,
    budget: &Budget,
) -> Result<bool> {
    lexer.begin_text();
    if lexer.lexicon.lexing != Lexing::Longest {
        let mut ends = Vec::new();
        lexer.automaton.forget_fruitful();
        lexer.find(piece.entry, (text, piece.start), &mut ends, budget)?;
        return Ok(ends.contains(&end));
    }
    let mut last = None;
    let mode = lexer.modes[lexer.entries[piece.entry].mode];
    let found = |entry, end| last = Some((entry, end));
    (lexer.automaton).scan(mode, (text, piece.start), Memory::Fruitless, budget, found)?;
    Ok(last == Some((piece.entry, end)))
}

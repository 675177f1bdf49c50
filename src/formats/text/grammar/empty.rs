//! What is odd about the empty word: one that nobody wrote, or a terminal that may be it.

use super::body::{Form, Piece, Production, Reader, opens_with_bar};
use super::judge::Judge;
use crate::formats::Notation;
use crate::formats::text::oddities::Odd;
use crate::formats::text::vocabulary::{
    DOUBTFUL_MARKS, EMPTY_MARKS, EMPTY_WORDS, Key, LIKELY_MARKS, has,
};
use rustc_hash::{FxHashMap, FxHashSet};

impl Judge<'_, '_> {
    /// An ε that nobody wrote: above a leading bar, twice in a rule, or in a file that writes its others.
    pub(super) fn unwritten_empty_words(&mut self) {
        let rules = self.reader.rules;
        let is_unwritten = |it: &&Production| it.pieces.is_empty();
        let leads = |rule: &[Production]| opens_with_bar(&rules[rule[0].rule]);
        // The rule needs its ε if every other alternative is recursive.
        let can_end = |rule: &[Production]| {
            rule[1..]
                .iter()
                .any(|it| it.body.iter().all(|symbol| symbol.name != it.head))
        };
        let mut choices = self.rules().filter(|rule| rule.len() > 1).peekable();
        if let Some(first) = choices.peek().map(|rule| rule[0].head)
            && !self.reader.style.has_leading_bars
            && choices.all(|rule| leads(rule) && can_end(rule))
        {
            return self.sign(first, |style| style.has_leading_bars = true);
        }
        let writes_it = self
            .productions
            .iter()
            .any(|it| it.body.is_empty() && !it.pieces.is_empty());
        for rule in self.rules() {
            let unwritten = rule.iter().filter(is_unwritten).count();
            let is_odd = unwritten > 1
                || unwritten == 1 && (writes_it || leads(rule) && rules[rule[0].rule].arrow != ":");
            self.doubts
                .once(Odd::Unwritten, is_odd.then_some(rule[0].head));
        }
    }

    pub(super) fn empty_words_among_symbols(&mut self) {
        let is_usual = |name: &&str| matches!(*name, "ε" | "λ" | "epsilon" | "lambda");
        let mut seen = FxHashSet::default();
        for name in self.terminals().filter(is_usual) {
            if seen.insert(name) && !self.reader.known.is_terminal(name) {
                let is_certain = name == "ε"
                    || name.len() > 2 && self.reader.style.notation == Notation::Compact
                    || self.productions.iter().any(|it| it.lone() == Some(name));
                self.doubts.add(
                    if is_certain {
                        Odd::EmptyBeside
                    } else {
                        Odd::NeverAlone
                    },
                    name,
                );
            }
        }
    }

    /// What other programs read in quotes: `'\L'` as the empty word, and `#"…"` as a pattern.
    pub(super) fn quoted_look_alikes(&mut self) {
        let is_quoted = |piece: &Piece| piece.form == Form::Quoted;
        let is_command = |name: &str| name.starts_with('\\') && has(EMPTY_WORDS, name);
        let empty = self.productions.iter().find_map(|it| match &it.pieces[..] {
            [only] if is_quoted(only) && is_command(&only.name) => Some(only.written),
            _ => None,
        });
        match empty {
            Some(mark)
                if mark.contains("\\L")
                    && !self.productions.iter().any(|it| it.body.is_empty()) =>
            {
                self.sign(mark, |style| style.empty = empty)
            }
            _ => {
                _ = self.doubts.once(
                    Odd::QuotedEmpty,
                    empty.filter(|&it| self.reader.style.empty != Some(it)),
                )
            }
        }
        let mut pairs = self.productions.iter().flat_map(|it| it.pieces.windows(2));
        let pattern = pairs.find(|pair| pair[0].bare() == Some("#") && is_quoted(&pair[1]));
        self.doubts
            .once(Odd::Pattern, pattern.map(|pair| pair[0].written));
    }

    /// A mark that is only ever a whole alternative, in a file with no empty word.
    pub(super) fn lone_marks(&mut self, listed: &[&str]) {
        let Reader { known, style, .. } = *self.reader;
        if self.productions.iter().any(|it| it.body.is_empty()) {
            return;
        }
        // The first place of each terminal, unless it has a neighbour somewhere.
        let mut alone: FxHashMap<&str, Option<&str>> = FxHashMap::default();
        for Production { body, .. } in self.productions {
            for name in body.iter().filter_map(Piece::bare_terminal) {
                let place = alone.entry(name).or_insert(Some(name));
                *place = place.filter(|_| body.len() == 1);
            }
        }
        let lone = |mark: &&str| alone.get(*mark).copied().flatten();
        let candidate = |mark: &&str| {
            lone(mark).filter(|_| {
                !known.is_terminal(mark) && !is_in_list_of_terminals(self.productions, mark)
            })
        };
        let has_digits = alone
            .keys()
            .any(|&name| name != "0" && name.starts_with(char::is_numeric));
        let doubtful = DOUBTFUL_MARKS
            .iter()
            .chain((!has_digits).then_some(&"0"))
            .find_map(candidate);
        // A list of the terminals would not leave one out, nor is one a word where characters are the symbols,
        // nor would several heads each have it alone, nor would an alphabet have `e` and not its neighbours.
        let is_no_terminal = |mark: &&str| {
            let users = self.productions.iter().filter(|it| it.lone() == Some(mark));
            let heads: FxHashSet<&str> = users.map(|it| it.head).collect();
            let others = self.productions.iter().filter(|it| heads.contains(it.head));
            let (short, long): (Vec<_>, Vec<_>) =
                others.partition(|it| it.body.len() == 1 && !it.body[0].is_nonterminal);
            // As the choice between something and nothing.
            let is_base_case = *mark == "e"
                && short.len() <= 2
                && short.len() + long.len() > 1
                && !alone.contains_key("f");
            known.header.has(Key::Terminals)
                || heads.len() > 2 && mark.len() > 2
                || (heads.len() > 1 && LIKELY_MARKS.contains(mark) || is_base_case)
                    && !(*mark == "e" && alone.contains_key("d"))
                || alone.len() > 1
                    && alone
                        .keys()
                        .all(|name| listed.contains(name) != (name == mark))
                || style.notation == Notation::Compact && mark.chars().count() > 1
        };
        let marker = EMPTY_MARKS
            .iter()
            .find_map(candidate)
            .or(doubtful.filter(is_no_terminal));
        let terminal = doubtful.or_else(|| ["$", "#", "@", "€"].iter().find_map(lone));
        if self.doubts.once(Odd::LoneMark, marker) {
            self.suggest(|style| style.empty = marker);
        } else {
            self.doubts.once(Odd::NoEmptyMark, terminal);
        }
    }
}

/// Whether `mark` is only ever one of a list of operators or characters, as in `Op -> * | /`.
fn is_in_list_of_terminals(productions: &[Production], mark: &str) -> bool {
    let mut by_head: FxHashMap<&str, Vec<Option<&str>>> = FxHashMap::default();
    for Production { head, body, .. } in productions {
        let only = body
            .first()
            .filter(|it| body.len() == 1 && !it.is_nonterminal);
        by_head
            .entry(head)
            .or_default()
            .push(only.map(|it| &*it.name));
    }
    let is_operator = matches!(mark, "*" | "^" | "-");
    let is_arithmetic =
        |other: &&str| is_operator && *other != mark && matches!(*other, "+" | "-" | "/");
    let has_arithmetic = by_head.values().flatten().flatten().any(is_arithmetic);
    let is_list = |terminals: &Vec<Option<&str>>| {
        let mut others = terminals.iter().flatten().filter(|&&other| other != mark);
        let is_sign = !is_operator && others.clone().all(|other| matches!(*other, "+" | "-"));
        let beside_marks = others.clone().any(|it| !it.contains(char::is_alphanumeric)) && !is_sign;
        let among_characters = matches!(mark, "_" | ".") && terminals.len() > 5;
        let has_only_terminals = terminals.iter().all(Option::is_some);
        has_only_terminals && (beside_marks || among_characters || has_arithmetic)
            || others.any(is_arithmetic)
    };
    // `AMPERSAND -> &` gives it a name.
    let is_named = |head: &str, terminals: &[_]| terminals.len() == 1 && head.len() > 3;
    let mut users = by_head.iter().filter(|it| it.1.contains(&Some(mark)));
    !mark.starts_with(char::is_alphabetic)
        && users.all(|(head, it)| is_list(it) || is_named(head, it))
}

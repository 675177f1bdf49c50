//! What is odd in the productions that a style gives, and the styles that this suggests.

use super::body::{Form, Piece, Production, Reader, Style, opens_with_bar};
use super::symbols::is_common;
use super::{ebnf, notation};
use crate::formats::Notation;
use crate::formats::text::line;
use crate::formats::text::oddities::Odd;
use crate::formats::text::search::Doubts;
use crate::formats::text::vocabulary::{
    ARROWS, COMMENTS, DIVIDERS, DOUBTFUL_MARKS, EMPTY_MARKS, ENDINGS, Key, LIKELY_MARKS,
};
use rustc_hash::{FxHashMap, FxHashSet};

struct Judge<'a, 's> {
    reader: &'s Reader<'a, 's>,
    productions: &'s [Production<'a>],
    doubts: &'s mut Doubts<'a>,
    suggested: Vec<Style<'a>>,
}

/// `listed` is the words of the lines above the rules.
pub(super) fn judge<'a>(
    reader: &Reader<'a, '_>,
    productions: &[Production<'a>],
    listed: &[&str],
    doubts: &mut Doubts<'a>,
) -> Vec<Style<'a>> {
    let mut it = Judge {
        reader,
        productions,
        doubts,
        suggested: Vec::new(),
    };
    let options = reader.page.options;
    it.comments();
    it.endings();
    it.dividers();
    it.numbers();
    it.unwritten_empty_words();
    if options.notation.is_none() {
        if !reader.known.header.has(Key::Terminals) && ebnf::judge(reader, productions, it.doubts) {
            it.suggest(|style| style.is_ebnf = true);
        }
        if notation::judge(reader, productions, it.doubts) {
            let other = match reader.style.notation {
                Notation::Compact => plain_notation(reader.known.has_angles()),
                _ => Notation::Compact,
            };
            it.suggest(|style| style.notation = other);
        }
    }
    if options.epsilon.is_none() {
        it.empty_words_among_symbols();
        it.lone_marks(listed);
    }
    it.arrows();
    it.ranges();
    it.merges();
    it.suggested
}

pub(super) fn plain_notation(has_angles: bool) -> Notation {
    if has_angles {
        Notation::Bnf
    } else {
        Notation::Spaced
    }
}

impl<'a, 's> Judge<'a, 's> {
    fn suggest(&mut self, change: impl FnOnce(&mut Style<'a>)) {
        let mut style = self.reader.style;
        change(&mut style);
        self.suggested.push(style);
    }

    /// Adds a sign of a habit, and suggests the style that has it.
    fn sign(&mut self, place: &'a str, change: impl FnOnce(&mut Style<'a>)) {
        self.doubts.add(Odd::Sign, place);
        self.suggest(change);
    }

    fn pieces(&self) -> impl Iterator<Item = &'s Piece<'a>> + use<'a, 's> {
        self.productions.iter().flat_map(|it| &it.pieces)
    }

    fn terminals(&self) -> impl Iterator<Item = &'a str> + use<'a, 's> {
        let symbols = self.productions.iter().flat_map(|it| &it.body);
        symbols.filter_map(Piece::bare_terminal)
    }

    fn rules(&self) -> impl Iterator<Item = &'s [Production<'a>]> + use<'a, 's> {
        self.productions.chunk_by(|a, b| a.rule == b.rule)
    }

    /// A mark with prose after it.
    fn comments(&mut self) {
        let known = self.reader.known;
        let has_quotes = self.pieces().any(|piece| piece.form == Form::Quoted);
        let is_prose = |word: &&str| {
            word.len() > 2 && word.chars().all(char::is_alphabetic) && !known.all.contains(word)
        };
        // Only where terminals have quotes is a `;` likelier a comment than the end of a statement.
        for &mark in COMMENTS.iter().filter(|&&mark| mark != ";" || has_quotes) {
            let mut uses = Vec::new();
            for Production { pieces, .. } in self.productions {
                let Some(at) = pieces.iter().skip(1).position(|it| it.bare() == Some(mark)) else {
                    continue;
                };
                let after = pieces[at + 2..].iter().take(4).filter_map(Piece::bare);
                let words = after
                    .filter(is_prose)
                    .filter(|word| mark == "#" || !is_common(word));
                let place = pieces[at + 1].written;
                let mut rest = self.reader.page.text[self.reader.page.span(place).end..].chars();
                let has_bar = rest.find(|c| matches!(c, '|' | '\n')) == Some('|');
                let weight = words.count() * (1 + usize::from(has_quotes));
                uses.push((place, if has_bar { weight.min(1) } else { weight }));
            }
            match uses.iter().find(|it| it.1 > 0) {
                Some(first)
                    if self.reader.style.comment.is_none() && uses.iter().all(|it| it.1 > 1) =>
                {
                    self.sign(first.0, |style| style.comment = Some(mark));
                }
                first => _ = self.doubts.once(Odd::NoComment, first.map(|it| it.0)),
            }
        }
    }

    /// A mark that ends the rules, and is used nowhere else.
    fn endings(&mut self) {
        let Reader {
            rules,
            known,
            style,
            ..
        } = *self.reader;
        let open = self.rules().filter(|rule| !rules[rule[0].rule].is_closed);
        let lasts: Vec<&Production> = open.filter_map(<[_]>::last).collect();
        for &mark in ENDINGS
            .iter()
            .filter(|mark| style.ending.is_none() && !known.is_terminal(mark))
        {
            // A star that touches a symbol is Kleene's.
            let ends = |text: &&str| {
                text.ends_with(mark) && !text.ends_with("..") && (mark != "*" || *text == mark)
            };
            let ending = |last: &&Production<'a>| last.pieces.last()?.bare().filter(ends);
            let ended: Vec<&str> = lasts.iter().filter_map(ending).collect();
            let Some(first) = ended.first() else { continue };
            let place = &first[first.len() - 1..];
            let uses = self
                .pieces()
                .filter_map(Piece::bare)
                .flat_map(|text| text.matches(mark));
            let is_only_at_ends = uses.count() == ended.len();
            let ends_all_but_last =
                ended.len() + 1 == lasts.len() && lasts.last().and_then(ending).is_none();
            // Between just two rules, a `;` that is set off by a space is likelier the end of a statement.
            let separates =
                ends_all_but_last && (ended.len() > 1 || first.len() > 1) && mark != "*";
            let may_be_empty = EMPTY_MARKS.contains(&mark)
                && lasts
                    .iter()
                    .filter(|it| ending(it).is_some())
                    .all(|it| it.lone() == Some(mark));
            let ends_rules = (ended.len() == lasts.len() || separates)
                && !may_be_empty
                && (rules.len() > 1 || matches!(mark, ";" | "."));
            if ends_rules && is_only_at_ends {
                return self.sign(place, |style| style.ending = Some(mark));
            } else if ends_rules {
                self.doubts
                    .add(Odd::NoEnding, place)
                    .detail("it is also used inside the rules");
            } else if is_only_at_ends && (mark == ";" || mark != "*" && first.len() > 1) {
                self.doubts
                    .add(Odd::NoEnding, place)
                    .detail("it does not end every rule");
            }
        }
    }

    /// With no `|` and a line a head, the language has one word at most, unless `/` or `,` does that work.
    fn dividers(&mut self) {
        let Reader { rules, known, .. } = *self.reader;
        let parts = || rules.iter().flat_map(|rule| &rule.parts);
        let mut heads = FxHashSet::default();
        if !self.productions.iter().all(|it| heads.insert(it.head))
            || parts().any(|part| part.contains(['|', '"']) || part.contains("/\\"))
        {
            return;
        }
        let has_lists = parts()
            .any(|it| it.contains(['(', '[', '{']) || it.contains(" ,") || it.ends_with(','));
        for &mark in DIVIDERS
            .iter()
            .filter(|&&mark| !(known.is_terminal(mark) || mark == "," && has_lists))
        {
            let mut bare = self.pieces().filter_map(Piece::bare);
            if mark == " " {
                // With no arrows, spaces may do it between runs such as `aB`.
                let run = bare.find(|text| rules[0].arrow.is_empty() && known.is_glued(text));
                if let Some(run) = run.filter(|_| parts().any(|part| part.contains(' '))) {
                    self.sign(run, |style| style.divider = mark);
                }
            } else if known.has_angles() {
                let spaced = parts().find_map(|part| part.matches(" / ").next());
                self.doubts.once(Odd::NoDivider, spaced.map(str::trim));
            } else if let Some(first) = bare.find(|text| text.contains(mark)) {
                return self.sign(first, |style| style.divider = mark);
            }
        }
    }

    /// The `(1)`, `(2)`, … that number the alternatives, or the `[0.4]` or `0.4` that weigh them.
    fn numbers(&mut self) {
        let last = |it: &Production<'a>| it.pieces.get(1..)?.last()?.bare();
        let ends: Option<Vec<&str>> = self.productions.iter().map(last).collect();
        let Some(ends) = ends.filter(|ends| ends.len() > 1 && self.reader.style.numbers.is_none())
        else {
            return;
        };
        let inside = |text: &'a str| {
            text.trim_start_matches(['(', '['])
                .trim_end_matches([')', ']'])
        };
        let is_number = |(&end, number): (&&'a str, usize)| {
            inside(end) != end && inside(end).parse() == Ok(number)
        };
        let is_weight = |end: &&'a str| {
            inside(end)
                .parse()
                .is_ok_and(|it: f64| (0.0..=1.0).contains(&it))
        };
        if ends.iter().all(is_weight) && ends.iter().any(|end| end.contains('.')) {
            self.sign(ends[0], |style| style.numbers = Some("probabilities"));
        } else if [0, 1]
            .iter()
            .any(|&first| ends.iter().zip(first..).all(is_number))
        {
            self.sign(ends[0], |style| style.numbers = Some("numbers"));
        }
    }

    /// An ε that nobody wrote: above a leading bar, twice in a rule, or in a file that writes its others.
    fn unwritten_empty_words(&mut self) {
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

    fn empty_words_among_symbols(&mut self) {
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

    /// A mark that is only ever a whole alternative, in a file with no empty word.
    fn lone_marks(&mut self, listed: &[&str]) {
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
        // nor would several heads each have it alone.
        let is_no_terminal = |mark: &&str| {
            let users = self.productions.iter().filter(|it| it.lone() == Some(mark));
            let heads: FxHashSet<&str> = users.map(|it| it.head).collect();
            known.header.has(Key::Terminals)
                || heads.len() > 1
                    && LIKELY_MARKS.contains(mark)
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

    /// An arrow in a body may be that of another rule.
    fn arrows(&mut self) {
        let Reader { rules, known, .. } = *self.reader;
        for production @ Production { head, pieces, .. } in self.productions {
            let arrow = rules[production.rule].arrow;
            for text in pieces.iter().filter_map(Piece::bare) {
                if ARROWS.contains(&arrow)
                    && text.contains(arrow)
                    && production.lone() != Some(arrow)
                {
                    self.doubts.add(Odd::ArrowInside, text);
                } else if (text.contains("->") || text.contains('→')) && !known.is_terminal(text)
                {
                    self.doubts.add(Odd::ArrowAsSymbol, text);
                }
            }
            // In `S > aS S > b` the head has no way to end.
            let mut pairs = production.body.windows(2).skip(1);
            let inner = pairs.find(|pair| pair[0].name == *head && pair[1].bare() == Some(arrow));
            let is_only_rule = self.productions.len() == 1;
            self.doubts.once(
                Odd::ArrowInside,
                inner.filter(|_| is_only_rule).map(|pair| pair[1].written),
            );
        }
    }

    /// An alternative that is `0-9`, `a..z` or `[A-Z]`.
    fn ranges(&mut self) {
        let is_short = |it: &&Production| {
            it.pieces.len() <= 3 && it.pieces.iter().any(|it| it.written.contains(['-', '.']))
        };
        for Production { pieces, .. } in self.productions.iter().filter(is_short) {
            let text: String = pieces.iter().map(|it| it.bare().unwrap_or("\"")).collect();
            let text = text.trim_matches(['[', ']']);
            let ([low, b'-', high] | [low, b'.', b'.', high] | [low, b'.', b'.', b'.', high]) =
                *text.as_bytes()
            else {
                continue;
            };
            let is_wide = high.saturating_sub(low) > 1
                && (low..=high).all(|byte| byte.is_ascii_alphanumeric());
            let has_name = text
                .matches(line::is_name_character)
                .any(|end| self.reader.known.all.contains(end));
            self.doubts.once(
                Odd::Range,
                (is_wide && !has_name).then_some(pieces[0].written),
            );
        }
    }

    /// Rules that are written differently, and read alike.
    fn merges(&mut self) {
        if !self.pieces().any(|piece| piece.form == Form::Quoted) {
            return;
        }
        let mut seen = FxHashMap::default();
        for Production { head, body, .. } in self.productions {
            let names: Vec<_> = body
                .iter()
                .map(|it| (&*it.name, it.is_nonterminal))
                .collect();
            let earlier = seen.entry((*head, names)).or_insert(body);
            let differs = earlier
                .iter()
                .zip(body)
                .find(|(a, b)| a.written != b.written);
            self.doubts
                .once(Odd::Merged, differs.map(|pair| pair.1.written));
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
    let mut users = by_head.values().filter(|it| it.contains(&Some(mark)));
    !mark.starts_with(char::is_alphabetic) && users.all(is_list)
}

//! Terminals that are likelier punctuation: a comment's mark, the end of a rule, a divider, a number or an arrow.

use super::body::{Form, Piece, Production, Reader, is_remark};
use super::judge::Judge;
use super::symbols::is_common;
use crate::formats::Notation;
use crate::formats::text::line;
use crate::formats::text::oddities::Odd;
use crate::formats::text::vocabulary::{ARROWS, COMMENTS, DIVIDERS, EMPTY_MARKS, ENDINGS};
use rustc_hash::{FxHashMap, FxHashSet};

fn is_range(low: u8, high: u8) -> bool {
    high.saturating_sub(low) > 1 && (low..=high).all(|byte| byte.is_ascii_alphanumeric())
}

impl<'a> Judge<'a, '_> {
    /// A mark with prose after it.
    pub(super) fn comments(&mut self) {
        let known = self.reader.known;
        let has_quotes = self.pieces().any(|piece| piece.form == Form::Quoted);
        let is_prose = |word: &&str| {
            word.len() > 2 && word.chars().all(char::is_alphabetic) && !known.all.contains(word)
        };
        let is_spaced = self.reader.style.notation != Notation::Compact;
        let is_tag =
            |text: &&str| is_spaced && text.strip_prefix('#').is_some_and(|it| is_prose(&it));
        let tag = self.pieces().filter_map(Piece::bare).find(is_tag);
        self.doubts.once(Odd::NoComment, tag.map(|text| &text[..1]));
        let mut parts = self.reader.rules.iter().flat_map(|rule| &rule.parts);
        let remark =
            parts.find_map(|&it| Some(&it[it.rfind(" (")? + 1..]).filter(|it| is_remark(it)));
        if let Some(remark) = remark.filter(|_| self.reader.style.comment.is_none()) {
            self.sign(remark, |style| style.comment = Some("("));
        }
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
    pub(super) fn endings(&mut self) {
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
    pub(super) fn dividers(&mut self) {
        let Reader { rules, known, .. } = *self.reader;
        let parts = || rules.iter().flat_map(|rule| &rule.parts);
        let mut heads = FxHashSet::default();
        let doubled = || parts().flat_map(|part| part.matches("||"));
        let between = || parts().flat_map(|part| part.split("||"));
        let singles = || between().flat_map(|it| it.matches('|')).count();
        if self.reader.style.divider == "|"
            && doubled().count() > 1 + 8 * singles()
            && rules.iter().all(|it| heads.insert(it.head))
        {
            return self.sign(doubled().next().unwrap_or(""), |style| style.divider = "||");
        }
        heads.clear();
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
                // Spaces may do it between runs such as `aB`, if there are no arrows or the first rule could never end.
                let first = &self.productions[0];
                let is_endless = rules.len() > 1
                    && line::is_capital(first.head)
                    && first.body.iter().any(|it| it.name == first.head);
                let is_run = |text: &&str| {
                    text.len() > 1
                        && !known.all.contains(text)
                        && known
                            .characters(text, |_| false)
                            .any(|it| known.bare.contains(it))
                };
                let run = bare.find(is_run).filter(|_| {
                    rules[0].arrow.is_empty() && rules.iter().all(|it| line::is_capital(it.head))
                        || is_endless
                });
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
    pub(super) fn numbers(&mut self) {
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

    /// An arrow in a body may be that of another rule.
    pub(super) fn arrows(&mut self) {
        let Reader { rules, known, .. } = *self.reader;
        for production @ Production { head, pieces, .. } in self.productions {
            let arrow = rules[production.rule].arrow;
            for text in pieces.iter().filter_map(Piece::bare) {
                // A long grammar is of a programming language, which may have such an operator.
                if ARROWS.contains(&arrow)
                    && (rules.len() <= 12 || text != "->")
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

    /// An alternative that is `0-9` or `a..z`, or has `[A-Z]` in it.
    pub(super) fn ranges(&mut self) {
        let opens_class = |it: &[u8]| matches!(*it, [b'[', low, b'-', high] if is_range(low, high));
        let has_class = |text: &&str| text.as_bytes().windows(4).any(opens_class);
        self.doubts.once(
            Odd::Range,
            self.pieces().filter_map(Piece::bare).find(has_class),
        );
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

            let has_name = text
                .matches(line::is_name_character)
                .any(|end| self.reader.known.all.contains(end));
            self.doubts.once(
                Odd::Range,
                (is_range(low, high) && !has_name).then_some(pieces[0].written),
            );
        }
    }

    /// A mark that stands between all symbols only joins them, if it alone has no quotes or many heads use it so.
    pub(super) fn joiners(&mut self) {
        let long = || self.productions.iter().filter(|it| it.body.len() > 1);
        let first = long().next().and_then(|it| it.body[1].bare());
        let Some(mark) = first.filter(|it| matches!(*it, "." | "," | "·")) else {
            return;
        };
        let alternates = |it: &Production| {
            let fits =
                |(at, symbol): (usize, &Piece)| (symbol.bare() == Some(mark)) == (at % 2 == 1);
            it.body.len() % 2 == 1 && it.body.iter().enumerate().all(fits)
        };
        let is_only_bare = self.pieces().any(|it| it.form == Form::Quoted)
            && self.terminals().all(|it| it == mark);
        let heads: FxHashSet<&str> = long().map(|it| it.head).collect();
        if long().all(alternates) && (is_only_bare || heads.len() > 3) {
            self.sign(mark, |style| style.joiner = Some(mark));
        } else if is_only_bare {
            self.doubts.once(Odd::NoJoiner, mark);
        }
    }

    /// Rules that are written differently, and read alike.
    pub(super) fn merges(&mut self) {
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

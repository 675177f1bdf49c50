//! Sorts a file's lines into declarations, rules and moves, in one layout. What is left is loose.

use super::header::{self, Entry, Header};
use super::layout::Layout;
use super::line::{self, RuleStart};
use super::moves::{Move, Order};
use super::oddities::Odd;
use super::page::{Line, Page};
use super::search::Doubts;
use super::table;
use super::vocabulary::{ARROWS, END_LINES, Key, ODD_ARROWS, ORDERS, STATE_MARKS, Subject, has};
use crate::diagnostics::Result;
use std::ops::Range;

/// A layout that makes no sense of so many lines at the top is not the file's.
pub(super) const MOST_TITLES: usize = 2000;

pub(super) struct Rule<'a> {
    pub(super) head: &'a str,
    pub(super) arrow: &'a str,
    /// The body, a part for each line.
    pub(super) parts: Vec<&'a str>,
    pub(super) line: Line<'a>,
    /// Whether a `;` or `,` that is clearly no terminal has ended it.
    pub(super) is_closed: bool,
}

/// A line that is no rule, move or declaration.
pub(super) struct Loose<'a> {
    pub(super) text: &'a str,
    /// The number of rules or moves above it.
    pub(super) above: usize,
    /// Whether there is a gap since the last of those.
    pub(super) follows_gap: bool,
}

#[derive(Default)]
pub(super) struct Sheet<'a> {
    pub(super) subject: Subject,
    pub(super) header: Header<'a>,
    pub(super) rules: Vec<Rule<'a>>,
    pub(super) moves: Vec<Move<'a>>,
    pub(super) loose: Vec<Loose<'a>>,
}

impl Sheet<'_> {
    pub(super) fn len(&self) -> usize {
        self.rules.len() + self.moves.len()
    }
}

struct Sorter<'a, 's> {
    page: &'s Page<'a>,
    layout: &'s Layout,
    doubts: &'s mut Doubts<'a>,
    sheet: Sheet<'a>,
    /// The current line, with the gaps since the last rule or move.
    line: Line<'a>,
    /// Whether the current line may hold a rule or a move.
    is_in_range: bool,
    /// A table's first line.
    heading: Option<&'a str>,
    /// A declaration whose value goes on in the next lines, and whether a brace will end it.
    unfinished: Option<(Key, bool)>,
    /// The `{` of `P = {`, until it is closed.
    brace: Option<&'a str>,
}

/// Sorts the lines, of which only those in `range` may be rules or moves.
pub(super) fn sort<'a>(
    page: &Page<'a>,
    layout: &Layout,
    range: Range<usize>,
    doubts: &mut Doubts<'a>,
) -> Result<Sheet<'a>> {
    let mut sorter = Sorter {
        page,
        layout,
        doubts,
        sheet: Sheet::default(),
        line: Line::default(),
        is_in_range: true,
        heading: None,
        unfinished: None,
        brace: None,
    };
    sorter.sheet.subject = layout.subject();
    let mut lines = page.lines.iter().enumerate().peekable();
    while let Some((number, &line)) = lines.next().filter(|_| !sorter.doubts.is_beaten()) {
        if sorter.sheet.len() == 0 && sorter.sheet.loose.len() > MOST_TITLES {
            break;
        }
        let follows_gap = line.follows_gap || sorter.line.follows_gap;
        sorter.line = Line {
            follows_gap,
            ..line
        };
        sorter.is_in_range = range.contains(&number);
        let mut rest = line.text;
        if line.is_comment {
            rest = sorter.comment(rest);
        } else if let Layout::Rules(arrows) = layout
            && line::head(rest, arrows) == Some(rest)
            && let Some((_, next)) = lines.next_if(|it| line::arrow(it.1.text, arrows).is_some())
        {
            sorter.line.had_remark |= next.had_remark;
            rest = page.through(rest, next.text);
        }
        while !rest.is_empty() {
            page.budget.charge(rest.len())?;
            rest = sorter.take(rest);
            page.budget.check_size(sorter.sheet.moves.len(), 0)?;
        }
    }
    sorter.doubts.once(Odd::OpenBrace, sorter.brace);
    Ok(sorter.sheet)
}

impl<'a> Sorter<'a, '_> {
    /// Takes what `text` starts with, and returns the rest.
    fn take(&mut self, text: &'a str) -> &'a str {
        let text = self.without_closing_brace(text);
        let is_first = self.sheet.len() == 0;
        let plain = match self.sheet.subject {
            Subject::Grammar => text,
            _ => line::without_remark(text),
        };
        let entry = || header::entry(plain, self.layout.subject());
        if text.is_empty()
            || self.sheet.subject != Subject::Grammar
                && self.unfinished.is_none()
                && line::words(text).all(|it| matches!(it, "(" | ")") && it.len() + 1 >= text.len())
        {
            return "";
        } else if let Some((mut moves, rest)) = self.moves(text) {
            if let Some(first) = moves.first_mut() {
                first.follows_gap = std::mem::take(&mut self.line.follows_gap);
            }
            self.sheet.moves.append(&mut moves);
            self.unfinished = None;
            return rest;
        } else if let Some(start) = self.rule_start(text)
            && !(is_first
                && !ARROWS.contains(&start.arrow)
                && entry().is_some_and(|it| it.is_no_rule()))
        {
            let is_bullet = text.starts_with(['*', '+']) && !text[1..].starts_with(' ');
            self.doubts
                .once(Odd::Bullets, is_bullet.then(|| &text[..1]));
            self.add_rules(start);
        } else if self.continue_rule(text) {
            self.line.follows_gap = false;
        } else if is_first && let Some((start, rest)) = line::titled_start(text) {
            self.sheet.header.hints.push((Key::Start, start));
            return match rest.starts_with('(') {
                true => self
                    .sheet
                    .header
                    .tuple(rest, self.sheet.subject, self.doubts),
                false => self.after_opening_brace(rest),
            };
        } else if let Some(entry) = entry() {
            return self.declare(entry);
        } else if is_first
            && *self.layout == Layout::Rules(ARROWS)
            && let Some((label, rest)) = line::labelled_rule(text)
        {
            self.doubts.add(Odd::Loose, label);
            self.doubts.add(Odd::Title, label).detail("rules");
            let is_symbol = text.matches(label).count() > 1
                && text[label.len()..].trim_start().starts_with(':');
            self.doubts.once(Odd::Unworded, is_symbol.then_some(label));
            return rest;
        } else if has(END_LINES, text) && !is_first || has(&END_LINES[..2], text) {
            self.unfinished = None;
        } else if let Some((key, in_braces)) = self.unfinished
            && !header::is_heading(text)
        {
            let closed = plain.strip_suffix('}').filter(|_| in_braces);
            self.add_members(key, closed.unwrap_or(plain));
            self.unfinished = self.unfinished.filter(|_| closed.is_none());
        } else {
            self.unfinished = None;
            self.doubts.add(Odd::Loose, text);
            self.sheet.loose.push(Loose {
                text: plain,
                above: self.sheet.len(),
                follows_gap: self.line.follows_gap,
            });
        }
        ""
    }

    /// A comment ends a section, and may head another. That is declared only if members follow.
    fn comment(&mut self, text: &'a str) -> &'a str {
        let header = &self.sheet.header;
        self.unfinished
            .take_if(|&mut (key, in_braces)| !in_braces && !header.members(key).is_empty());
        match self.layout.section(text) {
            Some(Entry { key, value: "", .. }) => {
                self.unfinished = (key != Key::Rules && !header.has(key)).then_some((key, false));
                ""
            }
            Some(entry) => self.declare(entry),
            None => "",
        }
    }

    fn moves(&mut self, text: &'a str) -> Option<(Vec<Move<'a>>, &'a str)> {
        let moves = match self.layout {
            Layout::Moves(order) if self.is_in_range => return order.cut(self.page, text),
            Layout::Table(order, transposed) => self.row(order, text, *transposed)?,
            Layout::Standard if self.sheet.moves.is_empty() => {
                let moves = table::standard(text)?;
                self.doubts.once(Odd::Standard, text.matches("---").next());
                self.sheet.header.extend(Key::Blank, text, &["0"]);
                moves
            }
            _ => return None,
        };
        Some((moves, ""))
    }

    fn row(&mut self, order: &Order, text: &'a str, transposed: bool) -> Option<Vec<Move<'a>>> {
        let heading = self
            .heading
            .or(self.sheet.loose.last().map(|last| last.text))?;
        let row = table::row(text);
        let moves = order.row(self.page, heading, &row, transposed)?;
        let is_row = self.heading.is_some() && (row.is_marked() || !row.cells.is_empty());
        (is_row || !moves.is_empty()).then_some(())?;
        if self.heading.replace(heading).is_none() {
            self.sheet.loose.pop();
        }
        for key in header::keys_of(&row).filter(|_| !transposed) {
            self.sheet.header.extend(key, text, &[row.state]);
        }
        Some(moves)
    }

    fn rule_start(&self, text: &'a str) -> Option<RuleStart<'a>> {
        let start = line::numbered(text, |text| self.layout.rule_start(text))?;
        // A head may be a triple, but no grammar begins with `(p, a) -> q`.
        let is_of_pda = || Order::new(ORDERS[0]).cut(self.page, text).is_some();
        let is_move = start.head.starts_with('(')
            && start.head.contains(',')
            && (self.sheet.rules.is_empty() || is_of_pda());
        let is_derivation = (self.sheet.rules.first())
            .is_some_and(|first| first.arrow != start.arrow && line::is_derivation(text));
        (self.is_in_range && !is_move && !is_derivation).then_some(start)
    }

    /// Adds the rules of a line, which may hold several: `S -> aA, A -> b`.
    fn add_rules(&mut self, start: RuleStart<'a>) {
        self.unfinished = None;
        let mut next = Some(start);
        while let Some(RuleStart {
            head,
            arrow,
            mut body,
        }) = next.take()
        {
            body = self.after_arrow(arrow, body);
            let is_plain = |mark| {
                ARROWS.contains(&arrow) || mark == ";" && !matches!(arrow, "=" | "") || arrow == ">"
            };
            for (at, mark) in body
                .match_indices([',', ';', '-'])
                .filter(|it| it.1 != "-" || arrow == ">")
            {
                next = self.layout.rule_start(body[at + 1..].trim_start());
                next = next.filter(|next| is_plain(mark) && next.arrow == arrow);
                if next.is_some() {
                    body = body[..at].trim_end();
                    break;
                }
            }
            self.sheet.rules.push(Rule {
                head,
                arrow,
                parts: vec![body],
                line: self.line,
                is_closed: next.is_some(),
            });
            self.line.follows_gap = false;
            self.line.follows_comment = false;
        }
    }

    /// The body of a rule whose arrow may be the start of a longer one. Only spaces round that show it.
    fn after_arrow(&mut self, arrow: &'a str, body: &'a str) -> &'a str {
        let rest = self.page.through(arrow, body);
        let longer =
            line::arrow(rest, ODD_ARROWS).filter(|it| it.len() > arrow.len() && !arrow.is_empty());
        let Some(longer) = longer else { return body };
        let after = &rest[longer.len()..];
        let is_set_off =
            after.starts_with(' ') && self.page.text[..self.page.span(arrow).start].ends_with(' ');
        if !after.trim_start().starts_with(|c| c != '|') {
            return body;
        } else if is_set_off && body.len() + arrow.len() == rest.len() {
            self.doubts.add(Odd::OffArrow, longer);
            return after.trim_start();
        }
        self.doubts.add(Odd::ArrowGoesOn, longer);
        body
    }

    /// Adds `text` to the last rule if it goes on with that, and says whether it does.
    fn continue_rule(&mut self, text: &'a str) -> bool {
        let Some(rule) = self.sheet.rules.last_mut().filter(|rule| !rule.is_closed) else {
            return false;
        };
        let last = rule.parts[rule.parts.len() - 1];
        let may_go_on = !self.line.follows_gap && line::find_arrow(text, &[rule.arrow]).is_none();
        let is_indented = may_go_on && self.line.indent > rule.line.indent;
        let repeats_arrow = !rule.arrow.is_empty()
            && text.starts_with(rule.arrow)
            && (ARROWS.contains(&rule.arrow) || self.line.indent > rule.line.indent);
        let is_listing = rule.parts[0].is_empty();
        if text == ";" {
            rule.is_closed = true;
        } else if text.starts_with('|') || is_indented && (last.is_empty() || last.ends_with('|')) {
            rule.parts.push(text);
        } else if is_indented && is_listing || repeats_arrow {
            let body = text.strip_prefix(rule.arrow).unwrap_or(text).trim_start();
            // An empty first part keeps the listing going.
            let parts = vec![&body[..0], body];
            let line = Line {
                follows_gap: false,
                follows_comment: false,
                ..rule.line
            };
            let rule = Rule {
                parts,
                line,
                ..*rule
            };
            self.sheet.rules.push(rule);
            self.doubts.add(Odd::Listing, text);
        } else if (is_indented || may_go_on && last.ends_with('|')) && !line::is_short(rule.head) {
            rule.parts.push(text);
            self.doubts.add(Odd::Joined, text);
        } else {
            return false;
        }
        true
    }

    /// Takes a declaration, and returns what follows it on the line.
    fn declare(&mut self, entry: Entry<'a>) -> &'a str {
        let Entry { key, value, .. } = entry;
        let header = &mut self.sheet.header;
        self.unfinished = None;
        match key {
            Key::Rules => return self.after_opening_brace(value),
            Key::Tuple => return header.tuple(value, self.sheet.subject, self.doubts),
            _ => {}
        }
        let open = value
            .strip_prefix('{')
            .filter(|inside| !inside.contains('}'));
        header.declare(key, entry.written, open.unwrap_or(value), self.doubts);
        self.unfinished = (open.is_some() || value.is_empty()).then_some((key, open.is_some()));
        entry.rest
    }

    /// Adds a line to a declaration. Among the states, `q0, S` is the start and `q1, F` is final.
    fn add_members(&mut self, key: Key, text: &'a str) {
        let mut members = header::members(text);
        let meaning = |mark: &&str| Some(STATE_MARKS.iter().find(|it| has(it.0, mark))?.1);
        let marks: Option<Vec<_>> = members.iter().skip(1).map(meaning).collect();
        if let Some(marks) = marks.filter(|_| {
            key == Key::States
                && members
                    .first()
                    .is_some_and(|it| it.len() > 1 || it.starts_with(char::is_numeric))
        }) {
            members.truncate(1);
            for key in marks.into_iter().flatten() {
                self.sheet.header.extend(key, text, &members);
            }
        }
        self.sheet.header.extend(key, text, &members);
    }

    fn after_opening_brace(&mut self, text: &'a str) -> &'a str {
        let Some(rest) = text.strip_prefix('{') else {
            return text;
        };
        self.brace = Some(&text[..1]);
        rest.trim_start()
    }

    fn without_closing_brace(&mut self, text: &'a str) -> &'a str {
        let inside = text
            .trim_end_matches([',', ';', '.', ' '])
            .strip_suffix('}');
        let closes = |_: &&str| {
            self.brace.is_some() && text.matches('}').count() > text.matches('{').count()
        };
        let Some(inside) = inside.filter(closes) else {
            return text;
        };
        self.brace = None;
        inside.trim_end()
    }
}

//! A report as text.

use super::grammar::GrammarFacts;
use super::machine::MachineFacts;
use super::spelling::{self, END_OF_INPUT};
use super::{Facts, Report};
use crate::analysis::finiteness::Extent;
use crate::analysis::lookahead::Lookahead;
use crate::diagnostics::{counted, indented, shortened, table};
use crate::equivalence::ambiguity::Proof;
use crate::ir::{Item, Sym};
use crate::syntax::keywords::keyword_of;
use crate::syntax::spell::{self, EPSILON, Speller};
use crate::tables::ll::Cells;
use unicode_width::UnicodeWidthStr;

/// A table that would be wider than this becomes a list.
const WIDEST_TABLE: usize = 116;

/// How long a list may be before it is cut short.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Room {
    lines: usize,
    /// A list within a line takes no further member once it is this wide.
    width: usize,
}

impl Room {
    const ENDLESS: Room = Room {
        lines: usize::MAX,
        width: usize::MAX,
    };
    const AMPLE: Room = Room {
        lines: 100,
        width: 400,
    };
    /// For a grammar that nobody would read to the end.
    const TIGHT: Room = Room {
        lines: 10,
        width: 50,
    };
}

impl Report<'_> {
    /// Unless `whole`, long lists are cut short.
    pub(super) fn writer(&self, whole: bool) -> Writer<'_> {
        let room = match &self.facts {
            _ if whole => Room::ENDLESS,
            Facts::Grammar(facts) if facts.nonterminals.len() > Room::AMPLE.lines => Room::TIGHT,
            Facts::Grammar(_) | Facts::Machine(_) => Room::AMPLE,
        };
        Writer {
            item: self.item,
            speller: Speller::of(self.item),
            room,
        }
    }

    pub(crate) fn text(&self, whole: bool) -> String {
        let writer = self.writer(whole);
        let sections = match &self.facts {
            Facts::Grammar(facts) => vec![
                writer.grammar_summary(facts),
                writer.properties(self),
                writer.sets(facts),
                writer.ll1_table(facts),
                writer.conflicts(facts),
                classes(facts),
                writer.ambiguity(facts),
            ],
            Facts::Machine(facts) => {
                vec![
                    writer.machine_summary(self, facts),
                    writer.properties(self),
                    writer.determinism(facts),
                ]
            }
        };
        Vec::from_iter(self.caveat().map(str::to_owned).into_iter().chain(sections)).join("\n")
    }

    pub(super) fn caveat(&self) -> Option<&'static str> {
        self.over().map(|over| match over {
            "tokens" => "The terminals here are tokens, so this says nothing of how a text is cut into them.\n",
            _ => "The terminals here are classes of characters, with literals and tokens spelt out in them.\n",
        })
    }
}

/// `rows` as an indented table, if that is narrow enough.
fn narrow_table(rows: &[Vec<String>]) -> Option<String> {
    Some(indented(&table(rows, usize::MAX)))
        .filter(|text| text.lines().all(|line| line.width() <= WIDEST_TABLE))
}

pub(super) fn class_rows(facts: &GrammarFacts) -> Vec<[String; 2]> {
    let row = |(_, name, is_in): (_, &str, Option<bool>)| {
        let answer = is_in.map_or("unknown", |is_in| if is_in { "yes" } else { "no" });
        [name, answer].map(String::from)
    };
    facts.classes().map(row).collect()
}

pub(super) fn classes(facts: &GrammarFacts) -> String {
    let rows = class_rows(facts);
    let aside = match facts.grammar.directives.is_empty() {
        true => "",
        false => ", by the rules alone (`autoc table` applies precedence and mid-rule actions)",
    };
    format!("classes{aside}:\n{}", indented(&table(&rows, usize::MAX)))
}

fn because(proof: Proof) -> String {
    match proof {
        Proof::Ll1 => "it is LL(1)".to_owned(),
        Proof::Class(method) => format!("it is {}", method.class()),
        Proof::EveryWord => "every word was tried".to_owned(),
        Proof::Reversal => "it is LR(1) when read from right to left".to_owned(),
        Proof::Approximation => "even over regular supersets no two rules share a word, and no body divides one in two ways".to_owned(),
        Proof::Conflicts => "the parses that part at an LR conflict never meet again".to_owned(),
    }
}

pub(super) struct Writer<'a> {
    item: &'a Item,
    speller: Speller<'a>,
    room: Room,
}

impl Writer<'_> {
    fn symbol(&self, sym: Sym) -> String {
        self.speller.symbol(sym).into_owned()
    }

    fn lookahead(&self, on: Lookahead) -> String {
        spelling::lookahead(self.speller, on)
    }

    /// The first few `members`, with `joint` between them.
    fn joined<T>(
        &self,
        mut members: impl Iterator<Item = T>,
        joint: &str,
        show: impl Fn(T) -> String,
    ) -> String {
        let mut shown = Vec::new();
        let mut width = 0;
        while width < self.room.width
            && let Some(member) = members.next().map(&show)
        {
            width += member.width() + joint.len();
            shown.push(member);
        }
        shown.extend(
            Some(members.count())
                .filter(|&more| more > 0)
                .map(|more| format!("… {more} more")),
        );
        if shown.is_empty() {
            "∅".to_owned()
        } else {
            shown.join(joint)
        }
    }

    fn set<T>(&self, members: impl Iterator<Item = T>, show: impl Fn(T) -> String) -> String {
        let mut members = members.peekable();
        match members.peek() {
            Some(_) => format!(
                "{{ {} }}",
                self.joined(members, ", ", |member| spelling::member(show(member)))
            ),
            None => "{ }".to_owned(),
        }
    }

    fn symbols(&self, syms: impl Iterator<Item = Sym>) -> String {
        self.joined(syms, " ", |sym| self.symbol(sym))
    }

    fn lookaheads(&self, set: impl Iterator<Item = Lookahead>) -> String {
        self.joined(set, " ", |on| self.lookahead(on))
    }

    /// The line that ends a list of `total` lines, if it was cut short.
    pub(super) fn rest(&self, total: usize, noun: &str) -> String {
        match total.saturating_sub(self.room.lines) {
            0 => String::new(),
            more => format!(
                "  … {}; --all shows everything\n",
                counted(more, &format!("more {noun}"))
            ),
        }
    }

    fn heading(&self, counts: &[(usize, &str)]) -> String {
        let counts: Vec<String> = counts
            .iter()
            .map(|&(count, noun)| counted(count, noun))
            .collect();
        let kind = self.item.kind();
        let name = spell::item_name(self.item.name());
        let rows = counted(self.item.len(), kind.row_noun());
        format!(
            "{} {name}: {}, {rows}, size {}\n",
            keyword_of(self.item),
            counts.join(", "),
            self.item.size()
        )
    }

    pub(super) fn grammar_summary(&self, facts: &GrammarFacts) -> String {
        let terminals = facts.grammar.terminals().len();
        let heading = self.heading(&[
            (facts.nonterminals.len(), "nonterminal"),
            (terminals, "terminal"),
        ]);
        let why = match facts.extent {
            Extent::Infinite { pumps } => {
                format!(", since {} derives itself and more", self.symbol(pumps))
            }
            _ => String::new(),
        };
        format!(
            "{heading}language: {}{why}\nnullable: {}\n",
            facts.extent.name(),
            self.symbols(facts.nullable())
        )
    }

    pub(super) fn machine_summary(&self, report: &Report, facts: &MachineFacts) -> String {
        let mut counts = vec![(self.item.states().len(), "state")];
        match self.item {
            Item::Tm(tm) => counts.push((tm.tapes(), "tape")),
            Item::Grammar(_) | Item::Pda(_) => {}
        }
        let language = facts
            .extent
            .map(|extent| format!("language: {}\n", extent.name()))
            .unwrap_or_default();
        let input = self.symbols(self.item.alphabet().iter());
        let unreachable = self.symbols(report.unreachable_states().into_iter());
        format!(
            "{}{language}input symbols: {input}\nunreachable states: {unreachable}\n",
            self.heading(&counts)
        )
    }

    pub(super) fn property_rows(&self, report: &Report) -> Vec<[String; 3]> {
        let row = |(name, holds, offender): (&str, bool, Option<usize>)| {
            let why = offender
                .map(|number| format!("see {}", shortened(&spell::row(report.given, number))));
            [
                name,
                if holds { "yes" } else { "no" },
                &why.unwrap_or_default(),
            ]
            .map(String::from)
        };
        report.properties().map(row).collect()
    }

    fn properties(&self, report: &Report) -> String {
        format!(
            "properties:\n{}",
            indented(&table(&self.property_rows(report), usize::MAX))
        )
    }

    /// The first is the heading.
    pub(super) fn set_rows(&self, facts: &GrammarFacts) -> Vec<Vec<String>> {
        let row = |sym: Sym| {
            let empty_word = facts.table.sets.nullable.contains(sym).then_some(None);
            let show =
                |member: Lookahead| member.map_or(EPSILON.to_owned(), |_| self.lookahead(member));
            let first = self.set(facts.table.sets.first(sym).chain(empty_word), show);
            vec![
                self.symbol(sym),
                first,
                self.set(facts.table.sets.follow(sym), |on| self.lookahead(on)),
            ]
        };
        let mut rows = vec![["", "FIRST", "FOLLOW"].map(String::from).to_vec()];
        rows.extend(facts.nonterminals.iter().take(self.room.lines).map(row));
        rows
    }

    fn sets(&self, facts: &GrammarFacts) -> String {
        let rows = self.set_rows(facts);
        let listed = |row: &Vec<String>| {
            format!(
                "  {}\n    FIRST   {}\n    FOLLOW  {}\n",
                row[0], row[1], row[2]
            )
        };
        let body = narrow_table(&rows).unwrap_or_else(|| rows[1..].iter().map(listed).collect());
        let rest = self.rest(facts.nonterminals.len(), "nonterminal");
        format!("FIRST and FOLLOW, where {END_OF_INPUT} is the end of the input:\n{body}{rest}")
    }

    fn bodies(&self, facts: &GrammarFacts, cells: &Cells) -> String {
        self.joined(cells.rules.iter(), " | ", |&number| {
            self.speller.sequence(facts.grammar.rule(number).body)
        })
    }

    /// The LL(1) table under its heading, unless it is large or empty.
    pub(super) fn ll1_rows(&self, facts: &GrammarFacts) -> Option<Vec<Vec<String>>> {
        let columns = &facts.table.sets.columns;
        if 3 * columns.len() > WIDEST_TABLE
            || facts.nonterminals.len() > self.room.lines
            || facts.table.cells.is_empty()
        {
            return None;
        }
        let mut rows = vec![
            std::iter::once(String::new())
                .chain(columns.iter().map(|&on| self.lookahead(on)))
                .collect(),
        ];
        for row in facts.table.cells.chunk_by(|a, b| a.head == b.head) {
            let cell = |on| {
                row.iter()
                    .find(|cells| cells.on.contains(on))
                    .map_or("·".into(), |cells| self.bodies(facts, cells))
            };
            rows.push(
                std::iter::once(self.symbol(row[0].head))
                    .chain(columns.iter().map(cell))
                    .collect(),
            );
        }
        Some(rows)
    }

    fn list<'c>(
        &self,
        facts: &GrammarFacts,
        mut entries: impl Iterator<Item = &'c Cells>,
    ) -> String {
        let line = |cells: &Cells| {
            let head = self.symbol(cells.head);
            let on = self.lookaheads(cells.on.iter().copied());
            format!("  {head} -> {}\n    on {on}\n", self.bodies(facts, cells))
        };
        let shown: Vec<String> = entries.by_ref().take(self.room.lines).map(line).collect();
        shown.concat() + &self.rest(shown.len() + entries.count(), "choice")
    }

    pub(super) fn ll1_table(&self, facts: &GrammarFacts) -> String {
        match self.ll1_rows(facts).and_then(|rows| narrow_table(&rows)) {
            Some(grid) => format!("LL(1) table:\n{grid}"),
            None if facts.table.cells.is_empty() => "LL(1) table: empty\n".to_owned(),
            None if self.room == Room::TIGHT => {
                let filled = counted(
                    facts.table.cells.iter().map(|cells| cells.on.len()).sum(),
                    "filled cell",
                );
                format!("LL(1) table: {filled}; --all shows them\n")
            }
            None => format!(
                "LL(1) table:\n{}",
                self.list(facts, facts.table.cells.iter())
            ),
        }
    }

    pub(super) fn conflicts(&self, facts: &GrammarFacts) -> String {
        match facts.table.conflicts().map(|cells| cells.on.len()).sum() {
            0 => "LL(1): yes\n".to_owned(),
            cells => {
                format!(
                    "LL(1): no, with {}:\n{}",
                    counted(cells, "conflict"),
                    self.list(facts, facts.table.conflicts())
                )
            }
        }
    }

    pub(super) fn ambiguity(&self, facts: &GrammarFacts) -> String {
        let ambiguity = &facts.ambiguity;
        if let Some((word, trees)) = &ambiguity.found {
            let [first, second] = trees.each_ref().map(|tree| indented(&tree.to_string()));
            let shortest = if word.len() == ambiguity.clear_below {
                "shortest "
            } else {
                ""
            };
            let word = self.speller.sequence(word);
            return format!(
                "ambiguous: yes; a {shortest}word with two trees is {word}\n{first}\n{second}"
            );
        }
        let verdict = match (ambiguity.proof, ambiguity.clear_below.checked_sub(1)) {
            (Some(proof), _) => format!("no, since {}", because(proof)),
            (None, Some(length)) => {
                format!(
                    "unknown; no word of up to {} has two trees (see --max-length)",
                    counted(length, "symbol")
                )
            }
            (None, None) => "unknown; a limit ended the search before it began".to_owned(),
        };
        format!("ambiguous: {verdict}\n")
    }

    pub(super) fn determinism(&self, facts: &MachineFacts) -> String {
        if facts.choices.is_empty() {
            return "deterministic: yes\n".to_owned();
        }
        let pair = |&(a, b): &(usize, usize)| {
            [
                spell::row(self.item, a),
                "or".to_owned(),
                spell::row(self.item, b),
            ]
        };
        let pairs: Vec<_> = facts
            .choices
            .iter()
            .take(MachineFacts::MOST_CHOICES)
            .map(pair)
            .collect();
        let rest = if pairs.len() < facts.choices.len() {
            "  … and more\n"
        } else {
            ""
        };
        format!(
            "deterministic: no; it may have to choose\n{}{rest}",
            indented(&table(&pairs, usize::MAX))
        )
    }
}

//! Prints `.auto` that reads back as the same items.

use super::keywords::{AT, keyword_of};
use super::pattern;
use super::spell::{self, ACTION, EPSILON};
use crate::document::{Document, Expected, Test, TestCase};
use crate::ir::{Directives, Grammar, Item, Lexicon, Pda, Rule, RuleDirectives, Sym, SymSet};
use rustc_hash::FxHashSet;
use std::borrow::Cow;
use std::fmt::{self, Display, Formatter};

/// Alternatives that would run past this column get a line each.
const LINE_WIDTH: usize = 100;
const HELPERS_IN_LINE: usize = 6;

impl Display for Document {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let definitions: Vec<String> = self
            .definitions
            .iter()
            .map(|one| format!("{}\n", one.text()))
            .collect();
        let parts = (self.items.iter().map(|item| item as &dyn Display))
            .chain(self.tests.iter().map(|test| test as &dyn Display))
            .chain(definitions.iter().map(|text| text as &dyn Display));
        parts
            .enumerate()
            .try_for_each(|(place, part)| write!(f, "{}{part}", if place > 0 { "\n" } else { "" }))
    }
}

impl Display for Item {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_opening(f, &self.common().doc, keyword_of(self), self.name())?;
        match self {
            Item::Grammar(grammar) => write_grammar(f, grammar)?,
            Item::Pda(_) | Item::Tm(_) => {
                write_machine(f, self)?;
                write_positions(f, self)?;
            }
        }
        f.write_str("}\n")
    }
}

fn write_opening(f: &mut Formatter<'_>, doc: &str, keyword: &str, name: &str) -> fmt::Result {
    for line in doc.split(['\n', '\r']).filter(|_| !doc.is_empty()) {
        writeln!(f, "{}", format!("/// {line}").trim_end())?;
    }
    writeln!(f, "{keyword} {} {{", spell::item_name(name))
}

/// Writes `key: values`, unless there are none.
fn write_list<T: Display>(
    f: &mut Formatter<'_>,
    key: &str,
    values: impl IntoIterator<Item = T>,
) -> fmt::Result {
    let mut values = values.into_iter().peekable();
    if values.peek().is_some() {
        write!(f, "  {key}:")?;
        values.try_for_each(|value| write!(f, " {value}"))?;
        writeln!(f)?;
    }
    Ok(())
}

/// The spelling of each symbol that the grammar uses, by `Sym::index`.
fn spellings<'a>(
    grammar: &'a Grammar,
    nonterminals: &SymSet,
    terminals: &SymSet,
) -> Vec<Cow<'a, str>> {
    let symbols = grammar.symbols();
    let mut spelled = vec![Cow::Borrowed(""); symbols.len()];
    let mut letters = FxHashSet::default();
    for sym in nonterminals.iter() {
        spelled[sym.index()] = spell::nonterminal(symbols.name(sym));
        letters.extend(spell::sole_letter(symbols.name(sym)));
    }
    let tokens = grammar.common.lexicon.as_ref().map(|it| &it.tokens);
    let tokens: Option<FxHashSet<&str>> =
        tokens.map(|all| all.iter().filter_map(|it| it.terminal()).collect());
    for sym in terminals.iter() {
        let name = symbols.name(sym);
        let shared = symbols
            .find(name, true)
            .is_some_and(|twin| nonterminals.contains(twin));
        spelled[sym.index()] = match &tokens {
            None => spell::terminal(name, shared || name.chars().any(|c| letters.contains(&c))),
            // Where there are tokens, quotes are what tells a literal from one.
            Some(tokens) if tokens.contains(name) && !shared => spell::token_name(name),
            Some(_) => spell::quoted(name).into(),
        };
    }
    spelled
}

fn write_grammar(f: &mut Formatter<'_>, grammar: &Grammar) -> fmt::Result {
    // `Grammar::nonterminals` and `terminals` would each sweep every body again.
    let used: SymSet = grammar
        .rules()
        .flat_map(|rule| rule.body)
        .copied()
        .collect();
    let heads = grammar.heads();
    let mentioned = used.iter().chain(grammar.common.declared.iter());
    let others = mentioned.clone().filter(|sym| sym.is_nonterminal());
    let nonterminals: SymSet = heads
        .iter()
        .chain([grammar.start()])
        .chain(others)
        .collect();
    let spelled = spellings(
        grammar,
        &nonterminals,
        &(mentioned.filter(|sym| sym.is_terminal()))
            .chain(grammar.directives.terminals())
            .collect(),
    );
    writeln!(f, "  start: {}", spelled[grammar.start().index()])?;
    write_list(
        f,
        "nonterminals",
        nonterminals
            .iter()
            .skip(heads.len())
            .map(|sym| &spelled[sym.index()]),
    )?;
    let unused = grammar
        .common
        .declared
        .iter()
        .filter(|&sym| sym.is_terminal() && !used.contains(sym));
    write_list(
        f,
        "terminals",
        unused.map(|sym| spell::quoted(grammar.symbols().name(sym))),
    )?;
    write_directives(f, &grammar.directives, &spelled)?;
    if let Some(lexicon) = &grammar.common.lexicon {
        write_lexicon(f, lexicon)?;
        let helpers = nonterminals
            .iter()
            .filter(|&sym| grammar.symbols().is_helper(sym));
        let helpers = Vec::from_iter(helpers.map(|sym| &spelled[sym.index()]));
        (helpers.chunks(HELPERS_IN_LINE)).try_for_each(|some| write_list(f, "helpers", some))?;
    }

    let mut text = String::new();
    for rows in grammar
        .common
        .rows
        .as_slices()
        .chunk_by(|a, b| a[0] == b[0])
    {
        let head = &spelled[rows[0][0].index()];
        let mut width = 0;
        let fits = rows.iter().all(|row| {
            width += row[1..]
                .iter()
                .map(|sym| spelled[sym.index()].chars().count() + 1)
                .sum::<usize>()
                .max(2)
                + 2;
            head.chars().count() + 3 + width <= LINE_WIDTH
        });
        text.clear();
        text.extend(["  ", head, " ->"]);
        for (place, row) in rows.iter().enumerate() {
            if place > 0 {
                text.push_str(if fits { " |" } else { "\n    |" });
            }
            let rule = Rule {
                head: row[0],
                body: &row[1..],
            };
            push_body(&mut text, rule.body, grammar.directives.of(rule), &spelled);
        }
        text.push('\n');
        f.write_str(&text)?;
    }
    Ok(())
}

fn write_lexicon(f: &mut Formatter<'_>, lexicon: &Lexicon) -> fmt::Result {
    writeln!(f, "  lexer: {}", lexicon.lexing.name())?;
    (lexicon.tokens.iter()).try_for_each(|token| writeln!(f, "  {}", pattern::declaration(token)))
}

fn write_directives(
    f: &mut Formatter<'_>,
    directives: &Directives,
    spelled: &[Cow<'_, str>],
) -> fmt::Result {
    for level in &directives.levels {
        // In a header a bare comma parts the symbols.
        let name = |sym: &Sym| match &*spelled[sym.index()] {
            "," => "\",\"",
            name => name,
        };
        write_list(
            f,
            level.associativity.name(),
            level.terminals.iter().map(name),
        )?;
    }
    let mut expected = Directives::EXPECT.into_iter().zip(directives.expected);
    expected.try_for_each(|(key, count)| write_list(f, key, count))
}

#[inline]
fn push_body(
    text: &mut String,
    body: &[Sym],
    directives: &RuleDirectives,
    spelled: &[Cow<'_, str>],
) {
    if body.is_empty() {
        text.extend([" ", EPSILON]);
    }
    let mut actions = directives.actions.iter().peekable();
    for (at, sym) in body.iter().enumerate() {
        while actions.next_if_eq(&&at).is_some() {
            text.extend([" ", ACTION]);
        }
        text.push(' ');
        text.push_str(&spelled[sym.index()]);
    }
    actions.for_each(|_| text.extend([" ", ACTION]));
    if let Some(level) = directives.prec {
        text.extend([" %prec ", &spelled[level.index()]]);
    }
}

/// The symbols that the reader would take for several with the spaces left out, unless they are
/// quoted.
fn suspicious_symbols(machine: &Item) -> SymSet {
    let pda = match machine {
        Item::Pda(pda) => pda,
        Item::Grammar(_) | Item::Tm(_) => return SymSet::default(),
    };
    let popped: SymSet = pda.moves().flat_map(|step| step.pop).copied().collect();
    let pushed: SymSet = pda
        .moves()
        .flat_map(|step| step.push)
        .chain(pda.initial_stack())
        .copied()
        .collect();
    let stack = pda.stack_symbols();
    let input = pda.input_symbols();
    let one_sided = stack
        .iter()
        .filter(|&sym| !popped.contains(sym) || !pushed.contains(sym));
    let runs_together =
        |sym, among: &SymSet| spell::split_into(pda.symbols(), sym, among).is_some();
    (one_sided.filter(|&sym| runs_together(sym, &stack)))
        .chain(input.iter().filter(|&sym| runs_together(sym, &input)))
        .collect()
}

fn write_machine(f: &mut Formatter<'_>, machine: &Item) -> fmt::Result {
    let speller = spell::Speller::of(machine);
    let suspicious = suspicious_symbols(machine);
    let symbol = |&sym: &Sym| match suspicious.contains(sym) {
        true => spell::quoted(machine.symbols().name(sym)).into(),
        false => speller.symbol(sym),
    };
    let sequence = |syms: &[Sym]| match syms {
        [] => EPSILON.to_owned(),
        _ => syms.iter().map(symbol).collect::<Vec<_>>().join(" "),
    };
    let common = machine.common();
    writeln!(f, "  start: {}", symbol(&common.start))?;
    match machine {
        Item::Pda(pda) => {
            if !pda.is_finite() {
                writeln!(f, "  stack: {}", sequence(pda.initial_stack()))?;
                writeln!(f, "  accept: {}", pda.acceptance().name())?;
            }
            if !pda.unread_input().is_empty() {
                writeln!(f, "  input: {}", sequence(pda.input_symbols().as_slice()))?;
            }
        }
        Item::Tm(tm) => {
            if tm.moves().len() == 0 && tm.tapes() != 1 {
                writeln!(f, "  tapes: {}", tm.tapes())?;
            }
            if let Some(input) = tm.input() {
                writeln!(f, "  input: {}", sequence(input.as_slice()))?;
            }
            writeln!(f, "  blank: {}", symbol(&tm.blank()))?;
        }
        Item::Grammar(_) => {}
    }
    write_list(f, "final", machine.finals().iter().map(symbol))?;
    let in_moves = machine.state_changes().flat_map(<[Sym; 2]>::from);
    let shown: SymSet = in_moves
        .chain(machine.finals().iter().copied())
        .chain([common.start])
        .collect();
    write_list(
        f,
        "states",
        common
            .declared
            .as_slice()
            .iter()
            .filter(|&&state| !shown.contains(state))
            .map(symbol),
    )?;
    (machine.lexicon()).map_or(Ok(()), |lexicon| write_lexicon(f, lexicon))?;
    if let Item::Pda(fa) = machine
        && fa.is_finite()
    {
        return write_finite_moves(f, fa, symbol);
    }
    (0..machine.len()).try_for_each(|number| {
        let fields: Vec<String> = machine.with_fields(number, |all| {
            all.iter().map(|field| sequence(field)).collect()
        });
        writeln!(f, "  {}", spell::arranged(machine.kind(), &fields))
    })
}

fn write_positions(f: &mut Formatter<'_>, machine: &Item) -> fmt::Result {
    machine
        .positions()
        .into_iter()
        .try_for_each(|(state, centre)| {
            let state = spell::machine_name(machine.symbols().name(state));
            writeln!(f, "  {AT}: {state} {} {}", centre.x, centre.y)
        })
}

/// Neighbouring moves that differ only in where they end share a line.
fn write_finite_moves<'a>(
    f: &mut Formatter<'_>,
    fa: &Pda,
    symbol: impl Fn(&Sym) -> Cow<'a, str>,
) -> fmt::Result {
    let mut spelled = vec![None; fa.symbols().len()];
    let mut push = |line: &mut String, before: &str, sym: &Sym| {
        let name: &Cow<str> = spelled[sym.index()].get_or_insert_with(|| symbol(sym));
        line.extend([before, name]);
    };
    let mut line = String::new();
    let mut moves = fa.moves().peekable();
    while let Some(step) = moves.next() {
        line.clear();
        push(&mut line, "  (", &step.from);
        line.push(',');
        step.read.iter().for_each(|sym| push(&mut line, " ", sym));
        if step.read.is_empty() {
            line.extend([" ", EPSILON]);
        }
        push(&mut line, ") -> ", &step.to);
        while let Some(next) =
            moves.next_if(|next| next.from == step.from && next.read == step.read)
        {
            push(&mut line, " | ", &next.to);
        }
        line.push('\n');
        f.write_str(&line)?;
    }
    Ok(())
}

impl Display for Test {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        write_opening(f, &self.doc, "test", &self.item)?;
        let strings = |words: &[String]| {
            words
                .iter()
                .map(|word| spell::quoted(word))
                .collect::<Vec<_>>()
                .join(" ")
        };
        let share_a_line = |a: &TestCase, b: &TestCase| {
            a.expected == b.expected && !matches!(a.expected, Expected::Gives(_))
        };
        for cases in self.cases.chunk_by(share_a_line) {
            let inputs = cases
                .iter()
                .map(|case| strings(&case.input))
                .collect::<Vec<_>>()
                .join(", ");
            match &cases[0].expected {
                Expected::Accept => writeln!(f, "  accept {inputs}")?,
                Expected::Reject => writeln!(f, "  reject {inputs}")?,
                Expected::Gives(tapes) => writeln!(f, "  input {inputs} gives {}", strings(tapes))?,
            }
        }
        f.write_str("}\n")
    }
}

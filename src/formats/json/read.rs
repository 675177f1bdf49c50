//! From the JSON schema to a document.

use super::schema::{self, Name, VERSION, Verdict};
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result, Source, listed, shortened};
use crate::document::{Definition, Document, Expected, Origin, Test, TestCase};
use crate::ir::{
    Acceptance, Associativity, Grammar, Item, Kind, Level, Pda, RuleDirectives, Sym, SymSet,
    Symbols, Tm,
};
use crate::limits::Budget;
use rustc_hash::FxHashMap;

pub(crate) fn read(source: &Source, budget: &Budget) -> Result<Document> {
    let file = parse(source)?;
    let mut document = Document::new(source);
    let mut kinds = FxHashMap::default();
    for written in &file.items {
        let name = &written.name.0;
        let item = item(written, budget).map_err(|error| inside(source, "item", name, error))?;
        if kinds.insert(&**name, item.kind()).is_some() {
            return Err(Error::new(format!(
                "{}: two items are called `{}`",
                source.name(),
                shortened(name)
            )));
        }
        document.push(item, Origin::default());
    }
    for written in file.tests {
        let name = written.item.clone();
        let kind = kinds.get(name.as_str()).copied();
        document
            .tests
            .push(test(written, kind).map_err(|error| inside(source, "test", &name, error))?);
    }
    for (number, text) in (1..).zip(file.definitions) {
        document.definitions.extend(definitions(&Source::new(
            format!("{}, definition {number}", source.name()),
            text,
        ))?);
    }
    Ok(document)
}

fn inside(source: &Source, what: &str, name: &str, error: Error) -> Error {
    if error.kind() != ErrorKind::Invalid {
        return error;
    }
    error.map(|fault| fault.about(&format!("{}: {what} `{}`", source.name(), shortened(name))))
}

fn parse(source: &Source) -> Result<schema::File<'_>> {
    let text = source.text().trim_start();
    if let Some(mark) = ["//", "/*", "#"]
        .iter()
        .find(|&mark| text.starts_with(mark))
    {
        let start = source.text().len() - text.len();
        let fault = Diagnostic::error("this JSON starts with a comment, and JSON has none")
            .at(start..start + mark.len(), "here")
            .help("remove it; an item's `doc` can hold its text");
        return Err(fault.within(source).into());
    }
    let parsed = serde_json::from_str::<schema::File>(source.text());
    // Another version has other keys, and its number is the better thing to report.
    let version = match &parsed {
        Ok(file) => file.version,
        Err(_) => serde_json::from_str::<schema::Versioned>(source.text())
            .map_or(VERSION, |file| file.version),
    };
    if version != VERSION {
        let message = format!(
            "{} has version {version}, and this autoc reads version {VERSION}",
            source.name()
        );
        return Err(Error::new(message));
    }
    parsed.map_err(|error| {
        let line: usize = source
            .text()
            .split_inclusive('\n')
            .take(error.line().saturating_sub(1))
            .map(str::len)
            .sum();
        let at = source.boundary(line + error.column().saturating_sub(1));
        let message = error.to_string();
        let message = message
            .rsplit_once(" at line ")
            .map_or(message.as_str(), |(message, _)| message);
        let (message, label) = message
            .split_once(", expected ")
            .map_or((message, "here".to_owned()), |(what, keys)| {
                (what, format!("expected {keys}"))
            });
        let what = if error.is_data() {
            "this is not autoc's JSON"
        } else {
            "this is not valid JSON"
        };
        let message = shortened(&message.replace(" field ", " key "));
        Diagnostic::error(format!("{what}: {message}"))
            .at(at..at + 1, label)
            .within(source)
            .into()
    })
}

fn required<'a, T>(value: &'a Option<T>, key: &str) -> Result<&'a T> {
    value
        .as_ref()
        .ok_or_else(|| Error::new(format!("the key `{key}` is missing")))
}

fn one_of<T>(key: &str, written: &str, found: Option<T>, names: &[&str]) -> Result<T> {
    found.ok_or_else(|| {
        Error::new(format!(
            "`{key}` is `{}`, and must be one of {}",
            shortened(written),
            listed(names)
        ))
    })
}

fn refuse_foreign_keys(written: &schema::Item, kind: Kind) -> Result<()> {
    let in_moves =
        |has: fn(&schema::Transition) -> bool| written.transitions.iter().flatten().any(has);
    let allowed: &[&str] = match kind {
        Kind::Grammar => &[
            "nonterminals",
            "terminals",
            "helpers",
            "lexer",
            "tokens",
            "precedence",
            "expect",
            "expect_rr",
            "rules",
        ],
        Kind::Pda => &[
            "final",
            "states",
            "transitions",
            "positions",
            "stack",
            "accept",
            "finite",
            "lexer",
            "tokens",
            "input",
            "pop",
            "push",
        ],
        Kind::Tm => &[
            "final",
            "states",
            "transitions",
            "positions",
            "blank",
            "input",
            "tapes",
            "write",
            "move",
        ],
    };
    let keys = [
        ("nonterminals", written.nonterminals.is_some()),
        ("terminals", written.terminals.is_some()),
        ("helpers", written.helpers.is_some()),
        ("lexer", written.lexer.is_some()),
        ("tokens", written.tokens.is_some()),
        ("precedence", written.precedence.is_some()),
        ("expect", written.expect.is_some()),
        ("expect_rr", written.expect_rr.is_some()),
        ("rules", written.rules.is_some()),
        ("final", written.finals.is_some()),
        ("states", written.states.is_some()),
        ("transitions", written.transitions.is_some()),
        ("positions", written.positions.is_some()),
        ("stack", written.stack.is_some()),
        ("accept", written.accept.is_some()),
        ("finite", written.finite.is_some()),
        ("pop", in_moves(|step| step.pop.is_some())),
        ("push", in_moves(|step| step.push.is_some())),
        ("blank", written.blank.is_some()),
        ("input", written.input.is_some()),
        ("tapes", written.tapes.is_some()),
        ("write", in_moves(|step| step.write.is_some())),
        ("move", in_moves(|step| step.shift.is_some())),
    ];
    match keys
        .into_iter()
        .find(|(key, present)| *present && !allowed.contains(key))
    {
        Some((key, _)) => Err(Error::new(format!("a {} has no key `{key}`", kind.name()))),
        None => Ok(()),
    }
}

fn item(written: &schema::Item, budget: &Budget) -> Result<Item> {
    let kind = one_of(
        "kind",
        &written.kind,
        Kind::named(&written.kind),
        &Kind::ALL.map(Kind::name),
    )?;
    refuse_foreign_keys(written, kind)?;
    let mut item: Item = match kind {
        Kind::Grammar => grammar(written, budget)?.into(),
        Kind::Pda => pda(written, budget)?.into(),
        Kind::Tm => tm(written, budget)?.into(),
    };
    let mut present = item.states();
    let common = item.common_mut();
    let states = terminals(&mut common.symbols, written.states.iter().flatten());
    common
        .declared
        .extend(states.into_iter().filter(|&state| present.insert(state)));
    common.doc = comment(&written.doc);
    super::positions::read(written, &mut item)?;
    super::lexicon::read(written, &mut item, budget)?;
    item.check_invariants()
        .map_err(|broken| Error::new(broken.what))?;
    Ok(item)
}

/// As much of `doc` as a `///` comment can hold.
fn comment(doc: &str) -> String {
    doc.replace('\0', "").trim().to_owned()
}

fn terminals<'a>(symbols: &mut Symbols, names: impl IntoIterator<Item = &'a Name<'a>>) -> Vec<Sym> {
    names
        .into_iter()
        .map(|name| symbols.terminal(&name.0))
        .collect()
}

fn levels(written: &schema::Item, symbols: &mut Symbols) -> Result<Vec<Level>> {
    let mut ranked = SymSet::default();
    let mut levels = Vec::new();
    for level in written.precedence.iter().flatten() {
        let associativity = one_of(
            "associativity",
            &level.associativity,
            Associativity::named(&level.associativity),
            &Associativity::ALL.map(Associativity::name),
        )?;
        let terminals = terminals(symbols, &level.terminals);
        if terminals.is_empty() {
            return Err(Error::new("a level in `precedence` has no terminals"));
        }
        if let Some(&twice) = terminals.iter().find(|&&sym| !ranked.insert(sym)) {
            let name = shortened(symbols.name(twice));
            return Err(Error::new(format!("`{name}` stands twice in `precedence`")));
        }
        levels.push(Level {
            associativity,
            terminals,
        });
    }
    Ok(levels)
}

fn grammar(written: &schema::Item, budget: &Budget) -> Result<Grammar> {
    let mut grammar = Grammar::new(&written.name.0, &written.start.0);
    grammar.directives.levels = levels(written, grammar.symbols_mut())?;
    grammar.directives.expected = [written.expect, written.expect_rr];
    let mut body = Vec::new();
    for (number, rule) in (1..).zip(required(&written.rules, "rules")?) {
        let head = grammar.symbols_mut().nonterminal(&rule.lhs.0);
        body.clear();
        for symbol in &rule.rhs {
            let ((Some(name), None) | (None, Some(name))) = (&symbol.t, &symbol.n) else {
                return Err(Error::new(format!(
                    "rule {number}: a symbol has either `t` or `n`"
                )));
            };
            body.push(grammar.symbols_mut().intern(&name.0, symbol.n.is_some()));
        }
        grammar.add(head, &body);
        if !rule.actions.is_sorted() || rule.actions.last() > Some(&body.len()) {
            return Err(Error::new(format!(
                "rule {number}: `actions` must be places in `rhs`, from 0 to {}, in order",
                body.len()
            )));
        }
        let directives = RuleDirectives {
            prec: (rule.prec.as_ref()).map(|name| grammar.symbols_mut().terminal(&name.0)),
            actions: rule.actions.clone(),
        };
        grammar.directives.set(head, &body, directives);
        budget.check_size(grammar.rules().len(), grammar.common.rows.total_length())?;
    }
    let mut present: SymSet = grammar
        .nonterminals()
        .iter()
        .chain(grammar.terminals().iter())
        .collect();
    for (names, nonterminal) in [(&written.nonterminals, true), (&written.terminals, false)] {
        for name in names.iter().flatten() {
            let sym = grammar.symbols_mut().intern(&name.0, nonterminal);
            if present.insert(sym) {
                grammar.common.declared.insert(sym);
            }
        }
    }
    Ok(grammar)
}

/// Calls `add` with each transition, and says which one is at fault if it fails.
fn each_transition(
    written: &schema::Item,
    mut add: impl FnMut(&schema::Transition) -> Result<()>,
) -> Result<()> {
    (1..)
        .zip(required(&written.transitions, "transitions")?)
        .try_for_each(|(number, step)| {
            add(step).map_err(|error| match error.kind() {
                ErrorKind::Invalid => Error::new(format!(
                    "transition {number}: {}",
                    error.diagnostics()[0].message()
                )),
                _ => error,
            })
        })
}

fn pda(written: &schema::Item, budget: &Budget) -> Result<Pda> {
    let is_finite = written.finite == Some(true);
    // A finite automaton may leave out all that is about the stack.
    let on_stack = |symbols: &mut Symbols, names: &Option<Vec<Name>>, key| match names {
        None if is_finite => Ok(Vec::new()),
        _ => required(names, key).map(|names| terminals(symbols, names)),
    };
    let acceptance = match &written.accept {
        None if is_finite => Acceptance::FinalState,
        Some(mode) => one_of(
            "accept",
            mode,
            Acceptance::named(mode),
            &Acceptance::ALL.map(Acceptance::name),
        )?,
        None if written
            .finals
            .as_ref()
            .is_some_and(|finals| !finals.is_empty()) =>
        {
            Acceptance::FinalState
        }
        None => Acceptance::EmptyStack,
    };
    let mut pda = Pda::new(&written.name.0, &written.start.0, acceptance);
    let stack = on_stack(pda.symbols_mut(), &written.stack, "stack")?;
    pda.set_initial_stack(&stack);
    let finals = terminals(pda.symbols_mut(), written.finals.iter().flatten());
    pda.set_finals(finals);
    each_transition(written, |step| {
        if step.read.iter().any(Option::is_none) {
            return Err(Error::new(
                "only a Turing machine reads `null`; the empty word is `[]`",
            ));
        }
        let symbols = pda.symbols_mut();
        let from = symbols.terminal(&step.from.0);
        let to = symbols.terminal(&step.to.0);
        let read = terminals(symbols, step.read.iter().flatten());
        let pop = on_stack(symbols, &step.pop, "pop")?;
        let push = on_stack(symbols, &step.push, "push")?;
        pda.add(from, &read, &pop, to, &push);
        budget.check_size(pda.moves().len(), pda.common.rows.total_length())
    })?;
    let input = terminals(pda.symbols_mut(), written.input.iter().flatten());
    pda.declare_input(input);
    if is_finite && !pda.is_finite() {
        return Err(Error::new(
            "`finite` is true, so it must have no stack, and accept by final state",
        ));
    }
    Ok(pda)
}

fn tm(written: &schema::Item, budget: &Budget) -> Result<Tm> {
    let first_move = written.transitions.iter().flatten().next();
    let tapes = written
        .tapes
        .or(first_move.map(|step| step.read.len()))
        .unwrap_or(1);
    let blank = written
        .blank
        .as_ref()
        .map_or(Tm::DEFAULT_BLANK, |blank| &blank.0);
    let mut tm = Tm::new(&written.name.0, &written.start.0, blank, tapes);
    if let Some(input) = &written.input {
        let input = terminals(tm.symbols_mut(), input);
        tm.set_input(input);
    }
    let finals = terminals(tm.symbols_mut(), written.finals.iter().flatten());
    tm.set_finals(finals);
    each_transition(written, |step| {
        let symbols = tm.symbols_mut();
        let from = symbols.terminal(&step.from.0);
        let to = symbols.terminal(&step.to.0);
        let mut cells = |names: &[Option<Name>]| -> Vec<Sym> {
            names
                .iter()
                .map(|name| {
                    name.as_ref()
                        .map_or(Sym::ANY, |name| symbols.terminal(&name.0))
                })
                .collect()
        };
        let read = cells(&step.read);
        let write = cells(required(&step.write, "write")?);
        let shift =
            |name: &Name| one_of("move", &name.0, Sym::shift_named(&name.0), &["L", "R", "S"]);
        let shift = required(&step.shift, "move")?
            .iter()
            .map(shift)
            .collect::<Result<Vec<_>>>()?;
        if [&read, &write, &shift]
            .iter()
            .any(|field| field.len() != tapes)
        {
            return Err(Error::new(format!(
                "`read`, `write` and `move` each need one entry a tape, and `tapes` is {tapes}"
            )));
        }
        tm.add(from, &read, to, &write, &shift);
        budget.check_size(tm.moves().len(), tm.common.rows.total_length())
    })?;
    Ok(tm)
}

fn test(written: schema::Test, kind: Option<Kind>) -> Result<Test> {
    let kind = kind.ok_or_else(|| Error::new("the file has no such item"))?;
    let case = |case: schema::Case| {
        let expected = match (case.expect, case.gives) {
            (_, gives) if !kind.has_tapes() && (gives.is_some() || case.input.len() > 1) => {
                return Err(Error::new("only a Turing machine has tapes, or `gives`"));
            }
            _ if case.input.is_empty() => {
                return Err(Error::new("`input` holds the word, or a string a tape"));
            }
            (Verdict::Accept, None) => Expected::Accept,
            (Verdict::Reject, None) => Expected::Reject,
            (Verdict::Accept, Some(tapes)) if !tapes.is_empty() => Expected::Gives(tapes),
            (_, Some(_)) => {
                return Err(Error::new(
                    "`gives` holds a string a tape, in a case that expects `accept`",
                ));
            }
        };
        Ok(TestCase {
            input: case.input,
            expected,
            span: None,
        })
    };
    let cases = written.cases.into_iter().map(case).collect::<Result<_>>()?;
    Ok(Test {
        item: written.item,
        doc: comment(&written.doc),
        cases,
    })
}

fn definitions(source: &Source) -> Result<Vec<Definition>> {
    let inner = crate::syntax::lower::read(source)?;
    if !inner.items.is_empty() || !inner.tests.is_empty() {
        return Err(Error::new(format!(
            "{}: only a pass or a pipeline may stand here",
            source.name()
        )));
    }
    Ok(inner.definitions)
}

//! Finds the least odd style of a sheet's rules, checks them against its declarations, and builds the grammars.

use super::body::{Form, Piece, Production, Reader, Style};
use super::judge::Judge;
use super::symbols::{Known, is_common};
use super::{ebnf, notation, several};
use crate::analysis::reachable;
use crate::diagnostics::{Result, closest, shortened};
use crate::document::Document;
use crate::formats::Notation;
use crate::formats::builder::GrammarBuilder;
use crate::formats::text::header::Header;
use crate::formats::text::line::{self, is_short};
use crate::formats::text::oddities::Odd;
use crate::formats::text::page::Page;
use crate::formats::text::search::{Doubts, least_odd};
use crate::formats::text::sheet::Sheet;
use crate::formats::text::vocabulary::{Key, names_start};
use crate::ir::Grammar;
use rustc_hash::FxHashSet;

pub(in crate::formats::text) fn build<'a>(
    page: &Page<'a>,
    sheet: &Sheet<'a>,
    document: &mut Document,
    doubts: &mut Doubts<'a>,
) -> Result<()> {
    let Sheet { rules, header, .. } = sheet;
    let known = &Known::new(sheet);
    let plain = Style {
        notation: (page.options.notation).unwrap_or(plain_notation(known.has_angles())),
        divider: "|",
        comment: None,
        ending: None,
        joiner: None,
        empty: None,
        numbers: None,
        has_leading_bars: false,
        operators: "",
    };
    let titles = sheet.loose.iter().filter(|line| line.above == 0);
    let listed: Vec<&str> = titles
        .flat_map(|line| line::words(line.text))
        .take(1000)
        .collect();
    let productions = least_odd(plain, Vec::new(), doubts, |&style, doubts| {
        let reader = Reader {
            page,
            rules,
            known,
            style,
        };
        let mut productions = reader.productions(doubts)?;
        find_capitals(&reader, &mut productions, doubts);
        let suggested = judge(&reader, &productions, &listed, doubts);
        Ok((productions, suggested))
    })?;
    check_declarations(header, &productions, doubts);
    let start = start(known, &productions, doubts);
    if !doubts.is_sound() {
        return Ok(());
    }
    let mut pairs = rules.windows(2).skip(1);
    let resumed = pairs.find(|pair| {
        let is_below_comment = pair[1].line.follows_comment && !pair[1].line.follows_gap;
        is_below_comment && pair[1].head == rules[0].head && pair[0].head != rules[0].head
    });
    doubts.once(Odd::BelowComment, resumed.map(|pair| pair[1].head));
    let parts = match header.is_empty() && start.is_none() {
        true => several::split(&productions, doubts),
        false => vec![&productions[..]],
    };
    for (number, part) in (1..).zip(&parts) {
        let name = if parts.len() == 1 {
            "G".to_owned()
        } else {
            format!("G{number}")
        };
        let mut builder = assemble(page, &name, part, header)?;
        if let Some(start) = start.or_else(|| later_start(builder.grammar()?, part, doubts)) {
            let start = builder.symbol(start, true, page.span(start));
            builder.set_start(start);
        }
        let is_declared = |name: &str| header.lists(Key::Nonterminals, name);
        document
            .warnings
            .extend(builder.undefined(is_declared, "if it is a terminal, quote it"));
        builder.finish(document);
    }
    Ok(())
}

/// Adds what is odd in a reading, and gives the styles that this suggests. `listed` is the words of the lines above the rules.
fn judge<'a>(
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
        // Declared terminals settle what the bare marks are, unless they have quotes.
        let is_open = !reader.known.header.has(Key::Terminals)
            || it.pieces().any(|it| it.form == Form::Quoted);
        if is_open && let Some((sign, operators)) = ebnf::judge(reader, productions, it.doubts) {
            it.sign(sign, |style| style.operators = operators);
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
        it.quoted_look_alikes();
        it.lone_marks(listed);
    }
    it.arrows();
    it.ranges();
    it.joiners();
    it.merges();
    it.suggested
}

fn plain_notation(has_angles: bool) -> Notation {
    if has_angles {
        Notation::Bnf
    } else {
        Notation::Spaced
    }
}

/// A capitalised name with no rules is a nonterminal if it is shaped like the heads, and `NUM` beside `Expr` is not.
fn find_capitals<'a>(
    reader: &Reader<'a, '_>,
    productions: &mut [Production<'a>],
    doubts: &mut Doubts<'a>,
) {
    let Reader { known, style, .. } = *reader;
    let is_shouted = |name: &str| !is_short(name) && !name.contains(char::is_lowercase);
    let is_capitalised = |name: &&str| name.starts_with(char::is_uppercase);
    let heads = || {
        reader
            .rules
            .iter()
            .map(|rule| rule.head)
            .filter(is_capitalised)
    };
    let lists_them = known.header.has(Key::Nonterminals) && !known.header.has(Key::Terminals);
    if style.notation == Notation::Bnf || heads().next().is_none() || lists_them {
        return;
    }

    // Nobody forgets the rules of so many words.
    let symbols = productions.iter().flat_map(|it| &it.body);
    let words = symbols
        .filter_map(Piece::bare_terminal)
        .filter(is_capitalised);
    let words: FxHashSet<&str> = words
        .filter(|it| !is_short(it) && !is_empty_mark(it))
        .collect();
    let has_tokens = words.iter().filter(|it| is_shouted(it)).count() > 5;
    let takes_short = style.notation == Notation::Compact || heads().any(is_short) && !has_tokens;
    let takes_long = [false, true].map(|shouted| {
        let is_alike = |name: &str| !is_short(name) && is_shouted(name) == shouted;
        let has_model = heads().any(is_alike) || !shouted && heads().all(is_short);
        has_model && words.iter().filter(|it| is_alike(it)).count() < 3
    });
    for symbol in productions.iter_mut().flat_map(|it| &mut it.body) {
        if let Some(name) = symbol.bare_terminal().filter(is_capitalised)
            && !known.is_terminal(name)
            && !is_empty_mark(name)
        {
            symbol.is_nonterminal = if is_short(name) {
                takes_short
            } else {
                takes_long[usize::from(is_shouted(name))] && !is_common(name)
            };
            doubts.once(Odd::Capitals, (!symbol.is_nonterminal).then_some(name));
        }
    }
}

fn is_empty_mark(name: &str) -> bool {
    matches!(name, "NULL" | "EMPTY" | "None" | "Null" | "Empty")
}

fn check_declarations<'a>(
    header: &Header<'a>,
    productions: &[Production<'a>],
    doubts: &mut Doubts<'a>,
) {
    for name in header.members(Key::Nonterminals) {
        if header.lists(Key::Terminals, name) {
            doubts.add(Odd::BothSorts, name);
        }
    }
    for Production { head, body, .. } in productions {
        if header.lists(Key::Terminals, head) && !header.lists(Key::Nonterminals, head) {
            doubts.add(Odd::TerminalHead, head);
            continue;
        }
        header.require(Key::Nonterminals, head, head, doubts);
        for symbol in body.iter().filter(|symbol| symbol.form != Form::Operator) {
            let key = if symbol.is_nonterminal {
                Key::Nonterminals
            } else {
                Key::Terminals
            };
            if !header.lists(Key::Terminals, &symbol.name) {
                header.require(key, &symbol.name, symbol.written, doubts);
            }
        }
    }
}

/// The start symbol, if the file names one.
fn start<'a>(
    known: &Known<'a, '_>,
    productions: &[Production],
    doubts: &mut Doubts<'a>,
) -> Option<&'a str> {
    // In `G = (N, T, P, S)` the `S` may be only the name of a field.
    let is_value = |hint: &&str| known.is_nonterminal(hint) || *hint != "S";
    let start = known.header.single(Key::Start, is_value, doubts)?;
    if !known.is_nonterminal(start) {
        let doubt = doubts.add(Odd::NoSuchStart, start);
        doubt.detail(match known.header.has(Key::Nonterminals) {
            true => "is not among the nonterminals",
            false => "has no rules",
        });
        if let Some(meant) = closest(start, productions.iter().map(|it| it.head)) {
            doubt.help(format!("did you mean `{meant}`?"));
        }
    }
    Some(start)
}

fn assemble<'a>(
    page: &Page<'a>,
    name: &str,
    productions: &[Production],
    header: &Header,
) -> Result<GrammarBuilder<'a>> {
    let mut builder = GrammarBuilder::new(name, page.budget);
    // The file's names all come before those that EBNF invents.
    for Production { head, body, .. } in productions {
        builder.head(head, page.span(head));
        for symbol in body.iter().filter(|symbol| symbol.form != Form::Operator) {
            builder.symbol(
                &symbol.name,
                symbol.is_nonterminal,
                page.span(symbol.written),
            );
        }
    }
    for (key, is_nonterminal) in [(Key::Nonterminals, true), (Key::Terminals, false)] {
        for name in header
            .members(key)
            .iter()
            .filter(|name| is_nonterminal || !page.is_empty_word(name))
        {
            builder.declare(name, is_nonterminal, page.span(name));
        }
    }
    for Production { head, body, .. } in productions {
        let span = page.span(body.first().map_or(head, |symbol| symbol.written));
        let head = builder.head(head, page.span(head));
        let body = ebnf::expand(&mut builder, head, body, span)?;
        builder.add(head, &body, span)?;
    }
    Ok(builder)
}

/// A head such as `S` that the first one does not reach, though it reaches that. With none, it is noted if the first
/// leaves `S` or most of the grammar out of reach.
fn later_start<'a>(
    grammar: &Grammar,
    productions: &[Production<'a>],
    doubts: &mut Doubts<'a>,
) -> Option<&'a str> {
    let reached = reachable(grammar);
    let heads = grammar.heads();
    let find = |name: &str| grammar.symbols().find(name, true);
    let is_lost = |name: &&str| find(name).is_some_and(|sym| !reached.contains(sym));
    let mut lost = productions.iter().map(|it| it.head).filter(is_lost);
    let first = productions[0].head;
    let usual = lost.clone().find(|&head| names_start(head) && first != "S");
    if let Some(sym) = usual.and_then(find) {
        let mut other = grammar.clone();
        other.set_start(sym);
        if reachable(&other).contains(grammar.start()) {
            doubts.once(Odd::LaterStart, usual);
            return usual;
        }
    }
    let reaches_little =
        3 * heads.iter().filter(|&head| reached.contains(head)).count() < heads.len();
    let unreached = usual.or(lost.next().filter(|_| reaches_little));
    if let Some(head) = unreached.filter(|_| !names_start(first)) {
        doubts.add(Odd::FirstHead, head).detail(shortened(first));
    }
    None
}

//! Writes JSON with a rule or a move on each line, so that it can be read and compared by eye.

use super::lexicon::token_json;
use super::schema::VERSION;
use crate::document::{Document, Expected, Test};
use crate::ir::{Grammar, Item, RuleDirectives, Sym, SymSet};

pub(crate) fn write(document: &Document) -> String {
    let mut out = format!("{{\"version\": {VERSION}, \"items\": ");
    lines(&mut out, "  ", &document.items, item);
    if !document.tests.is_empty() {
        out += ", \"tests\": ";
        lines(&mut out, "  ", &document.tests, test);
    }
    if !document.definitions.is_empty() {
        out += ", \"definitions\": ";
        lines(&mut out, "  ", &document.definitions, |out, definition| {
            *out += &quoted(definition.text())
        });
    }
    out + "}\n"
}

fn quoted(text: &str) -> String {
    serde_json::Value::from(text).to_string()
}

/// An array on one line.
fn array<T>(
    out: &mut String,
    elements: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut String, T),
) {
    out.push('[');
    for (number, element) in elements.into_iter().enumerate() {
        if number > 0 {
            out.push_str(", ");
        }
        write(out, element);
    }
    out.push(']');
}

/// An array with an element on each line.
fn lines<T>(
    out: &mut String,
    indent: &str,
    elements: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut String, T),
) {
    out.push('[');
    let empty = out.len();
    for element in elements {
        out.push_str(if out.len() == empty { "\n" } else { ",\n" });
        out.push_str(indent);
        write(out, element);
    }
    if out.len() > empty {
        out.extend(["\n", &indent[2..]]);
    }
    out.push(']');
}

fn doc(out: &mut String, doc: &str) {
    if !doc.is_empty() {
        out.extend([", \"doc\": ", &quoted(doc)]);
    }
}

/// Each symbol of an item as a JSON value.
struct Names(Vec<String>);

impl Names {
    fn new(item: &Item) -> Self {
        let symbols = item.symbols();
        let value = |sym| {
            if sym == Sym::ANY {
                "null".to_owned()
            } else {
                quoted(symbols.name(sym))
            }
        };
        Names(
            (0..symbols.len())
                .map(|index| value(symbols.at(index)))
                .collect(),
        )
    }

    fn one(&self, out: &mut String, key: &str, sym: Sym) {
        out.extend([key, &self.0[sym.index()]]);
    }

    fn many(&self, out: &mut String, key: &str, syms: &[Sym]) {
        out.push_str(key);
        array(out, syms, |out, sym| out.push_str(&self.0[sym.index()]));
    }
}

fn item(out: &mut String, item: &Item) {
    let names = Names::new(item);
    out.extend([
        "{\"kind\": \"",
        item.kind().name(),
        "\", \"name\": ",
        &quoted(item.name()),
    ]);
    doc(out, &item.common().doc);
    names.one(out, ", \"start\": ", item.common().start);
    if let Some(lexicon) = item.lexicon() {
        out.extend([
            ", \"lexer\": ",
            &quoted(lexicon.lexing.name()),
            ",\n   \"tokens\": ",
        ]);
        lines(out, "     ", &lexicon.tokens, |out, token| {
            *out += &token_json(token).to_string()
        });
    }
    match item {
        Item::Grammar(grammar) => rules(out, grammar, &names),
        Item::Pda(pda) => {
            names.many(out, ", \"stack\": ", pda.initial_stack());
            out.extend([", \"accept\": \"", pda.acceptance().name(), "\""]);
            if pda.is_finite() {
                out.push_str(", \"finite\": true");
            }
            if !pda.unread_input().is_empty() {
                names.many(out, ", \"input\": ", pda.input_symbols().as_slice());
            }
            transitions(out, item, &names, ["read", "pop", "to", "push"]);
        }
        Item::Tm(tm) => {
            names.one(out, ", \"blank\": ", tm.blank());
            match tm.input() {
                Some(input) => names.many(out, ", \"input\": ", input.as_slice()),
                None => out.push_str(", \"input\": null"),
            }
            out.push_str(&format!(", \"tapes\": {}", tm.tapes()));
            transitions(out, item, &names, ["read", "to", "write", "move"]);
        }
    }
    out.push('}');
}

fn rules(out: &mut String, grammar: &Grammar, names: &Names) {
    names.many(
        out,
        ",\n   \"nonterminals\": ",
        grammar.nonterminals().as_slice(),
    );
    names.many(out, ",\n   \"terminals\": ", grammar.terminals().as_slice());
    if grammar.common.lexicon.is_some() {
        let all = grammar.nonterminals();
        let helpers = all.iter().filter(|&sym| grammar.symbols().is_helper(sym));
        names.many(out, ",\n   \"helpers\": ", &Vec::from_iter(helpers));
    }
    let directives = &grammar.directives;
    if !directives.levels.is_empty() {
        out.push_str(",\n   \"precedence\": ");
        lines(out, "     ", &directives.levels, |out, level| {
            out.extend(["{\"associativity\": ", &quoted(level.associativity.name())]);
            names.many(out, ", \"terminals\": ", &level.terminals);
            out.push('}');
        });
    }
    for (key, count) in ["expect", "expect_rr"].into_iter().zip(directives.expected) {
        out.extend(count.map(|count| format!(",\n   \"{key}\": {count}")));
    }
    out.push_str(",\n   \"rules\": ");
    lines(out, "     ", grammar.rules(), |out, rule| {
        names.one(out, "{\"lhs\": ", rule.head);
        out.push_str(", \"rhs\": ");
        array(out, rule.body, |out, &sym| {
            names.one(
                out,
                if sym.is_terminal() {
                    "{\"t\": "
                } else {
                    "{\"n\": "
                },
                sym,
            );
            out.push('}');
        });
        let RuleDirectives { prec, actions } = directives.of(rule);
        if let Some(level) = *prec {
            names.one(out, ", \"prec\": ", level);
        }
        if !actions.is_empty() {
            out.push_str(", \"actions\": ");
            array(out, actions, |out, place| *out += &place.to_string());
        }
        out.push('}');
    });
}

/// `keys` name the fields of a move that come after `from`.
fn transitions(out: &mut String, machine: &Item, names: &Names, keys: [&str; 4]) {
    names.many(out, ", \"final\": ", machine.finals());
    let in_moves = machine.state_changes().flat_map(|(from, to)| [from, to]);
    let named: SymSet = in_moves
        .chain([machine.common().start])
        .chain(machine.finals().iter().copied())
        .collect();
    let states = machine.states();
    if states.len() > named.len() {
        names.many(out, ", \"states\": ", states.as_slice());
    }
    let positions = machine.positions();
    if !positions.is_empty() {
        out.push_str(",\n   \"positions\": ");
        lines(out, "     ", positions, |out, (state, centre)| {
            names.one(out, "{\"state\": ", state);
            *out += &format!(", \"x\": {}, \"y\": {}}}", centre.x, centre.y);
        });
    }
    out.push_str(",\n   \"transitions\": ");
    let labels = keys.map(|key| format!(", \"{key}\": "));
    lines(out, "     ", 0..machine.len(), |out, number| {
        machine.with_fields(number, |fields| {
            names.one(out, "{\"from\": ", fields[0][0]);
            for ((&key, label), field) in keys.iter().zip(&labels).zip(&fields[1..]) {
                if key == "to" {
                    names.one(out, label, field[0])
                } else {
                    names.many(out, label, field)
                }
            }
        });
        out.push('}');
    });
}

fn test(out: &mut String, test: &Test) {
    let strings =
        |out: &mut String, texts: &[String]| array(out, texts, |out, text| *out += &quoted(text));
    out.extend(["{\"item\": ", &quoted(&test.item)]);
    doc(out, &test.doc);
    out.push_str(",\n   \"cases\": ");
    lines(out, "     ", &test.cases, |out, case| {
        out.push_str("{\"input\": ");
        strings(out, &case.input);
        out.extend([
            ", \"expect\": ",
            if case.expected == Expected::Reject {
                "\"reject\""
            } else {
                "\"accept\""
            },
        ]);
        if let Expected::Gives(tapes) = &case.expected {
            out.push_str(", \"gives\": ");
            strings(out, tapes);
        }
        out.push('}');
    });
    out.push('}');
}

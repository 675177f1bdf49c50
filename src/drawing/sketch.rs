//! What a machine's statements say of its states and moves.

use crate::diagnostics::{Diagnostic, Result};
use crate::ir::{Acceptance, Centre, Tm};
use crate::syntax::ast::{Block, Field, Form, Header, Token, Transition, Tuple};
use crate::syntax::keywords::AT;
use crate::syntax::spell::{self, EPSILON};
use indexmap::{IndexMap, IndexSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Machine {
    Fa,
    Pda,
    Tm,
}

impl Machine {
    pub(super) fn of(block: &Block<'_>) -> Option<Self> {
        let all = [Machine::Fa, Machine::Pda, Machine::Tm];
        all.into_iter().find(|it| it.keyword() == block.keyword)
    }

    pub(super) fn keyword(self) -> &'static str {
        match self {
            Machine::Fa => "fa",
            Machine::Pda => "pda",
            Machine::Tm => "tm",
        }
    }

    /// The parts of a label.
    pub(super) fn fields(self) -> &'static [&'static str] {
        match self {
            Machine::Fa => &["read"],
            Machine::Pda => &["read", "pop", "push"],
            Machine::Tm => &["read", "write", "move"],
        }
    }

    /// How many of those stand before the arrow in the text.
    pub(super) fn fields_before_arrow(self) -> usize {
        match self {
            Machine::Fa | Machine::Tm => 1,
            Machine::Pda => 2,
        }
    }
}

/// The symbols of each field, spelled as they are printed. Equal moves have equal labels.
pub(super) type Label = Vec<Vec<String>>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Move {
    pub(super) from: String,
    pub(super) to: String,
    pub(super) label: Label,
}

pub(super) struct Sketch {
    pub(super) machine: Machine,
    pub(super) states: IndexMap<String, Option<Centre>>,
    pub(super) start: String,
    pub(super) finals: IndexSet<String>,
    /// In the order of the IR, so that a run's numbers fit.
    pub(super) moves: IndexSet<Move>,
    pub(super) stack: Vec<String>,
    pub(super) accept: String,
    pub(super) blank: String,
    /// Unless nothing tells it yet.
    pub(super) tapes: Option<usize>,
}

impl Sketch {
    /// The defaults are those of `syntax::lower`; a test holds the two together.
    pub(super) fn of(machine: Machine, block: &Block<'_>) -> Result<Self> {
        let mut moves = IndexSet::new();
        for transition in &block.transitions {
            for target in &transition.targets {
                moves.insert(Move::of(machine, transition, target).ok_or_else(damaged)?);
            }
        }
        let names = |key| values(block, key).map(|token| token.text.to_string());
        let first_state = moves.first().map_or("q0", |first| &first.from);
        let start = names("start").next().unwrap_or(first_state.to_owned());
        let finals: IndexSet<String> = names("final").collect();

        let in_moves = moves.iter().flat_map(|it| [&it.from, &it.to]);
        let named = [&start].into_iter().chain(in_moves).chain(&finals).cloned();
        let mut states: IndexMap<_, _> =
            named.chain(names("states")).map(|it| (it, None)).collect();
        for (state, centre) in headers(block, AT).filter_map(position) {
            if let Some(known) = states.get_mut(state) {
                known.get_or_insert(centre);
            }
        }

        let accept = match (
            headers(block, "accept").next(),
            headers(block, "final").next(),
        ) {
            (Some(_), _) => names("accept").collect(),
            (None, Some(_)) => Acceptance::FinalState.name().to_owned(),
            (None, None) => Acceptance::EmptyStack.name().to_owned(),
        };
        let symbols = |key| values(block, key).map(|token| spelled(machine, token));
        let stated_tapes = names("tapes").next().and_then(|count| count.parse().ok());
        Ok(Sketch {
            machine,
            states,
            start,
            finals,
            stack: symbols("stack").collect(),
            accept,
            blank: symbols("blank").next().unwrap_or(Tm::DEFAULT_BLANK.into()),
            tapes: stated_tapes.or(moves.first().map(|first| first.label[0].len())),
            moves,
        })
    }

    pub(super) fn has_move_at(&self, state: &str) -> bool {
        (self.moves.iter()).any(|it| it.from == state || it.to == state)
    }

    /// The symbols that the machine already has for a `field` of a label.
    pub(super) fn symbols(&self, field: usize) -> IndexSet<&str> {
        let (own, fields) = match (self.machine, field) {
            (Machine::Fa, _) | (Machine::Pda, 0) => (&[][..], 0..1),
            (Machine::Pda, _) => (&self.stack[..], 1..3),
            (Machine::Tm, 2) => return ["L", "R", "S"].into(),
            (Machine::Tm, _) => (std::slice::from_ref(&self.blank), 0..2),
        };
        let used = (self.moves.iter()).flat_map(|it| it.label[fields.clone()].iter().flatten());
        own.iter().chain(used).map(String::as_str).collect()
    }
}

impl Move {
    /// `None` if it has the wrong shape.
    pub(super) fn of(machine: Machine, transition: &Transition, target: &Tuple) -> Option<Self> {
        let (from, before) = transition.from.fields.split_first()?;
        let (to, after) = target.fields.split_first()?;
        let state = |field: &Field| match &field.tokens[..] {
            [token] if token.form != Form::Epsilon => Some(token.text.to_string()),
            _ => None,
        };
        let field = |field: &Field| {
            let tokens = field.tokens.iter().filter(|it| it.form != Form::Epsilon);
            tokens.map(|token| spelled(machine, token)).collect()
        };
        let label: Label = before.iter().chain(after).map(field).collect();
        let fits =
            before.len() == machine.fields_before_arrow() && label.len() == machine.fields().len();
        fits.then_some(Move {
            from: state(from)?,
            to: state(to)?,
            label,
        })
    }
}

/// Symbols with spaces between them, or `ε`.
pub(super) fn sequence(symbols: &[String]) -> String {
    match symbols {
        [] => EPSILON.to_owned(),
        _ => symbols.join(" "),
    }
}

/// A quoted name of several letters stays quoted, since that says that it is one symbol.
pub(super) fn spelled(machine: Machine, token: &Token<'_>) -> String {
    match token.form {
        Form::Mark if machine == Machine::Tm && token.text == "*" => "*".to_owned(),
        Form::Quoted if token.text.chars().nth(1).is_some() => spell::quoted(&token.text),
        _ => spell::machine_name(&token.text).into_owned(),
    }
}

pub(super) fn headers<'a, 's>(
    block: &'a Block<'s>,
    key: &'a str,
) -> impl Iterator<Item = &'a Header<'s>> {
    block.headers.iter().filter(move |it| it.key.text == key)
}

/// A header's values, without the commas that may part them.
pub(super) fn listed<'a, 's>(header: &'a Header<'s>) -> impl Iterator<Item = &'a Token<'s>> {
    (header.values.iter()).filter(|token| !token.is_mark(",") && token.form != Form::Epsilon)
}

fn values<'a, 's>(block: &'a Block<'s>, key: &'a str) -> impl Iterator<Item = &'a Token<'s>> {
    headers(block, key).flat_map(listed)
}

fn position<'a>(line: &'a Header<'_>) -> Option<(&'a str, Centre)> {
    let [state, x, y] = Vec::from_iter(listed(line))[..] else {
        return None;
    };
    let centre = Centre::new(x.text.parse().ok()?, y.text.parse().ok()?)?;
    Some((&state.text, centre))
}

pub(super) fn damaged() -> Diagnostic {
    Diagnostic::error("a line of this machine cannot be read, so it cannot be drawn")
        .help("mend that line in the text, or undo the last change")
}

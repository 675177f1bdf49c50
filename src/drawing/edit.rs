//! What can be done to a drawing, and what that does to its text.

use super::label;
use super::sketch::{Label, Machine, Move, Sketch, sequence};
use super::text::MachineText;
use super::view::{arranged, centres, check_size};
use crate::diagnostics::{Diagnostic, Error, Result, Source, listed, shortened};
use crate::ir::{Acceptance, Centre};
use crate::limits::Budget;
use crate::syntax::spell;
use indexmap::{IndexMap, IndexSet};
use serde::Deserialize;

/// A change to a [`Drawing`](super::Drawing). In JSON, the key `do` names it: `{"do": "mark-start", "state": "q1"}`.
#[derive(Clone, Debug, Deserialize)]
#[serde(tag = "do", rename_all = "kebab-case")]
#[non_exhaustive]
#[expect(missing_docs, reason = "each variant's comment covers its fields")]
pub enum Edit {
    /// Adds a state at a position, under the first free name of `q0`, `q1`, ….
    AddState { x: u32, y: u32 },
    /// Moves a state to a position.
    Place { state: String, x: u32, y: u32 },
    /// Gives a state a name that no other has.
    Rename { state: String, name: String },
    /// Deletes a state and its moves. If it was the start, another becomes that.
    Delete { state: String },
    /// Makes a state the start.
    MarkStart { state: String },
    /// Makes a state final, or not.
    MarkFinal { state: String, on: bool },
    /// Sets all the moves from one state to another: a row for each, with the parts of its label as they were typed.
    Label {
        from: String,
        to: String,
        rows: Vec<Vec<String>>,
    },
    /// Sets a PDA's `stack` or `accept`, or a Turing machine's `blank`.
    Set { key: String, value: String },
    /// Lays all the states out afresh.
    Arrange,
}

/// The text of `source` after `edit` to the machine called `item`.
pub(crate) fn edited(source: &Source, item: &str, edit: &Edit, budget: &Budget) -> Result<String> {
    let mut text = MachineText::find(source, item)
        .ok_or_else(|| Error::new("only an `fa`, a `pda` or a `tm` in `.auto` can be drawn on"))?;
    let before = text.sketch()?;
    check_size(&before, budget)?;

    // Once the drawing is touched its states stay where they are, whatever becomes of the arrows.
    let shown = before.states.iter().zip(centres(&text, &before, budget));
    let unplaced = shown.filter(|((_, own), _)| own.is_none());
    text.place(
        &unplaced
            .map(|((state, _), at)| (&**state, Some(at)))
            .collect(),
    )?;

    let mut editor = Editor {
        states: before.states.keys().cloned().collect(),
        start: before.start.clone(),
        before: &before,
        text: &mut text,
    };
    editor.apply(edit, budget)?;
    editor.spell_out_defaults(edit)?;
    check_size(&text.sketch()?, budget)?;

    let mut whole = source.text().to_owned();
    whole.replace_range(text.span.range(), &text.text);
    Ok(whole)
}

struct Editor<'a> {
    text: &'a mut MachineText,
    before: &'a Sketch,
    /// What the edit means the machine to have.
    states: IndexSet<String>,
    start: String,
}

impl Editor<'_> {
    fn apply(&mut self, edit: &Edit, budget: &Budget) -> Result<()> {
        match edit {
            Edit::AddState { x, y } => {
                let mut names = (0..).map(|number| format!("q{number}"));
                let name = names
                    .find(|name| !self.states.contains(name))
                    .unwrap_or_default();
                self.states.insert(name.clone());
                self.place(&name, *x, *y)
            }
            Edit::Place { state, x, y } => self.place(self.known(state)?, *x, *y),
            Edit::Rename { state, name } => self.rename(self.known(state)?, name.trim()),
            Edit::Delete { state } => self.delete(self.known(state)?),
            Edit::MarkStart { state } => {
                self.start = self.known(state)?.to_owned();
                Ok(())
            }
            Edit::MarkFinal { state, on } => {
                match (on, self.before.finals.contains(self.known(state)?)) {
                    (true, true) => Ok(()),
                    (true, false) => self.text.list("final", state),
                    (false, _) => self.text.unlist("final", state),
                }
            }
            Edit::Label { from, to, rows } => self.label(self.known(from)?, self.known(to)?, rows),
            Edit::Set { key, value } => self.set(key, value),
            Edit::Arrange => {
                let places = arranged(self.text, budget)?;
                self.text.place(
                    &places
                        .iter()
                        .map(|(state, &at)| (&**state, Some(at)))
                        .collect(),
                )
            }
        }
    }

    fn known<'s>(&self, state: &'s str) -> Result<&'s str> {
        match self.states.contains(state) {
            true => Ok(state),
            false => Err(Error::new(format!(
                "the machine has no state `{}`",
                shortened(state)
            ))),
        }
    }

    fn place(&mut self, state: &str, x: u32, y: u32) -> Result<()> {
        let centre = Centre::new(x.min(Centre::FARTHEST), y.min(Centre::FARTHEST));
        self.text.place(&IndexMap::from([(state, centre)]))
    }

    fn rename(&mut self, state: &str, name: &str) -> Result<()> {
        if name.is_empty() {
            return Err(Error::new("a state needs a name"));
        }
        if name != state && self.states.contains(name) {
            let fault =
                Diagnostic::error(format!("there is a state `{}` already", shortened(name)));
            return Err(fault.help("choose another name").into());
        }
        self.states.shift_remove(state);
        self.states.insert(name.to_owned());
        if self.start == state {
            name.clone_into(&mut self.start);
        }
        self.text.rename(state, name)
    }

    fn delete(&mut self, state: &str) -> Result<()> {
        self.states.shift_remove(state);
        let Some(other) = self.states.first() else {
            return Err(Error::new(
                "a machine needs a start state, so its last state stays",
            ));
        };
        if self.start == state {
            self.start = other.clone();
        }
        (self.text).map_moves(|it| (it.from != state && it.to != state).then(|| it.clone()))?;
        self.text.unlist("final", state)?;
        self.text.unlist("states", state)?;
        self.text.place(&IndexMap::from([(state, None)]))
    }

    /// A move that stays is not touched, and one that is changed keeps its line.
    fn label(&mut self, from: &str, to: &str, rows: &[Vec<String>]) -> Result<()> {
        let is_ours = |it: &Move| it.from == from && it.to == to;
        let step = |label: Label| Move {
            from: from.to_owned(),
            to: to.to_owned(),
            label,
        };
        let mut wanted = IndexSet::new();
        for row in rows {
            wanted.extend(label::typed(self.before, row)?.into_iter().map(step));
        }
        let mut new = wanted.difference(&self.before.moves).cloned();
        self.text
            .map_moves(|it| match is_ours(it) && !wanted.contains(it) {
                true => new.next(),
                false => Some(it.clone()),
            })?;
        self.text.add_moves(&Vec::from_iter(new))?;
        for state in [from, to] {
            if !wanted.is_empty() && !self.before.has_move_at(state) {
                self.text.unlist("states", state)?;
            }
        }
        Ok(())
    }

    fn set(&mut self, key: &str, value: &str) -> Result<()> {
        let words = label::words(value)?;
        let value = match (self.before.machine, key, &words[..]) {
            (Machine::Pda, "stack", _) => sequence(&label::symbols(self.before, 1, &words)?),
            (Machine::Pda, "accept", [mode]) if Acceptance::named(mode).is_some() => {
                (*mode).to_owned()
            }
            (Machine::Pda, "accept", _) => {
                let modes = listed(Acceptance::ALL.map(Acceptance::name));
                return Err(Error::new(format!("a PDA accepts by one of {modes}")));
            }
            (Machine::Tm, "blank", [symbol]) => label::spelled(symbol),
            (Machine::Tm, "blank", _) => return Err(Error::new("the blank is one symbol")),
            _ => {
                return Err(Error::new(format!(
                    "this machine has no setting `{}`",
                    shortened(key)
                )));
            }
        };
        self.text.set(key, &value)
    }

    /// What the text left to be inferred may now be inferred otherwise, or not at all.
    fn spell_out_defaults(&mut self, edit: &Edit) -> Result<()> {
        if self.text.sketch()?.start != self.start {
            self.text.set("start", &spell::machine_name(&self.start))?;
        }
        let before = self.before;
        let after = self.text.sketch()?;
        for state in self
            .states
            .iter()
            .filter(|&state| !after.states.contains_key(state))
        {
            self.text.list("states", state)?;
        }
        // A first final state does mean that it is to count.
        let may_differ = matches!(edit, Edit::Set { .. } | Edit::MarkFinal { on: true, .. });
        match (before.machine, before.tapes) {
            (Machine::Pda, _) if after.accept != before.accept && !may_differ => {
                self.text.set("accept", &before.accept)
            }
            (Machine::Tm, Some(tapes @ 2..)) if after.tapes.is_none() => {
                self.text.set("tapes", &tapes.to_string())
            }
            _ => Ok(()),
        }
    }
}

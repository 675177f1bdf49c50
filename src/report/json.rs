//! A report as JSON. Nothing in it is summarised, but for a machine's choices.

use super::grammar::GrammarFacts;
use super::lazy::{Array, Object};
use super::machine::MachineFacts;
use super::{Facts, Report};
use crate::analysis::lookahead::Lookahead;
use crate::equivalence::ambiguity::Proof;
use crate::ir::Sym;
use crate::syntax::spell;
use crate::tables::ll::Cells;
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::json;

#[derive(serde::Serialize)]
struct Entry<'a> {
    nonterminal: &'a str,
    on: Vec<Option<&'a str>>,
    rules: &'a [usize],
}

fn proof_name(proof: Proof) -> &'static str {
    match proof {
        Proof::Ll1 => "ll1",
        Proof::Class(method) => method.name(),
        Proof::EveryWord => "every-word",
        Proof::Reversal => "reversed-lr1",
        Proof::Approximation => "approximation",
        Proof::Conflicts => "conflicts",
    }
}

impl Serialize for Report<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("kind", self.item.kind().name())?;
        map.serialize_entry("name", self.item.name())?;
        map.serialize_entry("size", &self.given.size())?;
        (self.over()).map_or(Ok(()), |over| map.serialize_entry("over", over))?;
        map.serialize_entry(
            "properties",
            &Object(|| self.properties().map(|(name, holds, _)| (name, holds))),
        )?;
        match &self.facts {
            Facts::Grammar(facts) => self.grammar_entries(facts, &mut map)?,
            Facts::Machine(facts) => self.machine_entries(facts, &mut map)?,
        }
        map.end()
    }
}

impl Report<'_> {
    fn name(&self, sym: Sym) -> &str {
        self.item.symbols().name(sym)
    }

    fn names(&self, syms: impl IntoIterator<Item = Sym>) -> Vec<&str> {
        syms.into_iter().map(|sym| self.name(sym)).collect()
    }

    /// The end of the input is `null`.
    fn lookaheads(&self, set: impl Iterator<Item = Lookahead>) -> Vec<Option<&str>> {
        set.map(|on| on.map(|sym| self.name(sym))).collect()
    }

    fn entry<'a>(&'a self, Cells { head, on, rules }: &'a Cells) -> Entry<'a> {
        Entry {
            nonterminal: self.name(*head),
            on: self.lookaheads(on.iter().copied()),
            rules,
        }
    }

    fn grammar_entries<M: SerializeMap>(
        &self,
        facts: &GrammarFacts,
        map: &mut M,
    ) -> Result<(), M::Error> {
        let first = |sym| (self.name(sym), self.lookaheads(facts.table.sets.first(sym)));
        let follow = |sym| {
            (
                self.name(sym),
                self.lookaheads(facts.table.sets.follow(sym)),
            )
        };
        map.serialize_entry("language", facts.extent.name())?;
        map.serialize_entry(
            "rules",
            &Array(|| (0..self.item.len()).map(|number| spell::row(self.item, number))),
        )?;
        map.serialize_entry("nullable", &self.names(facts.nullable()))?;
        map.serialize_entry("first", &Object(|| facts.nonterminals.iter().map(first)))?;
        map.serialize_entry("follow", &Object(|| facts.nonterminals.iter().map(follow)))?;
        map.serialize_entry("ll1", &facts.is_ll1())?;
        map.serialize_entry(
            "table",
            &Array(|| facts.table.cells.iter().map(|cells| self.entry(cells))),
        )?;
        map.serialize_entry(
            "conflicts",
            &Array(|| facts.table.conflicts().map(|cells| self.entry(cells))),
        )?;
        let classes = || facts.classes().map(|(key, _, is_in)| (key, is_in));
        map.serialize_entry("classes", &Object(classes))?;
        let found = facts.ambiguity.found.as_ref();
        let ambiguity = json!({
            "ambiguous": facts.ambiguity.verdict(),
            "proof": facts.ambiguity.proof.map(proof_name),
            "word": found.map(|(word, _)| self.names(word.iter().copied())),
            "trees": found.map(|(_, trees)| trees),
            "none_shorter_than": facts.ambiguity.clear_below,
        });
        map.serialize_entry("ambiguity", &ambiguity)
    }

    fn machine_entries<M: SerializeMap>(
        &self,
        facts: &MachineFacts,
        map: &mut M,
    ) -> Result<(), M::Error> {
        // As in a document's JSON, a finite automaton is a PDA here.
        let speller = spell::Speller::of(self.item);
        let row = |number| {
            self.item
                .with_fields(number, |fields| speller.fields(fields))
        };
        let pair = |&(a, b): &(usize, usize)| [a, b].map(row);
        if self.item.is_finite() {
            map.serialize_entry("finite", &true)?;
        }
        map.serialize_entry("language", &facts.extent.map(|extent| extent.name()))?;
        map.serialize_entry("input", &self.names(self.item.alphabet().iter()))?;
        map.serialize_entry("unreachable", &self.names(self.unreachable_states()))?;
        map.serialize_entry("deterministic", &facts.choices.is_empty())?;
        map.serialize_entry(
            "choices",
            &Array(|| {
                facts
                    .choices
                    .iter()
                    .take(MachineFacts::MOST_CHOICES)
                    .map(pair)
            }),
        )
    }
}

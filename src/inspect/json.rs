//! A report as JSON. Nothing in it is summarised, but for a machine's choices.

use super::grammar::{Cells, GrammarFacts};
use super::machine::MachineFacts;
use super::{Facts, Report};
use crate::analysis::lookahead::Lookahead;
use crate::ir::Sym;
use crate::syntax::spell;
use serde_json::{Map, Value, json};

impl Report<'_> {
    pub(crate) fn json(&self) -> Value {
        let properties: Map<_, _> = self.properties().map(|(name, holds, _)| (name.into(), holds.into())).collect();
        let mut fields = vec![
            ("kind", json!(self.item.kind().name())),
            ("name", json!(self.item.name())),
            ("size", json!(self.item.size())),
            ("properties", properties.into()),
        ];
        fields.extend(match &self.facts {
            Facts::Grammar(facts) => self.grammar_fields(facts),
            Facts::Machine(facts) => self.machine_fields(facts),
        });
        fields.into_iter().collect()
    }

    fn name(&self, sym: Sym) -> &str {
        self.item.symbols().name(sym)
    }

    fn names(&self, syms: impl IntoIterator<Item = Sym>) -> Value {
        syms.into_iter().map(|sym| self.name(sym)).collect()
    }

    /// The end of the input is `null`.
    fn lookaheads(&self, set: impl Iterator<Item = Lookahead>) -> Value {
        set.map(|on| on.map(|sym| self.name(sym))).collect()
    }

    fn grammar_fields(&self, facts: &GrammarFacts) -> Vec<(&'static str, Value)> {
        let for_each =
            |set: &dyn Fn(Sym) -> Value| facts.nonterminals.iter().map(|sym| (self.name(sym), set(sym))).collect();
        let cells = |cells: &Cells| {
            let on = self.lookaheads(cells.on.iter().copied());
            json!({"nonterminal": self.name(cells.head), "on": on, "rules": cells.rules})
        };
        let found = facts.ambiguity.found.as_ref();
        let ambiguity = json!({
            "ambiguous": facts.is_ambiguous(),
            "word": found.map(|(word, _)| self.names(word.iter().copied())),
            "trees": found.map(|(_, trees)| trees),
            "none-shorter-than": facts.ambiguity.clear_below,
        });
        vec![
            ("language", json!(facts.extent.name())),
            ("rules", (0..self.item.len()).map(|number| spell::row(self.item, number)).collect()),
            ("nullable", self.names(facts.nullable())),
            ("first", for_each(&|sym| self.lookaheads(facts.sets.first(sym)))),
            ("follow", for_each(&|sym| self.lookaheads(facts.sets.follow(sym)))),
            ("ll1", json!(facts.is_ll1())),
            ("table", facts.table.iter().map(cells).collect()),
            ("conflicts", facts.conflicts().map(cells).collect()),
            ("ambiguity", ambiguity),
        ]
    }

    fn machine_fields(&self, facts: &MachineFacts) -> Vec<(&'static str, Value)> {
        let choices = facts.choices.iter().take(MachineFacts::MOST_CHOICES);
        vec![
            ("language", json!(facts.extent.map(|extent| extent.name()))),
            ("input", self.names(self.item.alphabet().iter())),
            ("unreachable", self.names(self.unreachable_states())),
            ("deterministic", json!(facts.choices.is_empty())),
            ("choices", choices.map(|&(a, b)| json!([spell::row(self.item, a), spell::row(self.item, b)])).collect()),
        ]
    }
}

//! What `autoc analyze` says of an item, as text and as JSON. What `autoc table` says is in `table`.

mod grammar;
pub(crate) mod grid;
mod json;
mod lazy;
mod machine;
mod page;
pub(crate) mod sheet;
mod spelling;
pub(crate) mod table;
mod text;

use crate::analysis::{Property, reachable_states};
use crate::diagnostics::Result;
use crate::ir::{Item, Lexing, Sym};
use crate::lexer::is_over_classes;
use crate::limits::Budget;
use grammar::GrammarFacts;
use machine::MachineFacts;

/// All that the analyses know of one item.
pub(crate) struct Report<'a> {
    /// The item that has the properties.
    given: &'a Item,
    /// The one that all else is about: the same, or that over characters.
    item: &'a Item,
    facts: Facts<'a>,
}

enum Facts<'a> {
    Grammar(Box<GrammarFacts<'a>>),
    Machine(MachineFacts),
}

impl<'a> Report<'a> {
    /// The search for an ambiguous word goes up to `max_length`, or else takes a fraction of a second.
    pub(crate) fn new(
        given: &'a Item,
        spelled: Option<&'a Item>,
        max_length: Option<usize>,
        budget: &Budget,
    ) -> Result<Self> {
        let item = spelled.unwrap_or(given);
        let facts = match item {
            Item::Grammar(grammar) => {
                Facts::Grammar(Box::new(GrammarFacts::new(grammar, max_length, budget)?))
            }
            Item::Pda(pda) => Facts::Machine(MachineFacts::of_pda(pda, budget)?),
            Item::Tm(tm) => Facts::Machine(MachineFacts::of_tm(tm, budget)?),
        };
        Ok(Report { given, item, facts })
    }

    /// What the terminals are, if the words are texts.
    fn over(&self) -> Option<&'static str> {
        let is_over_characters =
            self.item.lexicon()?.lexing == Lexing::None && is_over_classes(self.item);
        Some(if is_over_characters {
            "characters"
        } else {
            "tokens"
        })
    }

    /// Each property of the item's kind, whether it holds, and the first rule that keeps it from holding.
    fn properties(&self) -> impl Iterator<Item = (&'static str, bool, Option<usize>)> {
        Property::all()
            .filter(|property| property.kind() == self.item.kind())
            .map(|property| match self.given {
                Item::Grammar(grammar) => {
                    let offender = property.offending_rule(grammar);
                    (property.name(), offender.is_none(), offender)
                }
                Item::Pda(_) | Item::Tm(_) => (property.name(), property.holds(self.item), None),
            })
    }

    fn unreachable_states(&self) -> Vec<Sym> {
        let reachable = reachable_states(self.item);
        self.item
            .states()
            .iter()
            .filter(|&state| !reachable.contains(state))
            .collect()
    }
}

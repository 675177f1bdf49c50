//! Warnings about items that are well formed, but probably not what was meant.

use crate::analysis::triples::triples;
use crate::analysis::{self, useful_rules};
use crate::diagnostics::{Diagnostic, Reporter, Severity, shortened};
use crate::document::{Document, Origin};
use crate::ir::{Acceptance, Grammar, Item, Pda, Sym, SymSet};
use crate::limits::Budget;
use crate::syntax::spell::Speller;

/// Every lint: what `autoc check` adds to the reader's warnings.
pub(crate) fn all(document: &Document, budget: &Budget) -> Vec<Diagnostic> {
    each_item(document, |linter| {
        let empty = linter.empty_language();
        match linter.item {
            Item::Grammar(grammar) if !empty => {
                linter.useless_symbols(grammar);
                linter.unused_levels(grammar);
            }
            Item::Grammar(_) => {}
            Item::Pda(pda) => {
                linter.unreachable_states();
                if !empty {
                    linter.no_accepting_run(pda, budget);
                }
            }
            Item::Tm(_) => linter.unreachable_states(),
        }
    })
}

/// The one lint that every command gives, since it makes all their answers dull.
pub(crate) fn empty_languages(document: &Document) -> Vec<Diagnostic> {
    each_item(document, |linter| _ = linter.empty_language())
}

fn each_item(document: &Document, mut lint: impl FnMut(&mut Linter<'_>)) -> Vec<Diagnostic> {
    let mut reporter = Reporter::new(&document.source);
    for (item, origin) in document.items.iter().zip(&document.origins) {
        lint(&mut Linter {
            item,
            origin,
            reporter: &mut reporter,
        });
    }
    reporter.finish().unwrap_or_default()
}

struct Linter<'a> {
    item: &'a Item,
    origin: &'a Origin,
    reporter: &'a mut Reporter,
}

impl Linter<'_> {
    fn warn(&mut self, sym: Sym, message: impl FnOnce(&str) -> String, label: &str, mend: &str) {
        self.reporter.push_with(Severity::Warning, || {
            let warning =
                Diagnostic::warning(message(&shortened(&Speller::of(self.item).symbol(sym))))
                    .help(mend);
            self.origin
                .of(sym)
                .into_iter()
                .fold(warning, |warning, span| warning.at(span, label))
        });
    }

    /// Warns if the language is empty for a reason that shows in linear time, and says whether it
    /// did.
    fn empty_language(&mut self) -> bool {
        let start = self.item.common().start;
        let (label, mend) = match self.item {
            Item::Grammar(grammar) if analysis::generating(grammar).contains(start) => {
                return false;
            }
            Item::Grammar(_) => (
                "the start symbol derives no word",
                "give it a rule that ends the recursion",
            ),
            Item::Pda(pda) if pda.acceptance() == Acceptance::EmptyStack => return false,
            Item::Pda(fa) if fa.is_finite() && fa.finals().is_empty() => (
                "no final state can be reached from here",
                "an `fa` lists its final states after `final:`, and a table marks them with `*`",
            ),
            Item::Pda(_) | Item::Tm(_) => {
                let reachable = analysis::reachable_states(self.item);
                if self
                    .item
                    .finals()
                    .iter()
                    .any(|&state| reachable.contains(state))
                {
                    return false;
                }
                (
                    "no final state can be reached from here",
                    "list a state that the moves lead to after `final:`",
                )
            }
        };
        self.warn_empty(label, mend);
        true
    }

    /// Warns if the stack rules out every run. Out of budget, the question stays open.
    fn no_accepting_run(&mut self, pda: &Pda, budget: &Budget) {
        if triples(pda, budget).is_ok_and(|found| found.grammar.rules().len() == 0) {
            self.warn_empty(
                "no run from here accepts",
                "check that `accept:` fits the way the moves leave the stack",
            );
        }
    }

    fn warn_empty(&mut self, label: &str, mend: &str) {
        let message = format!("the language of `{}` is empty", shortened(self.item.name()));
        self.warn(self.item.common().start, |_| message, label, mend);
    }

    fn useless_symbols(&mut self, grammar: &Grammar) {
        let generating = analysis::generating(grammar);
        let reachable = analysis::reachable(grammar);
        let useful: SymSet = grammar
            .rules()
            .zip(useful_rules(grammar))
            .filter(|&(_, useful)| useful)
            .map(|(rule, _)| rule.head)
            .collect();
        let heads = grammar.heads();
        let is_hidden = |sym| self.item.lexicon().is_some() && grammar.symbols().is_helper(sym);
        // The `.auto` reader has named each nonterminal that has no rules, unless it is declared
        // so.
        for sym in heads
            .iter()
            .filter(|&sym| !useful.contains(sym) && !is_hidden(sym))
        {
            let (label, mend) = if !generating.contains(sym) {
                (
                    "this derives no word",
                    "give it a rule that ends the recursion, or run --passes=remove-useless",
                )
            } else if !reachable.contains(sym) {
                (
                    "this is unreachable from the start symbol",
                    "use it in a rule, or run --passes=remove-useless",
                )
            } else {
                (
                    "only rules that derive no word use this",
                    "mend those rules, or run --passes=remove-useless",
                )
            };
            self.warn(
                sym,
                |name| format!("the nonterminal `{name}` is useless"),
                label,
                mend,
            );
        }
    }

    fn unused_levels(&mut self, grammar: &Grammar) {
        let directives = &grammar.directives;
        let mut used = SymSet::default();
        for rule in grammar.rules() {
            used.extend(rule.body.iter().copied().chain(directives.of(rule).prec));
        }
        for sym in directives.terminals().filter(|&sym| !used.contains(sym)) {
            self.warn(
                sym,
                |name| format!("the precedence of `{name}` has no effect"),
                "no rule or `%prec` has this terminal",
                "spell it as the rules do, or delete it",
            );
        }
    }

    fn unreachable_states(&mut self) {
        let reachable = analysis::reachable_states(self.item);
        for state in self
            .item
            .states()
            .iter()
            .filter(|&state| !reachable.contains(state))
        {
            let mend = "add a move that leads to it, or delete it";
            self.warn(
                state,
                |name| format!("the state `{name}` is unreachable"),
                "no moves lead here from the start",
                mend,
            );
        }
    }
}

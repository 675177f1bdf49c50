//! Warnings about items that are well formed, but probably not what was meant.

use crate::analysis::triples::triples;
use crate::analysis::{self, useful_rules};
use crate::diagnostics::{Diagnostic, Mend, Reporter, Severity, shortened};
use crate::document::{Document, Origin};
use crate::ir::{Acceptance, Grammar, Item, Pda, Sym, SymSet};
use crate::limits::Budget;
use crate::syntax::spell::Speller;
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// Every lint: what `autoc check` adds to the reader's warnings.
pub(crate) fn all(document: &Document, budget: &Budget) -> Vec<Diagnostic> {
    each_item(document, |linter| {
        linter.unread_blank();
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

/// The lints that every command gives, since what they find makes all their answers dull.
pub(crate) fn empty_languages(document: &Document) -> Vec<Diagnostic> {
    each_item(document, |linter| {
        linter.unread_blank();
        linter.empty_language();
    })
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

/// For each nonterminal that would derive a word if those with no rules did, one of those.
fn missing_rules(grammar: &Grammar) -> FxHashMap<Sym, Sym> {
    let heads = grammar.heads();
    let undefined = grammar.nonterminals();
    let undefined = undefined.iter().filter(|&sym| !heads.contains(sym));
    let mut causes: FxHashMap<Sym, Sym> = undefined.clone().map(|sym| (sym, sym)).collect();
    if causes.is_empty() {
        return causes;
    }
    let mut mended = grammar.clone();
    undefined.clone().for_each(|sym| _ = mended.add(sym, &[]));
    let generating = analysis::generating(&mended);
    let mut users: FxHashMap<Sym, Vec<Sym>> = FxHashMap::default();
    for rule in grammar.rules().filter(|it| generating.contains(it.head)) {
        for &sym in rule.body {
            users.entry(sym).or_default().push(rule.head);
        }
    }
    let mut queue: VecDeque<Sym> = undefined.collect();
    while let Some(sym) = queue.pop_front() {
        let cause = causes[&sym];
        for user in users.remove(&sym).unwrap_or_default() {
            causes.entry(user).or_insert_with(|| {
                queue.push_back(user);
                cause
            });
        }
    }
    causes
}

struct Linter<'a> {
    item: &'a Item,
    origin: &'a Origin,
    reporter: &'a mut Reporter,
}

impl Linter<'_> {
    fn warn(&mut self, sym: Sym, message: impl FnOnce(&str) -> String, label: &str, mend: &str) {
        self.warn_with(sym, label, |name| {
            Diagnostic::warning(message(name)).help(mend)
        });
    }

    /// `build` is given the name of `sym`.
    fn warn_with(&mut self, sym: Sym, label: &str, build: impl FnOnce(&str) -> Diagnostic) {
        self.reporter.push_with(Severity::Warning, || {
            let warning = build(&shortened(&Speller::of(self.item).symbol(sym)));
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
            Item::Grammar(grammar) => {
                let cause = missing_rules(grammar).get(&start).copied();
                self.warn_empty("the start symbol derives no word", &self.mend(cause));
                return true;
            }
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

    /// How to make a nonterminal derive a word. `cause` is one with no rules that it needs.
    fn mend(&self, cause: Option<Sym>) -> String {
        let Some(cause) = cause else {
            return "give it a rule that ends the recursion".into();
        };
        let name = shortened(self.item.symbols().name(cause));
        format!("give `{name}` a rule, or put it in quotes if it is a terminal")
    }

    /// Warns of a Turing machine that reads `B` and never its blank, as `B` is the books' blank.
    fn unread_blank(&mut self) {
        let Item::Tm(tm) = self.item else { return };
        let reads = |sym: Sym| tm.moves().any(|step| step.read.contains(&sym));
        let is_input = |sym: &Sym| tm.input().is_some_and(|input| input.contains(*sym));
        let letter = tm.symbols().find("B", false).filter(|sym| !is_input(sym));
        if let Some(letter) =
            letter.filter(|&it| reads(it) && !reads(tm.blank()) && !reads(Sym::ANY))
        {
            let blank = shortened(tm.symbols().name(tm.blank()));
            self.warn(
                letter,
                |_| format!("the machine reads `B`, and never its blank `{blank}`"),
                "so it stops at the end of its input",
                "if `B` is the blank, say so: `blank: B` in .auto, or --blank=B where the file names none",
            );
        }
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
        let missing = missing_rules(grammar);
        for sym in heads
            .iter()
            .filter(|&sym| !useful.contains(sym) && !is_hidden(sym))
        {
            let to_generate =
                self.mend(missing.get(&sym).copied()) + ", or run --passes=remove-useless";
            let (label, mend) = if !generating.contains(sym) {
                ("this derives no word", &*to_generate)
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
            self.warn_with(sym, label, |name| {
                Diagnostic::warning(format!("the nonterminal `{name}` is useless"))
                    .help(mend)
                    .mend(Mend::Pass("remove-useless"))
            });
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

//! Builds a grammar as a reader meets its parts, keeping the places that lints point at.

use crate::diagnostics::{Diagnostic, Reporter, Result, Source, Span, listed, shortened};
use crate::document::{Document, Origin};
use crate::ir::{Common, Directives, Grammar, Repetition, Sym, Symbols};
use crate::limits::Budget;

pub(super) struct GrammarBuilder<'a> {
    /// Its start is `Sym::ANY` until the first head or a declaration gives one.
    grammar: Grammar,
    definitions: Origin,
    uses: Vec<(Sym, Span)>,
    last_head: Sym,
    budget: &'a Budget,
}

impl<'a> GrammarBuilder<'a> {
    pub(super) fn new(name: &str, budget: &'a Budget) -> Self {
        let grammar = Grammar::from_common(Common::new(name, Symbols::new(), Sym::ANY));
        GrammarBuilder {
            grammar,
            definitions: Origin::default(),
            uses: Vec::new(),
            last_head: Sym::ANY,
            budget,
        }
    }

    /// The grammar so far, once it has a start symbol.
    pub(super) fn grammar(&self) -> Option<&Grammar> {
        (self.grammar.start() != Sym::ANY).then_some(&self.grammar)
    }

    #[inline]
    pub(super) fn symbol(&mut self, name: &str, nonterminal: bool, span: Span) -> Sym {
        let known = self.grammar.symbols().len();
        let sym = self.grammar.symbols_mut().intern(name, nonterminal);
        if sym.index() == known {
            self.uses.push((sym, span));
        }
        sym
    }

    /// The nonterminal that heads a rule. The first is the start symbol, unless one is set.
    pub(super) fn head(&mut self, name: &str, span: Span) -> Sym {
        if self.last_head == Sym::ANY || self.grammar.symbols().name(self.last_head) != name {
            self.last_head = self.symbol(name, true, span);
            self.definitions.place(self.last_head, span);
            self.definitions.span.get_or_insert(span);
            if self.grammar().is_none() {
                self.set_start(self.last_head);
            }
        }
        self.last_head
    }

    pub(super) fn set_start(&mut self, start: Sym) {
        self.grammar.set_start(start);
    }

    /// Adds a rule whose body starts at `span`, and says whether it is new.
    pub(super) fn add(&mut self, head: Sym, body: &[Sym], span: Span) -> Result<bool> {
        let is_new = self.grammar.add(head, body);
        if is_new {
            self.definitions.place_rule(head, span);
        }
        self.budget.check_size(
            self.grammar.rules().len(),
            self.grammar.common.rows.total_length(),
        )?;
        Ok(is_new)
    }

    pub(super) fn directives(&mut self) -> &mut Directives {
        &mut self.grammar.directives
    }

    pub(super) fn fresh_terminal(&mut self, hint: &str) -> Sym {
        self.grammar.symbols_mut().fresh_terminal(hint)
    }

    /// A new nonterminal, named after `head`, that derives any of `bodies` so many `times`.
    pub(super) fn repetition(
        &mut self,
        head: Sym,
        bodies: &[Vec<Sym>],
        times: Repetition,
    ) -> Result<Sym> {
        self.grammar
            .add_repetition(head, bodies, times, self.budget)
    }

    /// Keeps a symbol in the grammar even if no rule uses it.
    pub(super) fn declare(&mut self, name: &str, nonterminal: bool, span: Span) {
        let sym = self.symbol(name, nonterminal, span);
        self.grammar.common.declared.insert(sym);
    }

    /// A warning of the nonterminals that have no rules, but for those that the file declares.
    pub(super) fn undefined(
        &self,
        is_declared: impl Fn(&str) -> bool,
        mend: &str,
    ) -> Option<Diagnostic> {
        let heads = self.grammar.heads();
        let symbols = self.grammar.symbols();
        let is_undefined = |&&(sym, _): &&(Sym, Span)| {
            sym.is_nonterminal() && !heads.contains(sym) && !is_declared(symbols.name(sym))
        };
        let undefined: Vec<_> = self.uses.iter().filter(is_undefined).collect();
        let warning = match undefined[..] {
            [] => return None,
            [&(sym, _)] => {
                let name = symbols.name(sym);
                Diagnostic::warning(format!(
                    "the nonterminal `{}` has no rules",
                    shortened(name)
                ))
                .suggest(name, heads.iter().map(|head| symbols.name(head)))
            }
            _ => {
                let names = listed(
                    undefined
                        .iter()
                        .map(|(sym, _)| shortened(symbols.name(*sym))),
                );
                Diagnostic::warning(format!("the nonterminals {names} have no rules"))
            }
        };
        Some(
            warning
                .at(undefined[0].1, "this derives nothing")
                .help(mend),
        )
    }

    /// Adds the grammar to `document`, and says whether there was one.
    pub(super) fn finish(mut self, document: &mut Document) -> bool {
        let exists = self.grammar().is_some();
        if exists {
            self.uses
                .into_iter()
                .for_each(|(sym, span)| self.definitions.place(sym, span));
            document.push(self.grammar.into(), self.definitions);
        }
        exists
    }

    /// The document of a format that holds one grammar.
    pub(super) fn into_document(self, source: &Source, mut reporter: Reporter) -> Result<Document> {
        let mut document = Document::new(source);
        if !self.finish(&mut document) && reporter.error_count() == 0 {
            reporter.push(Diagnostic::error(format!("{} has no rules", source.name())));
        }
        document.warnings = reporter.finish()?;
        Ok(document)
    }
}

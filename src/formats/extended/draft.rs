//! A grammar as a reader meets it, and its way into the IR.

use crate::diagnostics::{Diagnostic, Reporter, Result, Severity, Source, Span, shortened};
use crate::document::{Document, Origin};
use crate::ir::{Expr, Grammar, Lexicon, Lexing, Repetition, Role, Sym, Token, bracketed};
use crate::limits::Budget;
use crate::syntax::pattern;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::sync::Arc;

type Place = (Source, Span);

/// Rules and tokens by name. In a rule, a name is a rule's if there is one, and else a token's.
pub(crate) struct Draft {
    pub(crate) name: String,
    /// By default, the first rule.
    pub(crate) start: Option<String>,
    /// The file that spans lie in. A reader sets it while it reads one that is imported.
    pub(crate) source: Source,
    /// Literals that shape the tokens, even if no rule has them.
    pub(crate) literals: Vec<String>,
    main: Source,
    lexicon: Lexicon,
    token_places: Vec<Place>,
    rules: IndexMap<String, (Place, Vec<Expr>), FxBuildHasher>,
    /// Where each name is first used.
    uses: FxHashMap<String, Place>,
    /// The tokens that were given no name, by their spelling.
    unnamed: FxHashSet<String>,
    reporter: Reporter,
}

impl Draft {
    pub(crate) fn new(source: &Source, lexing: Lexing) -> Self {
        Draft {
            name: "G".to_owned(),
            start: None,
            source: source.clone(),
            literals: Vec::new(),
            main: source.clone(),
            lexicon: Lexicon::new(lexing),
            token_places: Vec::new(),
            rules: IndexMap::default(),
            uses: FxHashMap::default(),
            unnamed: FxHashSet::default(),
            reporter: Reporter::new(source),
        }
    }

    pub(crate) fn report(&mut self, diagnostic: Diagnostic) {
        self.reporter.push(diagnostic.within(&self.source));
    }

    /// A use of `name`, with its place noted in case nothing defines it.
    pub(crate) fn use_of(&mut self, name: &str, span: Span) -> Expr {
        if !self.uses.contains_key(name) {
            self.uses
                .insert(name.to_owned(), (self.source.clone(), span));
        }
        Expr::Name(name.to_owned())
    }

    /// Where the rule called `name` is defined, if it is.
    pub(crate) fn rule_at(&self, name: &str) -> Option<Span> {
        self.rules.get(name).map(|&((_, span), _)| span)
    }

    /// Adds the alternatives of `body` to the rule called `name`, which stands at `span`.
    pub(crate) fn add_rule(&mut self, name: &str, span: Span, body: Expr) {
        let new = || ((self.source.clone(), span), Vec::new());
        let (_, ways) = self.rules.entry(name.to_owned()).or_insert_with(new);
        match body {
            Expr::Choice(more) => ways.extend(more),
            only => ways.push(only),
        }
    }

    pub(crate) fn add_token(&mut self, token: Token, span: Span) {
        self.lexicon.tokens.push(token);
        self.token_places.push((self.source.clone(), span));
    }

    /// One terminal for `pattern`, which a rule has in place. Its name is its spelling.
    pub(crate) fn unnamed_token(&mut self, pattern: Expr, span: Span) -> Expr {
        let name = match &pattern {
            Expr::Class(class) => bracketed(class),
            other => pattern::spelled(other),
        };
        if self.unnamed.insert(name.clone()) {
            self.add_token(Token::new(&name, Role::Token, pattern), span);
        }
        Expr::Name(name)
    }

    /// `undefined` is how grave it is that a rule has a name which nothing defines.
    pub(crate) fn finish(mut self, undefined: Severity, budget: &Budget) -> Result<Document> {
        let mut document = Document::new(&self.main);
        let mut rules = std::mem::take(&mut self.rules);
        let Some(start) = self.start.take().or(rules.keys().next().cloned()) else {
            let fault = Diagnostic::error(format!("{} has no rules", self.main.name()));
            self.reporter.push(fault);
            return self.reporter.finish().map(|_| document);
        };
        for ((source, span), ways) in rules.values_mut() {
            self.source = source.clone();
            ways.iter_mut()
                .for_each(|way| self.name_patterns(way, *span));
        }
        for (number, fault) in crate::lexer::faults(&self.lexicon, budget)? {
            let (source, span) = &self.token_places[number];
            self.reporter.push(fault.at(*span, "here").within(source));
        }

        let mut builder = Builder {
            grammar: Grammar::new(&self.name, &start),
            defined: self.lexicon.defined(),
            rules: rules.keys().map(String::as_str).collect(),
            hidden: IndexMap::default(),
            budget,
        };
        // Every name is taken before a helper gets one.
        let mut origin = Origin::default();
        for (name, ((source, span), _)) in &rules {
            let head = builder.grammar.symbols_mut().nonterminal(name);
            if source.is(&self.main) {
                origin.place(head, *span);
                origin.span.get_or_insert(*span);
            }
        }
        let ways = rules.values().flat_map(|(_, ways)| ways);
        for name in ways.flat_map(Expr::names) {
            let sym = builder.named(name);
            let is_undefined = sym.is_nonterminal() && !rules.contains_key(name);
            if is_undefined && builder.grammar.common.declared.insert(sym) {
                let known = rules.keys().map(String::as_str);
                let known = known.chain(self.lexicon.tokens.iter().map(|it| it.name.as_str()));
                let fault = || no_rules(name, undefined, self.uses.get(name)).suggest(name, known);
                self.reporter.push_with(undefined, fault);
            }
        }
        let mut order = Vec::new();
        for (name, ((source, span), ways)) in &rules {
            let head = builder.named(name);
            let known = builder.grammar.symbols().len();
            let placed = |fault: Diagnostic| fault.at(*span, "in this rule").within(source);
            (builder.add_rules(head, ways)).map_err(|error| error.map(placed))?;
            let symbols = builder.grammar.symbols();
            order.push(head);
            for helper in (known..symbols.len()).rev().map(|index| symbols.at(index)) {
                order.push(helper);
                origin.of(head).inspect(|&span| origin.place(helper, span));
            }
        }
        for text in &self.literals {
            let sym = builder.literal(text);
            builder.grammar.common.declared.insert(sym);
        }

        let (mut grammar, hidden) = (builder.grammar, builder.hidden);
        grammar.order_rules(&order.into_iter().collect());
        let literals = hidden.into_iter();
        let literals = literals.map(|(text, name)| Token::new(name, Role::Token, Expr::Text(text)));
        self.lexicon.tokens.splice(..0, literals);
        grammar.common.lexicon = Some(Arc::new(self.lexicon));
        document.push(grammar.into(), origin);
        document.warnings = self.reporter.finish()?;
        Ok(document)
    }

    /// Makes a token of each part of a rule that is neither a name nor plain text.
    fn name_patterns(&mut self, expr: &mut Expr, span: Span) {
        match expr {
            Expr::Text(_) | Expr::Name(_) => {}
            Expr::Sequence(parts) | Expr::Choice(parts) => {
                parts
                    .iter_mut()
                    .for_each(|part| self.name_patterns(part, span));
            }
            Expr::Repeat(body, _) => self.name_patterns(body, span),
            Expr::Caseless(_) | Expr::Class(_) | Expr::Look(_) => {
                *expr = self.unnamed_token(expr.clone(), span);
            }
        }
    }
}

fn no_rules(name: &str, severity: Severity, place: Option<&Place>) -> Diagnostic {
    let name = shortened(name);
    let fault = match severity {
        Severity::Error => Diagnostic::error(format!("nothing defines `{name}`")),
        _ => Diagnostic::warning(format!("nothing defines `{name}`, so the language shrank")),
    };
    let fault = fault.help("add its rule to the file");
    match place {
        Some((source, span)) => fault.at(*span, "this matches no text").within(source),
        None => fault,
    }
}

struct Builder<'a> {
    grammar: Grammar,
    defined: FxHashSet<&'a str>,
    rules: FxHashSet<&'a str>,
    /// Each literal whose text is a token's name, with the name that it gets.
    hidden: IndexMap<String, String, FxBuildHasher>,
    budget: &'a Budget,
}

impl Builder<'_> {
    fn named(&mut self, name: &str) -> Sym {
        let is_token = !self.rules.contains(name) && self.defined.contains(name);
        self.grammar.symbols_mut().intern(name, !is_token)
    }

    fn literal(&mut self, text: &str) -> Sym {
        if !self.defined.contains(text) && !self.hidden.values().any(|name| name == text) {
            return self.grammar.symbols_mut().terminal(text);
        }
        if !self.hidden.contains_key(text) {
            let mut name = format!("'{text}'");
            while self.defined.contains(&*name) || !self.grammar.symbols().is_free(&name) {
                name.push('\'');
            }
            self.hidden.insert(text.to_owned(), name);
        }
        self.grammar.symbols_mut().terminal(&self.hidden[text])
    }

    fn add_rules(&mut self, head: Sym, ways: &[Expr]) -> Result<()> {
        for body in self.bodies(head, ways)? {
            self.grammar.add(head, &body);
        }
        let rows = &self.grammar.common.rows;
        self.budget.check_size(rows.len(), rows.total_length())
    }

    fn bodies(&mut self, owner: Sym, ways: &[Expr]) -> Result<Vec<Vec<Sym>>> {
        let body = |way| {
            let mut body = Vec::new();
            self.append(&mut body, owner, way).map(|()| body)
        };
        ways.iter().map(body).collect()
    }

    fn append(&mut self, body: &mut Vec<Sym>, owner: Sym, expr: &Expr) -> Result<()> {
        let mut helper = |ways, times| {
            let bodies = self.bodies(owner, ways)?;
            match times {
                // `x P | x` would keep a grammar from being LL(1).
                Repetition {
                    min: 1, max: None, ..
                } => (self.grammar).add_counted(owner, &bodies, Repetition::PLUS, self.budget),
                _ => (self.grammar).add_repetition(owner, &bodies, times, self.budget),
            }
        };
        let sym = match expr {
            Expr::Sequence(parts) => {
                return parts
                    .iter()
                    .try_for_each(|part| self.append(body, owner, part));
            }
            Expr::Choice(ways) => helper(ways, Repetition::ONCE)?,
            Expr::Repeat(inner, times) => helper(inner.ways(), *times)?,
            Expr::Text(text) => self.literal(text),
            Expr::Name(name) => self.named(name),
            Expr::Caseless(_) | Expr::Class(_) | Expr::Look(_) => unreachable!("it has a name"),
        };
        body.push(sym);
        Ok(())
    }
}

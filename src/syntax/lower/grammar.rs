//! Lowers `grammar` and `ebnf` items: decides which names are nonterminals.

use super::directives::{self, Marked};
use super::ebnf;
use super::epsilon::{warn_of_look_alike, without_epsilon};
use super::headers::Headers;
use crate::diagnostics::{Diagnostic, Mend, Reporter, Severity, shortened};
use crate::document::Origin;
use crate::ir::{Common, Grammar, Item, Kind, Lexicon, Role, Sym, SymSet, Symbols};
use crate::limits::Budget;
use crate::syntax::ast::{Block, Form, Token};
use crate::syntax::spell;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) fn lower(
    block: &Block<'_>,
    lexicon: Option<&Lexicon>,
    budget: &Budget,
    reporter: &mut Reporter,
) -> (Item, Origin) {
    let headers = Headers::new(block, Kind::Grammar, reporter);
    let mut names = Names {
        symbols: Symbols::new(),
        origin: Origin::at(block.name.span),
        nonterminals: SymSet::default(),
        terminals: SymSet::default(),
        undeclared: Vec::new(),
        seen_undeclared: SymSet::default(),
    };
    let heads: Vec<Sym> = block
        .productions
        .iter()
        .map(|line| names.declare_nonterminal(&line.head))
        .collect();
    let mut declared = SymSet::default();
    for token in headers.list("nonterminals") {
        if is_nonterminal_form(token, "nonterminals", reporter) {
            declared.insert(names.declare_nonterminal(token));
        }
    }
    declared.extend(
        headers
            .list("terminals")
            .map(|token| names.declare_terminal(token, reporter)),
    );
    for name in lexicon
        .iter()
        .flat_map(|it| &it.tokens)
        .filter_map(|it| it.terminal())
    {
        names.terminals.insert(names.symbols.terminal(name));
    }
    for token in headers.list("helpers") {
        names.declare_helper(token, reporter);
    }
    let terminal = |token: &Token, reporter: &mut Reporter| names.declare_terminal(token, reporter);
    let directives = directives::declared(block, &headers, terminal, reporter);
    let start = match headers.one("start", "nonterminal", reporter) {
        Some(token) if is_nonterminal_form(token, "start", reporter) => {
            let start = names.intern(token, true);
            if !heads.is_empty() {
                names.note_use(start, token);
            }
            start
        }
        _ => heads
            .first()
            .copied()
            .unwrap_or_else(|| names.symbols.nonterminal("S")),
    };

    // Every name is resolved before any rule is built, so that `ebnf` invents none that is in use.
    let is_ebnf = block.keyword == "ebnf";
    let has_levels = !directives.levels.is_empty();
    let ranked = directives.ranks().into_keys().collect();
    let lines: Vec<Marked> = (block.productions.iter())
        .map(|line| directives::take_marks(&line.body, has_levels, is_ebnf, reporter))
        .collect();
    let tokens = lines.iter().flat_map(|line| &*line.body);
    let is_symbol = |token: &&Token| {
        !(matches!(token.form, Form::Bar | Form::Epsilon) || is_ebnf && ebnf::is_operator(token))
    };
    let resolved: Vec<Sym> = tokens
        .filter(is_symbol)
        .map(|token| names.resolve(token))
        .collect();
    if !block.damaged {
        lexicon.inspect(|lexicon| names.report_non_terminals(lexicon, reporter));
        names.report_undeclared(reporter);
    }

    let mut grammar = Grammar::from_common(Common::new(&block.name.text, names.symbols, start));
    grammar.common.declared = declared;
    *grammar.directives = directives;
    let mut resolved = resolved.into_iter();
    let mut body = Vec::new();
    for ((line, written), &head) in lines.iter().zip(&block.productions).zip(&heads) {
        if is_ebnf {
            let bodies = ebnf::expand(
                &mut grammar,
                head,
                &line.body,
                &mut resolved,
                budget,
                reporter,
            );
            for (marks, body) in line.marks.iter().zip(&bodies) {
                marks.apply(&mut grammar, head, body, &ranked, reporter);
            }
            continue;
        }
        let alternatives = line.body.split(|token| token.form == Form::Bar);
        for (number, alternative) in alternatives.enumerate() {
            body.clear();
            body.extend(
                resolved
                    .by_ref()
                    .take(without_epsilon(alternative, reporter).count()),
            );
            if !matches!(body[..], [only] if only.is_nonterminal() || grammar.common.declared.contains(only))
            {
                warn_of_look_alike(alternative, reporter);
            }
            if grammar.add(head, &body) {
                let first = alternative.first().unwrap_or(&written.head);
                names.origin.place_rule(head, first.span);
            }
            if let Some(marks) = line.marks.get(number) {
                marks.apply(&mut grammar, head, &body, &ranked, reporter);
            }
        }
    }
    if is_ebnf {
        grammar.order_rules(&heads.into_iter().chain(grammar.heads().iter()).collect());
    }
    (grammar.into(), names.origin)
}

fn is_nonterminal_form(token: &Token<'_>, key: &str, reporter: &mut Reporter) -> bool {
    let fits = matches!(token.form, Form::Name | Form::Angled);
    if !fits {
        reporter.push(
            Diagnostic::error(format!("`{key}:` cannot name a terminal"))
                .at(token.span, "this is a terminal")
                .help(format!(
                    "for a nonterminal of this name, write `{}`",
                    spell::nonterminal(&shortened(&token.text))
                ))
                .replace_with(spell::nonterminal(&token.text)),
        );
    }
    fits
}

struct Names<'a, 's> {
    symbols: Symbols,
    origin: Origin,
    /// Those that head a rule or are listed.
    nonterminals: SymSet,
    terminals: SymSet,
    /// The first use of each name that is in neither set.
    undeclared: Vec<(Sym, &'a Token<'s>)>,
    seen_undeclared: SymSet,
}

impl<'a, 's> Names<'a, 's> {
    fn intern(&mut self, token: &Token<'_>, nonterminal: bool) -> Sym {
        let sym = self.symbols.intern(&token.text, nonterminal);
        self.origin.place(sym, token.span);
        sym
    }

    fn declare_nonterminal(&mut self, token: &Token<'_>) -> Sym {
        let sym = self.intern(token, true);
        self.nonterminals.insert(sym);
        sym
    }

    fn declare_helper(&mut self, token: &Token<'_>, reporter: &mut Reporter) {
        match self.symbols.find(&token.text, true) {
            Some(sym) => self.symbols.mark_helper(sym),
            None => reporter.push(
                Diagnostic::warning(format!("no rule has the head `{}`", shortened(&token.text)))
                    .at(token.span, "listed here")
                    .help("delete it from `helpers:`")
                    .or_delete(),
            ),
        }
    }

    fn declare_terminal(&mut self, token: &Token<'_>, reporter: &mut Reporter) -> Sym {
        let twin = self
            .symbols
            .find(&token.text, true)
            .and_then(|twin| self.origin.of(twin));
        if token.form == Form::Angled || token.form == Form::Name && twin.is_some() {
            let name = shortened(&token.text);
            let fault = Diagnostic::error(format!(
                "`{name}` is a nonterminal, but is listed as a terminal"
            ))
            .at(token.span, "listed here")
            .help(format!(
                "to have both, write the terminal as {} wherever it stands",
                spell::quoted(&name)
            ));
            reporter.push(
                twin.into_iter()
                    .fold(fault, |fault, span| fault.at(span, "a nonterminal here")),
            );
        }
        let sym = self.intern(token, false);
        self.terminals.insert(sym);
        sym
    }

    fn resolve(&mut self, token: &'a Token<'s>) -> Sym {
        let sym = match token.form {
            Form::Name => {
                if let Some(sym) = self
                    .symbols
                    .find(&token.text, true)
                    .filter(|&sym| self.nonterminals.contains(sym))
                {
                    return sym;
                }
                if let Some(sym) = self
                    .symbols
                    .find(&token.text, false)
                    .filter(|&sym| self.terminals.contains(sym))
                {
                    return sym;
                }
                self.intern(token, spell::is_capitalised(&token.text))
            }
            Form::Angled => self.intern(token, true),
            _ => return self.intern(token, false),
        };
        self.note_use(sym, token);
        sym
    }

    fn note_use(&mut self, sym: Sym, token: &'a Token<'s>) {
        if !self.nonterminals.contains(sym) && self.seen_undeclared.insert(sym) {
            self.undeclared.push((sym, token));
        }
    }

    /// Reports the bare names in rules that are those of fragments, or of other patterns that make no terminal.
    fn report_non_terminals(&mut self, lexicon: &Lexicon, reporter: &mut Reporter) {
        let roles: FxHashMap<&str, Role> = lexicon
            .tokens
            .iter()
            .map(|it| (&*it.name, it.role))
            .collect();
        self.undeclared.retain(|(_, token)| {
            let role = roles.get(&*token.text).filter(|_| token.form == Form::Name);
            if let Some(role) = role {
                let name = shortened(&token.text);
                let fault = format!(
                    "the {} `{name}` makes no terminal of that name",
                    role.name()
                );
                let mend = format!("declare it as `token {name} = …`, with no `type` or `more`");
                reporter.push(
                    Diagnostic::error(fault)
                        .at(token.span, "a rule has it here")
                        .help(mend),
                );
            }
            role.is_none()
        });
    }

    fn report_undeclared(&self, reporter: &mut Reporter) {
        let all = self
            .nonterminals
            .iter()
            .chain(self.undeclared.iter().map(|&(sym, _)| sym));
        let letters: FxHashSet<char> = all
            .filter(|sym| sym.is_nonterminal())
            .filter_map(|sym| spell::sole_letter(self.symbols.name(sym)))
            .collect();
        let known = || self.nonterminals.iter().map(|sym| self.symbols.name(sym));
        for &(sym, token) in &self.undeclared {
            let name = shortened(&token.text);
            let inside = token.text.chars().find(|c| letters.contains(c));
            match inside
                .filter(|_| token.form == Form::Name && spell::sole_letter(&token.text).is_none())
            {
                Some(letter) => reporter.push_with(Severity::Error, || {
                    Diagnostic::error(format!(
                        "`{name}` is one name, but has the nonterminal `{letter}` inside"
                    ))
                    .at(token.span, "this name has no rules")
                    .suggest_spelled(&token.text, known(), spell::nonterminal)
                    .help(format!(
                        "for several symbols, put spaces between them: `{}`",
                        spaced(&name)
                    ))
                    .help(format!(
                        "for one terminal, quote it: `{}`",
                        spell::quoted(&name)
                    ))
                    .replace_with(spaced(&token.text))
                    .replace_with(spell::quoted(&token.text))
                }),
                None if sym.is_nonterminal() => reporter.push_with(Severity::Warning, || {
                    Diagnostic::warning(format!("the nonterminal `{name}` has no rules"))
                        .at(token.span, "this derives nothing")
                        .suggest_spelled(&token.text, known(), spell::nonterminal)
                        .help(format!(
                            "if it is a terminal, quote it: `{}`",
                            spell::quoted(&name)
                        ))
                        .help(format!(
                            "if it is meant so, declare it: `nonterminals: {}`",
                            spell::nonterminal(&name)
                        ))
                        .replace_with(spell::quoted(&token.text))
                        .mend(Mend::Header(format!(
                            "nonterminals: {}",
                            spell::nonterminal(&token.text)
                        )))
                }),
                None => {}
            }
        }
    }
}

/// `aS'b` as `a S' b`.
fn spaced(name: &str) -> String {
    let pieces: String = name
        .chars()
        .flat_map(|c| [(c != '\'').then_some(' '), Some(c)])
        .flatten()
        .collect();
    pieces.trim_start().to_owned()
}

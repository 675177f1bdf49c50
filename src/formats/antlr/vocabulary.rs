//! The tokens, and the terminal that each name, literal, `.` and `~` in a parser rule stands for.
//!
//! As in ANTLR, a literal is the token whose whole rule is that literal, as `'if'` is for `IF : 'if' ;`. If there is
//! none, a combined grammar gets a new token for it, which goes before all others.

use super::file::{EOF, Element, File, Kind, Literal, Rule, Word, is_token_name};
use super::lexer_rules::Scope;
use crate::diagnostics::{Diagnostic, Result, Span, listed, shortened};
use crate::formats::extended::Draft;
use crate::ir::{Command, Expr, Role, Token};
use crate::limits::Budget;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::Cell;

pub(super) struct Vocabulary<'a> {
    /// The terminal of each token's name, and of each literal's spelling.
    terminals: FxHashMap<&'a str, Expr>,
    /// The keys of the terminals that the parser can be given, which `.` matches.
    visible: IndexSet<&'a str>,
    /// The tokens whose whole rule is a literal, by its spelling.
    aliases: FxHashMap<&'a str, Vec<&'a str>>,
    /// How many alternatives `.` and `~` have come to.
    spelled_out: Cell<usize>,
    budget: &'a Budget,
}

/// Each element of the parser rules of `file`, with its rule.
fn parser_elements(file: &File) -> impl Iterator<Item = (&Rule, &Element)> {
    let rules = file.rules.iter().filter(|rule| !rule.is_lexical());
    rules.flat_map(|rule| rule.body.walk().map(move |element| (rule, element)))
}

/// The literal that is all of a token's rule. ANTLR sees one only in these shapes, and grammars rely on that.
fn alias(rule: &Rule) -> Option<&Literal> {
    let Element::Choice(ways) = &rule.body else {
        return None;
    };
    let [Element::Sequence(elements)] = &ways[..] else {
        return None;
    };
    let (literal, most_commands) = match &elements[..] {
        [Element::Literal(literal)] => (literal, 2),
        [Element::Literal(literal), Element::Code] => (literal, 0),
        _ => return None,
    };
    let arguments = rule.commands.iter().flat_map(|call| &call.argument);
    let has_few_commands = rule.commands.len() <= most_commands && arguments.count() <= 1;
    (has_few_commands && !rule.is_fragment && rule.is_caseless.is_none()).then_some(literal)
}

impl<'a> Vocabulary<'a> {
    /// Gives `draft` all the tokens. `lexer` and `parser` may be the same.
    pub(super) fn new(
        lexer: &'a File,
        parser: &'a File,
        draft: &mut Draft,
        budget: &'a Budget,
    ) -> Result<Self> {
        let mut vocabulary = Vocabulary {
            terminals: FxHashMap::default(),
            visible: IndexSet::new(),
            aliases: FxHashMap::default(),
            spelled_out: Cell::new(0),
            budget,
        };
        let mut tokens = tokens(lexer)?;
        for (rule, _) in &tokens {
            if let Some(literal) = alias(rule) {
                let names = vocabulary.aliases.entry(&literal.spelling.text);
                names.or_default().push(&rule.name.text);
            }
        }
        if lexer.kind != Kind::Lexer {
            vocabulary.add_literals(lexer, draft);
        }
        vocabulary.add_tokens(&tokens);
        vocabulary.name_by_literals(&mut tokens, parser);
        let rules = FxHashSet::from_iter(tokens.iter().map(|(rule, _)| &*rule.name.text));
        for (rule, token) in tokens {
            draft.source = rule.source.clone();
            if let Some(warning) = odd_end(&token) {
                draft.report(warning.at(rule.name.span, "here"));
            }
            draft.add_token(token, rule.name.span);
        }
        vocabulary.add_ruleless(lexer, parser, &rules, draft);
        Ok(vocabulary)
    }

    /// Makes a terminal of each literal that no token's rule is.
    fn add_literals(&mut self, file: &'a File, draft: &mut Draft) {
        for (rule, element) in parser_elements(file) {
            if let Element::Literal(literal) = element
                && !self.aliases.contains_key(&*literal.spelling.text)
                && self.visible.insert(&literal.spelling.text)
            {
                draft.source = rule.source.clone();
                let terminal = match literal.text().map(|it| Expr::text(it, file.is_caseless)) {
                    None => Expr::NOTHING,
                    Some(Expr::Text(text)) => {
                        draft.literals.push(text.clone());
                        Expr::Text(text)
                    }
                    Some(caseless) => draft.unnamed_token(caseless, literal.spelling.span),
                };
                self.terminals.insert(&literal.spelling.text, terminal);
            }
        }
    }

    fn add_tokens(&mut self, tokens: &[(&'a Rule, Token)]) {
        for (rule, token) in tokens.iter().filter(|(rule, _)| !rule.is_fragment) {
            let own = rule.name.text.as_str();
            let mut arguments = rule.commands.iter().flat_map(|call| &call.argument);
            let given = arguments.find(|it| token.terminal() == Some(&it.text));
            let given = given.map_or(own, |name| &name.text);
            for name in [own, given] {
                self.terminals.insert(name, Expr::Name(name.to_owned()));
            }
            if token.terminal().is_some_and(|name| name != EOF) {
                self.visible.insert(given);
            }
        }
    }

    /// Where the parser spells a token only as a literal, names its terminal so too, unless that name is taken.
    fn name_by_literals(&mut self, tokens: &mut [(&'a Rule, Token)], parser: &File) {
        let mut by_name = FxHashSet::default();
        let mut by_literal = FxHashSet::default();
        for (_, element) in parser_elements(parser) {
            match element {
                Element::Name(name) => by_name.insert(&*name.text),
                Element::Literal(literal) => by_literal.insert(&*literal.spelling.text),
                _ => continue,
            };
        }
        let rules = || tokens.iter().map(|(rule, _)| *rule);
        let calls = rules().flat_map(|rule| &rule.commands);
        by_name.extend(calls.flat_map(|call| &call.argument).map(|it| &*it.text));
        let names = rules().chain(&parser.rules).map(|rule| &rule.name);
        let names = names.chain(&parser.declared).map(|name| &*name.text);
        let names = names.chain(by_name.iter().copied()).chain([EOF]);
        let mut taken: FxHashSet<String> = names.map(str::to_owned).collect();
        taken.extend(self.terminals.values().filter_map(|it| match it {
            Expr::Text(name) | Expr::Name(name) => Some(name.clone()),
            _ => None,
        }));
        for (rule, token) in tokens {
            if let Some(literal) = alias(rule)
                && by_literal.contains(&*literal.spelling.text)
                && !by_name.contains(&*token.name)
                && token.terminal() == Some(&token.name)
                && let Some(text) = literal.text().filter(|text| taken.insert(text.clone()))
            {
                token.commands.insert(0, Command::Type(text.clone()));
                self.terminals.insert(&rule.name.text, Expr::Name(text));
            }
        }
    }

    /// Adds `EOF`, and the tokens that are declared or used but are among no `rules`.
    fn add_ruleless(
        &mut self,
        lexer: &'a File,
        parser: &'a File,
        rules: &FxHashSet<&str>,
        draft: &mut Draft,
    ) {
        let mut ruleless: IndexMap<&str, Expr> = IndexMap::new();
        for name in lexer.declared.iter().chain(&parser.declared) {
            ruleless.insert(&name.text, Expr::NOTHING);
        }
        let declared = ruleless.len();
        let has_lexer = lexer.kind != Kind::Parser;
        let mut warned = FxHashSet::default();
        for (rule, element) in parser_elements(parser) {
            let Element::Name(name) = element else {
                continue;
            };
            if name.text == EOF {
                ruleless.insert(EOF, Expr::edge(false));
            } else if is_token_name(&name.text)
                && !self.terminals.contains_key(&*name.text)
                && warned.insert(&name.text)
            {
                let (place, _) = ruleless.insert_full(&name.text, Expr::NOTHING);
                if has_lexer {
                    let warning = no_rule(name, place < declared, rules);
                    draft.report(warning.within(&rule.source));
                }
            }
        }
        if !parser.rules.iter().any(|rule| !rule.is_lexical()) {
            ruleless.insert(EOF, Expr::edge(false));
        }
        draft.source = parser.source.clone();
        for (name, pattern) in ruleless {
            let mut terminal = Expr::NOTHING;
            // A fragment may have the name.
            if !rules.contains(name) {
                draft.add_token(Token::new(name, Role::Token, pattern), parser.name.span);
                terminal = Expr::Name(name.to_owned());
            }
            self.terminals.entry(name).or_insert(terminal);
        }
    }

    /// An element of a parser rule. An error has a span but no source.
    pub(super) fn expression(&self, element: &Element, draft: &mut Draft) -> Result<Expr> {
        let mut all = |parts: &[Element]| -> Result<Vec<Expr>> {
            let expressions = parts.iter().map(|part| self.expression(part, draft));
            expressions.collect()
        };
        Ok(match element {
            Element::Name(name) if !is_token_name(&name.text) => {
                draft.use_of(&name.text, name.span)
            }
            Element::Name(_) | Element::Literal(_) => self.terminals[self.key(element)?].clone(),
            Element::Code => Expr::EMPTY,
            Element::Not(members, span) => self.any_but(members, *span)?,
            Element::Sequence(parts) => Expr::sequence(all(parts)?),
            Element::Choice(ways) => Expr::choice(all(ways)?),
            Element::Repeat(body, times) => self.expression(body, draft)?.repeated(*times),
            Element::Set(_) => unreachable!("only a lexer rule is read with sets"),
        })
    }

    pub(super) fn any_but(&self, members: &[Element], span: Span) -> Result<Expr> {
        let keys = members.iter().map(|member| self.key(member));
        let left_out = keys.collect::<Result<FxHashSet<&str>>>()?;
        let count = self.spelled_out.get() + self.visible.len();
        self.spelled_out.set(count);
        (self.budget.check_size(count, count))
            .map_err(|error| error.map(|fault| fault.at(span, "this stands for every token")))?;
        let others = self.visible.iter().filter(|&key| !left_out.contains(key));
        Ok(Expr::choice(others.map(|key| self.terminals[key].clone())))
    }

    /// Where `terminals` has a token's name or a literal.
    fn key<'b>(&'b self, element: &'b Element) -> Result<&'b str> {
        let spelling = match element {
            Element::Literal(literal) => &literal.spelling,
            Element::Name(name) => return Ok(&name.text),
            _ => unreachable!("a parser's `~` is read with only tokens"),
        };
        let shown = shortened(&spelling.text);
        let fault = match self.aliases.get(&*spelling.text).map(Vec::as_slice) {
            Some([name]) => return Ok(name),
            None if self.terminals.contains_key(&*spelling.text) => return Ok(&spelling.text),
            None => Diagnostic::error(format!("the lexer has no token for {shown}")).help(format!(
                "give it a rule that is only this literal: `NAME : {shown} ;`"
            )),
            Some(names) => Diagnostic::error(format!("several tokens are {shown}"))
                .help(format!("name the one that you mean: {}", listed(names))),
        };
        Err(fault.at(spelling.span, "here").into())
    }
}

/// The lexer rules as tokens, mode by mode.
fn tokens(lexer: &File) -> Result<Vec<(&Rule, Token)>> {
    let mut rules = Vec::from_iter(lexer.rules.iter().filter(|rule| rule.is_lexical()));
    let whole = || rules.iter().filter(|rule| !rule.is_fragment);
    let types = whole().map(|rule| &rule.name).chain(&lexer.declared);
    let modes = whole().map(|rule| rule.mode.as_str());
    let scope = Scope {
        is_caseless: lexer.is_caseless,
        rules: rules.iter().map(|rule| rule.name.text.as_str()).collect(),
        types: (lexer.vocabulary.is_none()).then(|| types.map(|it| it.text.as_str()).collect()),
        modes: [Token::FIRST_MODE].into_iter().chain(modes).collect(),
    };
    rules.sort_by_key(|rule| scope.modes.get_index_of(&*rule.mode));
    let tokens = rules.into_iter().map(|rule| Ok((rule, scope.token(rule)?)));
    tokens.collect()
}

/// The two uses of `EOF` in a lexer that autoc takes otherwise than ANTLR.
fn odd_end(token: &Token) -> Option<Diagnostic> {
    let (message, mend) = if token.is_end() {
        (
            "autoc finds this token at the end of every text, and ANTLR only in the empty one, so the language may have grown",
            "write `EOF` itself in the parser rules",
        )
    } else if token.terminal() == Some(EOF) {
        (
            "ANTLR ignores the text after this token, and autoc does not, so the language shrank",
            "skip that text: `STOP : 'stop' .*? EOF -> skip ;`",
        )
    } else {
        return None;
    };
    Some(Diagnostic::warning(message).help(mend))
}

fn no_rule(name: &Word, is_declared: bool, rules: &FxHashSet<&str>) -> Diagnostic {
    let shown = shortened(&name.text);
    let warning = if is_declared {
        let message = format!("no lexer rule makes `{shown}`; if code does, the language shrank");
        Diagnostic::warning(message).help(format!(
            "give it a rule, or make it with `-> type({shown})`"
        ))
    } else if rules.contains(&*name.text) {
        Diagnostic::warning(format!(
            "`{shown}` is a fragment, which a parser never sees"
        ))
        .help("take `fragment` off its rule")
    } else {
        Diagnostic::warning(format!("no lexer rule is called `{shown}`"))
            .suggest(&name.text, rules.iter().copied())
            .help("give it a rule")
    };
    warning.at(name.span, "this matches no text")
}

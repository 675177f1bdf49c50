//! The names of grammars, machines and tests. It tells symbols apart as `syntax/lower` does.

use super::names::{Class, Index, Region, Scope};
use crate::diagnostics::Span;
use crate::ir::{Associativity, Role, Tm};
use crate::syntax::ast::{Block, Field, Form, Name, PassCase, Token, TokenLine, Tuple};
use crate::syntax::keywords::AT;
use crate::syntax::spell;
use rustc_hash::FxHashSet;

pub(super) fn block(index: &mut Index, block: &Block<'_>, is_inner: bool) {
    let is_test = block.keyword == "test";
    index.regions.push(Region {
        span: block.span,
        keyword: block.keyword.into(),
        name: block.name.clone(),
        class: if is_test { Class::Test } else { Class::Item },
        model: None,
        is_inner,
    });
    if !is_inner && !block.name.text.is_empty() {
        let class = match block.pass_cases.is_empty() {
            true => Class::Item,
            false => Class::Pass,
        };
        index.mention(class, Scope::File, &block.name.text, block.name.span);
        if !is_test {
            index.define(block.span, &block.doc);
        }
    }
    for case in &block.pass_cases {
        if let PassCase::Result { items, .. } = case {
            items.iter().for_each(|item| self::block(index, item, true));
        }
    }
    let scope = Scope::At(block.span.start);
    let mut walker = Walker {
        index,
        block,
        scope,
        names_blank: block.headers.iter().any(|it| it.key.text == "blank"),
    };
    walker.tokens();
    match block.keyword {
        "grammar" | "ebnf" => walker.grammar(),
        "fa" | "pda" | "tm" => walker.machine(),
        _ => {}
    }
}

/// Commas may part the values of a header.
fn listed<'a, 's>(values: &'a [Token<'s>]) -> impl Iterator<Item = &'a Token<'s>> {
    let is_value = |token: &&Token| !token.is_mark(",") && token.form != Form::Epsilon;
    values.iter().filter(is_value)
}

struct Walker<'a, 's> {
    index: &'a mut Index,
    block: &'a Block<'s>,
    scope: Scope,
    names_blank: bool,
}

impl<'a> Walker<'a, '_> {
    fn token(&mut self, class: Class, token: &Token<'_>) {
        self.index
            .mention(class, self.scope, &token.text, token.span);
    }

    fn name(&mut self, class: Class, name: &Name) {
        self.index.mention(class, self.scope, &name.text, name.span);
    }

    /// The values of the `key:` lines whose key fits.
    fn values(&self, fits: impl Fn(&str) -> bool) -> FxHashSet<&'a str> {
        let headers = self.block.headers.iter().filter(|it| fits(&it.key.text));
        let values = headers.flat_map(|header| listed(&header.values));
        values.map(|token| &*token.text).collect()
    }

    fn token_names(&self, is_token: bool) -> FxHashSet<&'a str> {
        let lines = self.block.token_lines.iter();
        let lines = lines.filter(|line| (line.role == Role::Token.name()) == is_token);
        lines
            .filter_map(|line| Some(&*line.name.as_ref()?.text))
            .collect()
    }

    fn tokens(&mut self) {
        let fragments = self.token_names(false);
        let class_of = |name: &str| match fragments.contains(name) {
            true => Class::Fragment,
            false => Class::Terminal,
        };
        for line in &self.block.token_lines {
            let TokenLine { name, mode, .. } = line;
            let end = line.pattern.last().map_or(line.span, |last| last.span);
            if let Some(name) = name {
                self.name(class_of(&name.text), name);
                self.index.define(name.span.to(end), "");
            }
            if let Some(mode) = mode {
                self.name(Class::Mode, mode);
                self.index.define(mode.span, "");
            }
            for token in &line.pattern {
                if matches!(token.form, Form::Name | Form::Angled) {
                    self.token(class_of(&token.text), token);
                }
            }
            for (verb, argument) in &line.commands {
                match (verb.text.as_str(), argument) {
                    ("type", Some(name)) => self.name(Class::Terminal, name),
                    ("mode" | "push", Some(name)) => self.name(Class::Mode, name),
                    _ => {}
                }
            }
        }
    }

    fn grammar(&mut self) {
        let block = self.block;
        let is_of_terminals = |key: &str| key == "terminals" || Associativity::named(key).is_some();
        let mut nonterminals = self.values(|key| key == "nonterminals");
        nonterminals.extend(block.productions.iter().map(|rule| &*rule.head.text));
        let mut terminals = self.values(is_of_terminals);
        let has_levels = !self
            .values(|key| Associativity::named(key).is_some())
            .is_empty();
        terminals.extend(self.token_names(true));
        let commands = block.token_lines.iter().flat_map(|line| &line.commands);
        let types = commands.filter(|(verb, _)| verb.text == "type");
        terminals.extend(types.filter_map(|(_, name)| Some(&*name.as_ref()?.text)));
        let class_of = |token: &Token| match token.form {
            Form::Bar | Form::Epsilon => None,
            Form::Mark if token.text.starts_with('{') => None,
            Form::Mark if block.keyword == "ebnf" && "()*+?".contains(&*token.text) => None,
            Form::Angled => Some(Class::Nonterminal),
            Form::Name if nonterminals.contains(&*token.text) => Some(Class::Nonterminal),
            Form::Name if terminals.contains(&*token.text) => Some(Class::Terminal),
            Form::Name if spell::is_capitalised(&token.text) => Some(Class::Nonterminal),
            Form::Name | Form::Quoted | Form::Mark => Some(Class::Terminal),
        };
        for rule in &block.productions {
            self.token(Class::Nonterminal, &rule.head);
            let end = rule.body.last().unwrap_or(&rule.head).span;
            self.index.define(rule.head.span.to(end), "");
            let mut rest = &rule.body[..];
            while let [token, after @ ..] = rest {
                rest = after;
                if let [word, level, after @ ..] = after
                    && has_levels
                    && token.is_mark("%")
                    && word.text == "prec"
                    && token.span.end == word.span.start
                {
                    self.token(Class::Terminal, level);
                    rest = after;
                } else if let Some(class) = class_of(token) {
                    self.token(class, token);
                }
            }
        }
        for header in &block.headers {
            let key = header.key.text.as_str();
            let class = match key {
                "start" | "nonterminals" | "helpers" => Class::Nonterminal,
                _ if is_of_terminals(key) => Class::Terminal,
                _ => continue,
            };
            for token in listed(&header.values) {
                self.token(class, token);
                if !matches!(key, "start" | "helpers") {
                    self.index.define(token.span, "");
                }
            }
        }
    }

    fn machine(&mut self) {
        let block = self.block;
        let (read, written): (&[Class], &[Class]) = match block.keyword {
            "pda" => (
                &[Class::Terminal, Class::StackSymbol],
                &[Class::StackSymbol],
            ),
            "tm" => (&[Class::Terminal], &[Class::Terminal]),
            _ => (&[Class::Terminal], &[]),
        };
        // A state is defined by its first move, or else by the first line that has it.
        for step in &block.transitions {
            let end = step.targets.last().unwrap_or(&step.from).span;
            self.state(&step.from, Some(step.from.span.to(end)));
        }
        for step in &block.transitions {
            self.symbols(&step.from.fields, read);
            for target in &step.targets {
                self.state(target, None);
                self.symbols(&target.fields, written);
            }
        }
        for header in &block.headers {
            let key = header.key.text.as_str();
            let (class, most) = match key {
                "start" | "final" | "states" => (Class::State, usize::MAX),
                AT => (Class::State, 1),
                "stack" => (Class::StackSymbol, usize::MAX),
                "input" | "blank" => (Class::Terminal, usize::MAX),
                _ => continue,
            };
            for token in listed(&header.values).take(most) {
                self.token(class, token);
                self.index.define(token.span, "");
            }
        }
        for target in block.transitions.iter().flat_map(|step| &step.targets) {
            self.state(target, Some(target.span));
        }
    }

    fn state(&mut self, tuple: &Tuple<'_>, extent: Option<Span>) {
        if let Some([state]) = tuple.fields.first().map(|field| &field.tokens[..])
            && state.form != Form::Epsilon
        {
            self.token(Class::State, state);
            extent.inspect(|&extent| self.index.define(extent, ""));
        }
    }

    /// `classes` are those of the fields after the state.
    fn symbols(&mut self, fields: &[Field<'_>], classes: &[Class]) {
        let is_tm = self.block.keyword == "tm";
        let names_blank = self.names_blank;
        // Where no line names the blank, `_` is as fixed as the wildcard.
        let is_fixed = |token: &Token| {
            is_tm && (token.is_mark("*") || token.text == Tm::DEFAULT_BLANK && !names_blank)
        };
        for (field, &class) in fields.iter().skip(1).zip(classes) {
            for token in &field.tokens {
                if token.form != Form::Epsilon && !is_fixed(token) {
                    self.token(class, token);
                }
            }
        }
    }
}

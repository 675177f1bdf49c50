//! Grammars, machines and tests, from pairs to the syntax tree.

use super::ast::{
    Block, Field, Form, Header, Name, PassCase, Production, TestLine, Token, TokenLine, Transition,
    Tuple,
};
use super::spell::{self, ACTION};
use super::{Pair, Reader, Rule};
use crate::diagnostics::{Diagnostic, Span};

impl<'s> Reader<'s, '_> {
    pub(super) fn block(&mut self, pair: Pair<'s>) -> Block<'s> {
        self.block_called("", pair)
    }

    /// `name` is what it is called if it does not say.
    fn block_called(&mut self, name: &str, pair: Pair<'s>) -> Block<'s> {
        let Span { start, end } = self.span(&pair);
        let whole = pair.as_str();
        let keyword = &whole[..whole.bytes().take_while(u8::is_ascii_alphabetic).count()];
        let name = Name {
            text: name.into(),
            span: Span {
                start,
                end: start + keyword.len(),
            },
        };
        let (doc, start) = self.doc_before(start);
        let mut block = Block {
            keyword,
            name,
            doc,
            span: Span { start, end },
            ..Block::default()
        };
        let errors = self.reporter.error_count();
        let mut closed = false;
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::production => block.productions.extend(self.production(part, keyword)),
                Rule::token_line => block.token_lines.push(self.token_line(part)),
                Rule::label | Rule::quoted => block.name = self.name(&part),
                Rule::header | Rule::machine_header | Rule::union_header => {
                    block.headers.extend(self.header(part))
                }
                Rule::expression => block.expression.extend(self.tokens(part.into_inner())),
                Rule::transition | Rule::fa_move => block.transitions.extend(self.transition(part)),
                Rule::test_line => block.test_lines.extend(self.test_line(part)),
                Rule::random_case | Rule::result_case => {
                    block.pass_cases.push(self.pass_case(part))
                }
                Rule::junk => self.junk(part, keyword),
                Rule::block_end => closed = true,
                _ => {}
            }
        }
        if block.name.text.is_empty() {
            self.reporter.push(
                Diagnostic::error(format!("this {keyword} has no name"))
                    .at(block.name.span, "a name must follow")
                    .help(format!("write `{keyword} MyName {{`")),
            );
        }
        if !closed {
            self.unclosed_block(&block.name, block.span, errors);
        }
        block.damaged = self.reporter.error_count() > errors;
        block
    }

    /// A `regex` called `R`, from the parts of a file that has no braces round them.
    pub(super) fn bare_expression(
        &mut self,
        parts: impl Iterator<Item = Pair<'s>>,
        span: Span,
    ) -> Block<'s> {
        let mut block = Block {
            keyword: "regex",
            name: Name {
                text: "R".into(),
                span,
            },
            ..Block::default()
        };
        for part in parts {
            match part.as_rule() {
                Rule::machine_header | Rule::union_header => {
                    block.headers.extend(self.header(part))
                }
                Rule::expression => block.expression.extend(self.tokens(part.into_inner())),
                Rule::block_end => self.misplaced(Rule::braced, self.span(&part)),
                _ => {}
            }
        }
        block.damaged = self.reporter.error_count() > 0;
        block
    }

    fn tokens(&mut self, pairs: impl Iterator<Item = Pair<'s>>) -> Vec<Token<'s>> {
        pairs
            .filter(|pair| pair.as_rule() != Rule::comma)
            .filter_map(|pair| self.token(&pair))
            .collect()
    }

    fn header(&mut self, pair: Pair<'s>) -> Option<Header<'s>> {
        let mut parts = pair.into_inner();
        let key = self.name(&parts.next()?);
        let values = self.tokens(parts);
        let span = key
            .span
            .to(values.last().map_or(key.span, |last| last.span));
        Some(Header { key, values, span })
    }

    fn production(&mut self, pair: Pair<'s>, keyword: &str) -> Option<Production<'s>> {
        let mut parts = pair.into_inner();
        let head = self.token(&parts.next()?)?;
        if !matches!(head.form, Form::Name | Form::Angled) {
            let written = &self.text[head.span.range()];
            let name = if head.form == Form::Quoted {
                &head.text
            } else {
                written
            };
            self.reporter.push(
                Diagnostic::error("the head of a rule must be a nonterminal")
                    .at(
                        head.span,
                        if head.form == Form::Quoted {
                            "this is a terminal"
                        } else {
                            "this is the empty word"
                        },
                    )
                    .help(format!("for a nonterminal of this name, write `<{name}>`"))
                    .replace_with(spell::angled(name)),
            );
            return None;
        }
        if parts
            .peek()
            .is_some_and(|first| first.as_rule() == Rule::continued)
        {
            self.reporter.push(
                Diagnostic::error("the first alternative is empty")
                    .at(head.span, "this would derive the empty word")
                    .help("move the first alternative up, without its `|`")
                    .help("if the empty word is meant, write `ε` after the arrow"),
            );
        }
        let mut body: Vec<Token> = Vec::with_capacity(parts.len());
        for part in parts {
            if let Some(bar) = body
                .last()
                .filter(|last| last.form == Form::Bar && part.as_rule() == Rule::continued)
            {
                self.reporter.push(
                    Diagnostic::warning("a `|` ends this line and another starts the next")
                        .at(bar.span, "the empty word lies between them")
                        .help("delete one of them, or write `ε` after this one")
                        .or_delete()
                        .replace_with("| ε"),
                );
            }
            // An `ebnf` has counts in braces, and its own mend for any others.
            if part.as_rule() == Rule::braced && (part.as_str() == ACTION || keyword == "ebnf") {
                body.push(self.mark(&part));
                continue;
            }
            body.extend(self.token(&part));
        }
        Some(Production { head, body })
    }

    fn mark(&self, pair: &Pair<'s>) -> Token<'s> {
        Token {
            form: Form::Mark,
            text: pair.as_str().into(),
            span: self.span(pair),
        }
    }

    fn token_line(&mut self, pair: Pair<'s>) -> TokenLine<'s> {
        let mut line = TokenLine::default();
        for part in pair.into_inner() {
            let is_name = |it: &Pair<'s>| matches!(it.as_rule(), Rule::name | Rule::quoted);
            let mut names = part.clone().into_inner().filter(is_name);
            let mut next_name = || names.next().map(|name| self.name(&name));
            match part.as_rule() {
                Rule::token_role => line.role = part.as_str(),
                Rule::token_name => line.name = next_name(),
                Rule::token_mode => line.mode = next_name(),
                Rule::command => line
                    .commands
                    .extend(next_name().map(|verb| (verb, next_name()))),
                Rule::pattern => line.pattern = self.pattern(part.clone()),
                _ => {}
            }
            if matches!(part.as_rule(), Rule::token_role | Rule::token_name) {
                line.span = self.span(&part);
            }
        }
        line
    }

    pub(super) fn pattern(&mut self, pair: Pair<'s>) -> Vec<Token<'s>> {
        let token = |part: Pair<'s>| match part.as_rule() {
            Rule::slashed | Rule::caseless | Rule::braced | Rule::pattern_mark => {
                Some(self.mark(&part))
            }
            _ => self.token(&part),
        };
        pair.into_inner().filter_map(token).collect()
    }

    fn transition(&mut self, pair: Pair<'s>) -> Option<Transition<'s>> {
        let mut tuples = pair.into_inner().filter_map(|part| match part.as_rule() {
            Rule::tuple => Some(self.tuple(part)),
            Rule::fa_target => part.into_inner().next().map(|state| self.target(state)),
            _ => None,
        });
        Some(Transition {
            from: tuples.next()?,
            targets: tuples.collect(),
        })
    }

    /// Where a finite automaton's move ends: a state, with or without brackets.
    fn target(&mut self, pair: Pair<'s>) -> Tuple<'s> {
        if pair.as_rule() == Rule::tuple {
            return self.tuple(pair);
        }
        let span = self.span(&pair);
        let tokens = Vec::from_iter(self.token(&pair));
        Tuple {
            fields: vec![Field { tokens, span }],
            span,
        }
    }

    fn tuple(&mut self, pair: Pair<'s>) -> Tuple<'s> {
        let span = self.span(&pair);
        let fields = pair
            .into_inner()
            .filter(|part| part.as_rule() == Rule::field)
            .map(|part| {
                let tokens = self.tokens(part.into_inner());
                let written = tokens
                    .first()
                    .zip(tokens.last())
                    .map(|(first, last)| first.span.to(last.span));
                Field {
                    span: written.unwrap_or(span),
                    tokens,
                }
            });
        Tuple {
            fields: fields.collect(),
            span,
        }
    }

    fn pass_case(&mut self, pair: Pair<'s>) -> PassCase<'s> {
        let span = self.span(&pair);
        let is_random = pair.as_rule() == Rule::random_case;
        let parts = pair
            .into_inner()
            .filter(|part| !matches!(part.as_rule(), Rule::gives | Rule::end));
        if is_random {
            let numbers: Vec<Name> = parts.map(|part| self.name(&part)).collect();
            let span = numbers.last().map_or(span, |last| span.to(last.span));
            return PassCase::Random { numbers, span };
        }
        let items: Vec<Block> = parts.map(|part| self.block_called("Input", part)).collect();
        // The items may run over many lines, so messages point at how the case begins.
        let span = items.first().map_or(span, |first| span.to(first.name.span));
        PassCase::Result { items, span }
    }

    fn test_line(&mut self, pair: Pair<'s>) -> Option<TestLine<'s>> {
        let span = self.span(&pair);
        let mut parts = pair.into_inner();
        let verb = parts.next()?.as_str();
        let mut lists = parts.filter(|part| part.as_rule() == Rule::test_words);
        let inputs: Vec<Pair<'s>> = lists.next()?.into_inner().collect();
        let groups = inputs.split(|part| part.as_rule() == Rule::comma);
        let words: Vec<_> = groups
            .map(|group| self.tokens(group.iter().cloned()))
            .collect();
        let gives = lists.next().map(|list| self.tokens(list.into_inner()));
        let span = span.to(gives.as_ref().or(words.last())?.last()?.span);
        Some(TestLine {
            verb,
            words,
            gives,
            span,
        })
    }
}

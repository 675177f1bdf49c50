//! Passes and pipelines, from pairs to the syntax tree.

use super::ast::{
    Atom, Name, Pass, PassOption, Pipeline, Setting, Shape, Statement, Step, Term, TermKind,
};
use super::{Pair, Reader, Rule, recovery, spell};
use crate::diagnostics::{Diagnostic, Span};

fn only<'s>(rule: Rule, pair: Pair<'s>) -> impl Iterator<Item = Pair<'s>> {
    pair.into_inner().filter(move |part| part.as_rule() == rule)
}

fn is_terms(pair: &Pair<'_>) -> bool {
    matches!(
        pair.as_rule(),
        Rule::terms | Rule::some_terms | Rule::argument
    )
}

impl<'s> Reader<'s, '_> {
    /// From the first token of `pair` to its last, without the space and comments after it.
    fn tight_span(&self, pair: &Pair<'s>) -> Span {
        let is_token = |part: &Pair<'s>| {
            let is_leaf = part.clone().into_inner().next().is_none();
            part.as_rule() == Rule::word
                || (is_leaf && !is_terms(part) && part.as_rule() != Rule::end)
        };
        let span = self.span(pair);
        pair.clone()
            .into_inner()
            .flatten()
            .filter(is_token)
            .max_by_key(|token| token.as_span().end())
            .map_or(span, |last| span.to(self.span(&last)))
    }

    pub(super) fn pass(&mut self, pair: Pair<'s>) -> Pass {
        let span = self.span(&pair);
        let (doc, start) = self.doc_before(span.start);
        let mut pass = Pass {
            doc,
            span: Span {
                start,
                end: span.end,
            },
            ..Pass::default()
        };
        let mut statements = Vec::new();
        let errors = self.reporter.error_count();
        let mut is_closed = false;
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::label => pass.name = self.name(&part),
                Rule::signature => pass.kinds = self.labels(part),
                Rule::block_end => is_closed = true,
                _ => self.line(part, Some(&mut pass), &mut statements),
            }
        }
        if !is_closed {
            self.unclosed_block(&pass.name, span, errors);
        }
        Pass { statements, ..pass }
    }

    fn labels(&mut self, pair: Pair<'s>) -> Vec<Name> {
        only(Rule::label, pair)
            .map(|label| self.name(&label))
            .collect()
    }

    /// Reads a line into `statements`, or a declaration into `pass`. Within a block there is no `pass`.
    fn line(&mut self, pair: Pair<'s>, pass: Option<&mut Pass>, statements: &mut Vec<Statement>) {
        match (pair.as_rule(), pass) {
            (Rule::pass_line, pass) => {
                if let Some(line) = pair.into_inner().next() {
                    self.line(line, pass, statements);
                }
            }
            (Rule::pass_junk, _) => self.junk(pair, "pass"),
            (Rule::contract, Some(pass)) if pair.as_str().starts_with("requires") => {
                pass.requires.extend(self.labels(pair))
            }
            (Rule::contract, Some(pass)) => pass.ensures.extend(self.labels(pair)),
            (Rule::option, Some(pass)) => pass.options.extend(self.option(pair)),
            (Rule::contract | Rule::option, None) => self.reporter.push(
                Diagnostic::error("a declaration stands inside a block")
                    .at(self.tight_span(&pair), "this is about the whole pass")
                    .help("move it to the top of the pass"),
            ),
            _ => statements.extend(self.statement(pair)),
        }
    }

    fn option(&mut self, pair: Pair<'s>) -> Option<PassOption> {
        let doc = self.doc_before(self.span(&pair).start).0;
        let mut parts = pair.into_inner();
        let first = parts.next()?;
        let is_sequence = first.as_rule() == Rule::sequence;
        let Term { text, span, .. } = self.term(first);
        let mut kinds = Vec::new();
        let mut values = Vec::new();
        for part in parts {
            match part.as_rule() {
                Rule::equals | Rule::bar => {}
                Rule::signature => kinds = self.labels(part),
                _ => values.push(self.term(part)),
            }
        }
        let name = Name { text, span };
        Some(PassOption {
            name,
            doc,
            is_sequence,
            kinds,
            values,
        })
    }

    fn statement(&mut self, pair: Pair<'s>) -> Option<Statement> {
        let is_block = pair.as_rule() == Rule::nested;
        let mut parts = pair.clone().into_inner();
        let verb = self.name(&parts.next()?);
        let mut statement = Statement {
            doc: self.doc_before(verb.span.start).0,
            span: if is_block {
                verb.span
            } else {
                self.tight_span(&pair)
            },
            verb,
            ..Statement::default()
        };
        for part in parts {
            match part.as_rule() {
                Rule::atoms => {
                    // A block's span is its first line, so that messages do not quote its body.
                    if is_block {
                        statement.span = statement.span.to(self.tight_span(&part));
                    }
                    statement.subjects = self.atoms(part);
                }
                Rule::steps => statement.steps = self.steps(part),
                Rule::clause => {
                    let mut clause = part.into_inner();
                    let word = self.name(&clause.next()?);
                    statement.clauses.push((word, self.atoms(clause.next()?)));
                }
                Rule::block_end => {}
                _ => self.line(part, None, &mut statement.body),
            }
        }
        Some(statement)
    }

    fn atoms(&mut self, pair: Pair<'s>) -> Vec<Atom> {
        only(Rule::atom, pair)
            .filter_map(|atom| self.atom(atom))
            .collect()
    }

    fn atom(&mut self, pair: Pair<'s>) -> Option<Atom> {
        let span = self.tight_span(&pair);
        let mut parts = pair.into_inner().peekable();
        let negated = parts
            .next_if(|part| part.as_rule() == Rule::negation)
            .is_some();
        let operand = parts.next_if(|part| part.as_rule() == Rule::operand);
        let operand = operand.and_then(|operand| self.labels(operand).pop());
        let left = parts.next()?;
        let middle = parts.next();
        let shape = match middle.zip(parts.next()) {
            None => Shape::Bare(self.terms(left)),
            Some((_, right)) if right.as_rule() == Rule::some_terms => {
                Shape::Move(self.arguments(left), vec![self.terms(right)])
            }
            Some((_, right)) if left.as_rule() == Rule::pattern_tuple => {
                Shape::Move(self.arguments(left), self.arguments(right))
            }
            Some((arrow, right)) if arrow.as_rule() == Rule::arrow => {
                Shape::Rule(self.terms(left), self.terms(right))
            }
            Some((operator, right)) => {
                Shape::Comparison(self.terms(left), self.name(&operator), self.terms(right))
            }
        };
        Some(Atom {
            negated,
            operand,
            shape,
            span,
        })
    }

    fn arguments(&mut self, pair: Pair<'s>) -> Vec<Vec<Term>> {
        pair.into_inner()
            .filter(is_terms)
            .map(|terms| self.terms(terms))
            .collect()
    }

    fn terms(&mut self, pair: Pair<'s>) -> Vec<Term> {
        pair.into_inner().map(|term| self.term(term)).collect()
    }

    fn term(&mut self, pair: Pair<'s>) -> Term {
        let span = self.span(&pair);
        let written = pair.as_str();
        let (kind, text) = match pair.as_rule() {
            Rule::quoted if written.len() == 2 => (TermKind::Epsilon, "".into()),
            Rule::quoted => (TermKind::Quoted, self.unquoted(span)),
            Rule::pattern_angled => (TermKind::Angled, self.unquoted(span)),
            Rule::integer => (TermKind::Integer, written.into()),
            Rule::star => (TermKind::Star, written.into()),
            Rule::sign => (TermKind::Sign, written.into()),
            Rule::tilde => (TermKind::Tilde, written.into()),
            _ if written.ends_with(')') => {
                let mut parts = pair.into_inner();
                let function = parts.next().map_or("", |label| label.as_str());
                let call = parts.next().map(|call| self.call(call));
                (call.unwrap_or(TermKind::Name), function.into())
            }
            _ => match written.strip_suffix("..") {
                Some(name) => (TermKind::Sequence, name.into()),
                None if spell::is_epsilon(written) => (TermKind::Epsilon, written.into()),
                None => (TermKind::Name, written.into()),
            },
        };
        Term {
            kind,
            text: text.into_owned(),
            span,
        }
    }

    fn call(&mut self, pair: Pair<'s>) -> TermKind {
        let arguments = self.arguments(pair.clone());
        let star = only(Rule::star, pair.clone()).next();
        match (star, only(Rule::atoms, pair).next()) {
            (None, None) => TermKind::Call(arguments),
            (None, Some(conditions)) => TermKind::Aggregate(arguments, self.atoms(conditions)),
            (Some(_), conditions) => {
                if let Some(conditions) = conditions {
                    self.reporter.push(
                        Diagnostic::error("a relation with a `*` takes no `if`")
                            .at(self.tight_span(&conditions), "these conditions")
                            .help("put them after the closing bracket, or in a fact of their own"),
                    );
                }
                TermKind::Along(arguments)
            }
        }
    }

    pub(super) fn import(&mut self, pair: Pair<'s>) -> Option<Name> {
        let span = self.tight_span(&pair);
        let path = self.name(&pair.into_inner().next()?);
        Some(Name { span, ..path })
    }

    pub(super) fn pipeline(&mut self, pair: Pair<'s>) -> Pipeline {
        let span = self.tight_span(&pair);
        let (doc, start) = self.doc_before(span.start);
        let name = self.labels(pair.clone()).pop().unwrap_or_default();
        let steps = only(Rule::steps, pair)
            .flat_map(|steps| self.steps(steps))
            .collect();
        Pipeline {
            name,
            doc,
            span: Span {
                start,
                end: span.end,
            },
            steps,
        }
    }

    pub(super) fn steps(&mut self, pair: Pair<'s>) -> Vec<Step> {
        let mut steps = Vec::new();
        let mut unclosed = Vec::new();
        let mut faults = Vec::new();
        for part in pair.into_inner() {
            let span = self.span(&part);
            match part.as_rule() {
                Rule::label => steps.push(Step::Run {
                    name: self.name(&part),
                    settings: Vec::new(),
                }),
                Rule::setting | Rule::label_only => match steps.last_mut() {
                    Some(Step::Run { settings, .. }) => settings.extend(self.setting(part)),
                    _ => faults.push(("this option follows no pass", span)),
                },
                Rule::fixpoint => {
                    unclosed.push((steps.len(), span));
                    steps.push(Step::Fixpoint { length: 0 });
                }
                Rule::close => match unclosed.pop() {
                    Some((at, _)) => {
                        steps[at] = Step::Fixpoint {
                            length: steps.len() - at - 1,
                        }
                    }
                    None => faults.push(("this `)` closes nothing", span)),
                },
                _ => {}
            }
        }
        faults.extend(
            unclosed
                .into_iter()
                .map(|(_, span)| ("this `fixpoint(` is never closed", span)),
        );
        for (message, span) in faults {
            self.reporter.push(
                Diagnostic::error(message)
                    .at(span, "here")
                    .help(recovery::PIPELINE_FORM),
            );
        }
        steps
    }

    /// `key=value`; a key alone means `key=true`.
    fn setting(&mut self, pair: Pair<'s>) -> Option<Setting> {
        let mut parts = pair.into_inner();
        let key = self.name(&parts.next()?);
        let written = parts.last();
        let is_quoted = written
            .as_ref()
            .is_some_and(|value| value.as_rule() == Rule::quoted);
        let value = match written {
            Some(value) => self.name(&value),
            None => Name {
                text: "true".into(),
                span: key.span,
            },
        };
        Some(Setting {
            key,
            value,
            is_quoted,
        })
    }
}

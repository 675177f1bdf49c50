//! Turns `( ) * + ? {2,5}` into plain rules.

use super::epsilon::epsilon_beside_symbols;
use super::lexicon::times;
use crate::diagnostics::{Diagnostic, Reporter, Result, shortened};
use crate::ir::{Grammar, Repetition, Sym};
use crate::limits::Budget;
use crate::syntax::ast::{Form, Token};
use crate::syntax::spell;

pub(super) fn is_operator(token: &Token<'_>) -> bool {
    token.form == Form::Mark && token.text.starts_with(['(', ')', '*', '+', '?', '{'])
}

/// Reports the braces and brackets that Wirth's EBNF has for repeating, and for leaving out.
fn report_wirth(tokens: &[Token<'_>], reporter: &mut Reporter) {
    let mut open = Vec::new();
    for (at, token) in tokens
        .iter()
        .enumerate()
        .filter(|(_, it)| it.form == Form::Mark)
    {
        if let Some(rest) = token
            .text
            .strip_prefix('{')
            .filter(|_| times(token).is_none())
        {
            let inside = shortened(rest.strip_suffix('}').map_or("…", str::trim));
            reporter.push(
                Diagnostic::error("these braces hold no count")
                    .at(token.span, "here")
                    .help(format!("to repeat, write `({inside})*`; counts are `x{{3}}`, `x{{3,}}` and `x{{3,5}}`"))
                    .help("quote braces that are symbols: `\"{\"`, `\"}\"`"),
            );
        } else if token.is_mark("[") {
            open.push(at);
        } else if token.is_mark("]")
            && let Some(first) = open.pop().filter(|first| first + 1 < at)
        {
            reporter.push(
                Diagnostic::warning("`[` and `]` are read as terminals")
                    .at(tokens[first].span.to(token.span), "this is not optional")
                    .help("to make it so, write `( … )?`")
                    .help("if they are terminals, quote them: `\"[\"`, `\"]\"`"),
            );
        }
    }
}

/// Adds the rules that `head -> tokens` stands for. `resolved` yields the symbol of each token that
/// is one. Gives the bodies of `head` itself.
pub(super) fn expand(
    grammar: &mut Grammar,
    head: Sym,
    tokens: &[Token<'_>],
    resolved: &mut impl Iterator<Item = Sym>,
    budget: &Budget,
    reporter: &mut Reporter,
) -> Vec<Vec<Sym>> {
    report_wirth(tokens, reporter);
    let mut refusals = Vec::new();
    let mut line = Line {
        grammar,
        head,
        symbols: Vec::new(),
        starts: vec![0],
    };
    // Each open bracket, and the place in `starts` of its first alternative.
    let mut brackets: Vec<(&Token, usize)> = Vec::new();
    let mut fault = |token: &Token, message: &str| {
        let mend = format!(
            "in `ebnf` this is an operator; quote it if it is a terminal: `\"{}\"`",
            token.text
        );
        let fault = Diagnostic::error(message).at(token.span, "here").help(mend);
        reporter.push(fault.replace_with(spell::quoted(&token.text)));
    };
    let is_postfix = |token: &&Token| times(token).is_some();
    let is_reported = |token: &&Token| {
        token.form == Form::Mark && token.text.starts_with('{') && !is_postfix(token)
    };
    let mut rest = tokens.iter().filter(|token| !is_reported(token)).peekable();
    while let Some(token) = rest.next() {
        let operand = match token.form {
            Form::Epsilon => continue,
            Form::Bar | Form::Mark if token.form == Form::Bar || token.is_mark("(") => {
                if token.form == Form::Mark {
                    brackets.push((token, line.starts.len()));
                }
                line.starts.push(line.symbols.len());
                continue;
            }
            _ if !is_operator(token) => {
                line.starts.push(line.symbols.len());
                line.symbols.extend(resolved.next());
                line.starts.len() - 1
            }
            _ if is_postfix(&token) => {
                fault(token, "this operator follows nothing");
                continue;
            }
            _ => match brackets.pop() {
                Some((_, first)) => first,
                None => {
                    fault(token, "this `)` closes nothing");
                    continue;
                }
            },
        };
        while let Some(operator) = rest.next_if(is_postfix) {
            let times = times(operator).unwrap_or(Repetition::ONCE);
            let named = line.name_alternatives(operand, times, budget);
            refusals.extend(named.err().map(|error| (error, operator.span)));
        }
        if line.starts.len() > operand + 1 {
            let named = line.name_alternatives(operand, Repetition::ONCE, budget);
            refusals.extend(named.err().map(|error| (error, token.span)));
        }
        line.starts.pop();
    }
    brackets
        .iter()
        .for_each(|(bracket, _)| fault(bracket, "this `(` is never closed"));
    if let Some((error, span)) = refusals.first() {
        reporter.push_error(error, *span);
    }
    let bodies = line.take_alternatives(0);
    for body in &bodies {
        line.grammar.add(head, body);
    }

    let between = |token: &Token| token.form == Form::Bar;
    for (at, token) in tokens
        .iter()
        .enumerate()
        .filter(|(_, token)| token.form == Form::Epsilon)
    {
        let first = tokens[..at]
            .last()
            .is_none_or(|before| between(before) || before.is_mark("("));
        if !(first
            && tokens
                .get(at + 1)
                .is_none_or(|after| between(after) || after.is_mark(")")))
        {
            reporter.push(epsilon_beside_symbols(token));
        }
    }
    bodies
}

/// The alternatives of every open group lie end to end, so nesting costs neither stack nor copies.
struct Line<'g> {
    grammar: &'g mut Grammar,
    head: Sym,
    symbols: Vec<Sym>,
    /// Where each alternative starts in `symbols`.
    starts: Vec<usize>,
}

impl Line<'_> {
    /// Empties the alternatives from number `first` on into the result, and leaves one empty one.
    fn take_alternatives(&mut self, first: usize) -> Vec<Vec<Sym>> {
        let mut bodies: Vec<_> = self.starts[first..]
            .iter()
            .rev()
            .map(|&start| self.symbols.split_off(start))
            .collect();
        self.starts.truncate(first + 1);
        bodies.reverse();
        bodies
    }

    /// Replaces the alternatives from number `first` on by a helper that is them so many `times`.
    fn name_alternatives(
        &mut self,
        first: usize,
        times: Repetition,
        budget: &Budget,
    ) -> Result<()> {
        let bodies = self.take_alternatives(first);
        let helper = self
            .grammar
            .add_repetition(self.head, &bodies, times, budget)?;
        self.symbols.push(helper);
        Ok(())
    }
}

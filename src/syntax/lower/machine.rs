//! What lowering a PDA and a Turing machine have in common: states, and the shape of a move.

use super::headers::Headers;
use crate::diagnostics::{Diagnostic, Reporter, Severity, counted, shortened};
use crate::document::Origin;
use crate::ir::{Common, Sym, SymSet, Symbols};
use crate::syntax::ast::{Block, Field, Form, Token, Tuple};
use crate::syntax::spell;

pub(super) struct Machine<'r> {
    pub(super) symbols: Symbols,
    pub(super) origin: Origin,
    pub(super) reporter: &'r mut Reporter,
    /// The states that some move starts or ends in.
    in_moves: SymSet,
}

impl<'r> Machine<'r> {
    pub(super) fn new(block: &Block<'_>, reporter: &'r mut Reporter) -> Self {
        Machine {
            symbols: Symbols::new(),
            origin: Origin::at(block.name.span),
            reporter,
            in_moves: SymSet::default(),
        }
    }

    /// The fields of `tuple`, if it has as many as `form` shows.
    pub(super) fn fields<'a, 's, const N: usize>(
        &mut self,
        tuple: &'a Tuple<'s>,
        form: &str,
    ) -> Option<&'a [Field<'s>; N]> {
        let fields = tuple.fields.as_slice().try_into().ok();
        if fields.is_none() {
            self.reporter.push(
                Diagnostic::error(format!(
                    "this side of a move needs {}: `{form}`",
                    counted(N, "part")
                ))
                .at(
                    tuple.span,
                    format!("this has {}", counted(tuple.fields.len(), "part")),
                )
                .help("commas stand between the parts, spaces between the symbols of one part"),
            );
        }
        fields
    }

    pub(super) fn state(&mut self, field: &Field<'_>) -> Option<Sym> {
        match &field.tokens[..] {
            [token] if token.form != Form::Epsilon => {
                let state = self.named_state(token);
                self.in_moves.insert(state);
                Some(state)
            }
            _ => {
                self.reporter.push(
                    Diagnostic::error("a state must be one name")
                        .at(field.span, "expected one state")
                        .help("quote a name that has spaces or punctuation: `\"go-left\"`"),
                );
                None
            }
        }
    }

    fn named_state(&mut self, token: &Token<'_>) -> Sym {
        let state = self.symbols.terminal(&token.text);
        self.origin.place(state, token.span);
        state
    }

    /// Reads `start:`, `final:` and `states:`, once the moves are read. Gives the final states too.
    pub(super) fn finish(
        mut self,
        block: &Block<'_>,
        headers: &Headers<'_, '_>,
    ) -> (Common, Vec<Sym>, Origin) {
        let declared: SymSet = headers
            .list("states")
            .map(|token| self.named_state(token))
            .collect();
        let start = match headers.one("start", "state", self.reporter) {
            Some(token) => self.header_state(token, block),
            None => self
                .in_moves
                .iter()
                .next()
                .unwrap_or_else(|| self.symbols.terminal("q0")),
        };
        self.in_moves.insert(start);
        let finals = headers
            .list("final")
            .map(|token| self.header_state(token, block))
            .collect();
        let mut common = Common::new(&block.name.text, self.symbols, start);
        common.declared = declared;
        (common, finals, self.origin)
    }

    fn header_state(&mut self, token: &Token<'_>, block: &Block<'_>) -> Sym {
        let state = self.named_state(token);
        if !self.in_moves.contains(state) && !block.transitions.is_empty() && !block.damaged {
            self.reporter.push_with(Severity::Warning, || {
                Diagnostic::warning(format!(
                    "no move has the state `{}`",
                    shortened(&token.text)
                ))
                .at(token.span, "named only here")
                .suggest_spelled(
                    &token.text,
                    self.in_moves.iter().map(|state| self.symbols.name(state)),
                    spell::machine_name,
                )
            });
        }
        state
    }
}

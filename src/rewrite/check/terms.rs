//! Variables, constants and sums.

use super::checker::Checked;
use super::scope::Scope;
use super::variables::{Role, Variable};
use crate::context::{OptionKind, PassOption};
use crate::diagnostics::Diagnostic;
use crate::ir::{Kind, Sym};
use crate::rewrite::logic::{Function, Term, Terms};
use crate::rewrite::program::Constant;
use crate::syntax::ast::{self, TermKind};

fn is_sign(term: &ast::Term) -> bool {
    matches!(term.kind, TermKind::Sign)
}

impl Scope<'_, '_, '_> {
    /// A sequence, or a sum if it has `+` or `-`.
    pub(super) fn terms(&mut self, terms: &[ast::Term], role: Role) -> Checked<Terms> {
        if role.takes_anything() && terms.iter().any(is_sign) {
            return Ok(vec![self.sum(terms, role)?]);
        }
        let symbols = terms
            .iter()
            .filter(|term| !matches!(term.kind, TermKind::Epsilon));
        symbols.map(|term| self.term(term, role)).collect()
    }

    /// Terms that must have a value, so that no wildcard may stand among them.
    pub(super) fn value(&mut self, terms: &[ast::Term], role: Role) -> Checked<Terms> {
        let is_wildcard = |term: &&ast::Term| {
            term.text == "_" && matches!(term.kind, TermKind::Name | TermKind::Sequence)
        };
        match terms.iter().find(is_wildcard) {
            Some(wildcard) => Err(Diagnostic::error("a wildcard has no value")
                .at(wildcard.span, "a value is needed here")
                .help("name what it matches, in the pattern and here; the symbol is `\"_\"`")),
            None => self.terms(terms, role),
        }
    }

    /// The value of a `{name}` in a text. A sequence needs no `..` there.
    pub(super) fn hole(&mut self, mut hole: ast::Term) -> Checked<Term> {
        if self
            .variable(&hole.text)
            .is_some_and(|known| !known.term.is_one())
        {
            hole.kind = TermKind::Sequence;
        }
        Ok(self.value(&[hole], Role::Open)?[0])
    }

    /// Whether `term` is an option that is one symbol, unless the user makes it ε.
    pub(super) fn is_symbol_option(&self, term: Term) -> bool {
        let program = &self.checker.program;
        matches!(term.register().map(|register| &program.registers[register]),
            Some(&Some(Constant::Option(number))) if matches!(program.option_kinds[number], OptionKind::Symbol { .. }))
    }

    fn sum(&mut self, terms: &[ast::Term], role: Role) -> Checked<Term> {
        let (mut sum, mut rest) = match terms {
            [first, rest @ ..] if !is_sign(first) => (self.term(first, role)?, rest),
            _ => (Term::One(self.constant(Constant::Integer(0))), terms),
        };
        while let Some(sign) = rest.first() {
            let Some(operand) = rest
                .get(1)
                .filter(|operand| is_sign(sign) && !is_sign(operand))
            else {
                return Err(Diagnostic::error("this is not a sum")
                    .at(sign.span, "here")
                    .help("write `n + 1`; the terminals are `\"+\"` and `\"-\"`"));
            };
            let function = if sign.text == "+" {
                Function::Add
            } else {
                Function::Subtract
            };
            let arguments = vec![vec![sum], vec![self.term(operand, role)?]];
            sum = Term::One(self.compute(function, arguments, terms[0].span.to(operand.span)));
            rest = &rest[2..];
        }
        Ok(sum)
    }

    fn term(&mut self, term: &ast::Term, role: Role) -> Checked<Term> {
        self.grow()?;
        let text = term.text.as_str();
        let fault = |message: &str, mend: String| {
            Err(Diagnostic::error(message).at(term.span, "here").help(mend))
        };
        let quote_it = || format!("quote it if it is a symbol: `\"{text}\"`");
        let symbol = |nonterminal| Constant::Symbol {
            name: text.into(),
            nonterminal,
        };
        let constant = match &term.kind {
            TermKind::Name if text == "_" => return Ok(Term::AnyOne),
            TermKind::Sequence if text == "_" => return Ok(Term::AnyMany),
            TermKind::Name | TermKind::Sequence => return self.name(term, role),
            TermKind::Call(arguments) => return self.call(term, arguments),
            TermKind::Aggregate(arguments, conditions) => {
                return self.aggregate(term, arguments, conditions);
            }
            TermKind::Along(_) => {
                let message = format!("`{text}*(…)` is a condition, and has no value");
                return fault(&message, "put it after `if`, with a comma before it".into());
            }
            TermKind::Tilde => {
                let mend =
                    "it joins two arguments of a relation with a `*`: `step*(p ~ q, word..)`";
                return fault("`~` cannot stand here", mend.into());
            }
            TermKind::Star if self.checker.involves(Kind::Tm) && role != Role::Shift => {
                Constant::Reserved(Sym::ANY)
            }
            _ if role == Role::Shift => match Sym::shift_named(text) {
                Some(shift) => Constant::Reserved(shift),
                None => {
                    let mend = "write `L`, `R`, `S` or a variable";
                    return fault("this is not a move of the head", mend.into());
                }
            },
            TermKind::Quoted => symbol(false),
            TermKind::Angled if self.checker.involves(Kind::Grammar) => symbol(true),
            TermKind::Angled => return fault("a machine has no nonterminals", quote_it()),
            TermKind::Integer if role.takes_anything() => {
                let largest = PassOption::LARGEST_INTEGER;
                match text
                    .parse::<i32>()
                    .ok()
                    .filter(|n| n.unsigned_abs() <= largest)
                {
                    Some(integer) => Constant::Integer(integer),
                    None => {
                        return fault(
                            "this integer is too large",
                            format!("the largest is {largest}"),
                        );
                    }
                }
            }
            TermKind::Integer => {
                return fault("an integer cannot stand in a rule or a move", quote_it());
            }
            TermKind::Star => {
                let mend = "write `_` for any symbol, or `\"*\"` for this one";
                return fault("`*` is a Turing machine's wildcard", mend.into());
            }
            TermKind::Sign | TermKind::Epsilon => {
                return fault(&format!("`{text}` cannot stand here"), quote_it());
            }
        };
        Ok(Term::One(self.constant(constant)))
    }

    /// What a name stands for: a move of the head, an option, something that `let` named, or a variable.
    fn name(&mut self, term: &ast::Term, role: Role) -> Checked<Term> {
        let text = term.text.as_str();
        let is_one = matches!(term.kind, TermKind::Name);
        let named = self.checker.names.values.get(text).copied();
        let is_new = named.is_none() && self.variable(text).is_none();
        let may_be_shift = role == Role::Shift
            || role == Role::Expression && is_new && self.checker.involves(Kind::Tm);
        if let Some(shift) = Sym::shift_named(text).filter(|_| is_one && may_be_shift) {
            return Ok(Term::One(self.constant(Constant::Reserved(shift))));
        }
        if let Some((number, option)) = self.checker.option(text) {
            let fault = |message: String| Diagnostic::error(message).at(term.span, "here");
            return match option.kind {
                // Even one symbol may be given as ε.
                OptionKind::Symbol { .. } | OptionKind::Sequence => {
                    Ok(Term::Many(self.constant(Constant::Option(number))))
                }
                OptionKind::Item(_) => Err(fault(format!("the option `{text}` is an item"))
                    .help(format!("ask about it in a condition: `{text}: start(S)`"))),
                _ if role.takes_anything() => {
                    Ok(Term::One(self.constant(Constant::Option(number))))
                }
                _ => Err(fault(format!("the option `{text}` is not a symbol"))
                    .help("if a variable is meant, give it another name")),
            };
        }
        if let Some(named) = named {
            self.draft.clause.known.extend(named.register());
            return Ok(named);
        }
        self.use_variable(term, role)
    }

    fn use_variable(&mut self, term: &ast::Term, role: Role) -> Checked<Term> {
        let text = term.text.as_str();
        let is_one = matches!(term.kind, TermKind::Name);
        let mut variables = self.draft.variables.iter_mut();
        let Some(variable) = variables.find(|variable| variable.name == text) else {
            return self.new_variable(term, role);
        };
        if variable.term.is_one() != is_one {
            let [here, there] = if is_one {
                ["one symbol", "a sequence"]
            } else {
                ["a sequence", "one symbol"]
            };
            return Err(
                Diagnostic::error(format!("`{text}` is both one symbol and a sequence"))
                    .at(term.span, format!("{here} here"))
                    .at(variable.span, format!("{there} here"))
                    .help(format!(
                        "write `{text}..` in both places, or `{text}` in both"
                    ))
                    .replace_with(format!("{text}{}", if is_one { ".." } else { "" })),
            );
        }
        variable.uses += 1;
        if variable.role.takes_anything() {
            variable.role = role;
        }
        Ok(variable.term)
    }

    fn new_variable(&mut self, term: &ast::Term, role: Role) -> Checked<Term> {
        let text = term.text.as_str();
        if text.contains('-') {
            let options = self
                .checker
                .options()
                .iter()
                .map(|option| option.name.as_str());
            let message = format!("`{text}` is no option, and a variable cannot have a hyphen");
            return Err(Diagnostic::error(message)
                .at(term.span, "here")
                .suggest(text, options)
                .help(format!(
                    "to subtract, write `{}`; for a variable, `{}`",
                    text.replace('-', " - "),
                    text.replace('-', "_")
                )));
        }
        let new = match term.kind {
            TermKind::Name => Term::One(self.register()),
            _ => Term::Many(self.register()),
        };
        self.draft.variables.push(Variable {
            name: text.into(),
            term: new,
            span: term.span,
            role,
            uses: 1,
            is_tested: false,
        });
        Ok(new)
    }
}

//! From a lexer rule to a token.

use super::file::{Call, EOF, Element, Rule, Word};
use crate::diagnostics::{Diagnostic, Result, Span, shortened};
use crate::ir::{Class, Command, Expr, Role, Token};
use indexmap::IndexSet;
use rustc_hash::FxHashSet;

const COMMANDS: [&str; 7] = [
    "skip", "more", "popMode", "mode", "pushMode", "type", "channel",
];

/// What a lexer rule may refer to.
pub(super) struct Scope<'a> {
    pub(super) is_caseless: bool,
    pub(super) rules: FxHashSet<&'a str>,
    /// What `type` may name, or nothing if a vocabulary that was not read may have more.
    pub(super) types: Option<FxHashSet<&'a str>>,
    /// In order, since a command may give a mode's number.
    pub(super) modes: IndexSet<&'a str>,
}

impl Scope<'_> {
    pub(super) fn token(&self, rule: &Rule) -> Result<Token> {
        let token = self.token_unplaced(rule);
        token.map_err(|error| error.map(|fault| fault.within(&rule.source)))
    }

    fn token_unplaced(&self, rule: &Rule) -> Result<Token> {
        let is_caseless = rule.is_caseless.unwrap_or(self.is_caseless);
        let pattern = self.pattern(&rule.body, is_caseless)?;
        let mut token = Token::new(&rule.name.text, Role::Token, pattern);
        token.mode = rule.mode.clone();
        for call in &rule.commands {
            self.apply(call, &mut token)?;
        }
        let is_hidden = |command: &Command| matches!(command, Command::Channel(_));
        if rule.is_fragment {
            // Only the outermost rule's commands run.
            token.role = Role::Fragment;
            token.commands.clear();
        } else if token.commands.iter().any(is_hidden) {
            if token.commands.contains(&Command::More) {
                let mend = "give the channel to the rule that ends the token";
                return Err(
                    fault("`more` and `channel` do not go together", rule.name.span)
                        .help(mend)
                        .into(),
                );
            }
            token.role = Role::Skip;
        }
        Ok(token)
    }

    fn pattern(&self, element: &Element, is_caseless: bool) -> Result<Expr> {
        let all = |parts: &[Element]| -> Result<Vec<Expr>> {
            let patterns = parts.iter().map(|part| self.pattern(part, is_caseless));
            patterns.collect()
        };
        let class = |is_negated| {
            let members = element.walk().flat_map(|part| match part {
                Element::Set(members) => members.as_slice(),
                _ => &[],
            });
            let parts = members.flat_map(|member| member.parts(is_caseless));
            Expr::Class(Class::new(parts.collect(), is_negated))
        };
        Ok(match element {
            Element::Name(name) if name.text == EOF => Expr::edge(false),
            Element::Name(name) if self.rules.contains(&*name.text) => {
                Expr::Name(name.text.clone())
            }
            Element::Name(name) => {
                let mend = "a lexer rule can use only lexer rules and fragments";
                return Err(unknown("lexer rule", name, &self.rules).help(mend).into());
            }
            Element::Literal(literal) => {
                (literal.text()).map_or(Expr::NOTHING, |text| Expr::text(text, is_caseless))
            }
            Element::Code => Expr::EMPTY,
            Element::Set(_) => class(false),
            Element::Not(..) => class(true),
            Element::Sequence(parts) => Expr::sequence(all(parts)?),
            Element::Choice(ways) => Expr::choice(all(ways)?),
            Element::Repeat(body, times) => self.pattern(body, is_caseless)?.repeated(*times),
        })
    }

    fn apply(&self, call: &Call, token: &mut Token) -> Result<()> {
        let written = call.name.text.as_str();
        // ANTLR also takes `Skip`, since it capitalises the name to find a template.
        let mut known = COMMANDS.into_iter();
        let name = known.find(|it| it.eq_ignore_ascii_case(written));
        let name = name.unwrap_or(written);
        // Each of these sets the token's type, so the last one wins.
        if ["skip", "more", "type"].contains(&name) {
            (token.commands).retain(|it| !matches!(it, Command::More | Command::Type(_)));
            token.role = if name == "skip" {
                Role::Skip
            } else {
                Role::Token
            };
        }
        let command = match (name, &call.argument) {
            ("skip", None) => return Ok(()),
            ("more", None) => Command::More,
            ("popMode", None) => Command::Pop,
            ("mode", Some(mode)) => Command::Mode(self.mode(mode)?),
            ("pushMode", Some(mode)) => Command::Push(self.mode(mode)?),
            ("type", Some(name)) => Command::Type(self.type_name(name)?),
            ("channel", Some(channel)) => {
                (token.commands).retain(|it| !matches!(it, Command::Channel(_)));
                if ["DEFAULT_TOKEN_CHANNEL", "0"].contains(&&*channel.text) {
                    return Ok(());
                }
                Command::Channel(channel.text.clone())
            }
            _ => {
                let message = match call.argument {
                    _ if !COMMANDS.contains(&name) => "is no command",
                    Some(_) => "takes no argument",
                    None => "needs an argument",
                };
                let fault = fault(format!("`{}` {message}", shortened(name)), call.name.span);
                let fault = fault.suggest(name, COMMANDS.into_iter().filter(|&it| it != name));
                let mend = "the commands are skip, more, popMode, mode(M), pushMode(M), type(T) and channel(C)";
                return Err(fault.help(mend).into());
            }
        };
        token.commands.push(command);
        Ok(())
    }

    fn mode(&self, mode: &Word) -> Result<String> {
        let by_number = || self.modes.get_index(mode.text.parse().ok()?);
        match self.modes.get(&*mode.text).or_else(by_number) {
            Some(&name) => Ok(name.to_owned()),
            None => {
                let mend = "begin it with `mode NAME;`, and give it a rule";
                Err(unknown("mode", mode, &self.modes).help(mend).into())
            }
        }
    }

    fn type_name(&self, name: &Word) -> Result<String> {
        match &self.types {
            Some(types) if !types.contains(&*name.text) && name.text != EOF => {
                let mend = "name a lexer rule, or declare the name in `tokens { … }`";
                Err(unknown("token", name, types).help(mend).into())
            }
            _ => Ok(name.text.clone()),
        }
    }
}

fn fault(message: impl Into<String>, span: Span) -> Diagnostic {
    Diagnostic::error(message).at(span, "here")
}

fn unknown<'a>(
    what: &str,
    name: &Word,
    known: impl IntoIterator<Item = &'a &'a str>,
) -> Diagnostic {
    let message = format!("no {what} is called `{}`", shortened(&name.text));
    fault(message, name.span).suggest(&name.text, known.into_iter().copied())
}

//! Parses declarations and rules.

use super::file::{File, Rule};
use super::tokens::{Kind, Token};
use crate::diagnostics::{Diagnostic, Result};
use crate::ir::{Associativity, Directives};

/// Directives that may stand in a rule, each before one argument, and say nothing of the table.
const SKIPPED_IN_RULES: [&str; 4] = ["%dprec", "%merge", "%expect", "%expect-rr"];

pub(super) fn parse<'a>(tokens: &[Token<'a>]) -> Result<File<'a>, Diagnostic> {
    let mut parser = Parser {
        rest: tokens,
        file: File::default(),
    };
    parser.parse()?;
    Ok(parser.file)
}

struct Parser<'t, 'a> {
    rest: &'t [Token<'a>],
    file: File<'a>,
}

impl<'a> Parser<'_, 'a> {
    fn next(&mut self) -> Option<Token<'a>> {
        self.rest.split_off_first().copied()
    }

    /// The number of tokens in the `name:` or `name[reference]:` that comes next, if one does.
    fn head_length(&self) -> Option<usize> {
        match self.rest {
            [
                Token {
                    kind: Kind::Name, ..
                },
                Token { text: ":", .. },
                ..,
            ] => Some(2),
            [
                Token {
                    kind: Kind::Name, ..
                },
                Token {
                    kind: Kind::Reference,
                    ..
                },
                Token { text: ":", .. },
                ..,
            ] => Some(3),
            _ => None,
        }
    }

    fn parse(&mut self) -> Result<(), Diagnostic> {
        // A file of rules alone has no `%%`.
        let mut in_rules = !self.rest.iter().any(|token| token.kind == Kind::Section);
        let mut head = None;
        while let Some(&token) = self.rest.first() {
            if let Some(length) = self.head_length().filter(|_| in_rules) {
                self.rest = &self.rest[length..];
                head = Some(token);
                self.alternative(token, token)?;
                continue;
            }
            self.next();
            match (token.kind, token.text, head) {
                (Kind::Section, ..) => in_rules = true,
                (_, "%rule", _) => return Err(parameterised(token)),
                (Kind::Directive, ..) => self.declaration(token, in_rules),
                (_, "|", Some(head)) => self.alternative(head, token)?,
                (_, ";", _) | (Kind::Code, _, None) => {}
                _ => {
                    let what = if in_rules {
                        "a rule, such as `sum: sum '+' term;`"
                    } else {
                        "a declaration, or `%%` and then the rules"
                    };
                    return Err(
                        Diagnostic::error(format!("expected {what}")).at(token.span, "here")
                    );
                }
            }
        }
        Ok(())
    }

    fn declaration(&mut self, directive: Token<'a>, in_rules: bool) {
        let declares_tokens = matches!(directive.text, "%token" | "%term");
        // Old files write `_` for `-`, and `%binary` for `%nonassoc`.
        let keyword = directive.text[1..]
            .replace('_', "-")
            .replace("binary", "nonassoc");
        let level = Associativity::named(&keyword);
        self.file
            .levels
            .extend(level.map(|level| (level, Vec::new())));
        let expects = Directives::EXPECT.iter().position(|&name| name == keyword);
        if keyword.ends_with("default-prec") {
            self.file.needs_prec = keyword.starts_with("no-");
        }
        let mut named: Option<Token> = None;
        let mut in_parentheses = false;
        while let Some(&token) = self.rest.first() {
            if matches!(token.kind, Kind::Directive | Kind::Section)
                || token.text == ";"
                || in_rules && self.head_length().is_some()
            {
                return;
            }
            self.next();
            // `_("alias")` marks an alias for translation, and `MACRO(x)` is how Ruby's grammar
            // numbers a token.
            let is_call = self.rest.first().is_some_and(|next| next.text == "(");
            in_parentheses = token.text == "(" || in_parentheses && token.text != ")";
            match token.kind {
                Kind::Name if is_call || in_parentheses => {}
                Kind::Name if directive.text == "%start" => self.file.starts.push(token),
                Kind::Name if directive.text == "%nterm" => {
                    _ = self.file.nonterminals.insert(token.text)
                }
                Kind::Name | Kind::Character | Kind::Text if level.is_some() => {
                    self.file.tokens.insert(token.text);
                    if let Some((_, terminals)) = self.file.levels.last_mut() {
                        terminals.push(token);
                    }
                }
                Kind::Number => {
                    if let Some(kind) = expects {
                        self.file.expected[kind] = token.text.parse().ok();
                    }
                }
                Kind::Name | Kind::Character if declares_tokens => {
                    self.file.tokens.insert(token.text);
                    named = Some(token);
                }
                Kind::Text if declares_tokens => self
                    .file
                    .aliases
                    .extend(named.take().map(|name| (name, token))),
                _ => {}
            }
        }
    }

    /// `opening` is the head or the `|` that comes before it.
    fn alternative(&mut self, head: Token<'a>, opening: Token<'a>) -> Result<(), Diagnostic> {
        let mut body = Vec::new();
        let mut empty = None;
        let mut prec = None;
        let mut actions = Vec::new();
        while let Some(&token) = self.rest.first().filter(|_| self.head_length().is_none()) {
            match (token.kind, token.text) {
                (Kind::Name | Kind::Character | Kind::Text, "''" | "\"\"") => {
                    return Err(Diagnostic::error("a token is empty")
                        .at(token.span, "here")
                        .help("the empty word is `%empty`"));
                }
                (Kind::Name | Kind::Character | Kind::Text, _) => body.push(token),
                (Kind::Code, _) => actions.push(body.len()),
                (Kind::Tag | Kind::Reference, _) => {}
                // Early versions of Yacc put `=` before an action.
                (_, "=") if self.rest.get(1).is_some_and(|next| next.kind == Kind::Code) => {}
                (_, "%empty") => empty = Some(token),
                (_, "%prec") => {
                    self.next();
                    prec = self.rest.first().copied();
                    self.file.tokens.extend(prec.map(|token| token.text));
                }
                (_, text) if SKIPPED_IN_RULES.contains(&text) => _ = self.next(),
                (Kind::Section | Kind::Directive, _) | (_, "|" | ";") => break,
                (_, "(" | "?" | "*" | "+") => return Err(parameterised(token)),
                _ => {
                    return Err(
                        Diagnostic::error("expected a symbol, an action, `|` or `;`")
                            .at(token.span, "here"),
                    );
                }
            }
            self.next();
        }
        if let Some(empty) = empty.filter(|_| !body.is_empty()) {
            return Err(Diagnostic::error("`%empty` stands beside symbols").at(empty.span, "here"));
        }
        // The last action runs when the rule is reduced, and needs no state of its own.
        actions.pop_if(|place| *place == body.len());
        self.file.rules.push(Rule {
            head,
            span: body.first().or(empty.as_ref()).unwrap_or(&opening).span,
            body,
            prec,
            actions,
        });
        Ok(())
    }
}

fn parameterised(token: Token) -> Diagnostic {
    Diagnostic::error("Bison has no such operator, and no rules with parameters")
        .at(token.span, "here")
        .help("quote it if it is a terminal, or else write the rules that it stands for")
}

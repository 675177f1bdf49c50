//! An item's tokens. A pattern is a string, spelt as in `.auto`.

use super::schema;
use crate::diagnostics::{Error, Result, Severity, Source, listed, shortened};
use crate::ir::{Command, Item, Lexicon, Lexing, Role, Token};
use crate::limits::Budget;
use crate::syntax::{lower, pattern};
use serde_json::{Value, json};
use std::sync::Arc;

pub(super) fn token_json(token: &Token) -> Value {
    let mut value = json!({"kind": token.role.name()});
    if !token.name.is_empty() {
        value["name"] = token.name.clone().into();
    }
    if token.mode != Token::FIRST_MODE {
        value["mode"] = token.mode.clone().into();
    }
    value["pattern"] = pattern::spelled(&token.pattern).into();
    let words = |command: &Command| {
        let (verb, argument) = command.parts();
        Value::from_iter([verb].into_iter().chain(argument))
    };
    if !token.commands.is_empty() {
        value["commands"] = token.commands.iter().map(words).collect();
    }
    value
}

/// Gives `item` the tokens and the helpers that were `written` for it.
pub(super) fn read(written: &schema::Item, item: &mut Item, budget: &Budget) -> Result<()> {
    let common = item.common_mut();
    for name in written.helpers.iter().flatten() {
        let Some(sym) = common.symbols.find(&name.0, true) else {
            let name = shortened(&name.0);
            return Err(Error::new(format!(
                "`{name}` is in `helpers`, but is no nonterminal"
            )));
        };
        common.symbols.mark_helper(sym);
    }
    if written.lexer.is_none() && written.tokens.is_none() {
        return Ok(());
    }
    let lexing = written
        .lexer
        .as_deref()
        .map_or(Some(Lexing::default()), Lexing::named);
    let known = || listed(Lexing::ALL.map(Lexing::name));
    let lexing = lexing.ok_or_else(|| Error::new(format!("`lexer` must be one of {}", known())))?;
    let mut lexicon = Lexicon::new(lexing);
    let about = |number: usize| format!("token {}", number + 1);
    for (number, token) in written.tokens.iter().flatten().enumerate() {
        let placed = |error: Error| error.map(|fault| fault.about(&about(number)));
        lexicon
            .tokens
            .push(read_token(token, budget).map_err(placed)?);
    }
    let mut faults = crate::lexer::faults(&lexicon, budget)?.into_iter();
    if let Some((number, fault)) = faults.find(|(_, it)| it.severity() == Severity::Error) {
        return Err(fault.about(&about(number)).into());
    }
    common.lexicon = Some(Arc::new(lexicon));
    Ok(())
}

fn read_token(written: &schema::Token, budget: &Budget) -> Result<Token> {
    let known = || listed(Role::ALL.map(Role::name));
    let role = Role::named(&written.kind);
    let role = role.ok_or_else(|| Error::new(format!("`kind` must be one of {}", known())))?;
    if written.name.is_none() && role != Role::Skip {
        return Err(Error::new("the key `name` is missing"));
    }
    let pattern = lower::read_pattern(&Source::new("pattern", &written.pattern), budget)?;
    let mut token = Token::new(
        written.name.as_ref().map_or("", |name| &name.0),
        role,
        pattern,
    );
    if let Some(mode) = &written.mode {
        token.mode = mode.0.to_string();
    }
    for words in &written.commands {
        let command = match &words[..] {
            [verb] => Command::new(&verb.0, None),
            [verb, argument] => Command::new(&verb.0, Some(&argument.0)),
            _ => None,
        };
        let forms = r#"["more"], ["pop"], or "type", "channel", "mode" or "push" and a name"#;
        token
            .commands
            .push(command.ok_or_else(|| Error::new(format!("a command is {forms}")))?);
    }
    Ok(token)
}

//! What a lexicon must not have. Every reader asks, so the lexer may rely on it.

use crate::analysis::graph::Adjacency;
use crate::diagnostics::{Diagnostic, Result, shortened};
use crate::ir::{Command, Expr, Lexicon, Lexing, Role, Token};
use crate::limits::Budget;
use rustc_hash::{FxHashMap, FxHashSet};

/// Errors and warnings, each with the number of the token that it is about.
pub(crate) fn faults(lexicon: &Lexicon, budget: &Budget) -> Result<Vec<(usize, Diagnostic)>> {
    let tokens = &lexicon.tokens;
    let mut faults = Vec::new();
    let mut numbers = FxHashMap::default();
    for (number, token) in tokens.iter().enumerate() {
        if !token.name.is_empty() && *numbers.entry(&*token.name).or_insert(number) != number {
            let fault = Diagnostic::error(format!("{} is defined twice", called(token)));
            faults.push((number, fault.help("rename one, or join the two with `|`")));
        }
    }
    let modes = tokens.iter().map(|token| token.mode.as_str());
    let modes: FxHashSet<&str> = modes.chain([Token::FIRST_MODE]).collect();
    for (number, token) in tokens.iter().enumerate() {
        let mut report = |fault| faults.push((number, fault));
        for name in token.pattern.names().filter(|it| !numbers.contains_key(it)) {
            budget.charge(tokens.len())?;
            let fault = Diagnostic::error(format!("no token is called `{}`", shortened(name)));
            let fault = fault.suggest(name, tokens.iter().map(|it| it.name.as_str()));
            report(fault.help("a pattern may name tokens and fragments, but no rule"));
        }
        check_commands(token, lexicon.lexing, &modes, report);
    }
    let corners = Corners::new(tokens, &numbers, budget)?;
    for (number, token) in tokens.iter().enumerate() {
        if corners.is_recursive[number] {
            let fault = Diagnostic::error(format!("{} is left-recursive", called(token)));
            faults.push((
                number,
                fault.help("a token must read something before it names itself; use `*` or `+`"),
            ));
        } else if corners.is_nullable[number]
            && token.role == Role::Token
            && !token.is_end()
            && !token.commands.iter().any(Command::changes_mode)
        {
            let message = format!(
                "{} can match the empty text, which never counts",
                called(token)
            );
            let mend = "make it need a character, and put a `?` after it in the rules";
            faults.push((number, Diagnostic::warning(message).help(mend)));
        }
    }
    Ok(faults)
}

fn called(token: &Token) -> String {
    match token.name.as_str() {
        "" => "this skip".to_owned(),
        name => format!("the {} `{}`", token.role.name(), shortened(name)),
    }
}

fn check_commands(
    token: &Token,
    lexing: Lexing,
    modes: &FxHashSet<&str>,
    mut report: impl FnMut(Diagnostic),
) {
    let needs_lexer = |command: &Command| command.changes_mode() || *command == Command::More;
    if lexing != Lexing::Longest
        && (token.mode != Token::FIRST_MODE || token.commands.iter().any(needs_lexer))
    {
        let message = format!("{} uses modes or `more`, which need a lexer", called(token));
        report(Diagnostic::error(message).help("write `lexer: longest`"));
    }
    for command in &token.commands {
        if let Command::Mode(mode) | Command::Push(mode) = command
            && !modes.contains(mode.as_str())
        {
            let fault = Diagnostic::error(format!("no token is in the mode `{}`", shortened(mode)));
            report(fault.suggest(mode, modes.iter().copied()));
        }
    }
}

/// What each token can do before it has read a character.
struct Corners {
    is_nullable: Vec<bool>,
    is_recursive: Vec<bool>,
}

impl Corners {
    fn new(tokens: &[Token], numbers: &FxHashMap<&str, usize>, budget: &Budget) -> Result<Self> {
        let named = |(user, token): (usize, &'_ Token)| {
            let used = token.pattern.names().filter_map(|name| numbers.get(name));
            Vec::from_iter(used.map(|&used| (used, user)))
        };
        let uses: Vec<_> = tokens.iter().enumerate().flat_map(named).collect();
        let users = Adjacency::new(tokens.len(), uses.into_iter());
        let mut is_nullable = vec![false; tokens.len()];
        let mut corners = Vec::new();
        let mut pending: Vec<usize> = (0..tokens.len()).collect();
        while let Some(number) = pending.pop() {
            let mut visit = |name: &str| {
                let other = numbers.get(name);
                corners.extend(other.map(|&other| (number, other)));
                other.is_some_and(|&other| is_nullable[other])
            };
            budget.charge(tokens[number].pattern.walk().count())?;
            if vanishes(&tokens[number].pattern, &mut visit) && !is_nullable[number] {
                is_nullable[number] = true;
                pending.extend(users.of(number));
            }
            budget.check_memory(size_of_val(&*corners))?;
        }
        let component = Adjacency::new(tokens.len(), corners.iter().copied()).components();
        let mut is_recursive = vec![false; tokens.len()];
        for (from, to) in corners {
            is_recursive[from] |= component[from] == component[to];
        }
        Ok(Corners {
            is_nullable,
            is_recursive,
        })
    }
}

/// Whether `expr` can match the empty text. `visit` sees each name that can come first, and says the same of it.
fn vanishes(expr: &Expr, visit: &mut impl FnMut(&str) -> bool) -> bool {
    match expr {
        Expr::Text(_) | Expr::Caseless(_) | Expr::Class(_) => false,
        Expr::Look(_) => true,
        Expr::Name(name) => visit(name),
        Expr::Sequence(parts) => parts.iter().all(|part| vanishes(part, visit)),
        Expr::Choice(ways) => ways.iter().filter(|way| vanishes(way, visit)).count() > 0,
        Expr::Repeat(body, times) => vanishes(body, visit) || times.min == 0,
    }
}

//! Decides what becomes of the tokens, and so what each terminal is written as.
//!
//! They stay tokens if the target has a lexer which can hold them, unless that changes verdicts which rules would
//! keep. Otherwise they become rules, with skipped text threaded in.

use super::outline::{Outline, Rule, is_unnamed};
use super::patterns::{Patterns, drop_the_impossible, lexicon};
use super::target::Target;
use super::warnings::{self, EXAMPLES};
use super::{characters, lexer_rules, modes, skips};
use crate::analysis::bits::members;
use crate::diagnostics::{Diagnostic, ErrorKind, Result, listed, shortened};
use crate::ir::{Expr, Grammar, Lexing, Role, Token};
use crate::lexer::{Outlooks, Overlaps, Separation, each_place, misordered};
use crate::limits::{Budget, Limits};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) struct Plan {
    /// The grammar, with a terminal of its own wherever skipped text must follow one.
    pub(super) grammar: Grammar,
    /// By name. One that is `Expr::EMPTY` is left out, and so is a rule with one that is `Expr::NOTHING`.
    pub(super) terminals: FxHashMap<String, Expr>,
    /// What stands round the start rule.
    pub(super) before: Expr,
    pub(super) after: Expr,
    source: Lexing,
    /// That of the written grammar: the target's, or `Lexing::None` if the tokens become rules.
    lexing: Lexing,
}

/// How a lexing differs from a freer one.
#[derive(Default)]
struct Difference {
    examples: Vec<String>,
    separation: Separation,
}

struct Planner<'a> {
    grammar: &'a Grammar,
    source: Lexing,
    target: &'a Target,
    budget: &'a Budget,
}

/// Puts the tokens of `grammar` into `outline`.
pub(super) fn plan(
    grammar: &Grammar,
    outline: &mut Outline,
    target: &Target,
    notes: &mut Vec<Diagnostic>,
    budget: &Budget,
) -> Result<Plan> {
    let own = grammar.common.lexicon.as_deref();
    let source = own.map_or(Lexing::None, |it| it.lexing);
    let planner = Planner {
        grammar,
        source,
        target,
        budget,
    };
    outline.tokens = own.map(|it| it.tokens.clone()).unwrap_or_default();
    let is_native = source == Lexing::Longest && target.lexing == source;
    let loses_modes = !is_native && modes::has_modes(&outline.tokens);
    if loses_modes {
        let has_more = outline.tokens.iter().any(modes::is_more);
        notes.push(warnings::lost_modes(has_more, target));
        modes::flatten(outline);
    }
    drop_the_impossible(&mut outline.tokens, budget)?;
    let original = outline.tokens.clone();
    if source != target.lexing {
        planner.drop_unused(&mut outline.tokens, notes);
    }
    let (lexing, mut difference) = planner.choose_lexing(&outline.tokens)?;
    if lexing == Lexing::Longest && !difference.examples.is_empty() {
        // As in Lark's own basic lexer, a keyword wins over a pattern.
        let is_keyword = |it: &Token| matches!(it.pattern, Expr::Text(_) | Expr::Caseless(_));
        outline.tokens.sort_by_key(|token| !is_keyword(token));
        difference = planner.loss_to_longest(&outline.tokens)?;
    }
    if lexing != source && lexing != Lexing::Longest && source != Lexing::None && !loses_modes {
        difference = planner.difference(&original, source, lexing)?;
    }
    if !difference.examples.is_empty() {
        notes.push(warnings::changed_lexing(
            source,
            lexing,
            target,
            &difference.examples,
        ));
    }
    let mut patterns = Patterns {
        outline,
        source,
        target,
        notes,
        budget,
    };
    patterns.adapt(lexing)?;

    let mut plan = Plan {
        grammar: grammar.clone(),
        terminals: match is_native {
            true => lexer_rules::terminals(grammar, outline),
            false => planner.terminals(&mut outline.tokens, lexing),
        },
        before: Expr::EMPTY,
        after: Expr::EMPTY,
        source,
        lexing,
    };
    planner.check_ends(&plan.terminals, notes)?;
    if lexing == Lexing::None {
        let (grammar, terminals) = (&mut plan.grammar, &mut plan.terminals);
        (plan.before, plan.after) =
            skips::thread(grammar, terminals, outline, &difference.separation);
    }
    let ends = (0..outline.tokens.len()).filter(|&number| outline.tokens[number].is_end());
    outline.detach(&Vec::from_iter(ends));
    outline.tokens.retain(|token| !token.is_end());
    if target.lexing == Lexing::Longest {
        plan.after = Expr::sequence([plan.after, lexer_rules::end()]);
    }
    Ok(plan)
}

impl Planner<'_> {
    /// A token that no rule uses only takes text from others, which the target's would not, or not alike.
    fn drop_unused(&self, tokens: &mut [Token], notes: &mut Vec<Diagnostic>) {
        let symbols = self.grammar.symbols();
        let bodies = self.grammar.rules().flat_map(|rule| rule.body);
        let terminals = bodies.filter(|sym| sym.is_terminal());
        let used: FxHashSet<&str> = terminals.map(|&sym| symbols.name(sym)).collect();
        let named: FxHashSet<String> = (tokens.iter().flat_map(|it| it.pattern.names()))
            .map(str::to_owned)
            .collect();
        let mut unused = Vec::new();
        for token in tokens {
            if token.terminal().is_some_and(|name| !used.contains(name)) && !token.is_end() {
                token.role = Role::Fragment;
                let is_gone = !named.contains(&token.name) && !is_unnamed(&token.name);
                unused.extend(is_gone.then(|| shortened(&token.name)));
            }
        }
        if !unused.is_empty() {
            let message = format!("left out the tokens that no rule uses: {}", listed(unused));
            notes.push(Diagnostic::note(message));
        }
    }

    /// The lexing to write the grammar for, and what it loses if that is the longest match.
    fn choose_lexing(&self, tokens: &[Token]) -> Result<(Lexing, Difference)> {
        let (source, wanted) = (self.source, self.target.lexing);
        let outlooks = Outlooks::new(tokens, self.budget)?;
        let mut whole = (0..tokens.len()).filter(|&number| tokens[number].role != Role::Fragment);
        let is_recursive = whole.any(|number| outlooks.of_token(number).is_recursive);
        let agrees = |lexing| -> Result<bool> {
            let difference = self.compare(tokens, lexing, Lexing::None, false)?;
            Ok(difference.examples.is_empty())
        };
        let keeps_tokens = match (source, wanted) {
            (_, Lexing::None) => false,
            (_, Lexing::Greedy) if is_recursive => false,
            (Lexing::None, Lexing::Greedy) => {
                agrees(wanted)? && misordered(&lexicon(tokens, wanted), self.budget)?.is_empty()
            }
            (Lexing::None, Lexing::Longest) => agrees(wanted)?,
            (Lexing::Greedy, Lexing::Longest) => {
                let difference = self.loss_to_longest(tokens)?;
                if difference.examples.is_empty() || !agrees(source)? {
                    return Ok((wanted, difference));
                }
                false
            }
            (Lexing::Longest | Lexing::Greedy, _) => true,
        };
        Ok((
            if keeps_tokens { wanted } else { Lexing::None },
            Difference::default(),
        ))
    }

    /// What greedy tokens lose under the longest match. One that only lengthens itself did that before.
    fn loss_to_longest(&self, tokens: &[Token]) -> Result<Difference> {
        let are_longest = misordered(&lexicon(tokens, Lexing::Greedy), self.budget)?.is_empty();
        let freer = if are_longest {
            Lexing::Greedy
        } else {
            Lexing::None
        };
        self.compare(tokens, Lexing::Longest, freer, false)
    }

    /// What is left of the difference once skipped text is demanded wherever it can be.
    fn difference(&self, tokens: &[Token], lexing: Lexing, freer: Lexing) -> Result<Difference> {
        self.compare(tokens, lexing, freer, freer == Lexing::None)
    }

    /// It has a share of the time, since the grammar can be written without it.
    fn compare(
        &self,
        tokens: &[Token],
        lexing: Lexing,
        freer: Lexing,
        separates: bool,
    ) -> Result<Difference> {
        let mut limits = Limits::clone(self.budget.limits());
        limits.timeout = self.budget.time_left() / 3;
        let budget = &Budget::new(&limits);
        // A terminal whose token became a fragment must not be taken for a literal.
        let mut grammar = self.grammar.clone();
        if lexing != self.source {
            grammar.common.declared = Default::default();
        }
        let mut difference = Difference::default();
        let mut search = || -> Result<Vec<String>> {
            let mut overlaps = Overlaps::of(&grammar, lexicon(tokens, lexing), budget)?;
            if separates {
                difference.separation = overlaps.separate(&grammar, budget)?;
            }
            let found = overlaps.find(freer, EXAMPLES, budget)?;
            Ok(warnings::examples(
                &found,
                &overlaps,
                grammar.symbols(),
                lexing != self.source,
            ))
        };
        difference.examples = match search() {
            Err(error) if matches!(error.kind(), ErrorKind::Limit(_)) => {
                vec!["the search for an example reached a limit".to_owned()]
            }
            outcome => outcome?,
        };
        Ok(difference)
    }

    /// How each terminal is written where tokens have no commands: as the choice of the tokens that give it.
    fn terminals(&self, tokens: &mut [Token], lexing: Lexing) -> FxHashMap<String, Expr> {
        let own = self.grammar.common.lexicon.as_deref();
        let defined = own.map(|lexicon| lexicon.defined()).unwrap_or_default();
        let mut ways: FxHashMap<String, Vec<Expr>> = FxHashMap::default();
        for token in tokens {
            let Some(terminal) = token.terminal().map(str::to_owned) else {
                continue;
            };
            let is_spelt_out = token.name != terminal || is_unnamed(&terminal);
            let way = match &token.pattern {
                _ if token.is_end() && self.target.lexing == Lexing::Longest => lexer_rules::end(),
                _ if token.is_end() => Expr::EMPTY,
                // Lark's `%declare` is for a lexer of the user's own.
                pattern
                    if *pattern == Expr::NOTHING
                        && (is_unnamed(&token.name)
                            || (lexing, self.source) != (Lexing::Greedy, Lexing::Greedy)) =>
                {
                    Expr::NOTHING
                }
                pattern if lexing == Lexing::None && is_unnamed(&token.name) => pattern.clone(),
                Expr::Text(_) | Expr::Caseless(_) if is_spelt_out && lexing != Lexing::Longest => {
                    token.role = Role::Fragment;
                    token.pattern.clone()
                }
                _ => Expr::Name(token.name.clone()),
            };
            token.commands.clear();
            ways.entry(terminal).or_default().push(way);
        }
        let written = |sym| {
            let name = self.grammar.symbols().name(sym);
            let written = match defined.contains(name) {
                true => Expr::choice(ways.remove(name).unwrap_or_default()).without_empty_way(),
                false => Expr::Text(name.to_owned()),
            };
            (name.to_owned(), written)
        };
        self.grammar.terminals().iter().map(written).collect()
    }

    /// Leaving out the end of the text changes nothing, unless something else could follow it.
    fn check_ends(
        &self,
        written: &FxHashMap<String, Expr>,
        notes: &mut Vec<Diagnostic>,
    ) -> Result<()> {
        let terminals = self.grammar.terminals();
        let name = |sym| self.grammar.symbols().name(sym);
        let is_end = |sym| written[name(sym)] == Expr::EMPTY;
        let mut inner = None;
        if terminals.iter().any(is_end) {
            each_place(self.grammar, self.budget, |_, sym, after| {
                let mut next = members(after).filter_map(|number| terminals.as_slice().get(number));
                if is_end(sym) && next.any(|&next| !is_end(next)) {
                    inner = Some(sym);
                }
            })?;
        }
        notes.extend(inner.map(|sym| warnings::lost_end(name(sym), self.target)));
        Ok(())
    }
}

impl Plan {
    /// What is left to do for the tokens once `outline` has its rules.
    pub(super) fn finish(
        &self,
        grammar: &Grammar,
        outline: &mut Outline,
        target: &Target,
        budget: &Budget,
    ) -> Result<()> {
        drop_spare_tokens(outline, self.lexing, self.source == target.lexing);
        if self.lexing == Lexing::None {
            let rule = |token: Token| Rule {
                name: token.name,
                body: token.pattern,
            };
            outline.rules.extend(outline.tokens.drain(..).map(rule));
        }
        match (self.source, self.lexing) {
            _ if target.lexing != Lexing::Longest => {}
            (_, Lexing::None) => characters::cut(outline, budget)?,
            (Lexing::Longest, _) => {
                lexer_rules::keep_literals(grammar, &self.terminals, outline);
                lexer_rules::name_all(outline);
            }
            _ => lexer_rules::name_all(outline),
        }
        Ok(())
    }
}

/// Drops the tokens that nothing names and no lexer tries. If `is_native`, the author's own fragments stay.
fn drop_spare_tokens(outline: &mut Outline, lexing: Lexing, is_native: bool) {
    let tokens = &outline.tokens;
    let numbers: FxHashMap<&str, usize> = tokens.iter().map(|it| &*it.name).zip(0..).collect();
    let is_wanted = |token: &Token| match token.role {
        _ if lexing == Lexing::None => false,
        Role::Token => is_native,
        Role::Skip => token.pattern != Expr::NOTHING,
        Role::Fragment => {
            let is_plain = |part: &Expr| !matches!(part, Expr::Look(_)) && *part != Expr::NOTHING;
            is_native && token.pattern.walk().all(is_plain) && outline.is_authors(&token.name)
        }
    };
    let named = outline.rules.iter().flat_map(|rule| rule.body.names());
    let mut pending = Vec::from_iter(named.filter_map(|name| numbers.get(name).copied()));
    pending.extend((0..tokens.len()).filter(|&number| is_wanted(&tokens[number])));
    let mut is_kept = vec![false; tokens.len()];
    while let Some(number) = pending.pop() {
        if !std::mem::replace(&mut is_kept[number], true) {
            pending.extend(
                tokens[number]
                    .pattern
                    .names()
                    .filter_map(|name| numbers.get(name)),
            );
        }
    }
    let mut is_kept = is_kept.into_iter();
    outline.tokens.retain(|_| is_kept.next() == Some(true));
}

//! A grammar over characters, for whatever needs terminals that do not overlap.
//!
//! Each terminal gives way to the right-linear rules of its minimal automaton, over the letters of
//! a partition, and to those of any skips after it. Being deterministic, they add no ambiguity of
//! their own. The result has every text of the grammar. It has just those under `Lexing::None`,
//! since the other lexings only forbid some ways to cut a text.

use super::entries::{Effect, EntryId, Lexer};
use super::partition::Partition;
use crate::analysis::graph::Adjacency;
use crate::analysis::lookahead::Lookaheads;
use crate::automata::{Dfa, Letter, Nfa, State, Tag};
use crate::diagnostics::Result;
use crate::ids::IdVec;
use crate::ir::{
    Class, Expr, Grammar, Item, Lexicon, Lexing, Repetition, Role, Sym, Token, bracketed, cases,
};
use crate::limits::Budget;
use regex_syntax::hir::ClassUnicode;
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub(crate) struct Spelled {
    /// It has no lexicon, and the nonterminals that it was made from are the same symbols in it.
    pub(crate) grammar: Grammar,
    /// Whether it has just the texts that the patterns give under `Lexing::None`.
    pub(crate) is_exact: bool,
}

/// The rules of `grammar`, whose terminals are those of `lexer`, over `letters`, which must part all that the
/// lexer's own do. `name` gives each letter's terminal.
pub(crate) fn spell_out(
    grammar: &Grammar,
    lexer: &mut Lexer,
    letters: &Partition,
    name: impl Fn(Letter) -> String,
    budget: &Budget,
) -> Result<Spelled> {
    let mut result = grammar.without_rules();
    let terminals = letters
        .letters()
        .map(|it| result.symbols_mut().terminal(&name(it)));
    let lexicon = lexer.lexicon.clone();
    let mut speller = Speller {
        terminals: terminals.collect(),
        result,
        letters,
        traits: Traits::of(&lexicon),
        lexicon: &lexicon,
        classes: FxHashMap::default(),
        called: FxHashMap::default(),
        is_exact: true,
        budget,
    };
    let skip = speller.skips(lexer)?;
    let mut entries: FxHashMap<Sym, Vec<EntryId>> = FxHashMap::default();
    let mut bodies: FxHashMap<Sym, Vec<Sym>> = FxHashMap::default();
    let mut ends = Vec::new();
    for id in lexer.ids() {
        match lexer.entries[id].effect {
            Effect::Terminal(sym) => entries.entry(sym).or_default().push(id),
            Effect::End(sym) => {
                let end = speller.helper(grammar.symbols().name(sym));
                speller.result.add(end, &[]);
                bodies.insert(sym, vec![end]);
                ends.push(end);
            }
            Effect::Stranger | Effect::Skip | Effect::More => {}
        }
    }
    for sym in grammar.terminals().iter() {
        let own = entries.remove(&sym).unwrap_or_default();
        speller.is_exact &= own.is_empty() || !bodies.contains_key(&sym);
        if !own.is_empty() || !bodies.contains_key(&sym) {
            let mut body = speller.terminal(grammar.symbols().name(sym), &own, lexer)?;
            body.extend(skip);
            match bodies.get(&sym) {
                Some(end) => _ = speller.result.add(end[0], &body),
                None => _ = bodies.insert(sym, body),
            }
        }
    }
    speller.finish_calls()?;

    let Speller {
        mut result,
        is_exact,
        ..
    } = speller;
    for rule in grammar.rules() {
        let spelled = |sym| {
            bodies
                .get(sym)
                .map_or(std::slice::from_ref(sym), Vec::as_slice)
        };
        result.add(
            rule.head,
            &Vec::from_iter(rule.body.iter().flat_map(spelled).copied()),
        );
        budget.check_size(result.rules().len(), result.common.rows.total_length())?;
    }
    let mut order = grammar.heads();
    if let Some(skip) = skip {
        let hint = format!("{}_text", grammar.symbols().name(grammar.start()));
        let start = result.symbols_mut().fresh_nonterminal(&hint);
        result.add(start, &[skip, grammar.start()]);
        result.set_start(start);
    }
    order.extend(result.heads().iter());
    result.order_rules(&order);
    let is_exact = is_exact && (ends.is_empty() || stand_last(&result, &ends, budget)?);
    Ok(Spelled {
        grammar: result,
        is_exact,
    })
}

/// Whether no character can follow any of `ends`.
fn stand_last(grammar: &Grammar, ends: &[Sym], budget: &Budget) -> Result<bool> {
    let sets = Lookaheads::new(grammar, budget)?;
    Ok(ends
        .iter()
        .all(|&end| sets.follow(end).all(|next| next.is_none())))
}

/// The same over the lexer's own letters, each of which is a literal or a token called by its class.
pub(crate) fn over_classes(grammar: &Grammar, budget: &Budget) -> Result<(Spelled, Vec<Sym>)> {
    let lexicon = grammar.common.lexicon.clone();
    let mut lexer = Lexer::new(lexicon, &grammar.terminals(), grammar.symbols(), budget)?;
    let letters = lexer.partition().clone();
    let name = |letter| match letters.set(letter).literal() {
        Some(bytes) => String::from_utf8_lossy(&bytes).into_owned(),
        None => bracketed(&Class::of_set(letters.set(letter))),
    };
    let mut spelled = spell_out(grammar, &mut lexer, &letters, name, budget)?;
    let mut lexicon = Lexicon::new(Lexing::None);
    for letter in letters
        .letters()
        .filter(|&it| letters.set(it).literal().is_none())
    {
        let class = Expr::Class(Class::of_set(letters.set(letter)));
        lexicon
            .tokens
            .push(Token::new(name(letter), Role::Token, class));
    }
    let symbols = spelled.grammar.symbols_mut();
    let all = Vec::from_iter(letters.letters().map(|it| symbols.terminal(&name(it))));
    spelled.grammar.common.lexicon = Some(Arc::new(lexicon));
    Ok((spelled, all))
}

/// Whether each terminal of `item` is one character, no two can be the same one, and nothing is skipped.
pub(crate) fn is_over_classes(item: &Item) -> bool {
    let tokens = item.lexicon().map_or(&[][..], |it| &it.tokens);
    let patterns: FxHashMap<&str, &Expr> =
        tokens.iter().map(|it| (&*it.name, &it.pattern)).collect();
    let mut ranges = Vec::new();
    for sym in item.alphabet().iter() {
        let name = item.symbols().name(sym);
        let class = (patterns.get(name))
            .map_or_else(|| Expr::text(name, false).as_class(), |it| it.as_class());
        let Some(class) = class else { return false };
        ranges.extend(class.set().iter().map(|it| (it.start(), it.end())));
    }
    ranges.sort_unstable();
    ranges.is_sorted_by(|a, b| a.1 < b.0)
        && tokens
            .iter()
            .all(|it| it.role == Role::Token && it.commands.is_empty())
}

/// What each token has, itself or through those that it names.
struct Traits<'a> {
    numbers: FxHashMap<&'a str, usize>,
    is_recursive: Vec<bool>,
    looks: Vec<bool>,
}

impl<'a> Traits<'a> {
    fn of(lexicon: &'a Lexicon) -> Self {
        let tokens = &lexicon.tokens;
        let numbers: FxHashMap<&str, usize> = tokens.iter().map(|it| &*it.name).zip(0..).collect();
        let mut uses = Vec::new();
        for (user, token) in tokens.iter().enumerate() {
            let used = token.pattern.names().filter_map(|name| numbers.get(name));
            uses.extend(used.map(|&used| (used, user)));
        }
        let users = Adjacency::new(tokens.len(), uses.iter().copied());
        let component = users.components();
        let cyclic = uses.iter().filter(|&&(a, b)| component[a] == component[b]);
        let looks = |&number: &usize| {
            tokens[number]
                .pattern
                .walk()
                .any(|it| matches!(it, Expr::Look(_)))
        };
        Traits {
            is_recursive: users.reachable(cyclic.map(|&(used, _)| used)),
            looks: users.reachable((0..tokens.len()).filter(looks)),
            numbers,
        }
    }
}

struct Speller<'a> {
    result: Grammar,
    letters: &'a Partition,
    terminals: IdVec<Letter, Sym>,
    lexicon: &'a Lexicon,
    traits: Traits<'a>,
    classes: FxHashMap<Vec<Letter>, Sym>,
    /// The nonterminal of each token that is spelt by its pattern, and whether that has its rules yet.
    called: FxHashMap<usize, (Sym, bool)>,
    is_exact: bool,
    budget: &'a Budget,
}

impl Speller<'_> {
    fn helper(&mut self, hint: &str) -> Sym {
        // The terminal of this name is on its way out.
        let symbols = self.result.symbols_mut();
        match symbols.find(hint, true) {
            None => symbols.nonterminal(hint),
            Some(_) => symbols.fresh_nonterminal(hint),
        }
    }

    fn class(&mut self, letters: Vec<Letter>) -> Sym {
        if let [only] = letters[..] {
            return self.terminals[only];
        }
        if let Some(&known) = self.classes.get(&letters) {
            return known;
        }
        let ranges = letters
            .iter()
            .flat_map(|&it| self.letters.set(it).iter().copied());
        let hint = bracketed(&Class::of_set(&ClassUnicode::new(ranges)));
        let class = self.result.symbols_mut().fresh_nonterminal(&hint);
        for &letter in &letters {
            self.result.add(class, &[self.terminals[letter]]);
        }
        self.classes.insert(letters, class);
        class
    }

    /// What stands for any number of skips, if there are any. Whatever a `more` matches counts as one.
    fn skips(&mut self, lexer: &mut Lexer) -> Result<Option<Sym>> {
        let is_skip =
            |&id: &EntryId| matches!(lexer.entries[id].effect, Effect::Skip | Effect::More);
        let skips: Vec<EntryId> = lexer.ids().filter(is_skip).collect();
        if skips.is_empty() {
            return Ok(None);
        }
        let head = self.helper("skip");
        let (nfa, calls) = self.union(&skips, true, lexer)?;
        let dfa = nfa.determinize(self.budget)?.minimize(self.budget)?;
        let plain = if calls.is_empty() {
            head
        } else {
            self.helper("skip")
        };
        self.add_automaton(plain, &dfa, lexer)?;
        self.result.add(plain, &[]);
        for &call in &calls {
            self.result.add(head, &[plain]);
            self.result.add(head, &[plain, call, head]);
        }
        Ok(Some(head))
    }

    /// What stands for the terminal called `name`, which any of `entries` is.
    fn terminal(&mut self, name: &str, entries: &[EntryId], lexer: &mut Lexer) -> Result<Vec<Sym>> {
        if let &[only] = entries {
            let token = lexer.entries[only].token;
            let literal = Expr::text(name, false);
            let pattern = token.map_or(&literal, |number| &self.lexicon.tokens[number].pattern);
            if matches!(pattern, Expr::Text(_) | Expr::Caseless(_) | Expr::Class(_)) {
                return self.body(self.result.start(), pattern);
            }
        }
        let head = self.helper(name);
        let (nfa, calls) = self.union(entries, false, lexer)?;
        let dfa = nfa.determinize(self.budget)?.minimize(self.budget)?;
        self.add_automaton(head, &dfa, lexer)?;
        calls
            .iter()
            .for_each(|&call| _ = self.result.add(head, &[call]));
        Ok(vec![head])
    }

    /// The automaton of any of `entries`, or of any number of them, and the nonterminals of those that have none.
    fn union(
        &mut self,
        entries: &[EntryId],
        is_repeated: bool,
        lexer: &mut Lexer,
    ) -> Result<(Nfa, Vec<Sym>)> {
        let mut nfa = Nfa::new(lexer.partition().len());
        let mut calls = Vec::new();
        for &entry in entries {
            let token = lexer.entries[entry].token;
            self.is_exact &=
                token.is_none_or(|it| !self.traits.looks[it] && !self.traits.is_recursive[it]);
            if let Some(token) = token.filter(|&it| self.traits.is_recursive[it]) {
                calls.push(self.call(token));
                continue;
            }
            let dfa = lexer.texts_of(entry, self.budget)?;
            let live = dfa.live();
            let states: IdVec<State, State> = dfa.states().map(|_| nfa.add_state()).collect();
            nfa.add_move(State::START, None, states[State::START]);
            for from in dfa.states() {
                let moves = lexer.partition().letters().zip(dfa.row(from));
                for (letter, &to) in moves.filter(|&(_, &to)| live[to]) {
                    nfa.add_move(states[from], Some(letter), states[to]);
                }
                if dfa.is_final(from) && is_repeated {
                    nfa.add_move(states[from], None, State::START);
                } else if dfa.is_final(from) {
                    nfa.accept(states[from], Tag::ACCEPT);
                }
            }
        }
        if is_repeated {
            nfa.accept(State::START, Tag::ACCEPT);
        }
        Ok((nfa, calls))
    }

    /// Has `head` derive the words of `dfa`, but for the empty one.
    fn add_automaton(&mut self, head: Sym, dfa: &Dfa, lexer: &Lexer) -> Result<()> {
        let live = dfa.live();
        let own = |letter| {
            lexer
                .partition()
                .letter(self.letters.set(letter).ranges()[0].start())
        };
        let own: IdVec<Letter, Letter> = self.letters.letters().map(own).collect();
        let goes_on = |state| dfa.row(state).iter().any(|&next| live[next]);
        let hint = format!("{}_rest", self.result.symbols().name(head));
        let mut names: FxHashMap<State, Sym> = FxHashMap::default();
        let mut pending = vec![(State::START, head)];
        while let Some((state, name)) = pending.pop() {
            let moves = self
                .letters
                .letters()
                .map(|it| (dfa.next(state, own[it]), it));
            let mut moves = Vec::from_iter(moves.filter(|&(next, _)| live[next]));
            moves.sort_unstable();
            for alike in moves.chunk_by(|a, b| a.0 == b.0) {
                let next = alike[0].0;
                let mut body = vec![self.class(alike.iter().map(|&(_, letter)| letter).collect())];
                if goes_on(next) {
                    body.push(*names.entry(next).or_insert_with(|| {
                        let rest = self.result.symbols_mut().fresh_nonterminal(&hint);
                        pending.push((next, rest));
                        rest
                    }));
                }
                self.result.add(name, &body);
            }
            if name != head && dfa.is_final(state) {
                self.result.add(name, &[]);
            }
            self.budget.charge(self.letters.len())?;
            self.budget.check_size(self.result.rules().len(), 0)?;
        }
        Ok(())
    }

    /// The nonterminal for the pattern of a token, with laziness and look-around left out.
    fn call(&mut self, token: usize) -> Sym {
        let hint = &self.lexicon.tokens[token].name;
        let new = || (self.result.symbols_mut().fresh_nonterminal(hint), false);
        self.called.entry(token).or_insert_with(new).0
    }

    fn finish_calls(&mut self) -> Result<()> {
        loop {
            let waiting = self.called.iter_mut().filter(|(_, (_, is_done))| !is_done);
            let Some((&token, (head, is_done))) = waiting.min_by_key(|&(&token, _)| token) else {
                return Ok(());
            };
            let head = *head;
            *is_done = true;
            self.budget.charge(self.called.len())?;
            for body in self.bodies(head, &self.lexicon.tokens[token].pattern)? {
                self.result.add(head, &body);
            }
        }
    }

    fn bodies(&mut self, owner: Sym, expr: &Expr) -> Result<Vec<Vec<Sym>>> {
        expr.ways()
            .iter()
            .map(|way| self.body(owner, way))
            .collect()
    }

    fn body(&mut self, owner: Sym, expr: &Expr) -> Result<Vec<Sym>> {
        let letters = self.letters;
        let mut helper = |inner, times| {
            let bodies = self.bodies(owner, inner)?;
            Ok(vec![self.result.add_repetition(
                owner,
                &bodies,
                times,
                self.budget,
            )?])
        };
        match expr {
            Expr::Choice(_) => helper(expr, Repetition::ONCE),
            Expr::Repeat(inner, times) => helper(inner, *times),
            Expr::Text(text) => Ok(text
                .chars()
                .map(|c| self.terminals[letters.letter(c)])
                .collect()),
            Expr::Caseless(text) => {
                let class = |c| self.class(letters.within(Class::of_chars(cases(c), false).set()));
                Ok(text.chars().map(class).collect())
            }
            Expr::Class(class) => Ok(vec![self.class(letters.within(class.set()))]),
            Expr::Name(name) => Ok(vec![self.call(self.traits.numbers[name.as_str()])]),
            Expr::Look(_) => Ok(Vec::new()),
            Expr::Sequence(parts) => {
                let parts = parts.iter().map(|part| self.body(owner, part));
                Ok(parts.collect::<Result<Vec<_>>>()?.concat())
            }
        }
    }
}

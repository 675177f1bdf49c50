//! A grammar on its way out: rules as expressions, and tokens, in one space of names.

use crate::ir::{Command, Expr, Grammar, Repetition, Role, Symbols, Token};
use rustc_hash::{FxHashMap, FxHashSet};

/// Whether a token with this name has none of the author's: it is a skip, or its name is its spelling.
pub(crate) fn is_unnamed(name: &str) -> bool {
    !name.starts_with(|c: char| c.is_alphabetic() || c == '_')
}

/// In an expression, a name is a rule's or a token's.
pub(crate) struct Outline {
    pub(crate) start: String,
    pub(crate) rules: Vec<Rule>,
    pub(crate) tokens: Vec<Token>,
    /// Every name, as a nonterminal. Those that are not the author's are helpers.
    pub(super) names: Symbols,
}

pub(crate) struct Rule {
    pub(crate) name: String,
    pub(crate) body: Expr,
}

impl Outline {
    /// No rules or tokens yet, but the names of `grammar` are taken.
    pub(super) fn new(grammar: &Grammar) -> Self {
        let mut names = Symbols::new();
        let symbols = grammar.symbols();
        for sym in grammar
            .nonterminals()
            .iter()
            .filter(|&it| !symbols.is_helper(it))
        {
            names.nonterminal(symbols.name(sym));
        }
        let lexicon = grammar.common.lexicon.iter();
        for token in lexicon.flat_map(|lexicon| &lexicon.tokens) {
            let own = [Some(&*token.name), token.terminal()].into_iter().flatten();
            own.filter(|name| !name.is_empty())
                .for_each(|name| _ = names.nonterminal(name));
        }
        Outline {
            start: String::new(),
            rules: Vec::new(),
            tokens: Vec::new(),
            names,
        }
    }

    pub(super) fn is_authors(&self, name: &str) -> bool {
        let sym = self.names.find(name, true);
        sym.is_some_and(|sym| !self.names.is_helper(sym)) && !is_unnamed(name)
    }

    /// Puts `rules`, which `fold` made of `grammar`, before the others, with their `terminals` as they are written.
    pub(super) fn take_rules(
        &mut self,
        grammar: &Grammar,
        mut rules: Vec<Rule>,
        terminals: &FxHashMap<String, Expr>,
    ) {
        let symbols = grammar.symbols();
        let tokens = self.tokens.iter().map(|token| token.name.clone());
        let taken: FxHashSet<String> = tokens.collect();
        let mut renamed = FxHashMap::default();
        for rule in &rules {
            let is_helper = symbols
                .find(&rule.name, true)
                .is_some_and(|it| symbols.is_helper(it));
            if is_helper || taken.contains(&rule.name) {
                renamed.insert(rule.name.clone(), self.invent(&rule.name));
            }
        }
        let own = |name: &str| renamed.get(name).map_or(name, |new| new).to_owned();
        for rule in &mut rules {
            rule.name = own(&rule.name);
            rule.body.rewrite(|part| match &part {
                Expr::Name(name) => Expr::Name(own(name)),
                Expr::Text(name) => terminals[name].clone(),
                _ => part,
            });
        }
        self.start = own(symbols.name(grammar.start()));
        self.rules.splice(..0, rules);
    }

    /// Changes each name for which `new` gives another, wherever it stands.
    pub(super) fn rename<'a>(&mut self, new: impl Fn(&str) -> Option<&'a str>) {
        let update = |name: &mut String| {
            if let Some(new) = new(name) {
                *name = new.to_owned();
            }
        };
        let update_within = |mut part: Expr| {
            if let Expr::Name(name) = &mut part {
                update(name);
            }
            part
        };
        update(&mut self.start);
        for rule in &mut self.rules {
            update(&mut rule.name);
            rule.body.rewrite(update_within);
        }
        for token in &mut self.tokens {
            update(&mut token.name);
            token.pattern.rewrite(update_within);
            for command in &mut token.commands {
                if let Command::Type(name) = command {
                    update(name);
                }
            }
        }
    }

    /// Lets the patterns of these tokens change: whatever names one gets its present pattern as a fragment.
    pub(super) fn detach(&mut self, numbers: &[usize]) {
        let named = self.tokens.iter().flat_map(|token| token.pattern.names());
        let named: FxHashSet<String> = named.map(str::to_owned).collect();
        let mut moved = FxHashMap::default();
        for &number in numbers {
            let Token { name, pattern, .. } = self.tokens[number].clone();
            if named.contains(&name) {
                let fragment = self.add_token(&format!("{name}_PART"), Role::Fragment, pattern);
                moved.insert(name, fragment);
            }
        }
        for token in &mut self.tokens {
            token.pattern.rewrite(|part| match &part {
                Expr::Name(name) => moved.get(name).cloned().unwrap_or(part),
                _ => part,
            });
        }
    }

    /// A name that nothing has, as close to `hint` as is free.
    pub(super) fn invent(&mut self, hint: &str) -> String {
        let sym = self.names.fresh_nonterminal(hint);
        self.names.name(sym).to_owned()
    }

    /// Adds a rule at the end, and gives a use of it.
    pub(super) fn add_rule(&mut self, hint: &str, body: Expr) -> Expr {
        let name = self.invent(hint);
        self.rules.push(Rule {
            name: name.clone(),
            body,
        });
        Expr::Name(name)
    }

    /// Adds a token at the end, and gives a use of it.
    pub(super) fn add_token(&mut self, hint: &str, role: Role, pattern: Expr) -> Expr {
        let name = self.invent(hint);
        self.tokens.push(Token::new(&name, role, pattern));
        Expr::Name(name)
    }
}

impl Token {
    /// How another pattern has this token in it.
    pub(super) fn as_part(&self) -> Expr {
        match is_unnamed(&self.name) {
            true => self.pattern.clone(),
            false => Expr::Name(self.name.clone()),
        }
    }
}

impl Expr {
    /// The same expression with `change` applied to each child.
    pub(crate) fn with_children(self, mut change: impl FnMut(Expr) -> Expr) -> Expr {
        match self {
            Expr::Sequence(parts) => Expr::sequence(parts.into_iter().map(change)),
            Expr::Choice(ways) => Expr::choice(ways.into_iter().map(change)),
            Expr::Repeat(body, times) => change(*body).repeated(times),
            leaf => leaf,
        }
    }

    /// Applies `change` to every part, children first. What it gives is not looked at again.
    pub(crate) fn rewritten(self, change: &mut impl FnMut(Expr) -> Expr) -> Expr {
        let expr = self.with_children(|child| child.rewritten(change));
        change(expr)
    }

    pub(crate) fn rewrite(&mut self, mut change: impl FnMut(Expr) -> Expr) {
        *self = std::mem::replace(self, Expr::EMPTY).rewritten(&mut change);
    }

    pub(crate) fn size(&self) -> usize {
        self.walk().count()
    }

    pub(super) fn is_name(&self, name: &str) -> bool {
        matches!(self, Expr::Name(own) if own == name)
    }

    /// Its parts in a row: itself, unless it is a sequence.
    pub(super) fn factors(&self) -> &[Expr] {
        match self {
            Expr::Sequence(parts) => parts,
            other => std::slice::from_ref(other),
        }
    }

    /// `a | b | ε` as `(a | b)?`.
    pub(crate) fn without_empty_way(self) -> Expr {
        match self {
            Expr::Choice(mut ways) if ways.contains(&Expr::EMPTY) => {
                ways.retain(|way| *way != Expr::EMPTY);
                if ways.is_empty() {
                    return Expr::EMPTY;
                }
                Expr::choice(ways).repeated(Repetition::OPTIONAL)
            }
            other => other,
        }
    }
}

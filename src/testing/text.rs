//! Random grammars of text, and their verdicts by plain backtracking.

use super::oracle;
use crate::ir::{Expr, Item, Lexing, Role, Token, cases};
use fastrand::Rng;
use std::collections::BTreeSet;

/// The characters that the patterns tell apart.
pub(crate) const CHARACTERS: [char; 4] = ['a', 'b', 'é', ' '];

/// Every text of `CHARACTERS` up to that length.
pub(crate) fn texts(longest: usize) -> Vec<String> {
    let mut texts = vec![String::new()];
    let mut done = 0;
    while texts[done].chars().count() < longest {
        let longer = CHARACTERS.map(|c| format!("{}{c}", texts[done]));
        texts.extend(longer);
        done += 1;
    }
    texts
}

fn pick<'a>(random: &mut Rng, among: &[&'a str]) -> &'a str {
    among[random.usize(..among.len())]
}

/// A regular expression that takes at least one character.
fn regex(random: &mut Rng, depth: usize, is_plain: bool) -> String {
    let part = |random: &mut Rng| regex(random, depth - 1, is_plain);
    match random.usize(..if depth == 0 { 1 } else { 7 }) {
        0 | 1 => pick(random, &["a", "b", "é", "ab", "[ab]", "[^a]", "[^ ]", " "]).to_owned(),
        2 => format!("{}{}", part(random), part(random)),
        3 => format!("({}|{})", part(random), part(random)),
        4 => format!(
            "({}){}",
            part(random),
            pick(random, &["+", "{2}", "{1,2}", "{2,}"])
        ),
        5 if !is_plain => format!(
            "({}){}{}",
            part(random),
            pick(random, &["*?", "??", "+?"]),
            part(random)
        ),
        6 if !is_plain => format!(
            "{}{}",
            part(random),
            pick(random, &["(?!a)", "(?=b)", "(?<!b)", r"\b", r"\z"])
        ),
        _ => format!(
            "{}({}){}",
            part(random),
            part(random),
            pick(random, &["*", "?"])
        ),
    }
}

/// `.auto` for a grammar over two tokens and a few literals. If it `is_plain`, no pattern is lazy or looks around.
pub(crate) fn random_source(random: &mut Rng, lexing: Lexing, is_plain: bool) -> String {
    let mut text = format!("ebnf G {{\n  lexer: {}\n", lexing.name());
    for name in ["X", "Y"] {
        text += &format!("  token {name} = /{}/\n", regex(random, 2, is_plain));
    }
    text += pick(
        random,
        &[
            "",
            "  skip \" \"\n",
            "  skip / +/\n",
            "  skip / +/\n  skip /é[^b]*/\n",
        ],
    );
    let symbols = [
        "X", "X", "Y", "X*", "Y?", "\"a\"", "\"ab\"", "\"b\"+", "S", "T", "T{0,2}",
    ];
    for head in ["S", "S", "T", "T"] {
        let body = (0..random.usize(..4)).map(|_| pick(random, &symbols));
        text += &format!("  {head} -> {}\n", Vec::from_iter(body).join(" "));
    }
    text + "}\n"
}

/// Calls `then` with each end of a match from `at`, best first, until it says that it has had enough.
fn backtrack(expr: &Expr, text: &[char], at: usize, then: &mut dyn FnMut(usize) -> bool) -> bool {
    let is_in = |class: &crate::ir::Class, c: Option<&char>| {
        c.is_some_and(|c| {
            class
                .set()
                .iter()
                .any(|it| (it.start()..=it.end()).contains(c))
        })
    };
    match expr {
        Expr::Text(own) | Expr::Caseless(own) => {
            let fits = |(place, c): (usize, char)| {
                let all = if matches!(expr, Expr::Text(_)) {
                    vec![c]
                } else {
                    cases(c)
                };
                text.get(at + place)
                    .is_some_and(|found| all.contains(found))
            };
            own.chars().enumerate().all(fits) && then(at + own.chars().count())
        }
        Expr::Class(class) => is_in(class, text.get(at)) && then(at + 1),
        Expr::Look(look) => {
            let place = if look.is_behind {
                at.wrapping_sub(1)
            } else {
                at
            };
            is_in(&look.class, text.get(place)) != look.is_negated && then(at)
        }
        Expr::Choice(ways) => ways.iter().any(|way| backtrack(way, text, at, then)),
        Expr::Sequence(parts) => match parts.split_first() {
            None => then(at),
            Some((first, rest)) => {
                let rest = Expr::Sequence(rest.to_vec());
                backtrack(first, text, at, &mut |end| {
                    backtrack(&rest, text, end, then)
                })
            }
        },
        Expr::Repeat(body, times) => {
            let mut fewer = *times;
            fewer.min = times.min.saturating_sub(1);
            fewer.max = times.max.map(|max| max.saturating_sub(1));
            let again = Expr::Sequence(vec![(**body).clone(), Expr::Repeat(body.clone(), fewer)]);
            let ways = match (times.min, times.max) {
                (_, Some(0)) => vec![Expr::EMPTY],
                (0, _) if times.is_lazy => vec![Expr::EMPTY, again],
                (0, _) => vec![again, Expr::EMPTY],
                _ => vec![again],
            };
            backtrack(&Expr::Choice(ways), text, at, then)
        }
        Expr::Name(_) => panic!("the oracle has no fragments"),
    }
}

fn ends(pattern: &Expr, text: &[char], at: usize, is_first_only: bool) -> BTreeSet<usize> {
    let mut ends = BTreeSet::new();
    backtrack(pattern, text, at, &mut |end| {
        ends.insert(end);
        is_first_only
    });
    ends
}

/// Tells whether an item accepts a text, by cutting it in every way that its lexing allows.
pub(crate) struct Oracle {
    lexing: Lexing,
    /// The literals too.
    tokens: Vec<Token>,
    words: oracle::Language,
}

impl Oracle {
    /// For texts up to that length. Only under `Lexing::Greedy` may patterns be lazy.
    pub(crate) fn new(item: &Item, longest: usize) -> Self {
        let lexicon = item.lexicon().unwrap();
        let alphabet = item.alphabet();
        let names = alphabet.iter().map(|sym| item.symbols().name(sym));
        let literals = names.filter(|&name| lexicon.tokens.iter().all(|it| it.name != name));
        let literals = literals.map(|name| Token::new(name, Role::Token, Expr::text(name, false)));
        Oracle {
            lexing: lexicon.lexing,
            tokens: literals.chain(lexicon.tokens.iter().cloned()).collect(),
            words: oracle::words(item, longest),
        }
    }

    pub(crate) fn accepts(&self, text: &str) -> bool {
        self.goes_on(&Vec::from_iter(text.chars()), 0, &[])
    }

    fn goes_on(&self, text: &[char], at: usize, word: &[String]) -> bool {
        if at == text.len() {
            return self.words.contains(word);
        }
        let mut matches = Vec::new();
        for token in &self.tokens {
            let ends = ends(&token.pattern, text, at, self.lexing == Lexing::Greedy);
            matches.extend(ends.into_iter().map(|end| (end, token)));
        }
        if self.lexing == Lexing::Longest {
            let longest = matches.iter().map(|&(end, _)| end).max();
            matches.retain(|&(end, _)| Some(end) == longest);
            matches.truncate(1);
        }
        matches.into_iter().any(|(end, token)| {
            let terminal = token.terminal().map(str::to_owned);
            self.goes_on(text, end, &[word, terminal.as_slice()].concat())
        })
    }
}

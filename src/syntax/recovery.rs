//! Words for text that fits no rule of the syntax.

use super::ast::Name;
use super::keywords::{self, CLAUSE_WORDS, GIVES, ITEMS, NOT, RANDOM, TEST_VERBS, USE};
use super::{AutoParser, Pair, Reader, Rule, spell};
use crate::diagnostics::{Diagnostic, Mend, Severity, Span, shortened};
use crate::ir::{Kind, Role};
use pest::Parser as _;
use pest::error::{ErrorVariant, InputLocation};

pub(super) const PIPELINE_FORM: &str =
    "passes are joined by commas: `simplify, gnf:method=textbook, fixpoint(a, b)`";
const PDA_MOVE_FORM: &str = "a move is `(state, read, pop) -> (state, push)`";
const FA_MOVE_FORM: &str = "a move is `(state, read) -> state`; a choice is `-> p | q`";
const TM_MOVE_FORM: &str = "a move is `(state, read) -> (state, write, L)`, with `L`, `R` or `S`";

/// Each may cost a look at the rest of its line.
const MOST_BRACKETS_READ: usize = 20;

impl<'s> Reader<'s, '_> {
    /// Reports a token that the syntax matches only so that it can be named.
    pub(super) fn misplaced(&mut self, rule: Rule, span: Span) {
        let written = &self.text[span.range()];
        let first = span.start..span.start + written.chars().next().map_or(0, char::len_utf8);
        self.reporter.push(match rule {
            Rule::arrow => Diagnostic::error("an arrow stands inside a body")
                .at(span, "this rule has an arrow already")
                .help("start the next rule on a new line, or after a `;`")
                .help(format!(
                    "if the arrow is a terminal, quote it: `\"{written}\"`"
                ))
                .replace_with(spell::quoted(written)),
            Rule::last_semicolon => Diagnostic::error("a `;` ends this body")
                .at(span, "is this a terminal, or the end of the rule?")
                .help("if it is a terminal, quote it: `\";\"`")
                .help("if it ends the rule, delete it: the line end does that")
                .replace_with(self.set_apart(span, "\";\""))
                .or_delete(),
            Rule::braced => Diagnostic::error("a brace stands inside an item")
                .at(span, "braces enclose items")
                .help("quote braces that are symbols: `\"{\"`, `\"}\"`")
                .help("a list needs none: `final: p q`"),
            Rule::open_quote => Diagnostic::error("this quote is never closed")
                .at(first, "opened here")
                .help(
                    "close it on the same line; the quote marks themselves are `'\"'` and `\"'\"`",
                ),
            Rule::open_comment => Diagnostic::error("this comment is never closed")
                .at(span.start..span.start + 2, "opened here")
                .help("close it with `*/`, or put a space between the terminals `/` and `*`"),
            _ => {
                let code = written.chars().next().map_or(0, u32::from);
                Diagnostic::error(format!("an invisible character, U+{code:04X}, stands here"))
                    .at(span, "here")
                    .help(format!(
                        "delete it, or write `\"\\u{{{code:x}}}\"` if it is a symbol"
                    ))
                    .or_delete()
            }
        });
    }

    /// `text`, for `span`, with a space before it unless one stands there.
    fn set_apart(&self, span: Span, text: &str) -> String {
        let is_apart = self.text[..span.start].ends_with(char::is_whitespace);
        format!("{}{text}", if is_apart { "" } else { " " })
    }

    /// Reports a missing `}`, unless an error since `errors_before` may have swallowed it.
    pub(super) fn unclosed_block(&mut self, name: &Name, item: Span, errors_before: usize) {
        if self.reporter.error_count() == errors_before {
            // The docs of the next item have been taken for comments of this one.
            let end = self.doc_before(item.end).1.max(name.span.end);
            let end = self.text[..end].trim_end().len();
            self.reporter.push(
                Diagnostic::error(format!("`{}` is never closed", shortened(&name.text)))
                    .at(name.span, "this item has a `{` but no `}`")
                    .help("add `}` after its last line")
                    .mend(Mend::Replace((end..end).into(), "\n}".into())),
            );
        }
    }

    /// Reports a comment that runs to the end of the file, if `pair` holds one.
    fn reported_open_comment(&mut self, pair: Pair<'s>) -> bool {
        let comment = pair
            .into_inner()
            .find(|part| part.as_rule() == Rule::open_comment);
        comment
            .inspect(|comment| self.misplaced(Rule::open_comment, self.span(comment)))
            .is_some()
    }

    /// Reports a statement that makes no sense in an item that starts with `keyword`.
    pub(super) fn junk(&mut self, pair: Pair<'s>, keyword: &str) {
        let text = self.text;
        let span = self.span(&pair);
        if self.reported_open_comment(pair) {
            return;
        }
        self.reporter
            .push_with(Severity::Error, || match keywords::kind_of(keyword) {
                Some(Kind::Grammar | Kind::Pda)
                    if Role::named(first_word(text, span).0).is_some() =>
                {
                    bad_pattern(text, span, Rule::token_line)
                }
                Some(Kind::Grammar) => bad_production(text, span),
                Some(Kind::Pda) if keyword == "fa" => {
                    bad_transition(text, span, Rule::fa_move, FA_MOVE_FORM)
                }
                Some(Kind::Pda) => bad_transition(text, span, Rule::transition, PDA_MOVE_FORM),
                Some(Kind::Tm) => bad_transition(text, span, Rule::transition, TM_MOVE_FORM),
                None if keyword == "test" => bad_test_line(text, span),
                None => bad_pass_line(text, span),
            });
    }

    /// Reports text outside every item.
    pub(super) fn stray(&mut self, pair: Pair<'s>) {
        let text = self.text;
        let span = self.span(&pair);
        if self.reported_open_comment(pair) {
            return;
        }
        self.reporter
            .push_with(Severity::Error, || bad_item(text, span));
    }
}

/// The name that starts `span`, or else its first character.
fn first_word(text: &str, span: Span) -> (&str, Span) {
    let rest = &text[span.range()];
    let length = match AutoParser::parse(Rule::label, rest) {
        Ok(label) => label.as_str().len(),
        Err(_) => rest.chars().next().map_or(0, char::len_utf8),
    };
    (
        &rest[..length],
        Span {
            start: span.start,
            end: span.start + length,
        },
    )
}

fn unknown_word(what: &str, word: &str, span: Span, known: &[&str]) -> Diagnostic {
    let all: Vec<String> = known.iter().map(|word| format!("`{word}`")).collect();
    Diagnostic::error(format!("{what} cannot start with `{}`", shortened(word)))
        .at(span, "here")
        .suggest(word, known.iter().copied())
        .help(format!("it starts with one of {}", all.join(", ")))
}

fn bad_item(text: &str, span: Span) -> Diagnostic {
    let (word, word_span) = first_word(text, span);
    let line = text[span.range()].lines().next().unwrap_or_default();
    let line_span = span.start..span.start + line.len();
    let has_arrow = ["->", "→", "::="].iter().any(|arrow| line.contains(arrow));
    match word {
        "pipeline" => unexpected(text, span, Rule::pipeline_item)
            .help("the form is `pipeline NAME = PASSES`")
            .help(PIPELINE_FORM),
        USE => unexpected(text, span, Rule::import_item)
            .help("the form is `use \"file.auto\"`; `use NAME` stands inside a pass"),
        "facts" => Diagnostic::error("these facts do not start as they must")
            .at(line_span, "here")
            .help("the form is `facts my-name: grammar {`"),
        "pass" => Diagnostic::error("this pass does not start as it must")
            .at(line_span, "here")
            .help("the form is `pass my-name: grammar {`, or `pass my-name: grammar -> pda {`"),
        _ if ITEMS.contains(&word) => {
            Diagnostic::error(format!("this {word} does not start as it must"))
                .at(line_span, "here")
                .help(format!(
                    "the form is `{word} MyName {{`; quote a name that has spaces"
                ))
        }
        _ if super::keywords::KINDS_OF_FA.contains(&word) => {
            Diagnostic::error(format!("an item cannot start with `{word}`"))
                .at(word_span, "here")
                .help("write `fa`, whether it is deterministic or not")
                .replace_with("fa")
        }
        "}" => Diagnostic::error("this `}` closes nothing")
            .at(word_span, "here")
            .help("delete it, or quote an earlier `}` that is a terminal: `\"}\"`")
            .or_delete(),
        _ if has_arrow && !line.contains('{') => {
            Diagnostic::error("this rule stands outside every item")
                .at(line_span, "here")
                .help("put it inside `grammar MyName { … }`, and quote any `}` that is a terminal")
                .help("a file of bare rules is read with --from=text")
        }
        _ => unknown_word("an item", word, word_span, &ITEMS),
    }
}

fn bad_test_line(text: &str, span: Span) -> Diagnostic {
    let (word, word_span) = first_word(text, span);
    if word == RANDOM {
        unexpected(text, span, Rule::random_case)
            .help("the form is `random 100`, or `random 100 seed 7`")
    } else if TEST_VERBS.contains(&word) {
        unexpected(text, span, Rule::test_line)
            .help("words are quoted: `accept \"ab\", \"\"`, or `input \"01\" gives \"10\"`")
    } else {
        unknown_word(
            "a test line",
            word,
            word_span,
            &[TEST_VERBS, &[RANDOM]].concat(),
        )
    }
}

fn bad_pass_line(text: &str, span: Span) -> Diagnostic {
    let (word, word_span) = first_word(text, span);
    let rule = match word {
        "repeat" | "when" => Rule::nested,
        _ => Rule::pass_line,
    };
    match keywords::form_of(word) {
        Some(_) if rule == Rule::nested && AutoParser::parse(rule, &text[span.range()]).is_ok() => {
            Diagnostic::error("this block lies too deep within others")
                .at(word_span, "here")
                .help("move some of them to a pass of their own, and `run` that")
        }
        Some(form) => match bracket_mend(&text[span.range()]) {
            Some(mend) => unexpected(text, span, rule).help(mend),
            None => unexpected(text, span, rule)
                .help(format!("the form is `{form}`"))
                .help(
                    "a name is a symbol and `name..` a sequence; quote a literal symbol: `\"+\"`",
                ),
        },
        None if word == NOT || text[word_span.end..].starts_with('(') => {
            Diagnostic::error("a condition cannot start a line")
                .at(word_span, "here")
                .help("end the line above with a comma, or start this one with `if`")
        }
        None => {
            let verbs: Vec<&str> = keywords::pass_verbs().collect();
            unknown_word("a line of a pass", word, word_span, &verbs)
        }
    }
}

/// What to say of a line of a pass that has a condition in brackets.
fn bracket_mend(line: &str) -> Option<&'static str> {
    let mut brackets = line.match_indices('(').take(MOST_BRACKETS_READ);
    brackets.find_map(|(at, _)| {
        let (before, after) = (&line[..at], &line[at + 1..]);
        let inside = after.split(')').next().unwrap_or(after);
        if before.split_whitespace().next_back() == Some(NOT) && inside.contains('(') {
            Some("`not` takes one condition; for several, define a fact")
        } else if before.ends_with(char::is_alphabetic)
            && inside.contains("->")
            && !inside.contains(" if ")
        {
            Some("in an aggregate, a value comes first: `count(A if A -> _..)`")
        } else {
            None
        }
    })
}

fn bad_production(text: &str, span: Span) -> Diagnostic {
    let written = &text[span.range()];
    if let Some(level) = keywords::as_level(written) {
        return Diagnostic::error("this is not how a grammar declares precedence")
            .at(span, "here")
            .help(format!("write `{level}`"))
            .replace_with(level);
    }
    let arrow = [
        "-->", "==>", "—>", "–>", "−>", "->", "→", "::=", "=>", ":=", "⇒", "⟶", "- >", "=",
    ]
    .into_iter()
    .filter_map(|arrow| written.find(arrow).map(|at| (at, arrow)))
    .min_by_key(|&(at, _)| at);
    let after_semicolon = text[..span.start]
        .trim_end_matches([' ', '\t'])
        .ends_with(';');
    match arrow {
        _ if written.starts_with('|') => Diagnostic::error("this `|` continues no rule")
            .at(span.start..span.start + 1, "here")
            .help("put it on the line after a rule, with no `;` before it"),
        _ if written.starts_with('#') => {
            Diagnostic::error("this line is not a rule").at(span, "here").help("a comment starts with `//`").mend(Mend::Replace((span.start..span.start + 1).into(), "//".into()))
        }
        Some((0, _)) => {
            Diagnostic::error("this rule has no head").at(span, "here").help("write a rule as `S -> a S b`")
        }
        Some((at, "->" | "→" | "::=")) => Diagnostic::error("the head of a rule must be one nonterminal")
            .at(span.start..span.start + at, "this is not one name")
            .help(format!("if it is one nonterminal, write `<{}>`", shortened(written[..at].trim())))
            .help("a rule with several symbols before its arrow is not context-free")
            .replace_with(format!("{} ", spell::nonterminal(written[..at].trim()))),
        Some((at, arrow)) if !after_semicolon => Diagnostic::error(format!("`{arrow}` is not an arrow"))
            .at(span.start + at..span.start + at + arrow.len(), "here")
            .help("write `->`, `→` or `::=`")
            .replace_with("->"),
        _ => Diagnostic::error("this rule has no arrow").at(span, "expected `->` after the head").help(
            if after_semicolon {
                "the `;` before it ends a rule; quote it if it is a terminal: `\";\"`"
            } else {
                "write a rule as `S -> a S b`; only a line that starts with `|` continues the rule above"
            },
        ),
    }
}

pub(super) fn bad_pattern(text: &str, span: Span, rule: Rule) -> Diagnostic {
    let at = match AutoParser::parse(rule, &text[span.range()]).map_err(|error| error.location) {
        Err(InputLocation::Pos(at) | InputLocation::Span((at, _))) => span.start + at,
        Ok(_) => span.start,
    };
    Diagnostic::error("this token cannot be read")
        .at(at..span.end.max(at), "from here")
        .help("write `token NUM = /[0-9]+/`, `token ARROW = \"->\"` or `skip /\\s+/`")
        .help("a class such as `[a-z]` stands between slashes, and every `[` there needs its `]`")
}

fn bad_transition(text: &str, span: Span, rule: Rule, form: &str) -> Diagnostic {
    let second = if text[span.range()].starts_with('(') {
        "quote `(`, `)` and `,` where they are symbols"
    } else {
        "a header line has a colon: `start: q0`"
    };
    unexpected(text, span, rule).help(form).help(second)
}

/// Parses `span` again as `rule` alone, to find where it goes wrong and what could stand there.
pub(super) fn unexpected(text: &str, span: Span, rule: Rule) -> Diagnostic {
    let Err(error) = AutoParser::parse(rule, &text[span.range()]) else {
        return Diagnostic::error("this line cannot be read").at(span, "here");
    };
    let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = error.location;
    let mut expected = Vec::new();
    if let ErrorVariant::ParsingError { positives, .. } = error.variant {
        for words in positives.into_iter().filter_map(in_words) {
            if !expected.contains(&words) {
                expected.push(words);
            }
        }
    }
    let label = match expected.split_last() {
        None => "here".to_owned(),
        Some((only, [])) => format!("expected {only}"),
        Some((last, others)) => format!("expected {} or {last}", others.join(", ")),
    };
    match first_word(
        text,
        Span {
            start: span.start + offset,
            end: span.end,
        },
    ) {
        ("" | "\n", place) => {
            let last = text[..place.start].trim_end().char_indices().next_back();
            let last = last.map_or(place.range(), |(at, c)| at..at + c.len_utf8());
            Diagnostic::error("this line ends too soon").at(last, format!("{label} after this"))
        }
        ("\"" | "'", place)
            if AutoParser::parse(Rule::quoted, &text[place.start..span.end]).is_err() =>
        {
            Diagnostic::error("this quote is never closed").at(place, "opened here")
        }
        (found, place) => {
            Diagnostic::error(format!("unexpected `{}`", shortened(found))).at(place, label)
        }
    }
}

fn in_words(rule: Rule) -> Option<String> {
    let words = match rule {
        Rule::arrow => "`->`",
        Rule::comma => "`,`",
        Rule::open | Rule::tuple | Rule::transition | Rule::fa_move => "`(`",
        Rule::fa_target => "a state",
        Rule::close => "`)`",
        Rule::equals => "`=`",
        Rule::gives => return Some(format!("`{GIVES}`")),
        Rule::clause_word | Rule::clause => return Some(format!("`{}`", CLAUSE_WORDS[0])),
        Rule::operator => "a comparison",
        Rule::end | Rule::EOI => "the end of the line",
        Rule::name | Rule::cell_mark => "a symbol",
        Rule::label | Rule::steps | Rule::setting => "a name",
        Rule::value => "a value",
        Rule::integer => "a number",
        Rule::test_words | Rule::epsilon => "a word in quotes",
        Rule::atom | Rule::atoms => "a pattern or a condition",
        _ => return None,
    };
    Some(words.to_owned())
}

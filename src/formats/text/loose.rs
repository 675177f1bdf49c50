//! The lines that are no rule, move, declaration or list. A title is skipped, with a note; a line that may mean more
//! is refused.

use super::layout::Layout;
use super::oddities::Odd;
use super::page::Page;
use super::search::Doubts;
use super::sheet::{Loose, Sheet};
use super::vocabulary::{ARROWS, Key, Subject, WORD_LABELS, has};
use super::{header, line};
use crate::syntax::keywords;
use rustc_hash::FxHashSet;

/// What the rules or moves show of a loose line.
#[derive(Default)]
struct Context<'a> {
    /// The heads, or the states.
    names: FxHashSet<&'a str>,
    /// The words of the bodies.
    used: FxHashSet<&'a str>,
    /// The characters of the bodies, or of what is read.
    characters: FxHashSet<char>,
}

impl<'a> Context<'a> {
    fn new(sheet: &Sheet<'a>) -> Self {
        let mut it = Context::default();
        for rule in &sheet.rules {
            it.names.insert(rule.head);
            for part in &rule.parts {
                it.characters.extend(part.chars());
                it.used.extend(part.split_whitespace());
            }
        }
        for step in &sheet.moves {
            it.names.extend(step.to.into_iter().chain([step.from]));
            it.characters.extend(step.read.chars());
        }
        it
    }

    fn is_test_word(&self, text: &str) -> bool {
        let label = text.split_once([':', '=']);
        let is_terminal = |c: char| c == ' ' || c != '|' && self.characters.contains(&c);
        let mut parts = line::words(text).chain(text.matches(char::is_alphabetic));
        label.is_some_and(|it| has(WORD_LABELS, it.0.trim()))
            || text.parse::<u32>().is_ok()
            || text.chars().all(is_terminal) && !parts.any(|it| self.names.contains(it))
    }

    /// Whether `text` may be a rule that has lost its arrow.
    fn is_like_rule(&self, text: &str) -> bool {
        let words: FxHashSet<&str> = line::words(text).collect();
        let is_head = |word: &str| self.names.contains(word) || line::is_capital(word);
        let label = text.strip_suffix(['.', ')']).unwrap_or(text);
        let first = line::head(text, &["-"]).filter(|&first| first != label);
        let opens_like_rule = first.is_some_and(|first| is_head(first) || first.starts_with('<'));
        let lists_heads = self.names.is_subset(&words) && words.iter().all(|word| is_head(word));
        let lists_marks = words.contains("|") && !words.iter().any(|word| is_head(word));
        (text.contains('|') && !(lists_marks && words.len() > 8) || opens_like_rule && !lists_heads)
            && !text.contains('{')
            && !words.iter().any(|word| line::is_prose(word))
    }

    /// Whether `text` may be a move or a declaration that has gone wrong.
    fn names_state(&self, text: &str) -> bool {
        let is_prose = !text.contains([':', '=']) && line::words(text).any(line::is_prose);
        let are_numbers = text.split(' ').all(|it| it.parse::<u32>().is_ok());
        let mut names = text.split(|c| !line::is_name_character(c));
        let is_other = is_prose || header::is_remark(text) || are_numbers && text.len() < 5;
        !is_other && names.any(|name| self.names.contains(name))
    }

    /// Whether prose says what the start is, or which states are final.
    fn is_telling(&self, text: &str) -> bool {
        let lowered = text.to_lowercase();
        let has = |parts: &[&str]| parts.iter().any(|part| lowered.contains(part));
        let mut words = text.split(|c| !line::is_name_character(c));
        has(&["start symbol", "start state"])
            || has(&["final", "accept", "initial", "start"])
                && words.any(|it| it.len() > 1 && self.names.contains(it))
    }

    /// Whether a line among or below the rules or moves is about them, and none of them.
    fn is_aside(&self, line: &Loose, is_below: bool) -> bool {
        let text = line.text;
        let is_symbol = |name| self.names.contains(name) || self.used.contains(name);
        let words = text.trim_end_matches(':');
        let first = line::head(text, &[]).filter(|&it| it != words);
        let is_worded = words.chars().all(|c| c.is_alphabetic() || c == ' ');
        let is_shouted = words.len() > 5 && !words.contains(char::is_lowercase);
        let is_heading = is_worded && (words != text || is_shouted);
        let is_set_off = match self.used.is_empty() {
            // Programs for machines have keywords of their own.
            true => {
                line.follows_gap && is_sentence(text)
                    || is_below && is_worded && line::is_name(text)
            }
            false => line.follows_gap && (is_below || is_sentence(text)),
        };
        (is_heading || is_set_off)
            && !text.contains(['|', '<'])
            && !first.is_some_and(is_symbol)
            && !is_symbol(text)
    }
}

/// Gives each loose line its oddity, and counts those that make no sense in the layout.
pub(super) fn explain<'a>(
    page: &Page<'a>,
    layout: &Layout,
    sheet: &mut Sheet<'a>,
    doubts: &mut Doubts<'a>,
) -> usize {
    if sheet.loose.is_empty() {
        return 0;
    }
    let count = sheet.len();
    let is_grammar = sheet.subject == Subject::Grammar;
    let what = if is_grammar { "rules" } else { "moves" };
    let context = Context::new(sheet);
    let mut strays = 0;
    let mut start = None;
    let mut is_in_aside = false;
    for line in &sheet.loose {
        let Loose { text, above, .. } = *line;
        let is_prose = line::words(text).any(line::is_prose);
        let has_arrow = match layout {
            Layout::Rules([weak]) if !is_prose && text.contains(weak) => true,
            Layout::Moves(order) if order.resembles(text) => true,
            _ => ARROWS.iter().any(|arrow| text.contains(arrow)) || text.contains(") = {("),
        };
        let may_mean_more = match is_grammar {
            true => context.is_like_rule(text),
            false => context.names_state(text),
        };
        let is_above = above == 0 && !has_arrow;
        let is_below = above == count && !has_arrow;
        let is_test_word = is_below && !is_above && context.is_test_word(text);
        let is_aside =
            !has_arrow && !may_mean_more && !is_above && context.is_aside(line, is_below);
        let names_start = sheet
            .rules
            .first()
            .is_some_and(|it| it.head == text || text == "S");
        // Below the last rule, prose may go on with anything.
        is_in_aside = is_below && (is_aside || is_test_word || is_in_aside && !may_mean_more);
        if let Some(level) = keywords::as_level(text).filter(|_| is_above || is_below) {
            doubts.add(Odd::Level, text).detail(level);
        } else if is_grammar
            && context.names.contains(text)
            && (is_above || is_below && names_start)
        {
            // The last such line wins, as a list of nonterminals, one a line, comes before the start.
            start = Some(text);
        } else if is_test_word {
            doubts.add(Odd::TestWords, text).detail(what);
        } else if above == count && line::is_derivation(text) {
            doubts.add(Odd::Below, text).detail(what);
        } else if page.options.skip_prose && is_sentence(text)
            || (is_aside || is_above && is_prose && !is_grammar && text.contains("state"))
                && context.is_telling(text)
        {
            match has_arrow || context.is_telling(text) {
                true => doubts.add(Odd::Telling, text),
                false => doubts.add(Odd::Prose, text),
            };
        } else if is_above && !may_mean_more {
            doubts.add(Odd::Title, text).detail(what);
            if !is_prose && !text.starts_with(char::is_numeric) {
                doubts.add(Odd::Unworded, text);
            }
        } else {
            strays += usize::from(!is_in_aside || layout != &Layout::Rules(ARROWS));
            let is_list = (is_above || is_below) && !layout.is_unmarked() && !text.contains('(');
            if is_in_aside {
                doubts.add(Odd::Below, text).detail(what);
            } else if is_aside {
                doubts.add(Odd::Heading, text);
            } else if !is_grammar && may_mean_more && is_list {
                doubts.add(Odd::NamesState, text);
            } else {
                refuse(text, layout, doubts);
            }
        }
        if doubts.is_beaten() {
            break;
        }
    }
    if let Some(start) = start.filter(|_| !sheet.header.has(Key::Start)) {
        (sheet.header.hints).insert(0, (Key::Start, line::unbracketed(start)));
        doubts.add(Odd::LoneStart, start);
    }
    strays
}

/// Whether a line is language, and not a rule or a move that has gone wrong.
fn is_sentence(text: &str) -> bool {
    let is_word = |word: &&str| {
        let word = word.trim_end_matches(['.', ':', '!', '?']);
        let is_letters = word
            .chars()
            .skip(1)
            .all(|c| c.is_alphabetic() && !c.is_uppercase());
        is_letters
            && (word.len() > 2 && word.contains(['e', 'i', 'o', 'u']) || line::is_prose(word))
    };
    let opening = text.split(['|', '>', '→', '=']).next().unwrap_or(text);
    let needed = if opening.len() < text.len() { 2 } else { 1 };
    let is_head = line::words(text)
        .next()
        .is_some_and(|it| it.starts_with('<') || line::is_capital(it));
    line::words(opening).filter(is_word).count() >= needed + usize::from(is_head)
}

fn refuse<'a>(text: &'a str, layout: &Layout, doubts: &mut Doubts<'a>) {
    let subject = layout.subject();
    let is_open = |open, close| text.matches(open).count() > text.matches(close).count();
    let left = line::find_arrow(text, ARROWS).map_or("", |at| text[..at].trim_end());
    match layout {
        Layout::Moves(order) if order.resembles(text) && is_open('{', '}') => {
            doubts.add(Odd::OpenSet, text)
        }
        Layout::Moves(order) if order.resembles(text) && is_open('(', ')') => {
            doubts.add(Odd::OpenMove, text).help(subject.usual_form())
        }
        Layout::Rules(_) if line::labelled_rule(text).is_some() => doubts.add(Odd::LateLabel, text),
        Layout::Rules(_) if !left.is_empty() && !left.contains(',') => {
            doubts.add(Odd::ManyHeads, left)
        }
        Layout::Rules(_) => doubts.add(Odd::NotARule, text).detail(subject.usual_form()),
        Layout::Moves(order) if order.before_arrow < 2 => {
            let form = format!("the other lines were read as `{}`", order.text);
            doubts
                .add(Odd::NotAMove, text)
                .detail(subject.name())
                .help(form)
        }
        _ => doubts
            .add(Odd::NotAMove, text)
            .detail(subject.name())
            .help(subject.usual_form()),
    };
}

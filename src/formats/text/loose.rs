//! The lines that are no rule, move or declaration. A title is skipped, with a note; a line that may mean more is
//! refused.

use super::layout::Layout;
use super::line;
use super::lists::{Lists, Role};
use super::oddities::Odd;
use super::page::Page;
use super::search::Doubts;
use super::sheet::Sheet;
use super::vocabulary::{ARROWS, Subject};
use crate::syntax::keywords;

/// Gives each loose line its oddity, and counts those that are errors.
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
    let what = if sheet.subject == Subject::Grammar {
        "rules"
    } else {
        "moves"
    };
    let last = sheet.rules.last().and_then(|rule| rule.parts.last());
    let may_go_on = last.is_some_and(|part| part.ends_with('|'));
    let mut lists = Lists::new(page, sheet);
    let mut strays = 0;
    for (number, &(text, above)) in sheet.loose.iter().enumerate() {
        let is_prose = line::words(text).any(line::is_prose);
        let has_arrow = match layout {
            Layout::Rules([weak]) if !is_prose && text.contains(weak) => true,
            Layout::Moves(order) if order.resembles(text) => true,
            _ => ARROWS.iter().any(|arrow| text.contains(arrow)) || text.contains(") = {("),
        };
        let role = if has_arrow || above > 0 && (above < count || may_go_on) {
            Role::Stray
        } else if let Some(level) = keywords::as_level(text) {
            doubts.add(Odd::Level, text).detail(level);
            continue;
        } else {
            let next = sheet.loose.get(number + 1).filter(|next| next.1 == above);
            let below = next.map_or(count - above, |next| line::words(next.0).count());
            lists.role(text, above == 0, below, &mut sheet.header)
        };
        match role {
            Role::List => {}
            Role::TestWord => _ = doubts.add(Odd::TestWords, text).detail(what),
            _ if page.options.skip_prose && is_sentence(text) => {
                let names_start =
                    text.to_lowercase().contains("start symbol") || text.contains("start state");
                doubts.add(
                    if has_arrow || names_start {
                        Odd::Telling
                    } else {
                        Odd::Prose
                    },
                    text,
                );
            }
            Role::Title => {
                doubts.add(Odd::Title, text).detail(what);
                if !is_prose && !text.starts_with(char::is_numeric) {
                    doubts.add(Odd::Unworded, text);
                }
            }
            Role::NamesState if !layout.is_unmarked() && !text.contains('(') => {
                doubts.add(Odd::NamesState, text);
                strays += 1;
            }
            Role::Stray | Role::NamesState => {
                refuse(text, layout, doubts);
                strays += 1;
            }
        }
        if doubts.is_beaten() {
            break;
        }
    }
    lists.tell(&sheet.header, doubts);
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

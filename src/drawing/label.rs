//! Labels as people type them on an arrow: `a, b` for two moves, and `AZ` for two symbols.

use super::sketch::{Label, Machine, Sketch};
use crate::diagnostics::{Diagnostic, Result, counted, shortened};
use crate::ir::Sym;
use crate::syntax::spell;
use indexmap::IndexSet;

/// What books and JFLAP draw for an empty cell.
const BLANKS: [&str; 4] = ["□", "␣", "⊔", "☐"];

/// The moves that one row of `fields` stands for. Only a finite automaton's can be several.
pub(super) fn typed(sketch: &Sketch, fields: &[String]) -> Result<Vec<Label>> {
    let names = sketch.machine.fields();
    if fields.len() != names.len() {
        let message = format!(
            "a move has {}: {}",
            counted(names.len(), "part"),
            names.join(", ")
        );
        return Err(Diagnostic::error(message).into());
    }
    let field = |place: usize| symbols(sketch, place, &words(&fields[place])?);
    match sketch.machine {
        Machine::Fa => {
            let words = words(&fields[0])?;
            let choices = words.split(|&word| word == "," && words.len() > 1);
            let choices = choices.filter(|choice| !choice.is_empty() || words.is_empty());
            choices
                .map(|choice| Ok(vec![symbols(sketch, 0, choice)?]))
                .collect()
        }
        Machine::Pda => Ok(vec![vec![field(0)?, field(1)?, field(2)?]]),
        Machine::Tm => Ok(vec![on_tapes(sketch, fields)?]),
    }
}

/// Spaces part words, and a comma is a word of its own. A quoted word keeps its quotes.
pub(super) fn words(text: &str) -> Result<Vec<&str>> {
    let mut words = Vec::new();
    let mut rest = text.trim();
    while !rest.is_empty() {
        let length = match rest.as_bytes()[0] {
            b'"' if rest.len() > 1 => quoted_length(rest).ok_or_else(|| {
                Diagnostic::error(format!("`{}` has no closing quote", shortened(rest)))
            })?,
            b',' => 1,
            _ => (rest.find(|c: char| c.is_whitespace() || c == ',')).unwrap_or(rest.len()),
        };
        words.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }
    Ok(words)
}

fn quoted_length(text: &str) -> Option<usize> {
    let mut characters = text.char_indices().skip(1);
    loop {
        match characters.next()? {
            (_, '\\') => _ = characters.next(),
            (at, '"') => return Some(at + 1),
            _ => {}
        }
    }
}

fn is_quoted(word: &str) -> bool {
    word.len() > 1 && word.starts_with('"')
}

pub(super) fn spelled(word: &str) -> String {
    match is_quoted(word) {
        true => word.to_owned(),
        false => spell::machine_name(word).into_owned(),
    }
}

/// The symbols in one `field` of a finite automaton's or a PDA's label.
pub(super) fn symbols(sketch: &Sketch, field: usize, words: &[&str]) -> Result<Vec<String>> {
    if words.len() > 1 && words.contains(&",") {
        let fault = Diagnostic::error("a comma stands between symbols")
            .help("put spaces between the symbols of one move, and give each move a row")
            .help("if the comma is a symbol, quote it: `\",\"`");
        return Err(fault.into());
    }
    let known = sketch.symbols(field);
    let is_empty =
        |word: &str| word == "\"\"" || spell::is_epsilon(word) || spell::resembles_epsilon(word);
    let parts = |word| run_together(word, &known).unwrap_or(vec![word]);
    let words = words.iter().copied().filter(|word| !is_empty(word));
    Ok(words.flat_map(parts).map(spelled).collect())
}

/// `word` as several symbols, if it is made of `known` ones. As in JFLAP it is also taken letter by
/// letter, unless some known symbol is a word itself.
fn run_together<'a>(word: &'a str, known: &IndexSet<&str>) -> Option<Vec<&'a str>> {
    let mut parts = Vec::new();
    let mut rest = Some(word).filter(|word| !is_quoted(word))?;
    while !rest.is_empty() {
        let fitting = known.iter().filter(|name| rest.starts_with(**name));
        let length = fitting
            .map(|name| name.len())
            .fold(letter_length(rest, known), usize::max);
        let (part, after) = rest.split_at(length);
        parts.push(part);
        rest = after;
    }
    let is_word = |name: &&str| {
        let name = name.trim_matches('"');
        letter_length(name, &IndexSet::new()) < name.len()
    };
    let has_letters = word.is_ascii() && !known.iter().any(is_word);
    (has_letters || parts.iter().all(|part| known.contains(part))).then_some(parts)
}

/// Of the first letter of `text`. A capital keeps its digits and primes, as `Z0` and `A'` do, but
/// for those that are `known` symbols themselves.
fn letter_length(text: &str, known: &IndexSet<&str>) -> usize {
    let mut characters = text.split_inclusive(|_| true);
    let first = characters.next().unwrap_or_default();
    let belongs = |next: &&str| {
        spell::is_capitalised(first)
            && (*next == "'" || next.starts_with(char::is_numeric))
            && !known.contains(next)
    };
    first.len() + characters.take_while(belongs).map(str::len).sum::<usize>()
}

/// A Turing machine's label. An empty cell is the blank, and JFLAP's `~` is `*`.
fn on_tapes(sketch: &Sketch, fields: &[String]) -> Result<Label> {
    let shifts = fields[2].to_uppercase();
    let shifts = shifts.chars().filter(|&c| !c.is_whitespace() && c != ',');
    let shifts: Vec<String> = shifts.map(String::from).collect();
    if shifts.is_empty() || shifts.iter().any(|shift| Sym::shift_named(shift).is_none()) {
        let fault = Diagnostic::error("this is not a move of the head")
            .help("write `L` for left, `R` for right or `S` to stay");
        return Err(fault.into());
    }
    let read = words(&fields[0])?;
    if read
        .iter()
        .any(|word| word.len() > 1 && word.starts_with('!'))
    {
        let fault = Diagnostic::error("a move cannot read all symbols but one")
            .help("read `*`, which gives way to any move that names the symbol");
        return Err(fault.into());
    }
    let tapes = sketch.tapes.unwrap_or(shifts.len());
    let known = sketch.symbols(0);
    let cell = |word: &str| match word {
        "*" => word.to_owned(),
        "~" if !known.contains(word) => "*".to_owned(),
        _ if BLANKS.contains(&word) || spell::is_epsilon(word) => sketch.blank.clone(),
        _ => spelled(word),
    };
    let cells = |text: &str| -> Result<Vec<String>> {
        Ok(match words(text)?[..] {
            [] => vec![sketch.blank.clone(); tapes],
            [word] if tapes > 1 => word.split_inclusive(|_| true).map(cell).collect(),
            ref words => words.iter().map(|word| cell(word)).collect(),
        })
    };
    let label = vec![cells(&fields[0])?, cells(&fields[1])?, shifts];
    if label.iter().any(|field| field.len() != tapes) {
        let message = format!(
            "this machine has {}, and each needs one entry",
            counted(tapes, "tape")
        );
        return Err(Diagnostic::error(message)
            .help("put spaces between the tapes' entries")
            .into());
    }
    Ok(label)
}

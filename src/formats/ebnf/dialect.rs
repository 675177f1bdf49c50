//! Tells the dialect, by reading the file in each and weighing what is odd in each reading.

use super::names;
use super::parse::{Reading, parse};
use super::words::{is_in_name, opens_class};
use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result, Source};
use crate::formats::Dialect;
use crate::limits::Budget;

/// A reading with no more doubts than this above the best is a close call.
const CLOSE: usize = 1;

pub(super) fn best_reading(
    source: &Source,
    chosen: Option<Dialect>,
    budget: &Budget,
) -> Result<Reading> {
    let mut dialects = chosen.map_or(Dialect::ALL.to_vec(), |only| vec![only]);
    // Of equals, the first wins.
    let has_colons = source.text().contains("::=");
    if !has_colons {
        dialects.rotate_left(1);
    }
    let mut errors = Vec::new();
    for has_escapes in [false, true] {
        let mut readings = Vec::new();
        for &dialect in &dialects {
            match parse(source, dialect, has_escapes, budget) {
                Ok(mut reading) => {
                    names::resolve(&mut reading);
                    readings.push((doubts(&reading, dialect, source), dialect, reading));
                }
                Err(error) if error.kind() == ErrorKind::Invalid => errors.push((dialect, error)),
                Err(error) => return Err(error),
            }
        }
        let is_w3c_refused = chosen.is_none() && readings.iter().all(|it| it.1 != Dialect::W3c);
        readings.sort_by_key(|it| it.0);
        let mut readings = readings.into_iter();
        if let Some((least, dialect, mut best)) = readings.next() {
            let mut close = readings.filter(|it| it.0 <= least + CLOSE);
            if let Some((_, other, reading)) =
                close.find(|it| first_difference(&best, &it.2).is_some())
            {
                note_close_call(&mut best, dialect, &reading, other);
            }
            // A slip in a class can leave a file that only Wirth's dialect reads.
            if is_w3c_refused && best.has_colons && !best.has_braces && !best.has_commas {
                let note = format!(
                    "this was read as {}, since the W3C's refuses it",
                    dialect.title()
                );
                let note = Diagnostic::note(note).at(best.rules.bodies[0].0, "from here on");
                best.rules.say(note.help("--dialect=w3c shows why"));
            }
            return Ok(best);
        }
    }
    // The dialect that got furthest is likeliest the file's. Within a line, `::=` says more.
    let reach = |(dialect, error): &(Dialect, Error)| {
        let at = error.diagnostics()[0].labels.first()?.0.start;
        let is_likely = has_colons && *dialect == Dialect::W3c;
        Some((source.line_around(at).start, is_likely, at))
    };
    let furthest = errors.into_iter().rev().max_by_key(reach);
    Err(furthest.expect("a dialect was tried").1)
}

/// The number of the first rule that two readings have otherwise.
fn first_difference(one: &Reading, other: &Reading) -> Option<usize> {
    let mut rules = one.rules.bodies.iter();
    let differs = rules.position(|(name, rule)| other.rules.bodies.get(name) != Some(rule));
    differs.or((one.differences != other.differences).then_some(0))
}

fn note_close_call(best: &mut Reading, dialect: Dialect, second: &Reading, other: Dialect) {
    let (span, _) = best.rules.bodies[first_difference(best, second).unwrap_or(0)];
    let note = format!(
        "this was read as {}, but it may be {}",
        dialect.title(),
        other.title()
    );
    let mend = format!(
        "choose with --dialect={} or --dialect={}",
        dialect.name(),
        other.name()
    );
    best.rules.say(
        Diagnostic::note(note)
            .at(span, "they differ on this rule")
            .help(mend),
    );
}

fn doubts(reading: &Reading, dialect: Dialect, source: &Source) -> usize {
    let rules = &reading.rules;
    let is_rule = |name: &str| rules.bodies.contains_key(name);
    let undefined = rules.uses.keys().filter(|name| !is_rule(name));
    let weigh = |is_odd: bool, weight: usize| weight * usize::from(is_odd);
    let unused = rules
        .bodies
        .keys()
        .skip(1)
        .filter(|it| !rules.uses.contains_key(*it));
    let own = match dialect {
        Dialect::W3c => {
            let classes = reading
                .classes
                .iter()
                .map(|it| &source.text()[it.start + 1..it.end - 1]);
            let options = classes.map(|inside| likeness_to_option(inside, is_rule));
            undefined.count()
                + options.sum::<usize>()
                + weigh(!reading.has_colons, 2)
                + weigh(reading.has_braces, 3)
        }
        Dialect::Iso => {
            // What Wirth takes for two names is one here, and is no less of a doubt.
            let words = undefined.map(|name| name.split(' ').count()).sum::<usize>();
            let is_plain = !reading.has_commas && !rules.bodies.keys().any(|it| it.contains(' '));
            words + weigh(reading.has_colons, 2) + weigh(is_plain, 2)
        }
        Dialect::Wirth => {
            undefined.count() + weigh(reading.has_colons, 2) + weigh(reading.has_commas, 2)
        }
    };
    own + 2 * unused.count()
}

/// How strongly what is `inside` a class's brackets looks like an option.
fn likeness_to_option(inside: &str, is_rule: impl Fn(&str) -> bool) -> usize {
    let words = || inside.split(|c| !is_in_name(c) && c != '-');
    let has_string = ['"', '\'']
        .iter()
        .any(|&quote| inside.matches(quote).count() > 1);
    let is_spaced = inside.len() > 2 && inside.starts_with(' ') && inside.ends_with(' ');
    if opens_class(inside) {
        0
    } else if has_string || is_spaced || words().any(|word| word.len() > 2 && is_rule(word)) {
        4
    } else {
        usize::from(words().any(&is_rule))
    }
}

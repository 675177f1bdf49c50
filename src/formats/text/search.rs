//! The search for the least odd reading.
//!
//! It is hill climbing with a bound. A plain file is read once, and a reading that has become dearer
//! than the best may stop early.

use super::oddities::{ENTRIES, Entry, Odd};
use crate::diagnostics::{Diagnostic, Result, Severity, Span, shortened};

/// An oddity at a place, which is a slice of the file.
pub(super) struct Doubt<'a> {
    odd: Odd,
    place: &'a str,
    detail: String,
    help: Vec<String>,
}

impl Doubt<'_> {
    fn entry(&self) -> &'static Entry {
        &ENTRIES[self.odd as usize]
    }

    fn worded(&self, template: &str) -> String {
        let parts = template.split("{0}");
        let parts: Vec<String> = parts.map(|it| it.replace("{1}", &self.detail)).collect();
        parts.join(&shortened(self.place))
    }

    /// Gives the `{1}` of the message.
    pub(super) fn detail(&mut self, detail: impl Into<String>) -> &mut Self {
        self.detail = detail.into();
        self
    }

    pub(super) fn help(&mut self, mend: impl Into<String>) -> &mut Self {
        self.help.push(mend.into());
        self
    }

    fn diagnostic(&self, span: Option<Span>) -> Option<Diagnostic> {
        let entry = self.entry();
        let message = self.worded(entry.message);
        let mut diagnostic = match entry.severity? {
            Severity::Note => Diagnostic::note(message),
            Severity::Warning => Diagnostic::warning(message),
            Severity::Error => Diagnostic::error(message),
        };
        diagnostic.labels.extend(span.zip(Some(entry.label.into())));
        let usual = entry.help.iter().map(|mend| self.worded(mend));
        diagnostic.help = self.help.iter().cloned().chain(usual).collect();
        Some(diagnostic)
    }
}

/// What is odd in one reading.
#[derive(Default)]
pub(super) struct Doubts<'a> {
    found: Vec<Doubt<'a>>,
    /// Takes the details of a doubt that will not be told.
    spare: Option<Doubt<'a>>,
    cost: usize,
    /// The cost of the best reading so far.
    bound: Option<usize>,
}

impl<'a> Doubts<'a> {
    /// More of one kind than a reporter shows.
    const MOST_ALIKE: usize = 25;

    /// Adds an oddity at its cost. Only its first place is told, or if the message quotes the place,
    /// the first of each text.
    pub(super) fn add(&mut self, odd: Odd, place: &'a str) -> &mut Doubt<'a> {
        let doubt = Doubt {
            odd,
            place,
            detail: String::new(),
            help: Vec::new(),
        };
        self.cost += doubt.entry().cost;
        let mut alike = self.found.iter().filter(|other| other.odd == odd);
        let is_told = match doubt.entry().message.contains("{0}") {
            true => alike.clone().count() >= Self::MOST_ALIKE || alike.any(|it| it.place == place),
            false => alike.next().is_some(),
        };
        if is_told {
            return self.spare.insert(doubt);
        }
        let at = self.found.len();
        self.found.push(doubt);
        &mut self.found[at]
    }

    /// Adds an oddity of the whole file at `place`, unless it has been added. Says whether there is a place.
    pub(super) fn once(&mut self, odd: Odd, place: impl Into<Option<&'a str>>) -> bool {
        let place = place.into();
        if let Some(place) = place.filter(|_| !self.has(odd)) {
            self.add(odd, place);
        }
        place.is_some()
    }

    pub(super) fn has(&self, odd: Odd) -> bool {
        self.found.iter().any(|doubt| doubt.odd == odd)
    }

    pub(super) fn append(&mut self, mut others: Doubts<'a>) {
        self.found.append(&mut others.found);
    }

    /// Whether this reading can no longer win.
    pub(super) fn is_beaten(&self) -> bool {
        self.bound.is_some_and(|bound| self.cost >= bound)
    }

    pub(super) fn is_sound(&self) -> bool {
        let is_error = |doubt: &Doubt| doubt.entry().severity == Some(Severity::Error);
        !self.found.iter().any(is_error)
    }

    pub(super) fn diagnostics(&self, span: impl Fn(&str) -> Option<Span>) -> Vec<Diagnostic> {
        let told = self.found.iter();
        told.filter_map(|doubt| doubt.diagnostic(span(doubt.place)))
            .collect()
    }
}

/// Reads in the way `first`, then in the `others`, and keeps the cheapest reading, whose oddities join `told`.
/// `read` also gives the ways that its oddities suggest. Those of a new best take the place of the others.
pub(super) fn least_odd<'a, W: PartialEq, T>(
    first: W,
    mut others: Vec<W>,
    told: &mut Doubts<'a>,
    mut read: impl FnMut(&W, &mut Doubts<'a>) -> Result<(T, Vec<W>)>,
) -> Result<T> {
    let mut least = Doubts::default();
    let (mut best, suggested) = read(&first, &mut least)?;
    let mut tried = vec![first];
    others.extend(suggested);
    while least.cost > 0 && !others.is_empty() {
        let way = others.remove(0);
        if tried.contains(&way) {
            continue;
        }
        let mut doubts = Doubts {
            bound: Some(least.cost),
            ..Doubts::default()
        };
        let (reading, suggested) = read(&way, &mut doubts)?;
        tried.push(way);
        if !doubts.is_beaten() {
            best = reading;
            least = doubts;
            if !suggested.is_empty() {
                others = suggested;
            }
        }
    }
    told.append(least);
    Ok(best)
}

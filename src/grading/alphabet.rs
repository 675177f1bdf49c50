//! What the model's alphabet settles about a submission, where its file leaves that open.

use crate::diagnostics::{Diagnostic, Result, listed};
use crate::document::Document;
use crate::formats::{self, Notation, ReadOptions};
use crate::ir::Item;
use crate::limits::Budget;
use rustc_hash::FxHashSet;

type Setting = fn(&mut ReadOptions);

/// Other ways to read a file, each with the options for it. What the teacher has set stays.
const READINGS: [(&str, Setting); 3] = [
    ("each character as a symbol", |options| {
        options.notation.get_or_insert(Notation::Compact);
    }),
    ("each mark as a symbol", |options| {
        options.epsilon.get_or_insert("none".to_owned());
    }),
    ("`e` as the empty word", |options| {
        options.epsilon.get_or_insert("e".to_owned());
    }),
];

/// A Turing machine's moves do not tell its markers from its input, and a right answer has markers of its own.
pub(crate) fn require_alphabet(model: &Item) -> Result<()> {
    if !matches!(model, Item::Tm(tm) if tm.input().is_none()) {
        return Ok(());
    }
    let mut read = names(model);
    read.sort_unstable();
    let mut fault = Diagnostic::error("the model does not say which symbols its words are made of")
        .help("give --alphabet, as in --alphabet=ab, or add `input:` to it");
    if !read.is_empty() {
        fault = fault.help(format!("with any markers, it reads {}", listed(read)));
    }
    Err(fault.into())
}

/// Reads a submission in the way whose alphabet is nearest to that of `model`.
pub(super) fn read_to_fit(
    file: &str,
    bytes: &[u8],
    options: &ReadOptions,
    model: &Item,
    budget: &Budget,
) -> Result<Document> {
    let read = |options: &ReadOptions| -> Result<(usize, Document)> {
        let mut document = formats::read(file, bytes.to_vec(), options, budget)?;
        let mut count = 0;
        for item in &mut document.items {
            lend_input(item, model);
            count += strangers(item, model).len() + strangers(model, item).len();
        }
        Ok((count, document))
    };
    let (mut misfits, mut document) = read(options)?;
    let mut options = options.clone();
    let mut notes = Vec::new();
    for (how, set) in READINGS {
        let mut other = options.clone();
        set(&mut other);
        if misfits == 0 || other == options {
            continue;
        }
        if let Some(better) = read(&other).ok().filter(|&(count, _)| count < misfits) {
            (misfits, document) = better;
            options = other;
            let note = format!("read {how}, as that fits the exercise's alphabet");
            notes.push(Diagnostic::note(note));
        }
    }
    document.warnings.append(&mut notes);
    Ok(document)
}

/// A Turing machine that has no `input:` gets the model's, so that its markers are in no word.
fn lend_input(item: &mut Item, model: &Item) {
    let Item::Tm(tm) = item else {
        return;
    };
    if tm.input().is_none() && model.lexicon().is_none() {
        let blank = tm.blank();
        let own = |name| tm.symbols_mut().terminal(name);
        let input = Vec::from_iter(names(model).into_iter().map(own));
        tm.set_input(input.into_iter().filter(|&sym| sym != blank));
    }
}

/// The input symbols of `item` that `other` lacks. Texts have none, since they are compared by their characters.
pub(super) fn strangers<'a>(item: &'a Item, other: &Item) -> Vec<&'a str> {
    if item.lexicon().is_some() || other.lexicon().is_some() {
        return Vec::new();
    }
    let known = FxHashSet::from_iter(names(other));
    Vec::from_iter(names(item).into_iter().filter(|it| !known.contains(it)))
}

fn names(item: &Item) -> Vec<&str> {
    Vec::from_iter(item.alphabet().iter().map(|sym| item.symbols().name(sym)))
}

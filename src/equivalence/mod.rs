//! Proofs that two items have one language, and searches for counterexamples: a word on which two
//! items differ, or one with two trees.

pub(crate) mod ambiguity;
mod comparison;
mod cover;
mod decide;
mod effort;
mod proof;
mod random;
mod search;
mod tapes;
#[cfg(test)]
mod tests;

pub(crate) use comparison::Comparison;
pub use proof::ProofMethod;

use crate::diagnostics::{Diagnostic, Error, ErrorKind, Result};
use crate::ir::{Item, Kind, Lexing};
use crate::limits::Budget;
use crate::recognize::words::Alphabet;
use decide::decide;
use effort::Effort;
use proof::{Prover, Request};
use rustc_hash::FxHashSet;
use search::{Search, Terms};
use tapes::TapeDifference;

/// Looks for a word that only one of `items` accepts, or a proof that there is none. `max_length` is
/// where the exhaustive part should end. `explain` is the most entries in a list of the proof's
/// working, if that is wanted.
pub(crate) fn compare<'a>(
    items: [&'a Item; 2],
    max_length: Option<usize>,
    explain: Option<usize>,
    budget: &Budget,
) -> Result<Comparison<'a>> {
    compare_with(
        items,
        Effort::new(max_length, Effort::THOROUGH, budget),
        explain,
        budget,
    )
}

/// `compare` for one pair of many: with as much work for a proof, and a shorter search.
pub(crate) fn compare_briefly<'a>(
    items: [&'a Item; 2],
    max_length: Option<usize>,
    budget: &Budget,
) -> Result<Comparison<'a>> {
    compare_with(
        items,
        Effort::new(max_length, Effort::BRIEF, budget),
        None,
        budget,
    )
}

fn compare_with<'a>(
    items: [&'a Item; 2],
    effort: Effort,
    explain: Option<usize>,
    budget: &Budget,
) -> Result<Comparison<'a>> {
    let request = Request {
        is_patient: true,
        explain,
        ..effort.for_provers(Effort::THOROUGH)
    };
    if items.iter().all(|item| item.lexicon().is_none()) {
        let search = Search::new(
            items,
            Alphabet::of(&items),
            effort,
            Terms::default(),
            budget,
        )?;
        return decide(items, search, request, budget);
    }
    if are_cut_alike(items) {
        let mut found = Comparison::new(Alphabet::of(&items));
        let prover = Prover::new(items, &found.alphabet, request, budget);
        found.finding = prover.and_then(|prover| prover.by_any_method(budget));
        if found.proof().is_some() {
            return Ok(found);
        }
    }
    let alphabet = Alphabet::of_texts(&items, 0, budget)?;
    let search = Search::new(items, alphabet, effort, Terms::default(), budget)?;
    decide(items, search, request, budget)
}

/// Whether a text is the same terminals to both items. If they have the same words, they then have the same texts.
fn are_cut_alike(items: [&Item; 2]) -> bool {
    let [Some(lexicon), other] = items.map(Item::lexicon) else {
        return items[1].lexicon().is_none();
    };
    let defined = lexicon.defined();
    let [first, second] = items.map(|item| {
        let alphabet = item.alphabet();
        let names = alphabet.iter().map(|sym| item.symbols().name(sym));
        FxHashSet::from_iter(names.filter(|name| !defined.contains(name)))
    });
    Some(lexicon) == other && (lexicon.lexing != Lexing::Longest || first == second)
}

const IF_MEANT: &str = "if the pass is meant to, say `changes-language` in it";

fn refuted(diagnostic: Diagnostic) -> Error {
    Error::of_kind(ErrorKind::Refuted, diagnostic)
}

/// Checks that the pass called `pass` kept the language. A word that shows otherwise is an error; else the notes
/// and warnings say what was proved or tried, and what the check could not see.
pub(crate) fn verify(
    pass: &str,
    [before, after]: [&Item; 2],
    may_drop_empty: bool,
    max_length: Option<usize>,
    budget: &Budget,
) -> Result<Vec<Diagnostic>> {
    // The symbols that a pass adds to a Turing machine are its markers, not input.
    let alphabet = match after.kind() {
        Kind::Tm => Alphabet::of(&[before]),
        _ if !are_cut_alike([before, after]) => Alphabet::of_texts(&[before, after], 0, budget)?,
        Kind::Grammar | Kind::Pda => Alphabet::of(&[before, after]),
    };
    let effort = Effort::new(max_length, Effort::BRIEF, budget);
    let terms = Terms {
        may_drop_empty,
        compares_tapes: matches!([before, after], [Item::Tm(a), Item::Tm(b)] if a.tapes() == b.tapes()),
    };
    let request = Request {
        may_drop_empty,
        ..effort.for_provers(Effort::BRIEF)
    };
    let search = Search::new([before, after], alphabet, effort, terms, budget)?;
    let comparison = decide([before, after], search, request, budget)?;
    if let Some(proof) = comparison.proof() {
        let exception = if proof.is_but_for_empty {
            ", but for ε,"
        } else {
            ""
        };
        return Ok(vec![Diagnostic::note(format!(
            "verified `{pass}` on `{}`: proved equal{exception} {}",
            before.name(),
            proof.method.phrase()
        ))]);
    }
    if comparison.unshown_difference().is_some() {
        let message = format!(
            "`{pass}` changed the language of `{}`, on a word too long to show",
            before.name()
        );
        return Err(refuted(Diagnostic::error(message).help(IF_MEANT)));
    }
    if let Some(difference) = &comparison.difference {
        let word = comparison.alphabet.quote_whole(&difference.word);
        if let Some(TapeDifference {
            tape,
            left: [old, new],
        }) = &difference.tapes
        {
            let message = format!(
                "`{pass}` changed the output of `{}`: {word} left {old} on {tape} before the pass, and leaves {new} after it",
                before.name()
            );
            return Err(refuted(Diagnostic::error(message).help(IF_MEANT)));
        }
        let change = [
            "was accepted before the pass, and is rejected",
            "was rejected before the pass, and is accepted",
        ];
        let message = format!(
            "`{pass}` changed the language of `{}`: {word} {} after it",
            before.name(),
            change[difference.accepted_by]
        );
        let mut diagnostic = Diagnostic::error(message).help(IF_MEANT);
        if difference.word.is_empty() && difference.accepted_by == 0 {
            diagnostic = diagnostic
                .help("if it is meant to lose only that word, say `drops-empty-word`, and the rest is checked");
        }
        return Err(refuted(diagnostic));
    }
    let warning = |caveat| {
        Diagnostic::warning(format!(
            "in verifying `{pass}` on `{}`, {caveat}",
            before.name()
        ))
    };
    let warnings: Vec<Diagnostic> = comparison.caveats().into_iter().map(warning).collect();
    let tried = format!(
        "{} `{pass}` on `{}`: no difference found in {}",
        if comparison.undecided > 0 {
            "partly verified"
        } else {
            "verified"
        },
        before.name(),
        comparison.attempts().join("; ")
    );
    Ok(comparison
        .alphabet
        .notes
        .into_iter()
        .chain([Diagnostic::note(tried)])
        .chain(warnings)
        .collect())
}

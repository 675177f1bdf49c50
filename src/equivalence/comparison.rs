//! What a comparison tried and found, as text and as JSON.

use super::proof::{Finding, Proof, Witness};
use super::tapes::TapeDifference;
use crate::diagnostics::{Limit, counted, with_commas};
use crate::recognize::words::{Alphabet, Letter};
use serde_json::{Value, json};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stage {
    Listing,
    Covering,
    Random,
    Proving,
}

impl Stage {
    fn name(self) -> &'static str {
        match self {
            Stage::Listing => "exhaustive",
            Stage::Covering => "covering",
            Stage::Random => "random",
            Stage::Proving => "proof",
        }
    }
}

pub(crate) struct Difference {
    pub(crate) word: Vec<Letter>,
    /// 0 for the first item, 1 for the second.
    pub(crate) accepted_by: usize,
    pub(crate) stage: Stage,
    /// If the verdicts agree, and it is the results of two Turing machines that differ.
    pub(super) tapes: Option<TapeDifference>,
}

pub(crate) struct Comparison<'a> {
    pub(crate) alphabet: Alphabet<'a>,
    pub(crate) difference: Option<Difference>,
    /// What the provers made of it.
    pub(super) finding: Option<Finding>,
    /// Every word with fewer symbols than this was tried.
    pub(crate) listed_below: usize,
    /// Whether neither language has any other word.
    pub(super) is_whole: bool,
    /// The words tried in each stage.
    pub(super) listed: usize,
    pub(super) covering: usize,
    pub(super) random: usize,
    /// The words after which the tapes were compared.
    pub(super) outputs: usize,
    pub(super) has_covering: bool,
    /// Rules whose shortest word is too long to try, or for which no work was left.
    pub(super) uncovered: usize,
    /// Words on which a Turing machine reached a limit.
    pub(crate) undecided: usize,
    pub(super) first_undecided: Option<Vec<Letter>>,
    pub(super) cut_short: Vec<(Stage, Limit)>,
}

const SIDES: [&str; 2] = ["first", "second"];

fn words(count: usize, kind: &str) -> String {
    format!(
        "{} {kind}word{}",
        with_commas(count as u64),
        if count == 1 { "" } else { "s" }
    )
}

impl<'a> Comparison<'a> {
    pub(super) fn new(alphabet: Alphabet<'a>) -> Self {
        Comparison {
            alphabet,
            difference: None,
            finding: None,
            listed_below: 0,
            is_whole: false,
            listed: 0,
            covering: 0,
            random: 0,
            outputs: 0,
            has_covering: false,
            uncovered: 0,
            undecided: 0,
            first_undecided: None,
            cut_short: Vec::new(),
        }
    }

    pub(super) fn tried(&self) -> usize {
        self.listed + self.covering + self.random
    }

    pub(crate) fn proof(&self) -> Option<&Proof> {
        match &self.finding {
            Some(Finding::Equal(proof)) => Some(proof),
            _ => None,
        }
    }

    /// The side that is proved to lie in the other, if no more is known.
    fn included(&self) -> Option<usize> {
        match self.finding {
            Some(Finding::Within(side)) if self.difference.is_none() => Some(side),
            _ => None,
        }
    }

    fn witness(&self) -> Option<&Witness> {
        match &self.finding {
            Some(Finding::Different(witness)) => Some(witness),
            _ => None,
        }
    }

    /// Takes a prover's word for the difference, unless the search found one as short.
    pub(super) fn prefer_witness(&mut self) {
        let known = self.difference.as_ref().map(|known| known.word.len());
        if let Some(witness) = self.witness()
            && let Some(word) = &witness.word
            && known.is_none_or(|known| word.len() < known)
        {
            self.difference = Some(Difference {
                word: word.clone(),
                accepted_by: witness.accepted_by,
                stage: Stage::Proving,
                tapes: None,
            });
        }
    }

    /// The side that is proved to have a word of its own, if that is too long to show.
    pub(crate) fn unshown_difference(&self) -> Option<usize> {
        let witness = self.witness().filter(|_| self.difference.is_none());
        witness.map(|witness| witness.accepted_by)
    }

    pub(super) fn is_cut_short(&self, stage: Stage) -> bool {
        self.cut_short.iter().any(|cut| cut.0 == stage)
    }

    /// Whether most words got no verdict, or one of those that the user asked for by length got
    /// none, or the word that tells the items apart is out of reach.
    pub(crate) fn is_inconclusive(&self, max_length: Option<usize>) -> bool {
        let was_asked = self
            .first_undecided
            .as_ref()
            .zip(max_length)
            .is_some_and(|(word, most)| word.len() <= most);
        was_asked || 2 * self.undecided > self.tried() || self.unshown_difference().is_some()
    }

    fn is_shortest(&self, difference: &Difference) -> bool {
        // The difference is never longer than a witness.
        if self.witness().is_some_and(|witness| witness.is_shortest) {
            return true;
        }
        let is_shorter = |word: &Vec<Letter>| word.len() < difference.word.len();
        difference.word.len() <= self.listed_below
            && !self.first_undecided.as_ref().is_some_and(is_shorter)
    }

    /// What was tried, a phrase a stage.
    pub(crate) fn attempts(&self) -> Vec<String> {
        let mut attempts = Vec::new();
        if self.is_whole {
            attempts.push(format!(
                "every word of the two finite languages ({})",
                words(self.listed, "")
            ));
        } else if let Some(length) = self.listed_below.checked_sub(1) {
            let has_gaps = self
                .first_undecided
                .as_ref()
                .is_some_and(|word| word.len() <= length);
            attempts.push(format!(
                "{} up to length {length}",
                if has_gaps {
                    "the words that got a verdict"
                } else {
                    "every word"
                }
            ));
        }
        let is_ended = self
            .difference
            .as_ref()
            .is_some_and(|difference| difference.stage == Stage::Covering);
        let is_partial = is_ended || self.uncovered > 0 || self.is_cut_short(Stage::Covering);
        if self.covering > 0 || is_partial {
            let rules = if is_partial {
                "some of the rules"
            } else {
                "every rule"
            };
            attempts.extend(
                (self.covering > 0)
                    .then(|| format!("{} to cover {rules}", words(self.covering, "longer "))),
            );
        } else if self.has_covering {
            attempts
                .iter_mut()
                .for_each(|listed| listed.push_str(", which covers every rule"));
        }
        attempts.extend((self.random > 0).then(|| words(self.random, "random ")));
        let tapes = || format!("the tapes left by {}", words(self.outputs, ""));
        attempts.extend((self.outputs > 0).then(tapes));
        attempts
    }

    /// What got in the way.
    pub(crate) fn caveats(&self) -> Vec<String> {
        let undecided = self.first_undecided.iter().map(|word| {
            let count = words(self.undecided, "");
            let first = self.alphabet.quote(word);
            format!("a run reached a limit on {count}, first on {first}; set it with --max-steps")
        });
        let cut = |&(stage, limit): &(Stage, Limit)| {
            format!("{} cut the {} search short", limit.flag(), stage.name())
        };
        let uncovered = (self.uncovered > 0).then(|| {
            format!(
                "{} went untried, for want of time or of a short word",
                counted(self.uncovered, "rule")
            )
        });
        let is_open = self.difference.is_none();
        let too_large = is_open && matches!(self.finding, Some(Finding::AutomataTooLarge));
        let too_large = too_large.then_some(
            "the finite automata for a proof grew too large; raise --timeout and --max-memory",
        );
        undecided
            .chain(too_large.map(str::to_owned))
            .chain(uncovered)
            .chain(self.cut_short.iter().map(cut))
            .collect()
    }

    /// `names` are those of the two items.
    pub(crate) fn text(&self, names: [&str; 2]) -> String {
        if let Some(proof) = self.proof() {
            let [first, second] = names;
            let verdict = format!(
                "proved equal: {first} and {second}\n  {}\n",
                proof.method.phrase()
            );
            return match proof.explanation() {
                Some(explanation) => format!("{verdict}\n{explanation}"),
                None => verdict,
            };
        }
        let mut lines = Vec::new();
        if let Some(difference) = &self.difference {
            let word = self.alphabet.quote_whole(&difference.word);
            let by = difference.accepted_by;
            lines.push(format!(
                "different: {word} is accepted by {} but not by {}",
                names[by],
                names[1 - by]
            ));
            lines.extend(
                self.is_shortest(difference)
                    .then(|| "  no shorter word tells them apart".to_owned()),
            );
        } else if let Some(by) = self.unshown_difference() {
            lines.push(format!(
                "different: a word too long to show is accepted by {} but not by {}",
                names[by],
                names[1 - by]
            ));
        } else {
            lines.push(format!(
                "no difference found between {} and {}",
                names[0], names[1]
            ));
            lines.extend(self.included().map(|side| {
                let inner = names[side];
                let outer = names[1 - side];
                format!("  proved by finite automata: every word of {inner} is a word of {outer}")
            }));
        }
        if !self
            .difference
            .as_ref()
            .is_some_and(|difference| self.is_shortest(difference))
        {
            lines.extend(
                self.attempts()
                    .iter()
                    .map(|attempt| format!("  tried {attempt}")),
            );
        }
        lines.extend(self.caveats().iter().map(|caveat| format!("  {caveat}")));
        lines.join("\n") + "\n"
    }

    pub(crate) fn json(&self) -> Value {
        let mut json = match &self.difference {
            Some(difference) => json!({
                "verdict": "different",
                "word": self.alphabet.spell(&difference.word),
                "accepted_by": SIDES[difference.accepted_by],
                "shortest": self.is_shortest(difference),
                "found_by": difference.stage.name(),
            }),
            None => json!({"verdict": "no-difference-found"}),
        };
        if let Some(text) = self
            .difference
            .as_ref()
            .and_then(|it| self.alphabet.text(&it.word))
        {
            json["text"] = text.into();
        }
        json["proved"] = self.proof().is_some().into();
        if let Some(proof) = self.proof() {
            json["method"] = proof.method.name().into();
            if let Some(explanation) = proof.explanation() {
                json["proof"] = explanation.into();
            }
        }
        if let Some(side) = self.included() {
            json["included"] = SIDES[side].into();
        }
        if let Some(side) = self.unshown_difference() {
            json["long_word_accepted_by"] = SIDES[side].into();
        }
        let cut = |&(stage, limit): &(Stage, Limit)| json!({"search": stage.name(), "limit": limit.flag()});
        json["tried"] = json!({
            "exhaustive_length": self.listed_below.checked_sub(1),
            "exhaustive": self.listed,
            "covering": self.covering,
            "random": self.random,
            "unknown": self.undecided,
            "first_unknown": self.first_undecided.as_ref().map(|word| self.alphabet.spell(word)),
            "cut_short": self.cut_short.iter().map(cut).collect::<Vec<_>>(),
        });
        json
    }
}

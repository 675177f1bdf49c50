//! Tells the format from the content.

use super::Format;
use super::signs::{Sample, Sign, Strength};
use super::table::FORMATS;
use crate::diagnostics::Source;

/// The format with the strongest sign, or `None` for bare rules, which only reading them tells to be NLTK's or
/// course notation.
pub(super) fn detect(source: &Source) -> Option<Format> {
    let sample = Sample::new(source);
    (Strength::DECISIVE.into_iter()).find_map(|strength| with_sign(&sample, strength))
}

/// The format to try if the file cannot be read as `detect` says.
pub(super) fn fallback(source: &Source) -> Option<Format> {
    let sample = Sample::new(source);
    with_sign(&sample, Strength::Fallback)
        .filter(|_| with_sign(&sample, Strength::Opening).is_none())
}

fn with_sign(sample: &Sample<'_>, wanted: Strength) -> Option<Format> {
    let shows = |&(strength, shows): &Sign| strength == wanted && shows(sample);
    let found = FORMATS.iter().find(|row| row.signs.iter().any(shows));
    found.map(|row| row.format)
}

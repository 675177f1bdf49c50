//! Inputs on which the fuzz targets once failed.

use super::sample;
use crate::formats::exercise::exercise;

#[test]
fn the_seeds_pass() {
    let seeds = [
        ("text", "bnf.txt"),
        ("nltk", "sentences.cfg"),
        ("bison", "sums.y"),
        ("jflap", "blocks.jff"),
        ("json", "document.json"),
    ];
    seeds.iter().for_each(|(format, name)| exercise(format, sample(name).as_bytes()));
}

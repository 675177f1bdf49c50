//! Writing and then reading keeps the language, in every format.

use crate::diagnostics::Source;
use crate::document::{Document, Origin};
use crate::formats::Format;
use crate::formats::exercise::write_quickly;
use crate::ir::{Item, Kind, Sym, Tm};
use crate::syntax::spell::machine_name;
use crate::testing::oracle::{Language, words};
use crate::testing::tm::{Outcome, Shape, explore, random_input, random_tm};
use crate::testing::{cases, random};
use fastrand::Rng;
use std::collections::BTreeSet;

fn document(item: &Item) -> Document {
    let mut document = Document::new(&Source::new("random", ""));
    document.push(item.clone(), Origin::default());
    document
}

/// The item read back, and the printed table of renamed terminals.
fn written_and_read(item: &Item, emit: Format) -> Option<(Item, String)> {
    let written = write_quickly(&document(item), emit).ok()?;
    let read = Document::read("written", written.text.as_bytes());
    let mut read = read.unwrap_or_else(|error| panic!("{item}\n{}\n{error}", written.text));
    let is_of_words = |note: &&str| {
        ["the terminals", "the input symbols"]
            .iter()
            .any(|what| note.contains(what))
    };
    let table = written
        .notes
        .iter()
        .map(|note| note.message())
        .find(is_of_words)
        .unwrap_or_default();
    Some((read.items.remove(0), table.to_owned()))
}

fn renamed(language: Language, table: &str) -> Language {
    let new_name = |old: &String| {
        let entry = format!("  {} is ", machine_name(old));
        table
            .lines()
            .find_map(|line| line.strip_prefix(&entry))
            .map_or_else(|| old.clone(), str::to_owned)
    };
    language
        .iter()
        .map(|word| word.iter().map(new_name).collect())
        .collect()
}

#[test]
fn grammars_and_pdas_keep_their_language() {
    let mut random = Rng::with_seed(11);
    for round in 0..400 {
        let item = match round % 4 {
            0 => random::grammar(&mut random).into(),
            1 => random::pda(&mut random).into(),
            _ => random::awkward_item(&mut random),
        };
        let language = words(&item, 3);
        for emit in [
            Format::Json,
            Format::Nltk,
            Format::Text,
            Format::Jflap,
            Format::Bison,
        ] {
            let Some((again, table)) = written_and_read(&item, emit) else {
                let holds_only_grammars =
                    matches!(emit, Format::Nltk | Format::Bison) && item.kind() == Kind::Pda;
                assert!(
                    holds_only_grammars || emit == Format::Bison && language.is_empty(),
                    "{emit:?}\n{item}"
                );
                continue;
            };
            assert_eq!(
                words(&again, 3),
                renamed(language.clone(), &table),
                "{emit:?}\n{item}\n{again}\n{table}"
            );
            assert!(
                emit != Format::Json || again.to_string() == item.to_string(),
                "{item}\n{again}"
            );
        }
    }
}

#[test]
fn finite_automata_keep_their_language() {
    use Format::*;
    let mut random = Rng::with_seed(13);
    let awkward = &random::AWKWARD_NAMES;
    for round in 0..cases(200) {
        let item: Item = match round % 2 {
            0 => random::fa(&mut random).into(),
            _ => random::fa_named(&mut random, awkward, awkward).into(),
        };
        let language = words(&item, 5);
        for emit in [Auto, Json, Text, Jflap, JflapRegex, Regex, Table] {
            let Some((again, table)) = written_and_read(&item, emit) else {
                assert!(
                    emit == JflapRegex && language.is_empty(),
                    "{emit:?}\n{item}"
                );
                continue;
            };
            let context = format!("{emit:?}\n{item}\n{again}\n{table}");
            assert_eq!(
                words(&again, 5),
                renamed(language.clone(), &table),
                "{context}"
            );
            assert!(again.is_finite(), "{context}");
            if matches!(emit, Auto | Json | Regex | Table) {
                assert_eq!(again.alphabet().len(), item.alphabet().len(), "{context}");
            }
        }
    }
}

/// How the machine's runs end, in words that do not depend on its symbol table.
fn outcome(tm: &Tm, input: &[Vec<Sym>]) -> String {
    let spelt = |tape: &Vec<Sym>| {
        tape.iter()
            .map(|&sym| tm.symbols().name(sym))
            .collect::<String>()
    };
    match explore(tm, input, 12, 500) {
        Some(Outcome::Accepts { steps, tapes }) => {
            let tapes: BTreeSet<Vec<String>> = tapes
                .iter()
                .map(|branch| branch.iter().map(spelt).collect())
                .collect();
            format!("{tapes:?} after {steps} steps")
        }
        other => format!("{other:?}"),
    }
}

#[test]
fn turing_machines_keep_their_runs() {
    let mut random = Rng::with_seed(12);
    for round in 0..300 {
        let shape = Shape {
            most_tapes: 2,
            choices: round % 2 == 0,
            longest_run: 2,
        };
        let mut tm = random_tm(&mut random, shape);
        // JFLAP's `*` is spelt out, over the symbols that the machine declares.
        let unnamed = tm.symbols_mut().terminal("?");
        tm.set_input(tm.input_symbols().iter().chain([unnamed]));
        let input = random_input(&mut random, &tm, unnamed, shape);
        for emit in [Format::Json, Format::Jflap] {
            let Some((Item::Tm(mut again), _)) = written_and_read(&tm.clone().into(), emit) else {
                panic!("{tm:?}")
            };
            let mut translated = |tape: &Vec<Sym>| {
                tape.iter()
                    .map(|&sym| again.symbols_mut().terminal(tm.symbols().name(sym)))
                    .collect()
            };
            let same_input: Vec<Vec<Sym>> = input.iter().map(&mut translated).collect();
            assert_eq!(
                outcome(&again, &same_input),
                outcome(&tm, &input),
                "{}",
                Item::from(tm.clone())
            );
        }
    }
}

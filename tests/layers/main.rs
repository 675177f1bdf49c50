//! Holds the source to the map in `docs/architecture.md`.

mod modules;
mod resolve;
mod rules;
mod samples;

use modules::Crate;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// In a debug build it asks the environment whether it is under test.
const CLOCK: &str = "src/limits/clock.rs";

fn autoc() -> Crate {
    Crate::read(&|file| fs::read_to_string(Path::new(ROOT).join(file)).ok())
}

/// Each fault starts with its file. Those that start with one of `excused` pass.
#[track_caller]
fn assert_none(faults: BTreeSet<String>, excused: &[&str]) {
    let faults: Vec<String> = faults
        .into_iter()
        .filter(|fault| !excused.iter().any(|start| fault.starts_with(start)))
        .collect();
    assert!(faults.is_empty(), "\n{}\n", faults.join("\n"));
}

#[test]
fn no_module_imports_one_that_comes_later_in_the_table() {
    let page = fs::read_to_string(Path::new(ROOT).join("docs/architecture.md")).unwrap();
    let order: Vec<&str> = page
        .lines()
        .skip_while(|line| !line.starts_with("| Module "))
        .take_while(|line| line.starts_with('|'))
        .filter_map(|row| row.strip_prefix("| `")?.split('`').next())
        .collect();
    let krate = autoc();
    let declared: BTreeSet<&str> = krate
        .0
        .iter()
        .filter(|(path, module)| path.len() == 1 && !module.is_test)
        .map(|(path, _)| path[0].as_str())
        .collect();
    assert_eq!(
        declared,
        order.iter().copied().collect(),
        "each module has a row"
    );
    assert_none(rules::imports_from_later_layers(&krate, &order), &[]);
}

#[test]
fn only_front_ends_touch_files_sockets_the_environment_or_the_terminal() {
    let excused = format!("{CLOCK} uses std::env::var_os,");
    assert_none(rules::touches_of_the_world(&autoc()), &[&excused]);
}

#[test]
fn front_ends_import_only_the_public_api() {
    assert_none(rules::private_imports_of_front_ends(&autoc()), &[]);
}

#[test]
fn files_do_not_import_each_other_in_circles() {
    assert_none(rules::circles(&autoc()), &[]);
}

fn rust_files(path: PathBuf) -> Vec<PathBuf> {
    match fs::read_dir(Path::new(ROOT).join(&path)) {
        Ok(entries) => entries
            .flat_map(|entry| rust_files(path.join(entry.unwrap().file_name())))
            .collect(),
        Err(_) if path.extension().is_some_and(|ending| ending == "rs") => vec![path],
        Err(_) => Vec::new(),
    }
}

#[test]
fn cargo_fmt_sees_every_file() {
    let declared: BTreeSet<PathBuf> = autoc().0.into_values().map(|module| module.file).collect();
    let unseen = ["src", "passes"]
        .into_iter()
        .flat_map(|folder| rust_files(folder.into()))
        .filter(|file| !declared.contains(file))
        .map(|file| format!("{} is not declared by a plain `mod`", file.display()));
    assert_none(unseen.collect(), &["src/main.rs "]);
}

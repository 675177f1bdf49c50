//! Lists the files that the playground embeds, so that a new example or script needs no other edit.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=build.rs");
    if env::var_os("CARGO_FEATURE_PLAYGROUND").is_some() {
        embed("examples", &["auto"], "examples.rs")?;
    }
    if env::var_os("CARGO_FEATURE_CLI").is_some() {
        embed(
            "src/playground/page",
            &["css", "html", "js", "svg"],
            "page.rs",
        )?;
    }
    Ok(())
}

/// Writes to `list` an expression for the name and text of each file in `folder` that has one of `endings`.
fn embed(folder: &str, endings: &[&str], list: &str) -> io::Result<()> {
    println!("cargo::rerun-if-changed={folder}");
    let mut names = Vec::new();
    for entry in fs::read_dir(folder)? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        let ending = Path::new(&name).extension().unwrap_or_default();
        // Editors leave hidden files beside those that are open.
        if !name.starts_with('.') && endings.iter().any(|&wanted| ending == wanted) {
            names.push(name);
        }
    }
    names.sort();
    let row = |name: &String| {
        let path = format!("/{folder}/{name}");
        format!("({name:?}, include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), {path:?}))),\n")
    };
    let rows: String = names.iter().map(row).collect();
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(out.join(list), format!("&[\n{rows}]\n"))
}

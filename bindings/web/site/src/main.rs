//! Builds the playground as a folder that any file host can serve.
//!
//! wasm-bindgen's two halves must be of one version. As a library here, its second half shares a lock file with the
//! first, and nobody has to install it.

use anyhow::{Context, Result, bail, ensure};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};
use wasm_bindgen_cli_support::Bindgen;

const TARGET: &str = "wasm32-unknown-unknown";
/// As much as the command line's main thread has.
const STACK_SIZE: usize = 8 << 20;

fn main() -> Result<()> {
    let mut arguments = env::args_os().skip(1);
    let Some(site) = arguments
        .next()
        .filter(|it| !it.as_encoded_bytes().starts_with(b"-"))
    else {
        bail!(
            "give the folder to build, and then any flags for the cargo that compiles to {TARGET}"
        );
    };
    let site = PathBuf::from(site);
    let binding = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let built = env::var_os("CARGO_TARGET_DIR").map_or(binding.join("target"), PathBuf::from);

    let compiled = Command::new(env!("CARGO"))
        .args([
            "rustc",
            "--release",
            "--package=autoc-web",
            "--target",
            TARGET,
        ])
        .arg("--manifest-path")
        .arg(binding.join("Cargo.toml"))
        .arg("--target-dir")
        .arg(&built)
        .args(arguments)
        .args(["--", &format!("-Clink-arg=-zstack-size={STACK_SIZE}")])
        .status()?;
    ensure!(
        compiled.success(),
        "cannot compile; if the target is missing, run `rustup target add {TARGET}`"
    );

    Bindgen::new()
        .input_path(built.join(TARGET).join("release/autoc_web.wasm"))
        .out_name("autoc")
        .web(true)?
        .remove_name_section(true)
        .remove_producers_section(true)
        .generate(&site)?;
    let source = binding.join("../../src");
    copy(&source.join("render/theme.css"), &site)?;
    // The second folder's `transport.js` takes the place of the one that asks a server.
    for folder in [source.join("playground/page"), binding.join("page")] {
        for entry in fs::read_dir(folder)? {
            let file = entry?.path();
            let endings = ["css", "html", "js", "svg"];
            if file
                .extension()
                .is_some_and(|ending| endings.iter().any(|&it| ending == it))
            {
                copy(&file, &site)?;
            }
        }
    }
    println!(
        "The playground is in {}. Serve that folder over HTTP.",
        site.display()
    );
    Ok(())
}

fn copy(file: &Path, folder: &Path) -> Result<u64> {
    let copy = folder.join(file.file_name().unwrap_or_default());
    fs::copy(file, &copy).with_context(|| format!("cannot write {}", copy.display()))
}

//! Opens the input in the language server, then edits it and makes every kind of request.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| autoc::exercise_server(bytes));

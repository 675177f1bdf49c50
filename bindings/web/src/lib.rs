//! The playground's requests, answered in WebAssembly. `page/worker.js` is the only caller.

use wasm_bindgen::prelude::wasm_bindgen;

/// The JSON that `autoc serve` gives for `POST /api/ACTION`. A request that it would refuse throws the reason.
#[wasm_bindgen]
pub fn answer(action: &str, body: &[u8]) -> Result<String, String> {
    autoc::answer_in_browser(action, body)
}

//! The browser edition: the desk in one file, with the audit as WebAssembly in a Web Worker.
//!
//! A panic ends WebAssembly at once, and a hang can only be ended from outside. So the page is told of each
//! task as it starts. If the Web Worker dies, the page repeats the request in a new one and names the task
//! that was lost, which then fails as it would in a child process.

use std::collections::BTreeMap;

use base64::Engine;
use maud::{PreEscaped, html};
use sha2::{Digest, Sha256};
use wasm_bindgen::prelude::wasm_bindgen;

use crate::audit::Audit;
use crate::desk::{self, page};
use crate::pipeline::Options;
use crate::read::{Ocr, size_in_words};
use crate::worker::{Source, Task, Worker};

/// WebAssembly has 4 GiB at most, and a dropped file is copied several times.
const MOST_DROPPED_BYTES: u64 = 256 << 20;

const NO_OCR: &str =
    "the browser edition has no text recognition (OCR); the rfaudit program reads pictures with Tesseract";

#[wasm_bindgen]
extern "C" {
    /// Tells the page the number of the task that starts, or nothing when it has ended.
    #[wasm_bindgen(js_name = tellTask)]
    fn tell_task(number: Option<u32>);
}

#[derive(Default)]
struct WebWorker {
    options: Options,
    tasks_started: u32,
    /// Why each task that ended an earlier Web Worker did so, by its number.
    lost: BTreeMap<u32, String>,
}

impl Worker for WebWorker {
    fn options(&mut self) -> &mut Options {
        &mut self.options
    }

    fn call(&mut self, task: Task, source: &Source) -> Result<Vec<u8>, String> {
        self.tasks_started += 1;
        if let Some(cause) = self.lost.remove(&self.tasks_started) {
            return Err(cause);
        }
        tell_task(Some(self.tasks_started));
        let answer = task.perform(source, &self.options);
        tell_task(None);
        answer
    }
}

/// Answers one request of the desk. `lost` is a JSON object of causes by the number of the task.
#[wasm_bindgen]
pub fn answer(request: &[u8], lost: &str) -> String {
    let mut worker =
        WebWorker { lost: serde_json::from_str(lost).unwrap_or_default(), ..WebWorker::default() };
    worker.options.read.ocr = Ocr::Never;
    desk::answer(request, &mut worker, explain_missing_ocr)
}

/// A browser compiles each function when it is first called. An example makes it do so before a file is dropped.
#[wasm_bindgen(js_name = warmUp)]
pub fn warm_up() {
    let mut options = Options::default();
    options.read.ocr = Ocr::Never;
    std::hint::black_box(crate::check_bytes("", include_bytes!("../../corpus/fcc-mpe-wrong.pdf"), &options));
}

/// The remark on a picture that was not read names a flag, which this edition does not have.
fn explain_missing_ocr(audit: &mut Audit) {
    if audit.remarks.iter().any(|remark| remark.contains("--ocr")) {
        audit.remarks.push(NO_OCR.to_owned());
    }
}

/// The text of `rfaudit.html`. `bindings` is the script that wasm-bindgen writes, and `module` is the
/// WebAssembly, packed with gzip and in Base64.
#[wasm_bindgen]
pub fn page(bindings: &str, module: &str, licences: &str) -> String {
    let script = [include_str!("platform.js"), &page::script()].concat();
    let hash = base64::engine::general_purpose::STANDARD.encode(Sha256::digest(&script));
    // No directive allows an address, and a Web Worker that is made from a blob has the policy of its page.
    let policy = format!(
        "default-src 'none'; script-src 'sha256-{hash}' 'wasm-unsafe-eval'; worker-src blob:; \
         style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'"
    );
    let head = html! {
        meta http-equiv="Content-Security-Policy" content=(policy);
        style { (PreEscaped(page::style())) }
    };
    let tail = html! {
        script #web-worker type="text/plain" { (PreEscaped(bindings)) (PreEscaped(include_str!("web-worker.js"))) }
        script #module type="text/plain" { (PreEscaped(module)) }
        script { (PreEscaped(script)) }
        template #licences { (licences) }
    };
    page::html(head, tail, (MOST_DROPPED_BYTES, &size_in_words(MOST_DROPPED_BYTES)), None)
}

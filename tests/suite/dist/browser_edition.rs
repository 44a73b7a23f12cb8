//! `rfaudit.html`, opened from disk in Chromium.

use std::path::Path;

use base64::Engine;
use serde_json::{Value, json};

use super::{Native, checkout, difference, reports};
use crate::browser::Browser;
use crate::sample::{RIGHT, SCAN, pdf, wrong};
use crate::serve::Server;
use crate::support::{Folder, assert_contains};

const MOST_BYTES: u64 = 15_000_000;

fn open(page: &Path) -> Browser {
    let mut browser = Browser::open(&format!("file://{}", page.display())).unwrap();
    browser.wait_for("!document.body.hasAttribute('aria-busy')");
    browser
}

fn edition() -> Browser {
    open(&checkout("dist/rfaudit.html"))
}

/// What the page is told about these files.
fn audit(browser: &mut Browser, files: &[(&str, &[u8])]) -> Value {
    let file = |(name, bytes): &(&str, &[u8])| {
        let base64 = base64::engine::general_purpose::STANDARD.encode(bytes);
        format!("new File([Uint8Array.from(atob('{base64}'), (c) => c.charCodeAt(0))], {})", json!(name))
    };
    browser.evaluate(&format!(
        "void (window.files = [{}])",
        files.iter().map(file).collect::<Vec<_>>().join(",")
    ));
    let answer = browser.evaluate("ask({ask: 'audit', apart: true}, window.files).then(JSON.stringify)");
    serde_json::from_str(answer.as_str().unwrap()).unwrap()
}

/// JavaScript writes `1.0` as `1`.
fn as_javascript_has_it(browser: &mut Browser, value: &Value) -> Value {
    let text = browser.evaluate(&format!("JSON.stringify(JSON.parse({}))", json!(value.to_string())));
    serde_json::from_str(text.as_str().unwrap()).unwrap()
}

#[test]
#[ignore = "needs dist/"]
fn it_gives_the_json_of_the_program_for_linux() {
    let (native, mut browser) = (Native::unpack(), edition());
    let mut command = native.command();
    command.args(["serve", "--no-open", "--no-config", "--port", "0", "--ocr", "never"]);
    let server = Server::of(command, Folder::new());
    let differs = |path: &std::path::PathBuf| {
        let (name, bytes) = (path.file_name()?.to_str()?, std::fs::read(path).unwrap());
        let theirs = server.ask(json!({"ask": "audit", "apart": true}), name, &bytes);
        let mut ours = audit(&mut browser, &[(name, &bytes)]);
        // The one thing that it adds is why a picture was not read.
        let remarks = ours["cases"][0]["audit"]["remarks"].as_array_mut().unwrap();
        remarks.pop_if(|remark| {
            remark.as_str().unwrap().starts_with("the browser edition has no text recognition")
        });
        let theirs = as_javascript_has_it(&mut browser, &theirs["cases"]);
        Some(format!("{}{}", path.display(), difference(&ours["cases"], &theirs)?))
    };
    assert_eq!(reports().iter().filter_map(differs).collect::<Vec<_>>(), [""; 0]);
    println!("{} files were compared", reports().len());
}

#[test]
#[ignore = "needs dist/"]
fn a_dropped_report_is_reviewed_and_its_files_are_downloaded() {
    assert!(checkout("dist/rfaudit.html").metadata().unwrap().len() < MOST_BYTES);
    let (folder, mut browser) = (Folder::new().with("a.pdf", pdf(&[&wrong()])), edition());
    browser
        .call("Browser.setDownloadBehavior", json!({"behavior": "allow", "downloadPath": folder.path("")}));
    browser.drop_files(&[folder.path("a.pdf")]);
    browser.wait_for("document.querySelector('.paper img')?.naturalWidth");
    let press = |browser: &mut Browser, selector: &str| {
        browser.click(selector);
        browser.wait_for("!document.body.hasAttribute('aria-busy')");
    };
    press(&mut browser, ".selected [data-do=accept]");
    browser.load(None);
    browser.wait_for("document.querySelector('.findings .state')");
    assert_eq!(browser.visible(".findings .state"), ["accepted"]);
    press(&mut browser, "[data-do=letter]");
    assert_contains(&browser.visible("#letter-text")[0], "0.1119");
    press(&mut browser, "[data-what=record]");
    assert_contains(
        &String::from_utf8_lossy(&folder.awaited("a.record.html")),
        "data:image/png;base64,iVBOR",
    );
    press(&mut browser, "[data-what=marked]");
    assert!(folder.awaited("a.marked.pdf").starts_with(b"%PDF-"));
    press(&mut browser, "[data-what=letter-word]");
    assert!(folder.awaited("a.letter.docx").starts_with(b"PK"));
    let options = json!([["frequency", "2450MHz"], ["power", "1W"], ["gain", "0dBi"], ["distance", "20cm"]]);
    // 1000 mW over 4π(20 cm)² is 0.199 mW/cm², against 1.
    assert_contains(
        &browser.evaluate(&format!("ask({{ask: 'calculate', options: {options}}})")).to_string(),
        "19.9%",
    );
}

#[test]
#[ignore = "needs dist/"]
fn a_scan_is_incomplete_and_says_why() {
    let audited = audit(&mut edition(), &[("scan.pdf", &pdf(&[SCAN]))]);
    assert_eq!(audited["cases"][0]["audit"]["status"], "incomplete");
    assert_contains(&audited["cases"][0]["audit"]["remarks"].to_string(), "has no text recognition (OCR)");
}

#[test]
#[ignore = "needs dist/"]
fn neither_the_page_nor_its_worker_may_reach_a_server() {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    listener.set_nonblocking(true).unwrap();
    let fetch = format!(
        "fetch('http://{}', {{mode: 'no-cors'}}).then(() => 'sent', () => 'refused')",
        listener.local_addr().unwrap()
    );
    let in_worker = json!(format!("{fetch}.then((outcome) => postMessage(outcome))"));
    let in_worker = format!(
        "new Promise((resolve) => {{ new Worker(URL.createObjectURL(new Blob([{in_worker}]))).onmessage = (event) => resolve(event.data) }})"
    );
    let mut browser = edition();
    browser.call("Log.disable", json!({}));
    assert_eq!([fetch, in_worker].map(|script| browser.evaluate(&script)), ["refused", "refused"]);
    assert!(listener.accept().is_err());
}

/// No known file ends the audit, so the script of the Web Worker is changed to fail in the third task.
#[test]
#[ignore = "needs dist/"]
fn a_crash_or_a_hang_costs_one_file() {
    let (page, hook) =
        (std::fs::read_to_string(checkout("dist/rfaudit.html")).unwrap(), "postMessage({ task })");
    assert_eq!(page.matches(hook).count(), 1);
    for (failure, message) in [
        ("throw new WebAssembly.RuntimeError()", "rfaudit crashed on this file"),
        ("for (;;);", "took more than 120 s"),
    ] {
        let folder = Folder::new()
            .with("page.html", page.replace(hook, &format!("{{ {hook}; if (task === 3) {{ {failure} }} }}")));
        let mut browser = open(&folder.path("page.html"));
        browser.evaluate(
            "{ const wait = setTimeout; window.setTimeout = (action, time) => wait(action, time / 20) }",
        );
        let audited = audit(
            &mut browser,
            &[("a.txt", RIGHT.as_bytes()), ("b.txt", RIGHT.as_bytes()), ("c.txt", wrong().as_bytes())],
        );
        let audits = [0, 1, 2].map(|index| &audited["cases"][index]["audit"]);
        assert_eq!(audits.map(|audit| &audit["status"]), ["clean", "unreadable", "findings"]);
        assert_contains(&audits[1]["remarks"].to_string(), message);
    }
}

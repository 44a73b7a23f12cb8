//! The interface with a host that runs in this process, as one in a browser would.

use super::*;
use crate::output::marked;
use crate::pipeline::check_bytes;

#[derive(Default)]
struct InProcess(Options);

impl Host for InProcess {
    fn options(&mut self) -> &mut Options {
        &mut self.0
    }

    fn review(&mut self, files: Vec<File>, _: bool) -> Vec<Report> {
        files.iter().map(|file| check_bytes(&file.name, &file.bytes, &self.0).into()).collect()
    }

    fn mark(&mut self, files: Vec<File>, audit: &Audit, _: bool) -> Result<(Vec<u8>, CopyKind), String> {
        marked::copy(&files.first().ok_or("no file")?.bytes, audit, &self.0.read, None)
    }

    fn calculate(&mut self, _: &[(String, String)]) -> Result<String, String> {
        Err("this host has no calculator".to_owned())
    }
}

fn ask(mut request: Value, report: &str) -> Value {
    request["files"] = json!([{"name": "<b>.txt", "size": report.len()}]);
    serde_json::from_str(&answer(format!("{request}\n{report}").as_bytes(), &mut InProcess::default()))
        .unwrap()
}

#[test]
fn a_review_needs_nothing_but_its_requests_and_escapes_what_it_is_given() {
    let mut audited = ask(json!({"ask": "audit"}), include_str!("../../tests/fixtures/decisions-v1.txt"));
    let mut decisions = audited["decisions"][0].take();
    decisions["comments"] = json!([{"text": "<img src=x> `a`"}]);
    let shown = ask(json!({"ask": "show", "case": audited["cases"][0], "decisions": decisions}), "");
    let review = shown["review"].as_str().unwrap();
    assert!(review.contains("&lt;img src=x&gt; “a”") && review.contains("&lt;b&gt;.txt"), "{review}");
    assert!(!review.contains("<img src=x") && !review.contains("<b>.txt"));
    assert!(shown["letter"].as_str().unwrap().contains(". <img src=x>"));
}

#[test]
fn a_bad_request_gets_a_sentence() {
    for body in
        ["", "{}", r#"{"ask": "audit", "files": [{"name": "a", "size": 9}]}"#, "{\"ask\": \"audit\"}\nx"]
    {
        let answer = answer(body.as_bytes(), &mut InProcess::default());
        assert!(answer.starts_with(r#"{"error":"The request is malformed"#), "{answer}");
    }
}

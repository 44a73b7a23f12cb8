//! The interface with a worker that runs in this process.

use super::*;
use crate::pipeline::Options;
use crate::worker::Source;

#[derive(Default)]
struct InProcess(Options);

impl Worker for InProcess {
    fn options(&mut self) -> &mut Options {
        &mut self.0
    }

    fn call(&mut self, task: Task, source: &Source) -> Result<Vec<u8>, String> {
        task.perform(source, &self.0)
    }
}

fn ask(mut request: Value, report: &str) -> Value {
    request["files"] = json!([{"name": "<b>.txt", "size": report.len()}]);
    serde_json::from_str(&answer(
        format!("{request}\n{report}").as_bytes(),
        &mut InProcess::default(),
        |_| {},
    ))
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
        let answer = answer(body.as_bytes(), &mut InProcess::default(), |_| {});
        assert!(answer.starts_with(r#"{"error":"The request is malformed"#), "{answer}");
    }
}

#[test]
fn pages_are_drawn_only_when_they_are_asked_for() {
    let pdf = include_bytes!("../../corpus/fcc-mpe-wrong.pdf");
    let ask = |mut request: Value| -> Value {
        request["files"] = json!([{"name": "a.pdf", "size": pdf.len()}]);
        let body = [format!("{request}\n").as_bytes(), pdf].concat();
        serde_json::from_str(&answer(&body, &mut InProcess::default(), |_| {})).unwrap()
    };
    let audited = ask(json!({"ask": "audit"}));
    assert_eq!(audited["cases"][0]["exhibits"][0]["body"]["Pages"]["pictures"][1]["png"], "");
    let drawn = ask(json!({"ask": "draw", "path": "a.pdf", "pages": [2, 99]}));
    assert!(
        drawn["pictures"][0].as_str().unwrap().starts_with("iVBORw0KGgo") && drawn["pictures"][1].is_null()
    );
}

#[test]
fn the_calculator_asks_for_the_unit_of_a_gain() {
    let is_refused = |gain: &str| {
        let options = [["frequency", "2480MHz"], ["power", "4dBm"], ["gain", gain], ["distance", "5mm"]];
        ask(json!({"ask": "calculate", "options": options}), "")["error"].is_string()
    };
    assert_eq!([is_refused("1"), is_refused("1 dBi")], [true, false]);
}

#[test]
fn a_scan_that_was_not_read_may_be_an_exhibit() {
    let dossier = |name: &str, text: &str| {
        let source = Source { name: name.to_owned(), content: crate::worker::Content::Bytes(text.into()) };
        InProcess::default().dossier(&source)
    };
    let report = dossier("a.txt", include_str!("../../tests/fixtures/decisions-v1.txt"));
    let mut files = [report, dossier("b.txt", "Thank you for your order.")];
    assert!(!crate::pipeline::submission::has_other_exhibits(&files));
    files[1].losses.push("it is a scan".to_owned());
    assert!(crate::pipeline::submission::has_other_exhibits(&files));
}

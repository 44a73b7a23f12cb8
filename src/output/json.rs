//! The JSON contract, as one document or as one line per report, and its schema.

use std::fmt::Write as _;
use std::io::{self, Write};

use schemars::JsonSchema;
use serde::Serialize;

use super::wording::is_hidden_control;
use super::{Report, Summary, VERSION, Writer};
use crate::audit::Audit;

/// Raised only when a field is removed or changes its meaning.
pub(super) const SCHEMA_VERSION: u32 = 1;

/// The output of `rfaudit check --format json`. Later releases may add fields.
#[derive(JsonSchema)]
#[schemars(title = "rfaudit results")]
#[expect(dead_code, reason = "it describes the document that `Json` writes piece by piece")]
struct Results {
    /// Raised only when a field is removed or changes its meaning.
    #[schemars(extend("const" = SCHEMA_VERSION))]
    schema: u32,
    /// The release of rfaudit that wrote it.
    version: String,
    /// One per file, in the order given. Each line of `--format jsonl` is one of these.
    reports: Vec<Audit>,
    summary: Summary,
}

/// The JSON Schema of the output.
pub(crate) fn schema() -> String {
    format!("{:#}\n", schemars::schema_for!(Results).as_value())
}

#[derive(Default)]
pub(super) struct Json {
    separator: &'static str,
}

impl Writer for Json {
    fn start(&mut self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, r#"{{"schema": {SCHEMA_VERSION}, "version": "{VERSION}", "reports": ["#)
    }

    fn report(&mut self, out: &mut dyn Write, report: &Report) -> io::Result<()> {
        write!(out, "{}{}", std::mem::replace(&mut self.separator, ", "), pretty(&report.audit)?)
    }

    fn finish(&mut self, out: &mut dyn Write, summary: &Summary) -> io::Result<()> {
        writeln!(out, r#"], "summary": {}}}"#, pretty(summary)?)
    }
}

pub(super) struct JsonLines;

impl Writer for JsonLines {
    fn report(&mut self, out: &mut dyn Write, report: &Report) -> io::Result<()> {
        let line = escaped(serde_json::to_string(&report.audit)?) + "\n";
        out.write_all(line.as_bytes())
    }
}

pub(super) fn pretty(value: &impl Serialize) -> io::Result<String> {
    Ok(escaped(serde_json::to_string_pretty(value)?))
}

/// Escapes the controls that JSON lets through, for the sake of a terminal that shows it.
fn escaped(json: String) -> String {
    let is_raw = |character: char| character >= '\u{7f}' && is_hidden_control(character);
    if !json.contains(is_raw) {
        return json;
    }
    json.chars().fold(String::new(), |mut escaped, character| {
        if is_raw(character) {
            let _ = write!(escaped, "\\u{:04x}", u32::from(character));
        } else {
            escaped.push(character);
        }
        escaped
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::Format;
    use crate::output::examples::{tenfold_density, written};

    #[test]
    fn any_number_of_reports_makes_one_document() {
        for count in 0..3 {
            let audits = vec![tenfold_density(); count];
            let document: serde_json::Value = serde_json::from_str(&written(Format::Json, &audits)).unwrap();
            assert_eq!(document["schema"], 1);
            assert_eq!(document["summary"]["findings"]["errors"], count);
            assert_eq!(serde_json::from_value::<Vec<Audit>>(document["reports"].clone()).unwrap(), audits);
        }
    }

    #[test]
    fn controls_are_escaped_and_survive_the_round_trip() {
        let audit = Audit { path: "a\u{9b}\u{202e}\x1bµ".into(), ..Audit::default() };
        let line = written(Format::Jsonl, std::slice::from_ref(&audit));
        assert!(line.starts_with(r#"{"path":"a\u009b\u202e\u001bµ""#), "{line}");
        assert_eq!(serde_json::from_str::<Audit>(&line).unwrap(), audit);
    }
}

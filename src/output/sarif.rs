//! SARIF 2.1.0.

use std::io::{self, Write};

use serde_json::{Value as Json, json};

use super::json::pretty;
use super::wording::{Named, compared, details, place, region, uncompared};
use super::{Report, Summary, VERSION, Writer};
use crate::audit::{Agreement, Audit, Finding, Location, Status};
use crate::rules::rules;

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

#[derive(Default)]
pub(super) struct Sarif {
    separator: &'static str,
    /// What was not checked. Without them, an empty list of results would read as a pass.
    notifications: Vec<Json>,
}

impl Writer for Sarif {
    fn start(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let rules = rules().map(|rule| {
            json!({
                "id": rule.id,
                "shortDescription": {"text": rule.summary},
                "help": {"text": rule.remedy, "markdown": rule.explanation},
                "defaultConfiguration": {"level": rule.severity.name()},
            })
        });
        let tool =
            json!({"driver": {"name": "rfaudit", "version": VERSION, "rules": rules.collect::<Json>()}});
        write!(
            out,
            r#"{{"$schema": "{SCHEMA}", "version": "2.1.0", "runs": [{{"tool": {}, "#,
            pretty(&tool)?
        )?;
        write!(out, r#""columnKind": "unicodeCodePoints", "results": ["#)
    }

    fn report(&mut self, out: &mut dyn Write, Report { audit, .. }: &Report) -> io::Result<()> {
        for finding in &audit.findings {
            let separator = std::mem::replace(&mut self.separator, ", ");
            write!(out, "{separator}{}", pretty(&result(finding, &audit.path))?)?;
        }
        self.notifications.extend(notification(audit));
        let agreeing = audit.comparisons.iter().filter(|comparison| comparison.status == Agreement::Agree);
        let open = audit.uncompared.iter().map(|gap| format!("not compared: {}", uncompared(gap)));
        self.notifications
            .extend(agreeing.map(compared).chain(open).map(|text| notice("note", &text, &audit.path)));
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write, summary: &Summary) -> io::Result<()> {
        let invocation = json!({
            "executionSuccessful": !summary.statuses.contains_key(&Status::Unreadable),
            "toolExecutionNotifications": self.notifications,
            "properties": {"summary": summary},
        });
        writeln!(out, r#"], "invocations": [{}]}}]}}"#, pretty(&invocation)?)
    }
}

fn result(finding: &Finding, path: &str) -> Json {
    let mut properties =
        json!({"printed": finding.printed, "expected": finding.expected, "unit": finding.unit});
    properties["effect"] = finding.effect.name().into();
    let explained = details(finding).into_iter().map(|(name, text)| format!("\n{name}: {text}"));
    let related = finding.related.iter().enumerate().map(|(id, related)| {
        let mut location = location(&related.location, path);
        location["id"] = id.into();
        location["message"] = message(&format!("{}: {}", related.label, related.printed));
        location
    });
    let suppressions =
        finding.waiver.iter().map(|reason| json!({"kind": "external", "justification": reason}));
    json!({
        "ruleId": finding.rule,
        "level": finding.severity.name(),
        "message": message(&format!("{}{}", finding.message, explained.collect::<String>())),
        "locations": [location(&finding.location, path)],
        "relatedLocations": related.collect::<Json>(),
        "suppressions": suppressions.collect::<Json>(),
        "properties": properties,
    })
}

fn notification(audit: &Audit) -> Option<Json> {
    let (level, status) = match audit.status {
        Status::Unreadable => ("error", audit.status),
        _ if audit.incomplete => ("warning", Status::Incomplete),
        Status::Incomplete | Status::OutOfScope => ("warning", audit.status),
        _ if audit.remarks.is_empty() => return None,
        _ => ("note", audit.status),
    };
    Some(notice(level, &format!("{}: {}", status.name(), audit.remarks.join("; ")), &audit.path))
}

fn notice(level: &str, text: &str, path: &str) -> Json {
    json!({
        "level": level,
        "message": message(text),
        "locations": [{"physicalLocation": {"artifactLocation": {"uri": uri(path)}}}],
    })
}

/// Brackets would make a link of a report's text, and braces a placeholder.
fn message(text: &str) -> Json {
    json!({"text": text.replace('[', "\\[").replace(']', "\\]").replace('{', "{{").replace('}', "}}")})
}

/// SARIF counts lines from the start of the file, so a line of a page or sheet is a logical location.
fn location(at: &Location, path: &str) -> Json {
    let file = uri(at.path.as_deref().unwrap_or(path));
    let mut location = json!({"physicalLocation": {"artifactLocation": {"uri": file}}});
    if region(at).is_some() {
        location["logicalLocations"] = json!([{"name": place(at)}]);
        location["properties"] = json!({"page": at.page, "line": at.line, "excerpt": at.excerpt});
    } else if at.line > 0 {
        location["physicalLocation"]["region"] =
            json!({"startLine": at.line, "startColumn": at.column, "endColumn": at.column + at.length});
    }
    location
}

fn uri(path: &str) -> String {
    let path = if cfg!(windows) { path.replace('\\', "/") } else { path.to_owned() };
    let (prefix, rest) = match path.as_bytes() {
        [drive, b':', rest @ ..] if cfg!(windows) => (format!("file:///{}:", char::from(*drive)), rest),
        whole @ [b'/', b'/', ..] if cfg!(windows) => ("file:".to_owned(), whole),
        whole @ [b'/', ..] => ("file://".to_owned(), whole),
        relative => (String::new(), relative),
    };
    let encoded = rest.iter().map(|&byte| match byte {
        b'/' | b'-' | b'.' | b'_' | b'~' => char::from(byte).to_string(),
        _ if byte.is_ascii_alphanumeric() => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    });
    prefix + &encoded.collect::<String>()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::Format;
    use crate::output::examples::{tenfold_density, written};

    #[test]
    fn results_waivers_and_unread_files_are_all_recorded() {
        let mut waived = Audit { path: "/in box/µ#1.txt".into(), ..tenfold_density() };
        waived.findings[0].waiver = Some("conservative".into());
        waived.findings[0].location.page = None;
        let audits = [tenfold_density(), waived, Audit::unreadable("b.pdf", "the file is empty".into())];
        let log: Json = serde_json::from_str(&written(Format::Sarif, &audits)).unwrap();
        let run = &log["runs"][0];
        let (paged, plain) = (&run["results"][0], &run["results"][1]);
        assert_eq!((&paged["ruleId"], &paged["level"]), (&json!("power-density"), &json!("error")));
        assert_eq!(paged["locations"][0]["logicalLocations"][0]["name"], "page 2, line 14");
        assert_eq!(
            plain["locations"][0]["physicalLocation"],
            json!({
                "artifactLocation": {"uri": "file:///in%20box/%C2%B5%231.txt"},
                "region": {"startLine": 14, "startColumn": 15, "endColumn": 23},
            })
        );
        assert_eq!(plain["suppressions"][0]["justification"], "conservative");
        assert_eq!(run["invocations"][0]["executionSuccessful"], false);
        assert_eq!(run["invocations"][0]["toolExecutionNotifications"][0]["level"], "error");
    }
}

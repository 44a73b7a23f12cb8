//! SARIF 2.1.0.

use std::collections::HashMap;
use std::io::{self, Write};

use serde_json::{Value as Json, json};
use sha2::{Digest, Sha256};

use super::json::pretty;
use super::place::{place, region};
use super::wording::{Named, compared, details, uncompared};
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
    /// GitHub ignores suppressions, and opens an alert for every result.
    omits_waived: bool,
}

impl Sarif {
    pub fn for_github() -> Self {
        Self { omits_waived: true, ..Self::default() }
    }
}

impl Writer for Sarif {
    fn start(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let rules = rules().map(|rule| {
            json!({
                "id": rule.id,
                "shortDescription": {"text": rule.summary},
                "fullDescription": {"text": format!("{}. {}", rule.summary.trim_end_matches('.'), rule.remedy)},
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
        let mut occurrences = HashMap::<String, usize>::new();
        for finding in &audit.findings {
            let hash = identity(finding, &audit.path);
            let occurrence = occurrences.entry(hash.clone()).or_default();
            *occurrence += 1;
            if let Some(reason) = finding.waiver.as_ref().filter(|_| self.omits_waived) {
                let text = format!(
                    "waived ({reason}): {}, {}: {}",
                    finding.rule,
                    place(&finding.location),
                    finding.message
                );
                self.notifications.push(notice(
                    "note",
                    &text,
                    finding.location.path.as_ref().unwrap_or(&audit.path),
                ));
                continue;
            }
            let mut result = result(finding, &audit.path);
            // The only fingerprint that GitHub reads.
            result["partialFingerprints"] =
                json!({"primaryLocationLineHash": format!("{hash}:{occurrence}")});
            let separator = std::mem::replace(&mut self.separator, ", ");
            write!(out, "{separator}{}", pretty(&result)?)?;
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

/// Stays the same when a revision moves the finding's line, or the file goes to another folder.
fn identity(finding: &Finding, path: &str) -> String {
    let name =
        finding.location.path.as_deref().unwrap_or(path).rsplit(['/', '\\']).next().unwrap_or_default();
    let parts = [name, &finding.rule, &finding.printed]
        .into_iter()
        .chain(finding.location.excerpt.split_whitespace());
    let hash = Sha256::digest(parts.collect::<Vec<_>>().join("\0"));
    hash.iter().take(8).map(|byte| format!("{byte:02x}")).collect()
}

fn result(finding: &Finding, path: &str) -> Json {
    let mut properties =
        json!({"printed": finding.printed, "expected": finding.expected, "unit": finding.unit});
    properties["effect"] = finding.effect.name().into();
    let explained = details(finding).into_iter().map(|(name, text)| format!("\n{name}: {text}"));
    // GitHub shows no logical location.
    let at = &finding.location;
    let placed = (region(at).is_some() || (at.reflowed && at.file_line.is_none()))
        .then(|| format!("\nplace: {}", place(at)));
    let explained = explained.chain(placed);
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

/// SARIF counts lines from the start of the file, so a line of a page, a sheet or a Word file is a logical location.
fn location(at: &Location, path: &str) -> Json {
    let file = uri(at.path.as_deref().unwrap_or(path));
    let mut location = json!({"physicalLocation": {"artifactLocation": {"uri": file}}});
    if region(at).is_some() || at.reflowed {
        location["logicalLocations"] = json!([{"name": place(at)}]);
        location["properties"] = json!({"page": at.page, "line": at.line, "excerpt": at.excerpt});
    }
    location["physicalLocation"]["region"] = match at.file_line {
        Some(line) => json!({"startLine": line, "endLine": line}),
        None if region(at).is_none() && !at.reflowed && at.line > 0 => {
            let end = at.column + at.length;
            json!({"startLine": at.line, "startColumn": at.column, "endLine": at.line, "endColumn": end})
        }
        // GitHub needs a region, so a file without lines gets an empty one at its start.
        None => json!({"startLine": 1, "startColumn": 1, "endLine": 1, "endColumn": 1}),
    };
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
        assert_eq!(paged["locations"][0]["logicalLocations"][0]["name"], "page 2, at “BLE 2402 1.32”");
        assert_eq!(
            plain["locations"][0]["physicalLocation"],
            json!({
                "artifactLocation": {"uri": "file:///in%20box/%C2%B5%231.txt"},
                "region": {"startLine": 14, "startColumn": 15, "endLine": 14, "endColumn": 23},
            })
        );
        assert_eq!(plain["suppressions"][0]["justification"], "conservative");
        assert_eq!(run["invocations"][0]["executionSuccessful"], false);
        assert_eq!(run["invocations"][0]["toolExecutionNotifications"][0]["level"], "error");
    }

    fn run(format: Format, audit: Audit) -> Json {
        serde_json::from_str::<Json>(&written(format, &[audit])).unwrap()["runs"][0].take()
    }

    #[test]
    fn only_a_line_of_the_file_is_a_region() {
        let start_line = |page, reflowed, file_line| {
            let mut audit = tenfold_density();
            let at = &mut audit.findings[0].location;
            (at.page, at.reflowed, at.file_line) = (page, reflowed, file_line);
            run(Format::Sarif, audit)["results"][0]["locations"][0]["physicalLocation"]["region"]["startLine"]
                .take()
        };
        assert_eq!(start_line(None, false, None), 14);
        assert_eq!(start_line(None, true, Some(90)), 90);
        assert_eq!(start_line(None, true, None), 1);
        assert_eq!(start_line(Some(2), false, None), 1);
    }

    #[test]
    fn fingerprints_survive_a_move_and_tell_twins_apart() {
        let fingerprint =
            |audit, index: usize| run(Format::Sarif, audit)["results"][index]["partialFingerprints"].take();
        let mut revised = tenfold_density();
        revised.findings[0].location.line += 3;
        revised.findings.insert(1, revised.findings[0].clone());
        assert_eq!(fingerprint(revised.clone(), 0), fingerprint(tenfold_density(), 0));
        assert_ne!(fingerprint(revised, 1), fingerprint(tenfold_density(), 0));
    }

    #[test]
    fn github_gets_a_waived_finding_as_a_note_only() {
        let mut audit = tenfold_density();
        audit.findings = vec![audit.findings[0].clone(); 2];
        audit.findings[0].waiver = Some("conservative".into());
        let run = run(Format::SarifGithub, audit);
        assert_eq!(run["results"].as_array().unwrap().len(), 1);
        assert_eq!(run["results"][0]["suppressions"], json!([]));
        assert!(
            run["invocations"][0]["toolExecutionNotifications"].to_string().contains("waived (conservative)")
        );
        assert!(run["tool"]["driver"]["rules"][0]["fullDescription"]["text"].is_string());
    }
}

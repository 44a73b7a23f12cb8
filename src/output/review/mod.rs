//! The review page: one offline HTML file. Its templates escape everything that comes from a report.

mod chart;
pub(crate) mod desk;
pub(crate) mod exhibit;
mod index;
mod marks;
mod panel;
mod record;
mod report;
mod sar_grid;
mod viewer;

use std::io::{self, Write};

use base64::Engine;
use maud::Markup;
use sha2::{Digest, Sha256};

use super::wording::{file_name, is_hidden_control};
use super::{Report, Summary, VERSION, Writer};
use report::Setting;

/// How every review page begins, so that one lying among reports is not audited as a report.
pub(crate) const SIGNATURE: &str = "<!DOCTYPE html>\n<html lang=\"en\" data-generator=\"rfaudit\">";
pub(crate) const INDEX_NAME: &str = "index.html";
pub(crate) const STYLES: [&str; 6] = [
    include_str!("assets/theme.css"),
    include_str!("assets/viewer.css"),
    include_str!("assets/panel.css"),
    include_str!("assets/index.css"),
    include_str!("assets/sar-grid.css"),
    include_str!("assets/print.css"),
];
pub(crate) const REVIEW_SCRIPT: &str = include_str!("assets/review.js");
const SCRIPT: &str = concat!(include_str!("assets/review.js"), include_str!("assets/routing.js"));
const FOOT: &str = "</body></html>\n";

/// Stores a page under a file name.
pub(crate) type Store = Box<dyn FnMut(&str, &str) -> io::Result<()>>;

/// Writes all reports into one file or, given a store, only their index.
#[derive(Default)]
pub(crate) struct Review {
    store: Option<Store>,
    index: Vec<index::Entry>,
}

impl Review {
    pub fn with_a_file_per_report(store: Store) -> Self {
        Self { store: Some(store), index: Vec::new() }
    }
}

impl Writer for Review {
    fn start(&mut self, out: &mut dyn Write) -> io::Result<()> {
        out.write_all(head().as_bytes())
    }

    fn report(&mut self, out: &mut dyn Write, report: &Report) -> io::Result<()> {
        let number = self.index.len() + 1;
        let id = format!("report-{number}");
        let link = if let Some(store) = &mut self.store {
            let name = page_name(number, &report.audit.path);
            store(
                &name,
                &(head() + &finished(report::article(report, &id, Setting::Page(INDEX_NAME))) + FOOT),
            )?;
            name
        } else {
            out.write_all(finished(report::article(report, &id, Setting::Page("#index"))).as_bytes())?;
            format!("#{id}")
        };
        self.index.push(index::Entry::new(&report.audit, link));
        Ok(())
    }

    fn finish(&mut self, out: &mut dyn Write, summary: &Summary) -> io::Result<()> {
        if self.index.len() != 1 || self.store.is_some() {
            out.write_all(finished(index::article(&mut self.index, summary)).as_bytes())?;
        }
        out.write_all(FOOT.as_bytes())
    }
}

/// The whole page for one report.
pub(crate) fn page(report: &Report) -> String {
    head() + &finished(report::article(report, "report-1", Setting::Page("#index"))) + FOOT
}

/// One report's review with the controls for deciding, to go into the desk's page.
pub(crate) fn at_the_desk(report: &Report) -> String {
    finished(report::article(report, "report", Setting::Desk))
}

/// The index of several reports, whose links are `#report-1` and so on.
pub(crate) fn index_at_the_desk(reports: &[Report]) -> String {
    let mut summary = Summary::default();
    reports.iter().for_each(|report| summary.add(&report.audit));
    let entry =
        |(number, report): (usize, &Report)| index::Entry::new(&report.audit, format!("#report-{number}"));
    finished(index::article(&mut (1..).zip(reports).map(entry).collect::<Vec<_>>(), &summary))
}

/// How a content security policy names the page's one script.
fn script_source() -> String {
    format!("'sha256-{}'", base64::engine::general_purpose::STANDARD.encode(Sha256::digest(SCRIPT)))
}

/// The policy lets the page load nothing and send nothing.
fn head() -> String {
    let (script_source, style) = (script_source(), STYLES.concat());
    format!(
        "{SIGNATURE}<head><meta charset=\"utf-8\">\
         <meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; img-src data:; \
         style-src 'unsafe-inline'; script-src {script_source}; base-uri 'none'; form-action 'none'\">\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\
         <meta name=\"generator\" content=\"rfaudit {VERSION}\"><link rel=\"icon\" href=\"data:,\">\
         <title>RF exposure review</title>\n<style>{style}</style>\n<script>{SCRIPT}</script></head><body>\n"
    )
}

/// A direction override in a report could make a figure read backward.
fn finished(markup: Markup) -> String {
    let is_hidden = |character: char| is_hidden_control(character) && !matches!(character, '\n' | '\t');
    markup.into_string().replace(is_hidden, "\u{fffd}") + "\n"
}

/// A name that is safe on every system and in a link.
fn page_name(number: usize, path: &str) -> String {
    let safe = |character: char| if character.is_alphanumeric() { character } else { '-' };
    format!("{number:04}-{}.html", file_name(path).chars().take(60).map(safe).collect::<String>())
}

#[cfg(test)]
mod tests {
    use super::exhibit::{Body, Exhibit, Spot};
    use super::*;
    use crate::audit::{Audit, Effect, Finding, Location, Related, Severity, Status};
    use crate::output::Format;
    use crate::output::examples::{at, tenfold_density, written};

    #[test]
    fn text_from_a_report_stays_text() {
        let hostile = "\"><img src=x onerror=alert(1)>\u{202e}";
        let mut audit = Audit { path: hostile.into(), remarks: vec![hostile.into()], ..tenfold_density() };
        audit.findings[0].message = hostile.into();
        audit.findings[0].related[0].label = hostile.into();
        audit.exposures[0].label = hostile.into();
        let page = written(Format::Html, &[audit.clone(), audit]);
        assert!(!page.contains("<img src=x") && !page.contains('\u{202e}'));
        assert!(page.contains("&quot;&gt;&lt;img src=x"));
    }

    #[test]
    fn a_finding_that_changes_the_verdict_comes_first() {
        let mut audit = tenfold_density();
        let (message, severity, effect) =
            ("over the limit".into(), Severity::Warning, Effect::ChangesVerdict);
        audit.findings.push(Finding { message, severity, effect, ..Finding::default() });
        let page = written(Format::Html, &[audit]);
        assert!(page.find("ver the limit").unwrap() < page.find("density is printed as").unwrap());
    }

    #[test]
    fn each_exhibit_of_a_submission_carries_its_own_marks() {
        let files = [("exposure.txt", "Gain: 2.0 dBi", "2.0"), ("antenna.txt", "Peak: 4.5 dBi", "4.5")];
        let [own, other] = files.map(|(path, line, value)| Location {
            path: Some(path.into()),
            page: None,
            ..at(1, 1, line, value)
        });
        let exhibits = files.map(|(path, line, _)| {
            let body =
                Body::of(line.as_bytes(), &[Spot::of(&own)], &Default::default(), exhibit::Drawing::Now);
            Exhibit { path: path.into(), sha256: None, body }
        });
        let related = vec![Related { location: other, ..Related::default() }];
        let findings =
            vec![Finding { severity: Severity::Error, location: own, related, ..Finding::default() }];
        let audit = Audit { path: "exposure.txt".into(), findings, ..Audit::default() };
        let page = finished(report::article(
            &Report { audit, exhibits: exhibits.into() },
            "report-1",
            Setting::Page("#index"),
        ));
        assert!(page.contains(r#"Gain: <span class="mark error" data-mark="0""#), "{page}");
        assert!(page.contains(r#"Peak: <span class="mark input" data-mark="1""#), "{page}");
    }

    #[test]
    fn only_a_batch_has_an_index_and_it_puts_the_worst_first() {
        assert!(!written(Format::Html, &[tenfold_density()]).contains("id=\"index\""));
        let clean = Audit { status: Status::Clean, findings: Vec::new(), ..tenfold_density() };
        let page = written(Format::Html, &[clean, Audit::default(), tenfold_density()]);
        let links = [3, 2, 1].map(|number| page.find(&format!("href=\"#report-{number}\"")).unwrap());
        assert!(links.is_sorted(), "{links:?}");
    }
}

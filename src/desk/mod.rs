//! The one interface between the desk's page and the audit: a request in, an answer out.
//!
//! It keeps nothing between requests, and uses no socket, process or file. The page holds the files, the
//! audits and the decisions, and sends what each request needs. Whatever opens a file is the [`Host`]'s job.

mod export;
pub(crate) mod page;
#[cfg(test)]
mod tests;
mod upload;

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

pub(crate) use upload::{File, frame, unframe};

use crate::audit::{Audit, Correction};
use crate::decisions::Decisions;
use crate::output::changes::Changes;
use crate::output::marked::CopyKind;
use crate::output::review::exhibit::Exhibit;
use crate::output::review::{self, desk as views};
use crate::output::{Report, letter};
use crate::pipeline::Options;
use export::Export;

/// A filing has about this many exhibits. More are a batch, all of whose pages would not fit in a tab.
const MOST_FILES_DRAWN_WHOLE: usize = 20;

/// Opens files, with whatever protection against a crash or a hang the platform has.
pub(crate) trait Host {
    /// The options that the next call will use.
    fn options(&mut self) -> &mut Options;

    /// Audits and draws files: as one submission if they are one, unless they are to be kept `apart`.
    fn review(&mut self, files: Vec<File>, apart: bool) -> Vec<Report>;

    /// A marked copy of the audited file, which is among `files` or in an archive among them.
    fn mark(&mut self, files: Vec<File>, audit: &Audit, fix: bool) -> Result<(Vec<u8>, CopyKind), String>;

    /// What `rfaudit calc` prints for these options, each as its name and its value.
    fn calculate(&mut self, options: &[(String, String)]) -> Result<String, String>;
}

/// One report's audit before any decision, and what is shown of its files.
#[derive(Serialize, Deserialize)]
struct Case {
    audit: Audit,
    exhibits: Vec<Exhibit>,
}

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "kebab-case")]
enum Request {
    /// Answers with `cases`, their `pictures` by name, empty `decisions` for each, and an `index` of them.
    Audit {
        #[serde(default)]
        apart: bool,
        /// For their corrections.
        #[serde(default)]
        decisions: Vec<Decisions>,
        #[serde(default)]
        templates: Vec<Correction>,
        /// The names of pictures that need not be drawn again.
        #[serde(default)]
        held: Vec<String>,
    },
    /// Answers with the `review` as HTML, the `letter`, and the `decisions` as they are to be kept.
    Show { case: Case, decisions: Decisions },
    /// Answers with a file's `name`, `type` and `base64`.
    Export {
        what: Export,
        case: Case,
        decisions: Decisions,
        #[serde(default)]
        pictures: HashMap<String, String>,
    },
    /// Answers with the `comparison` as HTML, and the `decisions` with those that were carried over.
    Compare {
        audit: Box<Audit>,
        decisions: Decisions,
        earlier: Box<Audit>,
        earlier_decisions: Box<Decisions>,
    },
    /// Answers with the `decisions` in the text of a decisions file.
    Read { text: String },
    /// Answers with `text`.
    Calculate { options: Vec<(String, String)> },
}

#[derive(Deserialize)]
struct Envelope {
    #[serde(flatten)]
    request: Request,
    #[serde(default)]
    password: String,
}

/// `body` is one line of JSON and then the files that it lists. The answer is JSON, with `error` for a refusal.
pub(crate) fn answer(body: &[u8], host: &mut impl Host) -> String {
    let answer = unframe(body).and_then(|(Envelope { request, password }, files)| {
        if !password.is_empty() {
            host.options().read.password = Some(password);
        }
        handle(request, files, host)
    });
    answer.unwrap_or_else(|cause| json!({"error": views::sentence(&cause)})).to_string()
}

fn handle(request: Request, files: Vec<File>, host: &mut impl Host) -> Result<Value, String> {
    match request {
        Request::Audit { apart, decisions, templates, held } => {
            let options = host.options();
            (options.lists_tables, options.held_pictures) = (true, held);
            options.draws_unmarked_pages = files.len() <= MOST_FILES_DRAWN_WHOLE;
            options.template_corrections.extend(templates);
            for decisions in decisions {
                decisions.validate()?;
                options.corrections.insert(decisions.sha256, decisions.corrections);
            }
            Ok(audited(host.review(files, apart)))
        }
        Request::Show { case, mut decisions } => {
            let report = decided(case, &mut decisions)?;
            let (review, letter) = (review::at_the_desk(&report), letter::text(&report.audit));
            Ok(json!({"review": review, "letter": letter, "decisions": decisions}))
        }
        Request::Export { what, mut case, mut decisions, pictures } => {
            for (name, png) in case.exhibits.iter_mut().flat_map(Exhibit::pictures) {
                *png = pictures.get(&name).cloned().unwrap_or_default();
            }
            let report = decided(case, &mut decisions)?;
            what.file(report, &decisions, files, host)
        }
        Request::Compare { audit, mut decisions, earlier, earlier_decisions } => {
            let carried = decisions.carry_over(&audit, (&earlier, &earlier_decisions));
            let comparison = views::comparison(&Changes::between(&earlier, &audit), &earlier_decisions);
            Ok(json!({"comparison": comparison, "decisions": decisions, "carried": carried}))
        }
        Request::Read { text } => Ok(json!({"decisions": Decisions::parse(&text)?})),
        Request::Calculate { options } => Ok(json!({"text": host.calculate(&options)?})),
    }
}

/// The pictures travel apart from the cases, so that the page need not send them back with each decision.
fn audited(mut reports: Vec<Report>) -> Value {
    let index = review::index_at_the_desk(&reports);
    let mut pictures = serde_json::Map::new();
    for report in &mut reports {
        report.audit.remarks.iter_mut().for_each(|remark| *remark = views::without_commands(remark));
        let drawn = report.exhibits.iter_mut().flat_map(Exhibit::pictures).filter(|(_, png)| !png.is_empty());
        pictures.extend(drawn.map(|(name, png)| (name, std::mem::take(png).into())));
    }
    let decisions: Vec<_> = reports.iter().map(|report| Decisions::none_yet(&report.audit)).collect();
    let cases: Vec<_> =
        reports.into_iter().map(|Report { audit, exhibits }| Case { audit, exhibits }).collect();
    json!({"cases": cases, "pictures": pictures, "decisions": decisions, "index": index})
}

fn decided(Case { mut audit, exhibits }: Case, decisions: &mut Decisions) -> Result<Report, String> {
    decisions.validate()?;
    // With its template's corrections in it, the decisions file gives the same audit anywhere.
    decisions.adopt(audit.corrections.iter().map(|corrected| &corrected.correction));
    decisions.apply(&mut audit);
    Ok(Report { audit, exhibits })
}

//! The one interface between the desk's page and the audit: a request in, an answer out.
//!
//! It keeps nothing between requests, and uses no socket, process or file. The page holds the files, the
//! audits and the decisions, and sends what each request needs. Whatever opens a file is a [`Worker`]'s job.

mod export;
mod files;
pub(crate) mod page;
#[cfg(test)]
mod tests;
mod upload;

use std::collections::HashMap;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

pub(crate) use files::reports;
pub(crate) use upload::{File, frame, unframe};

use crate::audit::{Audit, Correction};
use crate::decisions::Decisions;
use crate::output::changes::Changes;

use crate::calculator;
use crate::output::review::exhibit::{Drawing, Exhibit};
use crate::output::review::{self, desk as views};
use crate::output::{Report, letter};
use crate::worker::{Task, Worker};
use export::Export;

/// One report's audit before any decision, and what is shown of its files.
#[derive(Serialize, Deserialize)]
struct Case {
    audit: Audit,
    exhibits: Vec<Exhibit>,
}

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "kebab-case")]
enum Request {
    /// Answers with `cases`, empty `decisions` for each, and an `index` of them.
    Audit {
        #[serde(default)]
        apart: bool,
        /// For their corrections.
        #[serde(default)]
        decisions: Vec<Decisions>,
        #[serde(default)]
        templates: Vec<Correction>,
    },
    /// Answers with `pictures`: for each page of the PDF at `path`, a PNG in Base64 or null.
    Draw { path: String, pages: Vec<u32> },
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
/// `grade` applies the configuration's choice of rules to an audit.
pub(crate) fn answer(body: &[u8], worker: &mut impl Worker, grade: impl FnMut(&mut Audit)) -> String {
    let answer = unframe(body).and_then(|(Envelope { request, password }, files)| {
        if !password.is_empty() {
            worker.options().read.password = Some(password);
        }
        handle(request, files, worker, grade)
    });
    answer.unwrap_or_else(|cause| json!({"error": views::sentence(&cause)})).to_string()
}

fn handle(
    request: Request,
    files: Vec<File>,
    worker: &mut impl Worker,
    mut grade: impl FnMut(&mut Audit),
) -> Result<Value, String> {
    match request {
        Request::Audit { apart, decisions, templates } => {
            let options = worker.options();
            options.lists_tables = true;
            options.template_corrections.extend(templates);
            for decisions in decisions {
                decisions.validate()?;
                options.corrections.insert(decisions.sha256, decisions.corrections);
            }
            let mut reports = reports(files, apart, Drawing::Later, worker);
            reports.iter_mut().for_each(|report| grade(&mut report.audit));
            Ok(audited(reports))
        }
        Request::Draw { path, pages } => {
            let source = files::named(&path, files, worker)?;
            Ok(json!({"pictures": worker.ask::<Value>(Task::Draw(pages), &source)?}))
        }
        Request::Show { case, mut decisions } => {
            let report = decided(case, &mut decisions)?;
            let (review, letter) = (review::at_the_desk(&report), letter::text(&report.audit));
            Ok(json!({"review": review, "letter": letter, "decisions": decisions}))
        }
        Request::Export { what, mut case, mut decisions, pictures } => {
            for (name, png) in case.exhibits.iter_mut().flat_map(Exhibit::pictures) {
                *png = pictures.get(&name).cloned();
            }
            let report = decided(case, &mut decisions)?;
            what.file(report, &decisions, files, worker)
        }
        Request::Compare { audit, mut decisions, earlier, earlier_decisions } => {
            let carried = decisions.carry_over(&audit, (&earlier, &earlier_decisions));
            let comparison = views::comparison(&Changes::between(&earlier, &audit), &earlier_decisions);
            Ok(json!({"comparison": comparison, "decisions": decisions, "carried": carried}))
        }
        Request::Read { text } => Ok(json!({"decisions": Decisions::parse(&text)?})),
        Request::Calculate { options } => Ok(json!({"text": calculator::text_for(&options)?})),
    }
}

fn audited(mut reports: Vec<Report>) -> Value {
    for report in &mut reports {
        report.audit.remarks.iter_mut().for_each(|remark| *remark = views::without_commands(remark));
    }
    let index = review::index_at_the_desk(&reports);
    let decisions: Vec<_> = reports.iter().map(|report| Decisions::none_yet(&report.audit)).collect();
    let cases: Vec<_> =
        reports.into_iter().map(|Report { audit, exhibits }| Case { audit, exhibits }).collect();
    json!({"cases": cases, "decisions": decisions, "index": index})
}

fn decided(Case { mut audit, exhibits }: Case, decisions: &mut Decisions) -> Result<Report, String> {
    decisions.validate()?;
    // With its template's corrections in it, the decisions file gives the same audit anywhere.
    decisions.adopt(audit.corrections.iter().map(|corrected| &corrected.correction));
    decisions.apply(&mut audit);
    Ok(Report { audit, exhibits })
}

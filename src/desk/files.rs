//! What becomes of the files that are dropped on the page.

use super::File;
use crate::output::Report;
use crate::output::review::exhibit::Drawing;
use crate::pipeline::submission;
use crate::worker::{Content, Files, Source, Worker};

fn unpacked(files: Vec<File>, worker: &mut impl Worker) -> Files {
    let source = |File { name, bytes }| Source { name, content: Content::Bytes(bytes) };
    Files::unpacked(files.into_iter().map(source).collect(), worker)
}

/// Audits files: as one submission if they are one, unless they are to be kept `apart`.
pub(crate) fn reports(
    files: Vec<File>,
    apart: bool,
    drawing: Drawing,
    worker: &mut impl Worker,
) -> Vec<Report> {
    let files = unpacked(files, worker);
    let is_one_report = files.sources.len() == 1 && files.passed_over.is_empty();
    if !apart && !is_one_report {
        let dossiers = files.sources.iter().map(|source| worker.dossier(source));
        let dossiers: Vec<_> = dossiers.chain(files.listed()).collect();
        if submission::has_other_exhibits(&dossiers) {
            let audits = submission::audit("The dropped files", &dossiers).into_iter();
            return audits.map(|audit| worker.illustrate(audit, &files.sources, drawing)).collect();
        }
    }
    files.sources.iter().chain(&files.passed_over).map(|source| worker.review(source, drawing)).collect()
}

/// The file with this path, which is among `files` or in an archive among them.
pub(super) fn named(path: &str, files: Vec<File>, worker: &mut impl Worker) -> Result<Source, String> {
    let source = unpacked(files, worker).sources.into_iter().find(|source| source.name == path);
    source.ok_or_else(|| "the report is not among the files".to_owned())
}

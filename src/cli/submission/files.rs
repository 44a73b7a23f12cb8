//! The files of one submission, from folders, archives or an upload, and their reading by workers.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use super::archive;
use crate::audit::Audit;
use crate::cli::inputs::{Entry, Inputs, REPORT_EXTENSIONS};
use crate::cli::source::{Content, Source};
use crate::cli::worker::Worker;
use crate::compare::Dossier;
use crate::output::Report;

/// Photographs come with every filing, and hold no figure.
const PICTURE_EXTENSIONS: [&str; 9] = ["jpg", "jpeg", "png", "gif", "bmp", "tif", "tiff", "webp", "heic"];

#[derive(Default)]
pub(in crate::cli) struct Files {
    pub sources: Vec<Source>,
    /// Those in no format that is read. They are listed, but are no failure.
    pub passed_over: Vec<Source>,
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|extension| own.eq_ignore_ascii_case(extension)))
}

pub(in crate::cli) fn is_named_zip(path: &Path) -> bool {
    has_extension(path, &["zip"])
}

/// The archives that lie in the folders.
pub(super) fn archives(inputs: &Inputs) -> impl Iterator<Item = PathBuf> {
    inputs.entries().filter_map(|entry| match entry {
        Entry::PassedOver(path) if is_named_zip(&path) => Some(path),
        _ => None,
    })
}

impl Files {
    pub(super) fn of(inputs: &Inputs, worker: &mut Worker) -> Self {
        let (mut sources, mut passed_over) = (Vec::new(), Vec::new());
        let at = |path: &Path| Source::at(path, worker.options.read.limits.file_bytes);
        for entry in inputs.entries() {
            match entry {
                Entry::PassedOver(path) if !is_named_zip(&path) => passed_over.push(at(&path)),
                Entry::File(path) | Entry::PassedOver(path) => sources.push(at(&path)),
                Entry::Unreachable(path, cause) => {
                    sources.push(Source { content: Content::Missing(cause), ..at(&path) })
                }
            }
        }
        // A file that is named twice is still one exhibit.
        let mut seen = HashSet::new();
        sources.retain(|source| seen.insert(source.name.clone()));
        let mut files = Self::unpacked(sources, worker);
        files.passed_over.extend(passed_over);
        files
    }

    /// With each archive's files in its place.
    pub fn unpacked(sources: Vec<Source>, worker: &mut Worker) -> Self {
        let mut files = Self::default();
        for source in sources {
            let path = Path::new(&source.name);
            if has_extension(path, &REPORT_EXTENSIONS) || has_extension(path, &PICTURE_EXTENSIONS) {
                files.add(source, false);
                continue;
            }
            match worker.unpack(&source).and_then(|answer| archive::members(&source.name, &answer)) {
                Ok(Some(members)) => members.into_iter().for_each(|member| files.add(member, true)),
                Ok(None) => files.add(source, false),
                Err(cause) => files.add(Source { content: Content::Missing(cause), ..source }, false),
            }
        }
        files
    }

    fn add(&mut self, mut source: Source, is_member: bool) {
        // Findings name their files, so no two may share a name.
        let (name, mut copy) = (source.name.clone(), 1);
        let path = Path::new(&name);
        while self.sources.iter().any(|known| known.name == source.name) {
            copy += 1;
            source.name = format!("{name} ({copy})");
        }
        let is_pdf = matches!(&source.content, Content::Bytes(bytes) if bytes.starts_with(b"%PDF-"));
        let is_document = is_pdf
            || path.extension().is_none()
            || has_extension(path, &REPORT_EXTENSIONS)
            || is_named_zip(path);
        let is_passed_over =
            if is_member { !is_document } else { !is_pdf && has_extension(path, &PICTURE_EXTENSIONS) };
        if is_passed_over { &mut self.passed_over } else { &mut self.sources }.push(source);
    }

    /// In the order of the files, those that were passed over last.
    pub fn dossiers(&self, workers: &mut [Worker]) -> Vec<Dossier> {
        let next = AtomicUsize::new(0);
        let drain = |worker: &mut Worker| {
            let indices = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
            indices
                .map_while(|index| Some((index, worker.dossier(self.sources.get(index)?))))
                .collect::<Vec<_>>()
        };
        let lost = |source: &Source| {
            Dossier::unreadable(&source.name, "the process that was reading it stopped".to_owned())
        };
        let mut dossiers: Vec<_> = self.sources.iter().map(lost).collect();
        thread::scope(|scope| {
            let threads = workers
                .iter_mut()
                .filter_map(|worker| thread::Builder::new().spawn_scoped(scope, || drain(worker)).ok());
            for (index, dossier) in
                threads.collect::<Vec<_>>().into_iter().flat_map(|thread| thread.join().unwrap_or_default())
            {
                dossiers[index] = dossier;
            }
        });
        dossiers.extend(
            self.passed_over.iter().map(|source| Dossier { path: source.name.clone(), ..Dossier::default() }),
        );
        dossiers
    }

    /// Each audit with the pages that it points at.
    pub fn illustrated(&self, audits: Vec<Audit>, worker: &mut Worker) -> impl Iterator<Item = Report> {
        let sources: Vec<_> = self.sources.iter().collect();
        audits.into_iter().map(move |audit| worker.illustrate(audit, &sources))
    }
}

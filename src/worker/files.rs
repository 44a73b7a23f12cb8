//! The files of one submission, with each archive's files in its place.

use std::path::Path;

use super::{Content, Source, Task, Worker, archive};
use crate::compare::Dossier;

/// What is taken from a folder without a look inside. Some are there to be told how to save them.
pub(crate) const REPORT_EXTENSIONS: [&str; 18] = [
    "pdf", "docx", "docm", "doc", "odt", "rtf", "xlsx", "xlsm", "xls", "ods", "csv", "tsv", "html", "htm",
    "txt", "text", "md", "markdown",
];
/// Photographs come with every filing, and hold no figure.
const PICTURE_EXTENSIONS: [&str; 9] = ["jpg", "jpeg", "png", "gif", "bmp", "tif", "tiff", "webp", "heic"];

#[derive(Default)]
pub(crate) struct Files {
    pub sources: Vec<Source>,
    /// Those in no format that is read. They are listed, but are no failure.
    pub passed_over: Vec<Source>,
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|own| extensions.iter().any(|extension| own.eq_ignore_ascii_case(extension)))
}

pub(crate) fn is_named_zip(path: &Path) -> bool {
    has_extension(path, &["zip"])
}

impl Files {
    pub fn unpacked(sources: Vec<Source>, worker: &mut impl Worker) -> Self {
        let mut files = Self::default();
        for source in sources {
            let path = Path::new(&source.name);
            if has_extension(path, &REPORT_EXTENSIONS) || has_extension(path, &PICTURE_EXTENSIONS) {
                files.add(source, false);
                continue;
            }
            match worker
                .call(Task::Unpack, &source)
                .and_then(|answer| archive::members(&source.name, &answer))
            {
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

    /// The dossiers of the files that are only listed.
    pub fn listed(&self) -> impl Iterator<Item = Dossier> {
        self.passed_over.iter().map(|source| Dossier { path: source.name.clone(), ..Dossier::default() })
    }
}

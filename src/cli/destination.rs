//! Where output goes: standard output, or a file that appears whole or not at all.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::TempPath;

use super::failure::Failure;
use crate::worker::cause;

pub(super) struct Destination {
    out: BufWriter<Box<dyn Write>>,
    pub colour: bool,
    /// Dropping it removes the draft and leaves the target as it was.
    draft: Option<Draft>,
}

struct Draft {
    file: File,
    path: TempPath,
    target: PathBuf,
}

impl Destination {
    /// Standard output unless `path` names a file. Refuses a file that is one of the inputs.
    pub fn open(path: Option<&Path>, inputs: impl IntoIterator<Item = PathBuf>) -> Result<Self, Failure> {
        let Some(path) = path.filter(|path| *path != Path::new("-")) else { return Ok(Self::stdout()) };
        if is_among(path, inputs) {
            return Err(format!("{} is an input; choose another name for the output", path.display()).into());
        }
        Self::file(path).map_err(|error| cannot_write(path, &error))
    }

    fn stdout() -> Self {
        let colour = anstream::AutoStream::choice(&io::stdout()) != anstream::ColorChoice::Never;
        // The adapter is for Windows consoles that need their colours translated.
        let out: Box<dyn Write> = if colour { Box::new(anstream::stdout()) } else { Box::new(io::stdout()) };
        Self { out: BufWriter::new(out), colour, draft: None }
    }

    pub fn file(path: &Path) -> io::Result<Self> {
        let existing = path.metadata().ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            // A device or a pipe must be written to, not replaced.
            let out = Box::new(File::options().write(true).open(path)?);
            return Ok(Self { out: BufWriter::new(out), colour: false, draft: None });
        }
        let target = path.canonicalize().or_else(|_| std::path::absolute(path))?;
        let create = |path: &Path| File::create_new(path);
        let draft =
            tempfile::Builder::new().prefix(".rfaudit-").make_in(target.parent().unwrap_or(&target), create);
        let (file, path) = draft?.into_parts();
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions())?;
        }
        let out = BufWriter::new(Box::new(file.try_clone()?) as Box<dyn Write>);
        Ok(Self { out, colour: false, draft: Some(Draft { file, path, target }) })
    }

    /// Puts the finished output in its place.
    pub fn commit(mut self) -> io::Result<()> {
        self.out.flush()?;
        drop(self.out);
        let Some(Draft { file, path, target }) = self.draft else { return Ok(()) };
        file.sync_all()?;
        drop(file);
        // On Windows this fails while another program, such as Excel, has the target open.
        path.persist(&target)
            .map_err(|failure| io::Error::other(format!("{}: {}", target.display(), cause(&failure.error))))
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.out.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}

/// Compares the files themselves, so that a link or another spelling is no way round.
fn is_among(output: &Path, inputs: impl IntoIterator<Item = PathBuf>) -> bool {
    let handle = |path: &Path| path.is_file().then(|| Handle::from_path(path).ok()).flatten();
    let input_handle =
        |path: PathBuf| if path == Path::new("-") { Handle::stdin().ok() } else { handle(&path) };
    handle(output)
        .is_some_and(|output| inputs.into_iter().filter_map(input_handle).any(|input| input == output))
}

pub(super) fn cannot_write(path: &Path, error: &io::Error) -> Failure {
    format!("cannot write {}: {}", path.display(), cause(error)).into()
}

//! What parent and worker say to each other: one line of heading, then the bytes that it announces.

use std::ffi::OsString;
use std::io::{self, BufRead, Read, Write};

use serde::{Deserialize, Serialize};

use crate::pipeline::Options;
use crate::worker::Task;
use crate::worker::{Content, Source};

/// Sets a reply apart from whatever a dependency or a dying process prints.
const MARKER: &str = "\x01rfaudit-reply";
/// Stray output is read in pieces of this size, and only the last is kept.
const LONGEST_LINE: u64 = 400;

#[derive(Serialize, Deserialize)]
pub(super) struct Job {
    pub task: Task,
    pub options: Options,
    pub max_memory: u64,
}

/// A source's content as the heading announces it.
#[derive(Serialize, Deserialize)]
enum Announced {
    File(OsString),
    Bytes(usize),
    Missing(String),
}

impl Job {
    pub fn write(&self, source: &Source, out: &mut impl Write) -> io::Result<()> {
        let announced = match &source.content {
            Content::File(path) => Announced::File(path.into()),
            Content::Bytes(bytes) => Announced::Bytes(bytes.len()),
            Content::Missing(cause) => Announced::Missing(cause.clone()),
        };
        out.write_all((serde_json::to_string(&(self, &source.name, announced))? + "\n").as_bytes())?;
        if let Content::Bytes(bytes) = &source.content {
            out.write_all(bytes)?;
        }
        out.flush()
    }

    pub fn read(input: &mut impl BufRead) -> io::Result<(Self, Source)> {
        let mut heading = String::new();
        input.read_line(&mut heading)?;
        let (job, name, announced) = serde_json::from_str(&heading)?;
        let content = match announced {
            Announced::File(path) => Content::File(path.into()),
            Announced::Bytes(length) => Content::Bytes(read_bytes(input, length)?),
            Announced::Missing(cause) => Content::Missing(cause),
        };
        Ok((job, Source { name, content }))
    }
}

#[derive(Debug, PartialEq)]
pub(super) enum Reply {
    Done(Vec<u8>),
    /// The task cannot be done with this file. The worker is well.
    Refused(String),
    /// The worker is about to end.
    OutOfMemory,
}

impl Reply {
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let (kind, bytes) = match self {
            Self::Done(bytes) => ("done", bytes.as_slice()),
            Self::Refused(cause) => ("refused", cause.as_bytes()),
            Self::OutOfMemory => ("memory", &[][..]),
        };
        out.write_all(format!("\n{MARKER} {kind} {}\n", bytes.len()).as_bytes())?;
        out.write_all(bytes)?;
        out.flush()
    }

    /// The next reply or, if the output ends first, the last line that was printed.
    pub fn read(input: &mut impl BufRead) -> Result<Self, String> {
        let mut last_words = String::new();
        loop {
            let mut line = Vec::new();
            if !input.take(LONGEST_LINE).read_until(b'\n', &mut line).is_ok_and(|length| length > 0) {
                return Err(last_words);
            }
            let line = String::from_utf8_lossy(&line);
            match line.split_whitespace().collect::<Vec<_>>()[..] {
                [MARKER, kind, length] => {
                    let bytes = read_bytes(input, length.parse().unwrap_or(0)).map_err(|_| last_words)?;
                    return Ok(match kind {
                        "done" => Self::Done(bytes),
                        "refused" => Self::Refused(String::from_utf8_lossy(&bytes).into_owned()),
                        _ => Self::OutOfMemory,
                    });
                }
                [] => {}
                _ => line.trim().clone_into(&mut last_words),
            }
        }
    }
}

fn read_bytes(input: &mut impl Read, length: usize) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; length];
    input.read_exact(&mut bytes)?;
    Ok(bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stray_output_neither_garbles_a_reply_nor_is_lost_in_a_crash() {
        let mut output = b"missing glyph \xff, no line end".to_vec();
        Reply::Done(b"two\nlines".to_vec()).write(&mut output).unwrap();
        output.extend(b"\nfatal runtime error: stack overflow\n\n");
        let mut input = output.as_slice();
        assert_eq!(Reply::read(&mut input), Ok(Reply::Done(b"two\nlines".to_vec())));
        assert_eq!(Reply::read(&mut input), Err("fatal runtime error: stack overflow".to_owned()));
    }
}

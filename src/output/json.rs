//! The JSON contract.

use std::io::{self, Write};

use super::{Summary, Writer};
use crate::audit::Audit;

/// Raised only when a field is removed or changes its meaning.
const SCHEMA_VERSION: u32 = 1;

#[derive(Default)]
pub(super) struct Json {
    started: bool,
}

impl Json {
    fn open(out: &mut dyn Write) -> io::Result<()> {
        write!(out, "{{\"schema\": {SCHEMA_VERSION}, \"reports\": [")
    }
}

impl Writer for Json {
    fn report(&mut self, out: &mut dyn Write, audit: &Audit) -> io::Result<()> {
        if std::mem::replace(&mut self.started, true) {
            write!(out, ", ")?;
        } else {
            Self::open(out)?;
        }
        out.write_all(serde_json::to_string_pretty(audit)?.as_bytes())
    }

    fn finish(&mut self, out: &mut dyn Write, _: &Summary) -> io::Result<()> {
        if !self.started {
            Self::open(out)?;
        }
        writeln!(out, "]}}")
    }
}

//! rfaudit reads an RF exposure report, recomputes every derived value and reports each discrepancy.
//!
//! [`check_bytes`] audits one file of any supported format, and [`rules()`] lists what it looks for. The
//! result types serialise to the JSON of `rfaudit check --format json`.
//!
//! ```
//! use rfaudit::{Options, Status, check_bytes};
//!
//! let report = "MPE evaluation to 47 CFR 1.1310 at 2437 MHz and 20 cm
//! EIRP: 100.0 mW
//! Power density: 0.199 mW/cm²";
//! let audit = check_bytes("report.txt", report.as_bytes(), &Options::default());
//!
//! assert_eq!(audit.status, Status::Findings);
//! assert_eq!(audit.findings[0].rule, "power-density");
//! assert!((audit.findings[0].expected.unwrap() - 0.0199).abs() < 1e-4);
//! ```
//!
//! The default features add the command line (`cli`), its review page (`server`) and the drawing of pages
//! (`drawing`), which OCR needs. With `default-features = false` the audit alone is built.

#![warn(missing_docs)]
#![cfg_attr(test, allow(clippy::disallowed_methods))]
#![cfg_attr(
    not(feature = "server"),
    allow(dead_code, unused_imports, reason = "the stages also keep what only the outputs and commands use")
)]

mod arithmetic;
mod audit;
mod bind;
#[cfg(feature = "browser")]
mod browser;
#[cfg(feature = "desk")]
mod calculator;
#[cfg(feature = "cli")]
mod cli;
mod compare;
mod compliance;
mod coverage;
#[cfg(feature = "desk")]
mod decisions;
#[cfg(feature = "desk")]
mod desk;
mod document;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
mod lex;
mod model;
#[cfg(feature = "desk")]
mod output;
mod pipeline;
mod quantity;
mod read;
mod rules;
mod standards;
mod tables;
#[cfg(feature = "desk")]
mod worker;

pub use audit::{
    Agreement, Audit, Comparison, Compliance, Effect, ExhibitKind, ExhibitRecord, Exposure, Finding,
    Location, Related, SarPlace, Severity, Share, Status, Uncompared, Value, ValueStatus, Verdict,
};
#[cfg(feature = "cli")]
pub use cli::run_command_line;
pub use pipeline::{Options, check_bytes};
pub use read::{Limits, Ocr, PdfReader, ReadOptions};
pub use rules::{Rule, rules};

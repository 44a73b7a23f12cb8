//! rfaudit reads an RF exposure report, recomputes every derived value and reports each discrepancy.

mod assessment;
mod audit;
mod cli;
mod document;
mod engine;
mod extract;
#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzzing;
mod output;
mod pipeline;
mod quantity;
mod read;
mod rules;
mod standards;

pub use audit::{
    Agreement, Audit, Comparison, Effect, Exposure, Finding, Location, Related, Severity, Status, Value,
    ValueStatus,
};
pub use cli::run_command_line;
pub use pipeline::{Options, check_bytes};
pub use read::{Limits, Ocr, PdfReader, ReadOptions};
pub use rules::{Rule, rules};

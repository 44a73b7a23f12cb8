//! Assembles the answer for one report: its values, its findings and its status.

mod completeness;
mod values;

pub use completeness::pages_to_recognise;

use crate::arithmetic::Checks;
use crate::audit::{Audit, Status};
use crate::document::Document;
use crate::rules::{self, Context};

pub fn audit(name: &str, document: &Document, checks: &Checks) -> Audit {
    let mut audit = Audit { path: name.to_owned(), status: Status::Clean, ..Audit::default() };
    let gaps = completeness::gaps(document, checks);
    if let Some(reason) = completeness::out_of_scope(checks).filter(|_| gaps.unread.is_empty()) {
        audit.status = Status::OutOfScope;
        audit.remarks.push(reason.to_owned());
    } else {
        let context = Context::new(document, checks);
        audit.regimes = values::regimes(checks);
        audit.values = values::all(&context);
        audit.exposures = values::exposures(&context);
        audit.findings = rules::findings(&context);
        audit.remarks = [gaps.unread, gaps.unchecked].concat();
        audit.incomplete = !audit.remarks.is_empty();
        audit.settle_status();
    }
    audit.remarks.extend(gaps.repaired);
    audit
}

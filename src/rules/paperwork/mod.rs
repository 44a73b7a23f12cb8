//! The rules on identifiers, dates and leftovers (`admin-*`), and on what a report omits (`missing-*`).

/// A correct calculation under these lines.
macro_rules! example {
    ($lines:literal) => {
        concat!(
            "RF exposure evaluation to 47 CFR 1.1310\n\n",
            $lines,
            "\n\n| Frequency (MHz) | Tune-up power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |\n",
            "|---|---|---|---|---|---|\n| 2437 | 100.0 | 3.00 | 20 | 0.0397 | 1.0 |"
        )
    };
}

pub(super) mod calibration;
pub(super) mod date_order;
pub(super) mod edition;
pub(super) mod ic_form;
pub(super) mod identifier;
pub(super) mod missing_distance;
pub(super) mod missing_gain;
pub(super) mod missing_tune_up;
pub(super) mod model;
pub(super) mod other_product;
pub(super) mod placeholder;
pub(super) mod report_number;
#[cfg(test)]
mod tests;

use super::Context;
use crate::audit::{Finding, Related, Severity};
use crate::model::Stated;

pub(super) fn warning<T>(place: &Stated<T>, message: String) -> Finding {
    let (printed, location) = (place.printed.clone(), place.location.clone());
    Finding { severity: Severity::Warning, message, printed, location, ..Finding::default() }
}

pub(super) fn related<T>(place: &Stated<T>, label: &str) -> Vec<Related> {
    vec![Related {
        printed: place.printed.clone(),
        label: label.to_owned(),
        location: place.location.clone(),
    }]
}

/// Whether what is not found is a fault: in a lab's issued report that was read in full, and not in a bare calculation.
fn must_be_complete(context: &Context) -> bool {
    context.device.paperwork.is_issued() && context.ledger.unread.is_empty()
}

/// One finding for each name that differs from the one that the report gives most often.
fn differing<T>(
    noun: &str,
    names: &[&Stated<T>],
    is_same: impl Fn(&Stated<T>, &Stated<T>) -> bool,
) -> Vec<Finding> {
    let mut groups: Vec<Vec<&Stated<T>>> = Vec::new();
    for name in names {
        // Names under each other in a form are a list.
        let is_listed = |above: &Stated<T>| {
            let (a, b) = (&above.location, &name.location);
            (a.page, a.column, a.line + 1) == (b.page, b.column, b.line)
        };
        match groups.iter_mut().find(|group| group.iter().any(|own| is_same(own, name) || is_listed(own))) {
            Some(group) => group.push(name),
            None => groups.push(vec![name]),
        }
    }
    groups.sort_by_key(|group| std::cmp::Reverse(group.len()));
    let mut firsts = groups.iter().map(|group| group[0]);
    let Some(usual) = firsts.next() else { return Vec::new() };
    let finding = |stray: &Stated<T>| Finding {
        related: related(usual, noun),
        ..warning(
            stray,
            format!("the {noun} is {} here, but {} elsewhere in the report", stray.printed, usual.printed),
        )
    };
    firsts.map(finding).collect()
}

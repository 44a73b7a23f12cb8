//! An instrument was used for SAR after its calibration fell due.

use super::examples::{system_check, with_results};
use super::findings::{at, related};
use super::{Review, Rule, elsewhere};
use crate::audit::{Finding, Severity};
use crate::model::sar::{Day, Instrument};

pub static RULE: Rule = Rule {
    id: "admin-sar-calibration",
    severity: Severity::Warning,
    summary: "An instrument was used for SAR after its calibration fell due",
    explanation: "\
Each due date in the equipment list is compared with the days on which that instrument was used, which the system
checks and the plots give with its serial number. An instrument that they do not name draws the finding only if it
fell due before the first day of testing, and no other of its name was still valid.

A dipole's interval may be extended to three years with a justification, so the finding is a warning.",
    remedy: "Please give the calibration that was valid on the day of the test.",
    wrong: with_results!(concat!(system_check!("| 2026-03-02 | 835 | 4d001 | 250 | 2.45 | 9.80 | 9.50 | 3.16 |"), "\n\n| Equipment | Serial number | Due date |\n|---|---|---|\n| Dipole | 4d001 | 2026-02-20 |")),
    right: with_results!(concat!(system_check!("| 2026-03-02 | 835 | 4d001 | 250 | 2.45 | 9.80 | 9.50 | 3.16 |"), "\n\n| Equipment | Serial number | Due date |\n|---|---|---|\n| Dipole | 4d001 | 2026-03-02 |")),
    check: elsewhere,
};

pub fn find(review: &Review) -> Vec<Finding> {
    let report = review.report;
    let checks = report.verifications.iter().map(|own| (&own.day, &own.serials[..]));
    let plots = report.plots.iter().map(|own| (&own.day, &own.serials[..]));
    let rows = report.rows.iter().map(|own| (&own.day, &[][..]));
    let uses: Vec<_> =
        checks.chain(plots).chain(rows).filter_map(|(day, serials)| Some((day.as_ref()?, serials))).collect();
    let finding = |own: &Instrument| {
        // An instrument that was calibrated during the test is listed twice.
        let is_twin = |other: &&Instrument| other.serials == own.serials && other.name == own.name;
        let is_late =
            |day: &Day| report.instruments.iter().filter(is_twin).all(|other| day.is_after(other.due.value));
        let mut named = uses
            .iter()
            .filter(|(_, serials)| own.serials.iter().any(|serial| serials.contains(serial)))
            .peekable();
        let (day, how) = if named.peek().is_some() {
            (named.find(|(day, _)| is_late(&day.value))?.0, "it was used")
        } else {
            let is_replaced = report
                .instruments
                .iter()
                .any(|other| other.name == own.name && other.due.value.is_after(own.due.value));
            (
                uses.first().filter(|_| !is_replaced && uses.iter().all(|(day, _)| is_late(&day.value)))?.0,
                "the test was made",
            )
        };
        let message = format!(
            "the calibration of {} fell due on {}, but {how} on {}",
            own.name, own.due.printed, day.printed
        );
        Some(Finding {
            related: vec![related("day of use", day)],
            ..at(&own.due, "", Severity::Warning, message)
        })
    };
    report.instruments.iter().filter_map(finding).collect()
}

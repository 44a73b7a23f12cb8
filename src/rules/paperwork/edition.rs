//! The cited edition was withdrawn before the report's date.

use super::{related, warning};
use crate::audit::{Finding, Severity};
use crate::model::paperwork::Event::{Issued, Signed, Tested};
use crate::model::{Stated, Topic};
use crate::quantity::Date;
use crate::rules::{Context, Rule};
use crate::standards::editions::{KDB_447498_V06, WITHDRAWN};

pub static RULE: Rule = Rule {
    id: "admin-edition",
    severity: Severity::Warning,
    summary: "The cited edition was withdrawn before the report's date",
    explanation: "\
ISED has accepted only RSS-102 Issue 6 since 15 December 2024, and Issue 5 replaced Issue 4 in 2015. A report that cites
the newer issue too gives no finding, and neither does a report without a date.

An edition of KDB 447498 D01 before v06 is a note, since its exclusion formula may be the same. Citing v06 is not a fault.",
    remedy: "Please evaluate the device under the edition that is in force.",
    wrong: example!("The device is also evaluated to RSS-102 Issue 5.\n\nDate of issue: 2026-03-20"),
    right: example!("The device is also evaluated to RSS-102 Issue 5.\n\nDate of issue: 2023-03-20"),
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    let (paperwork, report) = (&context.device.paperwork, context.report());
    let Some(date) = [Issued, Tested, Signed].into_iter().find_map(|event| paperwork.last(event)) else {
        return Vec::new();
    };
    let is_from = |day: Date| date.value.readings.iter().all(|own| *own >= day);
    let finding = |citation: &Stated<()>, message: String| Finding {
        related: related(date, "date of the report"),
        ..warning(citation, format!("the report is dated {} and cites {message}", date.printed))
    };
    let withdrawn =
        WITHDRAWN.into_iter().filter(|(_, next, day)| is_from(*day) && !report.citations.cites(*next));
    let withdrawn = withdrawn.filter_map(|(old, next, day)| {
        let mention = report.statements.about(Topic::Cites(old)).next()?;
        let citation = Stated::at((), &mention.printed, context.location(mention.span));
        Some(finding(&citation, format!("{}, but {} has been required since {day}", old.name(), next.name())))
    });
    let old_kdb = paperwork.old_kdb.iter().filter(|_| is_from(KDB_447498_V06)).map(|citation| Finding {
        severity: Severity::Note,
        ..finding(citation, format!("KDB 447498 D01 {}, which v06 has replaced", citation.printed))
    });
    withdrawn.chain(old_kdb).collect()
}

//! The manual has no statement on RF exposure.

use crate::audit::{ExhibitKind, Finding, Severity};
use crate::compare::Dossier;
use crate::model::Market;
use crate::rules::Rule;
use crate::rules::paperwork::{related, warning};

pub(super) static RULE: Rule = Rule {
    id: "missing-statement",
    severity: Severity::Warning,
    summary: "The manual has no statement on RF exposure",
    explanation: "\
A result for 20 cm or more holds only if users are told to keep that distance. `rfaudit submission` looks in the
manuals of an FCC or ISED filing for a separation from the body, or for any mention of RF exposure.

A data sheet needs no such statement. There is no finding if a manual could not be read in full.",
    remedy: "Please add the RF exposure statement, with the separation distance, to the manual.",
    wrong: "\
--- exposure.md ---
RF exposure evaluation to 47 CFR 1.1310

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 20 | 0.0397 | 1.0 |

--- manual.txt ---
User manual
Press and hold the button to pair the device.",
    right: "\
--- exposure.md ---
RF exposure evaluation to 47 CFR 1.1310

| Frequency (MHz) | Power (mW) | Gain (dBi) | Distance (cm) | Density (mW/cm²) | Limit (mW/cm²) |
|---|---|---|---|---|---|
| 2437 | 100.0 | 3.00 | 20 | 0.0397 | 1.0 |

--- manual.txt ---
User manual
Keep at least 20 cm between the antenna and your body.",
    check: super::alone,
};

pub(crate) fn finding(report: &Dossier, dossiers: &[Dossier]) -> Option<Finding> {
    let manuals: Vec<_> = dossiers.iter().filter(|dossier| dossier.kind() == ExhibitKind::Manual).collect();
    let is_silent = |manual: &&Dossier| {
        manual.losses.is_empty()
            && manual.device.separations.is_empty()
            && !manual.device.paperwork.mentions_exposure
    };
    let is_owed = report.device.exhibit.market == Some(Market::NorthAmerica) && manuals.iter().all(is_silent);
    let manual = manuals.iter().find(|manual| is_owed && !manual.device.exhibit.is_data_sheet)?;
    let mut distances = report.device.transmitters.iter().filter_map(|own| own.distance.as_ref());
    let distance =
        distances.find(|own| !own.printed.is_empty() && own.base >= crate::standards::MOBILE_DISTANCE)?;
    let message =
        format!("the report assumes {}, but the manual has no statement on RF exposure", distance.shown);
    let mut finding = Finding {
        rule: RULE.id.to_owned(),
        unit: distance.unit.symbol().to_owned(),
        ..warning(distance, message)
    };
    finding.location.path = Some(report.path.clone());
    finding.related = related(manual.device.paperwork.title.as_ref()?, "the manual");
    finding.related.iter_mut().for_each(|title| title.location.path = Some(manual.path.clone()));
    Some(finding)
}

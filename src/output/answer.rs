//! The compliance answer in words, for every output that people read.

use super::wording::{Named, capitalised};
use crate::audit::{Compliance, Verdict};
use crate::model::written;
use crate::quantity::{Unit, percent};
use crate::standards::Authority;

impl Named for Verdict {
    fn name(self) -> &'static str {
        match self {
            Self::Pass => "pass",
            Self::Undetermined => "undetermined",
            Self::Fail => "fail",
        }
    }
}

pub(super) fn authority(answer: &Compliance) -> &str {
    authority_name(&answer.authority)
}

pub(super) fn authority_name(id: &str) -> &str {
    Authority::ALL.into_iter().find(|own| own.id() == id).map_or(id, |own| own.name())
}

/// What follows the verdict: `116% of the limit for BLE + LoRa at 20 cm (MPE, 47 CFR 1.1310)`.
pub(super) fn grounds(answer: &Compliance) -> String {
    let Compliance { worst, route, working, .. } = answer;
    let unit = |centimetres: f64| if centimetres < 10.0 { Unit::Millimetre } else { Unit::Centimetre };
    let at = answer
        .distance_cm
        .map(|distance| format!(" at {}", written(unit(distance), distance)))
        .unwrap_or_default();
    let admitted = if answer.admitted { "; the report says so itself" } else { "" };
    match (answer.verdict, answer.share) {
        (Verdict::Undetermined, _) if worst.is_empty() => {
            format!("no {} was found", answer.missing.join(" and no "))
        }
        (Verdict::Undetermined, _) => {
            format!("no {} was found for {worst} ({route})", answer.missing.join(" and no "))
        }
        (_, Some(share)) => format!("{} of the limit for {worst}{at} ({route}){admitted}", percent(share)),
        (_, None) => format!("{worst}{at}: {working} ({route}){admitted}"),
    }
}

/// `FCC: fail, 116% of the limit …`
pub(crate) fn line(answer: &Compliance) -> String {
    format!("{}: {}, {}", authority(answer), answer.verdict.name(), grounds(answer))
}

pub(super) fn assumptions(answer: &Compliance) -> impl Iterator<Item = String> {
    answer.assumptions.iter().map(|assumption| format!("{}.", capitalised(assumption)))
}

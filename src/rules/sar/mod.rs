//! The rules for reports of measured SAR.

mod calibration;
mod channels;
mod drift;
mod examples;
mod findings;
mod limit;
mod plot;
mod power;
mod repeat;
mod scaling;
mod sum;
mod summary;
mod system_check;
#[cfg(test)]
mod tests;
mod tolerance;
mod uncertainty;
mod verification;

use std::collections::HashMap;

pub(crate) use findings::{inputs, working};

use super::{Context, Rule, estimated_sar, exclusion_value, non_compliance, power_conversion, wrong_limit};
use crate::arithmetic::sar::{Relation, SarChecks};
use crate::audit::{Finding, Severity};
use crate::compliance::sar::{self, SarAnswer};
use crate::model::Doubt;
use crate::model::sar::SarReport;

/// What these rules see.
pub(crate) struct Review<'a> {
    pub report: &'a SarReport,
    pub checks: &'a SarChecks<'a>,
    pub answers: Vec<SarAnswer<'a>>,
    /// For each line with a corrected result, the answer and the exposure that are worst.
    corrected: HashMap<findings::Line<'a>, (usize, usize)>,
}

impl<'a> Review<'a> {
    pub fn new(checks: &'a SarChecks<'a>) -> Self {
        let answers = sar::answers(checks);
        let places = answers.iter().enumerate().flat_map(|(answer, own)| {
            own.exposures.iter().enumerate().map(move |(index, own)| (own, (answer, index)))
        });
        let mut places: Vec<_> = places.filter(|(own, _)| own.is_corrected).collect();
        places.sort_by(|(a, _), (b, _)| a.share().total_cmp(&b.share()));
        let corrected = places.into_iter().map(|(own, place)| (findings::line(own.entry), place)).collect();
        Self { report: checks.report, checks, answers, corrected }
    }
}

type Find = fn(&Review) -> Vec<Finding>;

static REGISTRY: &[(&Rule, Find)] = &[
    (&scaling::RULE, scaling::find),
    (&summary::RULE, summary::find),
    (&sum::RULE, sum::find),
    (&verification::RULE, verification::find),
    (&tolerance::RULE, tolerance::find),
    (&power::RULE, power::find),
    (&drift::RULE, drift::find),
    (&uncertainty::RULE, uncertainty::find),
    (&plot::RULE, plot::find),
    (&repeat::RULE, repeat::find),
    (&channels::RULE, channels::find),
    (&system_check::RULE, system_check::find),
    (&calibration::RULE, calibration::find),
];

/// The rules for calculated exposure that apply to these reports too.
static SHARED: &[(&Rule, Find)] = &[
    (&non_compliance::RULE, limit::find),
    (&wrong_limit::RULE, |review| review.mismatches(&[Relation::Limit])),
    (&power_conversion::RULE, |review| review.mismatches(&[Relation::FrameAverage, Relation::Milliwatts])),
    (&exclusion_value::RULE, |review| review.mismatches(&[Relation::ExclusionValue])),
    (&estimated_sar::RULE, |review| review.mismatches(&[Relation::EstimatedSar])),
];

pub(super) fn rules() -> impl Iterator<Item = &'static Rule> {
    REGISTRY.iter().map(|(rule, _)| *rule)
}

/// What these rules find in a report of calculated exposure.
fn elsewhere(_: &Context) -> Vec<Finding> {
    Vec::new()
}

pub(crate) fn findings(review: &Review) -> Vec<Finding> {
    let named = |(rule, find): &(&'static Rule, Find)| {
        let rule = *rule;
        find(review).into_iter().map(move |mut finding| {
            let is_recognised =
                finding.location.ocr || finding.related.iter().any(|related| related.location.ocr);
            finding.assumptions.extend(is_recognised.then(|| Doubt::Recognised.sentence().to_owned()));
            let severity =
                finding.severity.min(if is_recognised { Severity::Warning } else { rule.severity });
            Finding { rule: rule.id.to_owned(), severity, ..finding }
        })
    };
    let all: Vec<_> = SHARED.iter().chain(REGISTRY).flat_map(named).collect();
    let is_said = |finding: &&Finding| {
        finding.rule == non_compliance::RULE.id
            && all.iter().any(|other| non_compliance::is_said_by(finding, other))
    };
    all.iter().filter(|finding| !is_said(finding)).cloned().collect()
}

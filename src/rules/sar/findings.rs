//! The parts that findings on a SAR report are built from.

use std::collections::{BTreeSet, HashSet};

use indexmap::IndexMap;

use super::Review;
use crate::arithmetic::sar::{Check, Relation};
use crate::audit::{Effect, Finding, Related, Severity};
use crate::compliance::sar::SarExposure;
use crate::model::sar::Entry;
use crate::model::{Doubt, Stated};
use crate::quantity::{Number, format_like, significant};
use crate::rules::SAME_FAULT;

/// So many wrong values in one column have one cause, even if it has no name.
const ONE_CAUSE: usize = 3;
/// Each plot is a measurement of its own, so it takes more of them.
const ONE_CAUSE_IN_PLOTS: usize = 12;
/// The values that a verdict is drawn from.
const RESULTS: &[Relation] = &[
    Relation::ScalingFactor,
    Relation::DutyFactor,
    Relation::ReportedSar,
    Relation::DutyScaledSar,
    Relation::HighestSar,
    Relation::HighestSum,
    Relation::Operand,
    Relation::Sum,
    Relation::Splsr,
    Relation::EstimatedSar,
];

pub(super) fn related<T>(label: &str, stated: &Stated<T>) -> Related {
    Related { printed: stated.printed.clone(), label: label.to_owned(), location: stated.location.clone() }
}

pub(super) fn at<T>(stated: &Stated<T>, unit: &str, severity: Severity, message: String) -> Finding {
    let (printed, location) = (stated.printed.clone(), stated.location.clone());
    Finding { severity, message, printed, unit: unit.to_owned(), location, ..Finding::default() }
}

/// Several findings as one, with all their places. The gravest leads.
pub(super) fn merged(findings: impl IntoIterator<Item = Finding>) -> Option<Finding> {
    let mut findings: Vec<_> = findings.into_iter().collect();
    findings.sort_by_key(|finding| {
        (std::cmp::Reverse(finding.severity), finding.effect != Effect::ChangesVerdict)
    });
    let mut seen = BTreeSet::new();
    let places: Vec<_> = findings
        .iter()
        .filter(|own| seen.insert((&own.location.path, own.location.order())))
        .skip(1)
        .collect();
    let same = |other: &Finding| Related {
        printed: other.printed.clone(),
        label: SAME_FAULT.to_owned(),
        location: other.location.clone(),
    };
    let places: Vec<_> = places.into_iter().map(same).collect();
    let further: Vec<_> = findings
        .iter()
        .skip(1)
        .flat_map(|other| &other.related)
        .filter(|own| own.label == SAME_FAULT)
        .cloned()
        .collect();
    drop(seen);
    let mut first = findings.into_iter().next()?;
    first.related.extend(places.into_iter().chain(further));
    Some(first)
}

pub(crate) fn inputs(check: &Check) -> Vec<Related> {
    check.way.iter().flat_map(|way| &way.inputs).map(|(label, entry)| related(label, entry)).collect()
}

fn like(value: f64, entry: &Entry) -> String {
    format_like(value, Number { value, step: entry.value.step, whole: false, ambiguous: false })
}

pub(crate) fn working(check: &Check) -> Option<String> {
    let way = check.way.as_ref()?;
    let is_stated =
        way.working.contains(" is ") || way.working.contains(" has ") || way.working.starts_with("at most");
    Some(if is_stated {
        way.working.clone()
    } else {
        format!("{} = {}", way.working, like(way.value(), check.entry))
    })
}

impl Review<'_> {
    /// The wrong values of these relations, with one finding for each cause.
    pub(super) fn mismatches(&self, relations: &[Relation]) -> Vec<Finding> {
        let mut columns: IndexMap<_, Vec<&Check>> = IndexMap::new();
        for check in
            self.checks.checks.iter().filter(|check| check.is_wrong() && relations.contains(&check.relation))
        {
            columns
                .entry((check.relation, check.reason, check.table.filter(|_| check.reason.is_none())))
                .or_default()
                .push(check);
        }
        let mut causes: IndexMap<_, Vec<&Check>> = IndexMap::new();
        for (column, checks) in columns {
            let is_one = column.1.is_some()
                || checks.iter().map(|check| &check.entry.printed).collect::<HashSet<_>>().len()
                    >= if column.2.is_some() { ONE_CAUSE } else { ONE_CAUSE_IN_PLOTS };
            for check in checks {
                // The same wrong figure, copied to another row or table, is no new fault.
                let figure = (check.relation, &check.entry.printed, check.expected().map(f64::to_bits));
                causes.entry(if is_one { Ok(column) } else { Err(figure) }).or_default().push(check);
            }
        }
        causes
            .into_values()
            .filter_map(|checks| merged(checks.into_iter().filter_map(|check| self.mismatch(check))))
            .collect()
    }

    fn mismatch(&self, check: &Check) -> Option<Finding> {
        let (entry, relation, expected) = (check.entry, check.relation, check.expected()?);
        let with_unit = |figure: &str| match relation.unit() {
            "" => figure.to_owned(),
            "%" => format!("{figure}%"),
            unit => format!("{figure} {unit}"),
        };
        let (printed, way) = (with_unit(&entry.printed), check.way.as_ref()?);
        let message = match (&way.inputs[..], relation) {
            (_, Relation::PlotOrder) => format!("the {}, {printed}, is above its 1-g SAR", relation.words()),
            ([(label, other)], _) if way.range == other.value.rounded() && relation != Relation::Sum => {
                format!(
                    "the {} is {printed}, but the {label} is {}",
                    relation.words(),
                    with_unit(&other.printed)
                )
            }
            ([], Relation::Limit | Relation::LiquidTarget) => format!(
                "the {} is {printed}, but the standard has {}",
                relation.words(),
                with_unit(&significant(expected, 3))
            ),
            _ => format!(
                "the {} is {printed}, but its inputs give {}",
                relation.words(),
                with_unit(&like(expected, entry))
            ),
        };
        let doubt = Doubt::gravest(&check.doubts);
        let direction = if expected > entry.value.value { Effect::Understates } else { Effect::Overstates };
        let is_result = RESULTS.contains(&relation);
        let exposure = self.exposure_of(entry).filter(|_| is_result);
        let turns = exposure.is_some_and(|own| own.fails() && own.entry.value.value <= own.limit);
        Some(Finding {
            effect: [(turns, Effect::ChangesVerdict), (is_result, direction)]
                .into_iter()
                .find(|(holds, _)| *holds)
                .map_or(Effect::None, |(_, effect)| effect),
            expected: (relation != Relation::PlotOrder).then_some(expected),
            related: inputs(check),
            working: working(check),
            cause: check.reason.map(str::to_owned),
            consequence: exposure.map(|own| {
                format!(
                    "corrected, {}, so it {}",
                    own.working(),
                    if own.fails() { "does not pass" } else { "passes" }
                )
            }),
            assumptions: doubt.map(|doubt| doubt.sentence().to_owned()).into_iter().collect(),
            ..at(
                entry,
                relation.unit(),
                if doubt.is_none() { Severity::Error } else { Severity::Warning },
                message,
            )
        })
    }

    /// The worst corrected result in the line of a wrong value.
    fn exposure_of<'b>(&'b self, entry: &'b Entry) -> Option<&'b SarExposure<'b>> {
        self.corrected.get(&line(entry)).map(|(answer, index)| &self.answers[*answer].exposures[*index])
    }
}

pub(super) type Line<'a> = (&'a Option<String>, Option<u32>, u32);

pub(super) fn line(entry: &Entry) -> Line<'_> {
    (&entry.location.sheet, entry.location.page, entry.location.line)
}

//! Sums of simultaneous transmission: where their operands come from, and the separation of their peaks.

use std::collections::HashMap;

use super::check::{Check, Relation, Way};
use super::{Outcome, columns};
use crate::audit::ValueStatus;
use crate::model::Doubt;
use crate::model::sar::{Entry, Operand, SarReport, Separation, Sum};
use crate::quantity::{Interval, significant};
use crate::standards::kdb447498::distant_sar;
use crate::standards::sar::{self, Mass};

/// Peaks are given in mm, cm or m, and the heading does not always say which.
const COORDINATE_SCALES: [f64; 3] = [1.0, 10.0, 1000.0];
/// A column's operands come from the results if so many of them are found there.
const MOSTLY: f64 = 0.7;

/// One sum, to be held against the limit.
pub struct Total<'a> {
    pub sum: &'a Sum,
    /// With every wrong operand corrected. The printed value, if that agrees.
    pub value: f64,
    pub is_corrected: bool,
    /// One of its operands was found in the results, which shows that the table is one of SAR.
    pub is_traced: bool,
    /// The SPLSR of its own row, from the inputs.
    pub ratio: Option<f64>,
    pub doubts: Vec<Doubt>,
}

/// The results, sorted by their printed values and grouped by their setups.
struct Index<'a, 'b> {
    sorted: Vec<&'b Outcome<'a>>,
    /// The highest result of each band, side, condition, antenna and power state.
    highest: Vec<&'b Outcome<'a>>,
}

pub fn check<'a>(
    report: &'a SarReport,
    outcomes: &[Outcome<'a>],
    all: &mut Vec<Check<'a>>,
) -> Vec<Total<'a>> {
    let (index, mut totals) = (Index::of(outcomes), Vec::new());
    for sums in report.sums.chunk_by(|a, b| a.table == b.table) {
        let mut added: Vec<_> = sums.iter().map(addition).collect();
        if sums.iter().any(|sum| !sum.has_formula) {
            columns::weigh(&mut added);
        }
        let is_traced = |sum: &Sum, operand: &Operand| index.source(sum, operand).is_some();
        let mut traced: HashMap<usize, (f64, f64)> = HashMap::new();
        for (sum, operand) in
            sums.iter().flat_map(|sum| sum.operands.iter().map(move |operand| (sum, operand)))
        {
            let (found, count) = traced.entry(operand.column).or_default();
            (*found, *count) = (
                *found + f64::from(is_traced(sum, operand) || operand.entry.value.value == 0.0),
                *count + 1.0,
            );
        }
        let mut separations = Vec::new();
        for (sum, addition) in sums.iter().zip(added) {
            let mut total = Total {
                sum,
                value: sum.total.value.value,
                is_corrected: addition.is_wrong(),
                is_traced: sum.operands.iter().any(|operand| is_traced(sum, operand)),
                ratio: None,
                doubts: addition.doubts.clone(),
            };
            // Where it is not known which columns are added, the printed sum is the better guess.
            let is_known = addition.is_wrong() && !addition.doubts.contains(&Doubt::MayBeInput);
            total.value = addition.expected().filter(|_| is_known).unwrap_or(total.value);
            for operand in sum.operands.iter().filter(|operand| operand.entry.value.value > 0.0) {
                let (found, count) = traced[&operand.column];
                // A wrong sum already points at its operands.
                let (check, value) =
                    index.trace(report, sum, operand, found >= MOSTLY * count && !addition.is_wrong());
                if let Some(value) = value {
                    (total.value, total.is_corrected) =
                        (total.value + value - operand.entry.value.value, true);
                    total.doubts.extend(&check.doubts);
                }
                all.push(check);
            }
            total.ratio = sum.separation.as_ref().and_then(|own| separation(&total, own, &mut separations));
            all.extend(Some(addition).filter(|_| !sum.total.printed.is_empty()));
            totals.push(total);
        }
        columns::weigh(&mut separations);
        all.extend(separations);
    }
    totals
}

fn addition(sum: &Sum) -> Check<'_> {
    let range = sum.operands.iter().map(|operand| operand.entry.value.rounded()).reduce(|a, b| a + b);
    let working =
        sum.operands.iter().map(|operand| operand.entry.printed.as_str()).collect::<Vec<_>>().join(" + ");
    let inputs: Vec<_> = sum.operands.iter().map(|operand| ("SAR of one radio", &operand.entry)).collect();
    let way = range.map(|range| Way::new(range, working, &inputs));
    Check::of(Relation::Sum, Some(sum.table), &sum.total, way)
        .doubted_if(!sum.has_formula && sum.operands.len() != 2, Doubt::MayBeInput)
}

impl<'a, 'b> Index<'a, 'b> {
    fn of(outcomes: &'b [Outcome<'a>]) -> Self {
        let mut sorted: Vec<_> = outcomes.iter().collect();
        sorted.sort_by(|a, b| a.entry.value.value.total_cmp(&b.entry.value.value));
        let key = |own: &Outcome<'a>| {
            let setup = &own.row.setup;
            (
                &setup.name,
                &setup.side,
                setup.conditions,
                &setup.antenna,
                &setup.state,
                own.dose.mass,
                setup.frequency.map(|own| (own / 100.0) as u32),
            )
        };
        let highest: indexmap::IndexMap<_, _> = sorted.iter().map(|own| (key(own), *own)).collect();
        Self { sorted, highest: highest.into_values().collect() }
    }

    /// The row that an operand repeats: at the sum's own side if there is one, as labs may take a worse side's.
    fn source(&self, sum: &Sum, operand: &Operand) -> Option<&'b Outcome<'a>> {
        let range = operand.entry.value.rounded();
        let from = self
            .sorted
            .partition_point(|own| own.entry.value.value < range.low - operand.entry.value.step.max(0.005));
        let near =
            self.sorted[from..].iter().copied().take_while(|own| own.entry.value.value <= range.high + 0.005);
        let mut fitting = near.filter(|own| {
            own.entry.value.rounded().meets(range)
                && operand.band.covers(&own.row.setup.band, own.row.setup.frequency)
        });
        let first = fitting.next()?;
        let is_own = |own: &&Outcome| {
            own.row.setup.side == sum.setup.side && own.row.setup.conditions.fits(sum.setup.conditions)
        };
        std::iter::once(first).chain(fitting).find(is_own).or(Some(first))
    }

    /// The check of an operand, and the value that it should have if that is another.
    fn trace(
        &self,
        report: &'a SarReport,
        sum: &'a Sum,
        operand: &'a Operand,
        is_expected: bool,
    ) -> (Check<'a>, Option<f64>) {
        let check = |ways: Vec<Way<'a>>| Check::of(Relation::Operand, Some(sum.table), &operand.entry, ways);
        let is_rival = |own: &&&Outcome| {
            let setup = &own.row.setup;
            own.dose.mass == sum.mass
                && setup.side == sum.setup.side
                && setup.conditions.fits(sum.setup.conditions)
                && operand.band.covers(&setup.band, setup.frequency)
        };
        let rivals = || {
            self.highest
                .iter()
                .filter(is_rival)
                .filter(|_| operand.band.family.is_some() && !sum.setup.side.is_empty())
        };
        let value = operand.entry.value.value;
        let distance = |own: &&&Outcome| (own.entry.value.value - value).abs();
        // Whatever the antenna and the power state, the operand is the highest result of one of them.
        let is_low = rivals().all(|own| own.entry.value.rounded().low > operand.entry.value.rounded().high);
        let source = self.source(sum, operand);
        let nearest = rivals()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
            .filter(|_| is_expected && (is_low || source.is_none()));
        let mut estimates = report
            .estimates
            .iter()
            .filter_map(|own| own.sar.as_ref())
            .map(|own| Way::copy_of("estimated SAR", own));
        let distant = Way::new(
            Interval::point(distant_sar(sum.mass == Mass::TenGrams)),
            "the estimated SAR beyond 50 mm".to_owned(),
            &[],
        );
        let estimate = estimates
            .find(|way| way.range.meets(operand.entry.value.rounded()))
            .or(Some(distant).filter(|way| way.value() == value));
        match (nearest, source, estimate) {
            (_, None, Some(estimate)) => (check(vec![estimate]), None),
            (Some(row), ..) => {
                let check = check(vec![Way::copy_of("reported SAR at this position", row.entry)])
                    .doubted_if(true, Doubt::MatchedByName);
                (check, is_low.then_some(row.value))
            }
            (None, Some(row), _) => (
                check(vec![Way::copy_of("reported SAR", row.entry)]),
                (row.is_corrected && row.value > value).then_some(row.value),
            ),
            (None, None, None) => (
                Check::unchecked(
                    Relation::Operand,
                    Some(sum.table),
                    &operand.entry,
                    "no row of results has this value",
                ),
                None,
            ),
        }
    }
}

/// Checks the distance and the ratio, and gives the ratio from the inputs.
fn separation<'a>(total: &Total<'a>, own: &'a Separation, checks: &mut Vec<Check<'a>>) -> Option<f64> {
    let (sum, table) = (total.sum, Some(total.sum.table));
    let Some(distance) = &own.distance else {
        checks.push(Check::unchecked(
            Relation::Splsr,
            table,
            &own.ratio,
            "no distance between the peaks was found for it",
        ));
        return Some(own.ratio.value.value);
    };
    let pairs = own
        .peaks
        .iter()
        .enumerate()
        .flat_map(|(index, a)| own.peaks[index + 1..].iter().map(move |b| (a, b)));
    let ways = COORDINATE_SCALES.into_iter().flat_map(|scale| {
        pairs
            .clone()
            .flat_map(move |(a, b)| [3, 2].map(|axes| between(&a[..axes], &b[..axes], scale / own.scale)))
    });
    let mut millimetres = distance.value.value * own.scale;
    if own.peaks.len() > 1 {
        let check = Check::of(Relation::PeakDistance, table, distance, ways);
        let is_too_far = check.is_wrong()
            && check.expected().is_some_and(|right| (0.1..1.0).contains(&(right / distance.value.value)));
        millimetres = check.expected().filter(|_| is_too_far).map_or(millimetres, |right| right * own.scale);
        checks.push(check);
    }
    let way = |sar: Interval, range: Interval| {
        let working = format!(
            "{}^1.5 / {}",
            significant(sum.total.value.value, 4),
            significant(distance.value.value * own.scale, 5)
        );
        let inputs = [("sum", &sum.total), ("distance", distance)];
        Way::new(sar::splsr(sar, range), working, &inputs[usize::from(sum.total.printed.is_empty())..])
    };
    let printed = distance.value.rounded().map(|end| end * own.scale);
    let ways = [
        way(sum.total.value.rounded(), printed),
        way(Interval::point(total.value), Interval::point(millimetres)),
    ];
    // The ratio is often rounded up.
    let range =
        own.ratio.value.rounded().hull(Interval::point(own.ratio.value.value - own.ratio.value.step * 0.999));
    let check = Check::within(range, Relation::Splsr, table, &own.ratio, ways);
    let is_understood = check.status != ValueStatus::Unchecked;
    checks.push(check);
    let ratio = sar::splsr(Interval::point(total.value), Interval::point(millimetres)).low;
    Some(if is_understood && ratio.is_finite() { ratio } else { own.ratio.value.value })
}

fn between<'a>(a: &'a [Entry], b: &'a [Entry], scale: f64) -> Way<'a> {
    let square = |(a, b): (&Entry, &Entry)| {
        let difference = a.value.rounded() - b.value.rounded();
        let squared = difference.map(|end| end * end);
        if difference.contains(0.0) { squared.hull(Interval::point(0.0)) } else { squared }
    };
    let range =
        a.iter().zip(b).map(square).fold(Interval::point(0.0), |a, b| a + b).map(|end| end.sqrt() * scale);
    let point = |peak: &[Entry]| peak.iter().map(|axis| axis.printed.as_str()).collect::<Vec<_>>().join(", ");
    let inputs: Vec<_> = a.iter().chain(b).map(|axis| ("coordinate of a peak", axis)).collect();
    Way::new(range, format!("the distance from ({}) to ({})", point(a), point(b)), &inputs)
}

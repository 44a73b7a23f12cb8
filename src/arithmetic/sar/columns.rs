//! What the other values of a column say about one that does not fit.

use std::collections::HashMap;

use super::check::Check;
use crate::audit::ValueStatus;
use crate::model::Doubt;

/// Fewer wrong values than this are not yet "most of a column".
const SEVERAL: usize = 3;
/// Where more than one value in so many is wrong, the layout is in doubt.
const ONE_IN: usize = 4;

/// Where most of a column fails for no named slip, the column was not understood, and nobody is accused.
pub fn weigh(checks: &mut [Check]) {
    let is_unexplained = |check: &Check| check.is_wrong() && check.reason.is_none();
    let mut columns: HashMap<_, (usize, usize)> = HashMap::new();
    for check in checks.iter().filter(|check| check.status != ValueStatus::Unchecked) {
        let (all, wrong) = columns.entry((check.table, check.relation)).or_default();
        (*all, *wrong) = (*all + 1, *wrong + usize::from(is_unexplained(check)));
    }
    for check in checks.iter_mut().filter(|check| is_unexplained(check)) {
        let (all, wrong) = columns[&(check.table, check.relation)];
        if wrong >= SEVERAL && 2 * wrong > all && !check.doubts.contains(&Doubt::SmallDifference) {
            check.doubts = vec![Doubt::ColumnNotUnderstood];
            (check.status, check.reason) =
                (ValueStatus::Unchecked, Some(Doubt::ColumnNotUnderstood.sentence()));
        } else if wrong == all {
            check.doubts.push(Doubt::NoRowFits);
        } else if wrong > 1 && ONE_IN * wrong > all {
            check.doubts.push(Doubt::AmongOtherMismatches);
        }
    }
}

//! What the other rows of a column say about how it is computed.

use std::collections::HashMap;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::ops::Range;

use super::derivation::{Derivation, Kind, Source, Trust};
use super::scope::Scope;
use crate::model::{FactId, Role};
use crate::standards::Threshold;

/// The same for two rows that are computed in the same way.
pub fn signature(scope: &Scope, target: FactId, derivation: &Derivation) -> u64 {
    let mut hasher = DefaultHasher::new();
    (derivation.kind, derivation.threshold.map(Threshold::kind)).hash(&mut hasher);
    for factor in &derivation.factors {
        (factor.role, factor.exponent.to_bits()).hash(&mut hasher);
        match &factor.source {
            Source::Fact(id)
                if scope.fact(*id).case == scope.fact(target).case && factor.role != Role::Tolerance =>
            {
                scope.fact(*id).series.hash(&mut hasher)
            }
            Source::Constant(name) => name.hash(&mut hasher),
            _ => {}
        }
        if factor.trust == Trust::Guessed {
            factor.assumptions().hash(&mut hasher);
        }
        // Of several distances that a report mentions, a table is computed for one.
        for distance in
            factor.facts().iter().map(|id| scope.fact(*id)).filter(|input| input.role == Role::Distance)
        {
            (distance.case != scope.fact(target).case).then(|| distance.value().to_bits()).hash(&mut hasher);
        }
    }
    hasher.finish()
}

#[derive(Debug, Clone, Copy, Default)]
pub struct Habit {
    /// How most of the verified rows are computed.
    pub signature: u64,
    pub agreeing: usize,
    pub rows: usize,
}

impl Habit {
    /// Half of the other rows bear out a way of computing.
    pub fn is_supported(self) -> bool {
        self.agreeing >= 1 && 2 * self.agreeing + 1 >= self.rows
    }

    /// So many do that a row which does not cannot be an input.
    pub fn is_binding(self) -> bool {
        self.agreeing >= 2 && 4 * self.agreeing >= 3 * (self.rows - 1)
    }
}

/// By series.
pub type Consensus = HashMap<usize, Habit>;

pub fn of(scope: &Scope, facts: Range<FactId>) -> Consensus {
    let mut consensus = Consensus::new();
    let mut counts: HashMap<(usize, u64), usize> = HashMap::new();
    for id in facts {
        let series = scope.fact(id).series;
        let habit = consensus.entry(series).or_default();
        habit.rows += 1;
        let Some(check) =
            scope.check(id).filter(|check| check.is_verified() && check.derivation.kind != Kind::Restatement)
        else {
            continue;
        };
        let signature = signature(scope, id, &check.derivation);
        let count = counts.entry((series, signature)).or_default();
        *count += 1;
        if *count > habit.agreeing {
            (habit.signature, habit.agreeing) = (signature, *count);
        }
    }
    consensus
}

/// Whether a value is wrong, or is computed in another way than the rest of its column.
pub fn differs(scope: &Scope, id: FactId, consensus: &Consensus) -> bool {
    consensus.get(&scope.fact(id).series).is_some_and(|habit| match scope.check(id) {
        Some(check) if check.is_verified() => {
            signature(scope, id, &check.derivation) != habit.signature && habit.is_binding()
        }
        Some(_) => true,
        None => habit.agreeing > 0,
    })
}

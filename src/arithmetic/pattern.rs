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
pub struct Pattern {
    /// How most of the verified rows are computed.
    pub signature: u64,
    pub agreeing: usize,
    pub rows: usize,
}

impl Pattern {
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
pub type Patterns = HashMap<usize, Pattern>;

pub fn of(scope: &Scope, facts: Range<FactId>) -> Patterns {
    let mut patterns = Patterns::new();
    let mut counts: HashMap<(usize, u64), usize> = HashMap::new();
    for id in facts {
        let series = scope.fact(id).series;
        let pattern = patterns.entry(series).or_default();
        pattern.rows += 1;
        let Some(check) =
            scope.check(id).filter(|check| check.is_verified() && check.derivation.kind != Kind::Restatement)
        else {
            continue;
        };
        let signature = signature(scope, id, &check.derivation);
        let count = counts.entry((series, signature)).or_default();
        *count += 1;
        if *count > pattern.agreeing {
            (pattern.signature, pattern.agreeing) = (signature, *count);
        }
    }
    patterns
}

/// Whether a value is wrong, or is computed in another way than the rest of its column.
pub fn differs(scope: &Scope, id: FactId, patterns: &Patterns) -> bool {
    patterns.get(&scope.fact(id).series).is_some_and(|pattern| match scope.check(id) {
        Some(check) if check.is_verified() => {
            signature(scope, id, &check.derivation) != pattern.signature && pattern.is_binding()
        }
        Some(_) => true,
        None => pattern.agreeing > 0,
    })
}

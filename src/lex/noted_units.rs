//! Units that a sentence gives for a whole report: `the power is in mW and the gain is numeric`.

use super::pattern::{lowered, patterns};
use super::{Reading, Role};
use crate::quantity::{self, Unit};

patterns! {
    NOTE = r"\b(power|gain|distance)s?\s+(?:values\s+)?(?:is|are)\s+(?:[a-z]+\s+)?(?:in\s+([a-z]+)|numeric|linear)\b";
}

const ROLES: [(&str, Role); 3] = [("power", Role::Power), ("gain", Role::Gain), ("distance", Role::Distance)];

#[derive(Debug, Clone, Copy, Default)]
pub struct NotedUnits([Option<Reading>; ROLES.len()]);

impl NotedUnits {
    pub fn of<'a>(texts: impl Iterator<Item = &'a str>) -> Self {
        let mut noted = Self::default();
        for text in texts {
            for groups in NOTE.captures_iter(&lowered(text)) {
                let unit = groups
                    .get(2)
                    .map_or(Some(Unit::One), |word| Some(quantity::unit(&text[word.range()]).ok()?.1));
                for (slot, (_, role)) in
                    noted.0.iter_mut().zip(ROLES).filter(|(_, (word, _))| *word == &groups[1])
                {
                    *slot = unit.map(|unit| Reading { role, unit }).or(*slot);
                }
            }
        }
        noted
    }

    pub fn has(&self, reading: Reading) -> bool {
        self.0.contains(&Some(reading))
    }
}

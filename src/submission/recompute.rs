//! An exposure result and its verdict, with another exhibit's figure in place of the report's.

use serde::{Deserialize, Serialize};

use super::figure::written;
use crate::arithmetic::LimitCheck;
use crate::audit::Effect;
use crate::model::{Fact, Role};
use crate::quantity::{DIPOLE_GAIN, Dimension, Unit, significant};
use crate::standards::{Basis, MOBILE_DISTANCE, Metric, Threshold, kdb447498, thresholds};

/// A result against its limit, both in the base unit and with the report's own slips put right.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Outcome {
    name: String,
    unit: Unit,
    law: Law,
    value: f64,
    limit: f64,
    /// The clause that sets the limit.
    clause: Option<String>,
    /// If the rule takes the higher of conducted and radiated power: the gain that the second is relative to.
    radiated_reference: Option<f64>,
    /// The highest sum over simultaneous transmitters that it is a term of, as a share of the limit.
    sum: Option<f64>,
}

/// How a result follows power and distance.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
enum Law {
    Density,
    Field,
    /// The exclusion value, and the SAR that is estimated from it.
    NearBody,
    /// A power, whose threshold follows the distance.
    Power,
}

#[derive(Debug, Clone)]
pub struct Recomputed {
    pub effect: Effect,
    pub sentence: String,
}

impl Outcome {
    pub fn of(limit_check: &LimitCheck, result: &Fact, sum: Option<f64>) -> Option<Self> {
        let law = match result.role {
            Role::Density => Law::Density,
            Role::Field => Law::Field,
            Role::Exclusion | Role::Sar => Law::NearBody,
            role if role.is_power() => Law::Power,
            _ => return None,
        };
        let radiated_reference = limit_check.threshold.and_then(|threshold| match threshold.route.basis() {
            Basis::HigherOfConductedAndErp => Some(DIPOLE_GAIN),
            Basis::HigherOfConductedAndEirp => Some(1.0),
            _ => None,
        });
        (limit_check.corrected / limit_check.limit + limit_check.limit).is_finite().then(|| Self {
            name: result.role.words(),
            unit: result.unit,
            law,
            value: limit_check.corrected,
            limit: limit_check.limit,
            clause: limit_check.threshold.map(|threshold| threshold.clause.to_owned()),
            radiated_reference: radiated_reference.filter(|_| law == Law::Power),
            sum,
        })
    }

    pub fn share(&self) -> f64 {
        self.value / self.limit
    }

    /// With so many times the radiated power. `lead` says which figure was put in.
    pub fn with_power(&self, ratio: f64, lead: &str) -> Recomputed {
        let exponent = if self.law == Law::Field { 0.5 } else { 1.0 };
        self.judged(self.value * ratio.powf(exponent), self.limit, lead)
    }

    /// For a result that the report's own gain did not enter, if a higher one would.
    pub fn with_eirp(&self, eirp: f64, lead: &str) -> Option<Recomputed> {
        let radiated = eirp / self.radiated_reference?;
        (radiated > self.value).then(|| self.judged(radiated, self.limit, lead))
    }

    /// Distances are in cm, and the frequency in MHz.
    pub fn with_distance(
        &self,
        used: f64,
        kept: f64,
        frequency: Option<f64>,
        lead: &str,
    ) -> Option<Recomputed> {
        let ratio = used / kept.max(kdb447498::DISTANCE_FLOOR);
        let is_portable = used >= MOBILE_DISTANCE && kept < MOBILE_DISTANCE;
        let recomputed = match self.law {
            Law::Density => Some((self.value * ratio * ratio, self.limit)),
            Law::Field | Law::NearBody => Some((self.value * ratio, self.limit)),
            Law::Power => {
                frequency.and_then(|at| self.threshold_at(at, used, kept)).map(|limit| (self.value, limit))
            }
        };
        let portable = "under 20 cm the device is portable and needs a SAR evaluation or exemption";
        match (recomputed, is_portable) {
            (Some((value, limit)), false) => Some(self.judged(value, limit, lead)),
            (Some((value, limit)), true) => {
                let (value, limit) = (written(self.unit, value), written(self.unit, limit));
                let figures = format!("the {} is {value} against a limit of {limit}", self.name);
                Some(Recomputed {
                    effect: Effect::ChangesVerdict,
                    sentence: format!("{lead}, {figures}, but {portable}"),
                })
            }
            (None, true) => {
                Some(Recomputed { effect: Effect::ChangesVerdict, sentence: portable.to_owned() })
            }
            (None, false) => None,
        }
    }

    /// The threshold of the same route at another distance, if the route reaches that far.
    fn threshold_at(&self, frequency: f64, used: f64, kept: f64) -> Option<f64> {
        let at =
            |distance: f64| thresholds(Metric::Physical(Dimension::Power), frequency, distance).into_iter();
        let gap = |threshold: &Threshold| (threshold.value - self.limit).abs();
        let own = at(used).filter(|threshold| Some(threshold.clause) == self.clause.as_deref());
        let own = own.min_by(|a, b| gap(a).total_cmp(&gap(b)))?;
        let same = at(kept.max(kdb447498::DISTANCE_FLOOR)).find(|other| other.kind() == own.kind())?;
        same.outside.is_none().then_some(same.value)
    }

    fn judged(&self, value: f64, limit: f64, lead: &str) -> Recomputed {
        let exponent = if self.law == Law::Field { 2 } else { 1 };
        let growth = (value / limit).powi(exponent) - self.share().powi(exponent);
        let sum = self.sum.map(|sum| sum + growth);
        let passed = self.share() <= 1.0 && self.sum.is_none_or(|sum| sum <= 1.0);
        let (effect, verdict) = match (passed, value <= limit && sum.is_none_or(|sum| sum <= 1.0)) {
            (true, false) => (Effect::ChangesVerdict, "no longer passes"),
            (false, _) => (Effect::Understates, "still does not pass"),
            (true, true) => (Effect::Understates, "still passes"),
        };
        let together =
            sum.map(|sum| format!(" and the simultaneous sum is {} of its limit", significant(sum, 4)));
        let (value, limit) = (written(self.unit, value), written(self.unit, limit));
        let (name, together) = (&self.name, together.unwrap_or_default());
        let sentence =
            format!("{lead}, the {name} is {value} against a limit of {limit}{together}, so it {verdict}");
        Recomputed { effect, sentence }
    }
}

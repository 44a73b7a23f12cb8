//! Every route by which one transmitter can pass, worked from the same thresholds as the audit.

use serde::Serialize;

use crate::quantity::{DIPOLE_GAIN, Dimension, Unit, significant};
use crate::standards::{
    Authority, Basis, MOBILE_DISTANCE, Metric, Route, SAR_TOP_FREQUENCY, Standard, Threshold, Tier,
    fcc_exemption, kdb447498, physics, thresholds,
};

/// In base units.
#[derive(Debug, Clone, Copy)]
pub struct Transmitter {
    pub frequency: f64,
    /// Conducted and time-averaged, with tune-up tolerance.
    pub power: f64,
    pub gain: f64,
    pub distance: f64,
    pub tier: Tier,
    pub extremity: bool,
}

#[derive(Debug, Clone, Serialize)]
pub struct Evaluation {
    pub regime: &'static str,
    pub clause: &'static str,
    pub quantity: &'static str,
    pub unit: &'static str,
    pub value: f64,
    pub limit: f64,
    pub passes: bool,
    /// Missing it calls for an evaluation; it is no breach of a limit.
    pub is_exemption: bool,
    /// The limit's figure was confirmed against a source.
    pub confirmed: bool,
    pub working: Vec<String>,
}

fn figure(value: f64) -> String {
    significant(value, 4)
}

impl Transmitter {
    pub fn eirp(self) -> f64 {
        self.power * self.gain
    }

    pub fn erp(self) -> f64 {
        self.eirp() / DIPOLE_GAIN
    }

    /// By regime, in the order of [`Standard`].
    pub fn evaluations(self) -> Vec<Evaluation> {
        let metrics = [Dimension::Power, Dimension::Density, Dimension::Electric, Dimension::Magnetic]
            .map(Metric::Physical);
        let mut found = Vec::new();
        for metric in std::iter::once(Metric::ExclusionValue).chain(metrics) {
            let mut usable: Vec<_> = thresholds(metric, self.frequency, self.distance)
                .into_iter()
                .filter(|threshold| self.may_use(threshold))
                .collect();
            // A route without a figure for this tier or body region is taken with its stricter, general one.
            usable.sort_by(|a, b| {
                let key = |own: &Threshold| {
                    (own.standard, own.clause, own.tier != self.tier, own.extremity != self.extremity)
                };
                key(a).cmp(&key(b)).then(a.value.total_cmp(&b.value))
            });
            usable.dedup_by_key(|threshold| (threshold.standard, threshold.clause));
            found.extend(
                usable.into_iter().map(|threshold| (threshold.standard, self.evaluate(metric, threshold))),
            );
        }
        found.sort_by_key(|(standard, evaluation)| (*standard, evaluation.clause));
        found.into_iter().map(|(_, evaluation)| evaluation).collect()
    }

    fn may_use(self, threshold: &Threshold) -> bool {
        let is_level = threshold.route == Route::ReferenceLevel;
        let needs_sar = matches!(threshold.standard.authority(), Authority::Fcc | Authority::Ised)
            && self.distance < MOBILE_DISTANCE
            && self.frequency <= SAR_TOP_FREQUENCY;
        let is_far_field = self.distance >= physics::near_field_edge(self.frequency);
        let is_my_tier = threshold.tier == self.tier || (!is_level && threshold.tier == Tier::General);
        // Within 50 mm the exclusion value says the same as the threshold in mW, and it governs.
        let is_redundant = threshold.route == Route::ExclusionPower
            && (self.distance <= kdb447498::NEAR_DISTANCE || self.distance > MOBILE_DISTANCE);
        let is_portable_only = threshold.route == Route::SixtyOverF && self.distance >= MOBILE_DISTANCE;
        threshold.outside.is_none()
            && !(threshold.variant
                || is_redundant
                || is_portable_only
                || threshold.route == Route::HalfLevel
                || threshold.standard == Standard::Icnirp1998)
            && is_my_tier
            && (self.extremity || !threshold.extremity)
            && !(is_level && (needs_sar || !is_far_field))
    }

    fn evaluate(self, metric: Metric, threshold: Threshold) -> Evaluation {
        let (quantity, unit, value, mut working) = match metric {
            Metric::Physical(Dimension::Power) => self.compared_power(threshold.route.basis()),
            Metric::Physical(dimension) => self.far_field(dimension, threshold),
            _ => self.exclusion_value(),
        };
        working.push(format!("limit: {}{}", threshold.formula, self.terms_of(threshold)));
        if metric == Metric::Physical(Dimension::Density) {
            let (distance, gain) =
                (physics::safe_distance(self.eirp(), threshold.value), self.gain * threshold.value / value);
            working.push(format!(
                "safe distance {} cm; maximum gain {} dBi",
                figure(distance),
                figure(Unit::Dbi.express(gain))
            ));
        }
        Evaluation {
            regime: threshold.standard.name(),
            clause: threshold.clause,
            quantity,
            unit: unit.symbol(),
            value: unit.express(value),
            limit: unit.express(threshold.value),
            passes: value <= threshold.value * (1.0 + 1e-9),
            is_exemption: threshold.route != Route::ReferenceLevel,
            confirmed: threshold.confirmed,
            working,
        }
    }

    /// The values of the symbols in a limit's formula.
    fn terms_of(self, threshold: Threshold) -> String {
        let at_50_mm = |frequency| {
            let power = kdb447498::near_threshold(frequency, kdb447498::NEAR_DISTANCE, threshold.extremity);
            format!(", with P50 = {} mW", figure(power))
        };
        match threshold.route {
            Route::SarBased if self.distance > MOBILE_DISTANCE => {
                format!(
                    ", with ERP20cm = {} mW and d taken as 20 cm",
                    figure(fcc_exemption::erp_at_20_cm(self.frequency))
                )
            }
            Route::SarBased => format!(
                ", with ERP20cm = {} mW and x = {}",
                figure(fcc_exemption::erp_at_20_cm(self.frequency)),
                figure(fcc_exemption::sar_exponent(self.frequency))
            ),
            Route::ExclusionPower => at_50_mm(self.frequency),
            Route::LowFrequencyExclusion if self.distance > kdb447498::NEAR_DISTANCE => {
                at_50_mm(kdb447498::LOWEST_FREQUENCY)
            }
            _ => String::new(),
        }
    }

    fn compared_power(self, basis: Basis) -> (&'static str, Unit, f64, Vec<String>) {
        let (name, value) = match basis {
            Basis::Erp => ("ERP", self.erp()),
            Basis::Eirp => ("EIRP", self.eirp()),
            Basis::HigherOfConductedAndErp if self.erp() > self.power => ("ERP", self.erp()),
            Basis::HigherOfConductedAndEirp if self.gain > 1.0 => ("EIRP", self.eirp()),
            _ => ("conducted power", self.power),
        };
        let choice = match basis {
            Basis::HigherOfConductedAndErp => Some("the higher of conducted power and ERP counts"),
            Basis::HigherOfConductedAndEirp => Some("the higher of conducted power and EIRP counts"),
            _ => None,
        };
        (name, Unit::Milliwatt, value, choice.map(str::to_owned).into_iter().collect())
    }

    fn far_field(self, dimension: Dimension, threshold: Threshold) -> (&'static str, Unit, f64, Vec<String>) {
        let electric = physics::electric_field(self.eirp(), self.distance);
        let (quantity, unit, value, formula) = match dimension {
            Dimension::Density => {
                let unit = if threshold.standard.authority() == Authority::Fcc {
                    Unit::MilliwattPerCm2
                } else {
                    Unit::WattPerM2
                };
                let formula = format!("{} mW / (4π × ({} cm)²)", figure(self.eirp()), figure(self.distance));
                ("power density", unit, physics::power_density(self.eirp(), self.distance), formula)
            }
            Dimension::Electric => (
                "electric field",
                Unit::VoltPerMetre,
                electric,
                format!("√(30 × {} W) / {} m", figure(self.eirp() / 1e3), figure(self.distance / 100.0)),
            ),
            _ => (
                "magnetic field",
                Unit::AmperePerMetre,
                electric / physics::IMPEDANCE.0,
                format!("{} V/m / 377 Ω", figure(electric)),
            ),
        };
        (quantity, unit, value, vec![format!("{formula} = {}", unit.attach(&figure(unit.express(value))))])
    }

    fn exclusion_value(self) -> (&'static str, Unit, f64, Vec<String>) {
        let (power, frequency, distance) =
            (self.power, self.frequency, self.distance.max(kdb447498::DISTANCE_FLOOR));
        let formula = |power: f64, millimetres: f64| {
            format!(
                "{} mW / {} mm × √{} GHz",
                figure(power),
                figure(millimetres),
                significant(frequency / 1e3, 6)
            )
        };
        let prescribed = kdb447498::rounded_exclusion_value(power, frequency, distance);
        let working = vec![
            format!(
                "{} = {prescribed:.1}, rounded as prescribed",
                formula(power.round(), (distance * 10.0).round())
            ),
            format!(
                "{} = {}, unrounded",
                formula(power, distance * 10.0),
                figure(kdb447498::exclusion_value(power, frequency, distance))
            ),
        ];
        ("exclusion value", Unit::One, prescribed, working)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const WEARABLE: Transmitter = Transmitter {
        frequency: 2402.0,
        power: 9.55,
        gain: 2.0,
        distance: 0.3,
        tier: Tier::General,
        extremity: false,
    };

    fn by_clause(transmitter: Transmitter, clause: &str, quantity: &str) -> Option<(String, String, bool)> {
        let found = transmitter
            .evaluations()
            .into_iter()
            .find(|each| each.clause.contains(clause) && each.quantity == quantity)?;
        Some((significant(found.value, 3), significant(found.limit, 3), found.passes))
    }

    #[test]
    fn each_route_takes_the_power_that_its_rule_asks_for() {
        assert_eq!(
            by_clause(WEARABLE, "4.3.1 a)", "exclusion value"),
            Some(("3.1".into(), "3".into(), false))
        );
        assert_eq!(by_clause(WEARABLE, "(i)(B)", "ERP"), Some(("11.6".into(), "2.79".into(), false)));
        assert_eq!(by_clause(WEARABLE, "EN 62479", "EIRP"), Some(("19.1".into(), "20".into(), true)));
        let on_wrist = Transmitter { extremity: true, ..WEARABLE };
        assert_eq!(
            by_clause(on_wrist, "4.3.1 a)", "exclusion value"),
            Some(("3.1".into(), "7.5".into(), true))
        );
    }

    #[test]
    fn power_density_applies_to_mobile_devices_only() {
        assert_eq!(by_clause(WEARABLE, "1.1310", "power density"), None);
        let mobile = Transmitter { frequency: 915.0, power: 1000.0, distance: 20.0, ..WEARABLE };
        assert_eq!(by_clause(mobile, "1.1310", "power density"), Some(("0.398".into(), "0.61".into(), true)));
        assert_eq!(by_clause(mobile, "4.3.1 a)", "exclusion value"), None);
    }

    #[test]
    fn a_limit_s_working_has_its_factor_and_its_terms() {
        let working = |transmitter: Transmitter| {
            let routes = transmitter.evaluations().into_iter();
            routes
                .filter(|route| route.clause.contains("(i)(B)"))
                .flat_map(|route| route.working)
                .last()
                .unwrap()
        };
        // x = −log(60 / (3060 × √2.402))
        assert_eq!(working(WEARABLE), "limit: ERP20cm × (d/20 cm)^x, with ERP20cm = 3060 mW and x = 1.898");
        assert!(working(Transmitter { extremity: true, ..WEARABLE }).starts_with("limit: 2.5 × ERP20cm"));
    }
}

//! One transmitter by one route: its value against the rule's limit, at the worst edge of its band.

use super::routes::{Choice, clause_of_v06};
use super::worst_case::Inputs;
use crate::audit::Verdict;
use crate::model::{Doubt, Form, written};
use crate::quantity::Portable;
use crate::quantity::{Dimension, Interval, Unit, is_same};
use crate::standards::bands::{CHARGER_BAND, COMMON_BANDS};
use crate::standards::{
    Authority, Basis, MOBILE_DISTANCE, Metric, Route, SAR_TOP_FREQUENCY, Standard, Threshold, Tier,
    is_within, kdb447498, physics, rss102, thresholds,
};

#[derive(Debug, Clone)]
pub struct Assessment {
    pub choice: Choice,
    /// In MHz and cm.
    pub frequency: f64,
    pub distance: f64,
    pub outcome: Outcome,
    /// The inputs that the rule implies and the report does not give.
    pub assumptions: Vec<String>,
    pub doubts: Vec<Doubt>,
}

#[derive(Debug, Clone)]
pub enum Outcome {
    /// The value is in the base unit.
    Compared { quantity: &'static str, unit: Unit, value: f64, limit: Threshold },
    /// Why the route may not be used.
    Barred(String),
    /// The input that is absent.
    Missing(&'static str),
}

pub fn assess(choice: &Choice, inputs: &Inputs) -> Assessment {
    let is_far = matches!(
        choice.route,
        Route::ReferenceLevel | Route::MpeBased | Route::CategoricalErp | Route::IsedEirp
    );
    let needs_distance = inputs.measured.is_none()
        && inputs.diameter.is_none()
        && !matches!(choice.route, Route::OneMilliwatt | Route::LowPower);
    let distance =
        inputs.distance.unwrap_or(if is_far { MOBILE_DISTANCE } else { kdb447498::DISTANCE_FLOOR });
    let assumed_bands = if inputs.measured.is_some() { &[CHARGER_BAND][..] } else { &COMMON_BANDS[..] };
    let bands = if inputs.bands.is_empty() { assumed_bands } else { &inputs.bands };
    let edges = bands.iter().flat_map(|Interval { low, high }| [*low, *high]);
    let mut worst = at(choice, inputs, bands[0].low, distance);
    for edge in edges.map(|frequency| at(choice, inputs, frequency, distance)) {
        if edge.badness() > worst.badness() {
            worst = edge;
        }
    }
    if inputs.distance.is_none() && needs_distance {
        worst.assumptions.push(format!(
            "the report gives no distance; {} is assumed",
            written(if is_far { Unit::Centimetre } else { Unit::Millimetre }, distance)
        ));
        worst.doubts.extend((!is_far).then_some(Doubt::AssumedDistance));
    }
    if inputs.bands.is_empty() && !matches!(choice.route, Route::OneMilliwatt | Route::LowPower | Route::Sar)
    {
        // It passes only if it does in every usual band, and fails only if it does in every one.
        let passes_somewhere =
            bands.iter().any(|band| at(choice, inputs, band.low, distance).verdict() == Verdict::Pass);
        if worst.verdict() == Verdict::Fail && passes_somewhere {
            worst.outcome = Outcome::Missing("frequency");
        }
        worst.assumptions.push(format!(
            "the report gives no frequency; the worst usual one, {} MHz, is assumed",
            worst.frequency
        ));
        worst.doubts.push(Doubt::AssumedBand);
    }
    worst
}

fn at(choice: &Choice, inputs: &Inputs, frequency: f64, distance: f64) -> Assessment {
    let route = if choice.standard == Standard::Kdb447498 {
        clause_of_v06(frequency, distance)
    } else {
        choice.route
    };
    let mut assessment = Assessment {
        choice: Choice { route, ..*choice },
        frequency,
        distance,
        outcome: Outcome::Missing("power"),
        assumptions: Vec::new(),
        doubts: inputs.doubts.clone(),
    };
    if inputs.power.is_some() || inputs.measured.is_some() {
        assessment.outcome =
            assessment.barred(inputs).map(Outcome::Barred).unwrap_or_else(|| assessment.compare(inputs));
    }
    assessment
}

impl Assessment {
    fn barred(&self, inputs: &Inputs) -> Option<String> {
        let Choice { standard, route, .. } = self.choice;
        let is_american = matches!(standard.authority(), Authority::Fcc | Authority::Ised);
        // A calculation at less than the distance for users is on the safe side.
        let is_portable = self.distance.max(inputs.separation.unwrap_or(0.0)) < MOBILE_DISTANCE;
        if route == Route::ReferenceLevel
            && is_american
            && is_portable
            && inputs.measured.is_none()
            && self.frequency <= SAR_TOP_FREQUENCY
        {
            Some(
                "within 20 cm and up to 6 GHz the limit is on SAR, and power density may not be used in its place"
                    .to_owned(),
            )
        } else if inputs.is_implanted && standard == Standard::FccExemption && route != Route::OneMilliwatt {
            Some("an implant may use only the 1 mW exemption".to_owned())
        } else {
            None
        }
    }

    /// The rule's own figure: no other reading of it, and the strictest where several hold.
    fn limit(&self, metric: Metric, inputs: &Inputs) -> Option<Threshold> {
        let Choice { standard, route, is_local, .. } = self.choice;
        let is_own = |limit: &Threshold| {
            limit.standard == standard
                || (standard, limit.standard) == (Standard::FccMpe, Standard::Kdb680106)
        };
        let is_level_of_own_kind = |limit: &Threshold| {
            if is_local {
                limit.is_for_local_exposure() || limit.clause.contains("nerve")
            } else {
                !limit.variant
            }
        };
        let mut limits = thresholds(metric, self.frequency, self.distance);
        limits.retain(|limit| {
            is_own(limit)
                && limit.route == route
                && is_level_of_own_kind(limit)
                && (inputs.is_at_limb || !limit.extremity)
                && (limit.tier == inputs.tier || limit.tier == Tier::General)
        });
        // A route without a figure for this tier or part of the body is taken with its general one.
        let key = |limit: &Threshold| {
            (
                limit.outside.is_some(),
                limit.tier != inputs.tier,
                limit.extremity != inputs.is_at_limb,
                limit.value,
                !limit.confirmed,
            )
        };
        limits.into_iter().reduce(|best, next| if key(&next) < key(&best) { next } else { best })
    }

    fn compare(&mut self, inputs: &Inputs) -> Outcome {
        let metrics = match self.choice.route {
            Route::ReferenceLevel => [self.choice.dimension, Dimension::Density, Dimension::Electric]
                .map(Metric::Physical)
                .to_vec(),
            Route::ExclusionValue => vec![Metric::ExclusionValue],
            Route::Sar => vec![Metric::Physical(Dimension::Sar)],
            _ => vec![Metric::Physical(Dimension::Power)],
        };
        let Some((metric, mut limit)) =
            metrics.into_iter().find_map(|metric| Some((metric, self.limit(metric, inputs)?)))
        else {
            return Outcome::Barred(format!(
                "{} sets no such limit at {} MHz",
                self.choice.standard.name(),
                self.frequency
            ));
        };
        if let Some(range) = limit.outside {
            return Outcome::Barred(format!("{} applies to {range} only", limit.clause));
        }
        let (conducted, eirp, erp) =
            (inputs.conducted().unwrap_or(0.0), inputs.eirp().unwrap_or(0.0), inputs.erp().unwrap_or(0.0));
        let (quantity, unit, value) = match (metric, self.choice.basis) {
            (Metric::ExclusionValue, _) => (
                "exclusion value",
                Unit::One,
                kdb447498::deciding_value(conducted, self.frequency, self.distance),
            ),
            (Metric::Physical(Dimension::Power), Basis::Erp) => ("ERP", Unit::Milliwatt, erp),
            (Metric::Physical(Dimension::Power), Basis::Eirp) => ("EIRP", Unit::Milliwatt, eirp),
            (Metric::Physical(Dimension::Power), Basis::HigherOfConductedAndErp) if erp > conducted => {
                ("ERP", Unit::Milliwatt, erp)
            }
            (Metric::Physical(Dimension::Power), Basis::HigherOfConductedAndEirp) if eirp > conducted => {
                ("EIRP", Unit::Milliwatt, eirp)
            }
            (Metric::Physical(Dimension::Power), _) => ("conducted power", Unit::Milliwatt, conducted),
            (Metric::Physical(Dimension::Sar), _) => {
                ("SAR", Unit::WattPerKg, inputs.measured.as_ref().map_or(0.0, |sar| sar.base))
            }
            (Metric::Physical(dimension), _) => self.level(dimension, inputs),
            (Metric::RatioSum | Metric::Splsr, _) => return Outcome::Missing("route"),
        };
        let is_conducted = inputs.power.is_some_and(|(_, form)| form == Form::Conducted);
        let uses_conducted = matches!(quantity, "conducted power" | "exclusion value");
        if is_conducted != uses_conducted {
            self.doubts.extend(&inputs.gain_doubts);
        }
        if is_conducted
            && inputs.gain.is_none()
            && inputs.diameter.is_none()
            && self.choice.basis != Basis::Conducted
        {
            if self.choice.route == Route::ReferenceLevel {
                return Outcome::Missing("antenna gain");
            }
            self.assumptions.push("the report gives no antenna gain; 0 dBi is assumed".to_owned());
        }
        if let Some(between) =
            rss102::between_columns(limit, self.frequency, self.distance).filter(|_| value > limit.value)
        {
            // Issue 6 allows it, and Issue 5 is silent.
            self.doubts.extend(
                (limit.standard == Standard::Rss102Issue5 && value <= between)
                    .then_some(Doubt::BetweenColumns),
            );
            limit.value = if limit.standard == Standard::Rss102Issue6 { between } else { limit.value };
        }
        self.doubts.extend((!limit.confirmed).then_some(Doubt::UnconfirmedFigure));
        if value.is_finite() {
            Outcome::Compared { quantity, unit, value, limit }
        } else {
            Outcome::Barred("the far-field formula needs a distance above 0".to_owned())
        }
    }

    /// A field or a power density, measured or in the far field.
    fn level(&self, dimension: Dimension, inputs: &Inputs) -> (&'static str, Unit, f64) {
        let density = match (&inputs.measured, inputs.diameter.zip(inputs.conducted())) {
            (Some(measured), _) => physics::plane_wave_density(measured.unit.dimension(), measured.base),
            (None, Some((diameter, power))) => {
                physics::aperture_density(power, inputs.gain, diameter, self.frequency, inputs.distance)
            }
            (None, None) => {
                physics::power_density(inputs.eirp().unwrap_or(0.0) * inputs.reflection, self.distance)
            }
        };
        let value = physics::plane_wave(dimension, density);
        match dimension {
            Dimension::Electric => ("electric field", Unit::VoltPerMetre, value),
            Dimension::Magnetic => ("magnetic field", Unit::AmperePerMetre, value),
            _ if self.choice.standard.authority() == Authority::Fcc => {
                ("power density", Unit::MilliwattPerCm2, value)
            }
            _ => ("power density", Unit::WattPerM2, value),
        }
    }

    /// In terms of power, so a ratio of fields is squared.
    pub fn share(&self) -> Option<f64> {
        let Outcome::Compared { unit, value, limit, .. } = self.outcome else { return None };
        let is_field = matches!(unit.dimension(), Dimension::Electric | Dimension::Magnetic);
        Some((value / limit.value).raised(if is_field { 2.0 } else { 1.0 }))
    }

    /// KDB 447498 D01 4.3.2 sums estimated SAR against the SAR limit. The other rules sum shares.
    pub fn term_of_sum(&self) -> f64 {
        let share = self.share().unwrap_or(0.0);
        match &self.outcome {
            Outcome::Compared { limit, .. } if limit.standard == Standard::Kdb447498 => {
                (if self.distance > kdb447498::NEAR_DISTANCE { 1.0 } else { share })
                    * kdb447498::SHARE_OF_SAR_LIMIT
            }
            _ => share,
        }
    }

    pub fn verdict(&self) -> Verdict {
        match &self.outcome {
            Outcome::Compared { value, limit, .. }
                if is_within(*value, limit.value)
                    && !(limit.route.excludes_equality() && is_same(*value, limit.value)) =>
            {
                Verdict::Pass
            }
            Outcome::Missing(_) => Verdict::Undetermined,
            _ => Verdict::Fail,
        }
    }

    /// Orders assessments: any share, then a route that may not be used.
    pub fn badness(&self) -> f64 {
        self.share().unwrap_or(f64::INFINITY)
    }

    /// Missing it calls for an evaluation; it is no breach of a limit.
    pub fn is_exemption(&self) -> bool {
        !matches!(self.choice.route, Route::ReferenceLevel | Route::Sar)
    }

    /// `MPE, 47 CFR 1.1310`.
    pub fn route(&self) -> String {
        let Choice { standard, route, .. } = self.choice;
        let name = match route {
            Route::ReferenceLevel if standard.authority() == Authority::Fcc => "MPE",
            Route::ReferenceLevel | Route::HalfLevel => "reference levels",
            Route::ExclusionValue
            | Route::ExclusionPower
            | Route::LowFrequencyExclusion
            | Route::SixtyOverF => "SAR test exclusion",
            Route::OneMilliwatt => "1 mW exemption",
            Route::SarBased => "SAR-based exemption",
            Route::MpeBased => "MPE-based exemption",
            Route::CategoricalErp => "categorical exclusion",
            Route::IsedSar => "SAR exemption",
            Route::IsedEirp => "e.i.r.p. exemption",
            Route::LowPower => "low-power exclusion",
            Route::Sar | Route::Sum => "SAR",
        };
        format!("{name}, {}", standard.name())
    }

    /// `the power density is 1.58 mW/cm² against a limit of 1 mW/cm²`, or why there is no value.
    pub fn in_words(&self) -> String {
        match &self.outcome {
            Outcome::Compared { quantity, unit, value, limit } => format!(
                "the {quantity} is {} against a limit of {}",
                written(*unit, *value),
                written(*unit, limit.value)
            ),
            Outcome::Barred(reason) => reason.clone(),
            Outcome::Missing(input) => format!("no {input} was found"),
        }
    }
}

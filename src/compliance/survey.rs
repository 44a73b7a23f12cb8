//! Every route of every edition by which one transmitter can pass, with its working: the detail of `rfaudit calc`.

use serde::Serialize;

use super::assess::{Assessment, Outcome, assess};
use super::routes::Choice;
use super::worst_case::{self, Inputs};
use crate::audit::Verdict;
use crate::model::{Device, Transmitter, written};
use crate::quantity::{Dimension, Unit, significant};
use crate::standards::Standard::{self, *};
use crate::standards::{Basis, MOBILE_DISTANCE, Route, Threshold, fcc_exemption, kdb447498, physics};

#[derive(Debug, Clone, Serialize)]
pub struct Worked {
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

const ISED: &[Route] = &[Route::IsedSar, Route::IsedEirp, Route::ReferenceLevel];
const ROUTES: &[(Standard, &[Route])] = &[
    (FccMpe, &[Route::ReferenceLevel]),
    (Kdb447498, &[Route::ExclusionValue]),
    (FccExemption, &[Route::OneMilliwatt, Route::SarBased, Route::MpeBased]),
    (FccSuperseded, &[Route::CategoricalErp, Route::SixtyOverF]),
    (Rss102Issue4, ISED),
    (Rss102Issue5, ISED),
    (Rss102Issue6, ISED),
    (En62479, &[Route::LowPower]),
    (En62311, &[Route::ReferenceLevel]),
    (Icnirp2020, &[Route::ReferenceLevel]),
    (AsNzs2772, &[Route::ReferenceLevel, Route::LowPower]),
];

/// Each transmitter's inputs, for the tier and the part of the body that it claims.
pub fn inputs(device: &Device) -> Vec<Inputs> {
    let claimed = |(own, inputs): (&Transmitter, Inputs)| {
        Some(worst_case::for_claim(device, &inputs, own.evaluations.first()?, &[]))
    };
    device.transmitters.iter().zip(worst_case::inputs(device)).filter_map(claimed).collect()
}

pub fn routes(inputs: &Inputs) -> Vec<Worked> {
    let choices = ROUTES
        .iter()
        .flat_map(|(standard, routes)| routes.iter().map(|route| Choice::new(*standard, *route)));
    let is_usual = |own: &Assessment| match own.choice.route {
        Route::ReferenceLevel => own.distance >= physics::near_field_edge(own.frequency),
        Route::SixtyOverF => own.distance < MOBILE_DISTANCE,
        Route::ExclusionPower => own.distance <= MOBILE_DISTANCE,
        _ => true,
    };
    let dimensions = [Dimension::Density, Dimension::Electric, Dimension::Magnetic];
    let assessments = choices
        .flat_map(|choice| dimensions.map(|dimension| assess(&Choice { dimension, ..choice }, inputs)));
    let mut found: Vec<Worked> = Vec::new();
    // A rule without a level for a field answers with the one for power density.
    for route in assessments.filter(is_usual).filter_map(|own| worked(&own, inputs)) {
        if !found.iter().any(|known| {
            (known.regime, known.clause, known.quantity) == (route.regime, route.clause, route.quantity)
        }) {
            found.push(route);
        }
    }
    found
}

fn worked(assessment: &Assessment, inputs: &Inputs) -> Option<Worked> {
    let Outcome::Compared { quantity, unit, value, limit } = assessment.outcome else { return None };
    let (&Assessment { frequency, distance, .. }, power, eirp) =
        (assessment, inputs.conducted()?, inputs.eirp()?);
    let figure = |value: f64| significant(value, 4);
    let exclusion = |power: f64, millimetres: f64| {
        format!(
            "{} mW / {} mm × √{} GHz",
            figure(power),
            figure(millimetres),
            significant(frequency / 1e3, 6)
        )
    };
    let millimetres = Unit::Millimetre.express(distance.max(kdb447498::DISTANCE_FLOOR));
    let prescribed = kdb447498::rounded_exclusion_value(power.next_down(), frequency, distance);
    let mut working = match (unit.dimension(), assessment.choice.basis) {
        (Dimension::Ratio, _) => vec![
            format!(
                "{} = {prescribed:.1}, rounded as prescribed",
                exclusion(power.next_down().round(), millimetres.round())
            ),
            format!(
                "{} = {}, unrounded",
                exclusion(power, millimetres),
                figure(kdb447498::exclusion_value(power, frequency, distance))
            ),
        ],
        (Dimension::Density, _) => vec![format!(
            "{} mW / (4π × ({} cm)²) = {}",
            figure(eirp),
            figure(distance),
            written(unit, value)
        )],
        (Dimension::Electric, _) => vec![format!(
            "√(30 × {}) / {} = {}",
            written(Unit::Watt, eirp),
            written(Unit::Metre, distance),
            written(unit, value)
        )],
        (_, Basis::HigherOfConductedAndErp) => {
            vec!["the higher of conducted power and ERP counts".to_owned()]
        }
        (_, Basis::HigherOfConductedAndEirp) => {
            vec!["the higher of conducted power and EIRP counts".to_owned()]
        }
        _ => Vec::new(),
    };
    working.push(format!("limit: {}{}", limit.formula, terms_of(limit, frequency, distance)));
    if unit.dimension() == Dimension::Density {
        let (safe, gain) = (physics::safe_distance(eirp, limit.value), eirp / power * limit.value / value);
        working.push(format!(
            "safe distance {} cm; maximum gain {} dBi",
            figure(safe),
            figure(Unit::Dbi.express(gain))
        ));
    }
    Some(Worked {
        regime: limit.standard.name(),
        clause: limit.clause,
        quantity,
        unit: unit.symbol(),
        value: if unit == Unit::One { prescribed } else { unit.express(value) },
        limit: unit.express(limit.value),
        passes: assessment.verdict() == Verdict::Pass,
        is_exemption: assessment.is_exemption(),
        confirmed: limit.confirmed,
        working,
    })
}

/// The values of the symbols in a limit's formula.
fn terms_of(limit: Threshold, frequency: f64, distance: f64) -> String {
    let at_50_mm = |frequency| {
        format!(
            ", with P50 = {}",
            written(
                Unit::Milliwatt,
                kdb447498::near_threshold(frequency, kdb447498::NEAR_DISTANCE, limit.extremity)
            )
        )
    };
    let at_20_cm = written(Unit::Milliwatt, fcc_exemption::erp_at_20_cm(frequency));
    match limit.route {
        Route::SarBased if distance > MOBILE_DISTANCE => {
            format!(", with ERP20cm = {at_20_cm} and d taken as 20 cm")
        }
        Route::SarBased => format!(
            ", with ERP20cm = {at_20_cm} and x = {}",
            significant(fcc_exemption::sar_exponent(frequency), 4)
        ),
        Route::ExclusionPower => at_50_mm(frequency),
        Route::LowFrequencyExclusion if distance > kdb447498::NEAR_DISTANCE => {
            at_50_mm(kdb447498::LOWEST_FREQUENCY)
        }
        _ => String::new(),
    }
}

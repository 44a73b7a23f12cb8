//! What a number may mean: by its unit first, then by its label.

use super::Cue as C;
use super::role::Reading;
use super::role::Role::{self, *};
use super::vocabulary::{Cue, Cues};
use crate::quantity::Dimension;
use crate::quantity::Unit::{self, *};

/// The labels that name a quantity, as against those that qualify one.
pub const QUANTITY_CUES: &[Cue] = &[
    Cue::Frequency,
    Cue::Power,
    Cue::Gain,
    Cue::ArrayGain,
    Cue::AntennaCount,
    Cue::Loss,
    Cue::Duty,
    Cue::OnTime,
    Cue::OffTime,
    Cue::Reflection,
    Cue::Tolerance,
    Cue::TuneUp,
    Cue::Distance,
    Cue::Field,
    Cue::Density,
    Cue::Splsr,
    Cue::Limit,
    Cue::Result,
    Cue::Ratio,
    Cue::Margin,
    Cue::NearField,
    Cue::Exponent,
];

/// What a result without a unit may be.
const RESULTS: &[(Role, Unit)] = &[
    (Exclusion, One),
    (Density, MilliwattPerCm2),
    (Density, WattPerM2),
    (Ratio, One),
    (Field, VoltPerMetre),
];

/// A limit without a unit takes that of the result beside it.
const LIMITS: &[(Role, Unit)] = &[(Limit, One)];

pub fn list(pairs: &[(Role, Unit)]) -> Vec<Reading> {
    pairs.iter().map(|&(role, unit)| Reading { role, unit }).collect()
}

/// Everything that a column under a heading without known words may turn out to be.
pub fn open_readings() -> Vec<Reading> {
    let inputs =
        [(Power, Dbm), (Power, Milliwatt), (Gain, Dbi), (Gain, One), (Duty, Percent), (Tolerance, Db)];
    list(&[&[(Unknown, One), (Sar, WattPerKg)], RESULTS, &inputs, LIMITS, &[(Exponent, One)]].concat())
}

/// What a number in running text may turn out to be if nothing labels it.
pub fn unlabelled_readings() -> Vec<Reading> {
    list(&[&[(Unknown, One), (Ratio, One)], &RESULTS[..3], &[(Sum, One), (Gain, One)]].concat())
}

/// The possible meanings, the likeliest first. Empty if the number has nothing to do with exposure.
pub fn of(cues: Cues, unit: Option<Unit>) -> Vec<Reading> {
    match unit {
        Some(unit) => list(&with_unit(cues, unit)),
        None => list(&look_up(WITHOUT_UNIT, cues)),
    }
}

fn power_role(cues: Cues) -> Role {
    match (cues.has(Cue::Eirp), cues.has(Cue::Erp), cues.any(&[Cue::Conducted, Cue::Higher])) {
        (true, _, false) => Eirp,
        (false, true, false) => Erp,
        _ => Power,
    }
}

fn with_unit(cues: Cues, unit: Unit) -> Vec<(Role, Unit)> {
    let has = |cue| cues.has(cue);
    let is_limit = has(Cue::Limit) && !has(Cue::TuneUp) && !has(Cue::Ratio);
    // Swapped headings are common enough that each of the two may be the other.
    let result_or_limit = |role| {
        if is_limit || has(Cue::Allowed) {
            vec![(Limit, unit), (role, unit)]
        } else {
            vec![(role, unit), (Limit, unit)]
        }
    };
    match unit.dimension() {
        Dimension::Density
            if has(Cue::Maximum) && cues.any(&[Cue::Occupational, Cue::General]) && !has(Cue::Result) =>
        {
            vec![(Limit, unit), (Density, unit)]
        }
        Dimension::Density => result_or_limit(Density),
        Dimension::Sar if has(Cue::Exclusion) && !has(Cue::Estimated) => {
            [result_or_limit(Sar), vec![(Exclusion, One), (Limit, One)]].concat()
        }
        Dimension::Sar if (has(Cue::Total) || has(Cue::Simultaneous) && !has(Cue::Measured)) && !is_limit => {
            vec![(Sum, unit), (Sar, unit)]
        }
        Dimension::Sar => [result_or_limit(Sar), vec![(Exclusion, One), (Limit, One)]].concat(),
        Dimension::Electric if unit != VoltPerMetre => {
            if is_limit {
                vec![]
            } else {
                vec![(TestField, unit)]
            }
        }
        Dimension::Electric => [result_or_limit(Field), vec![(TestField, unit)]].concat(),
        Dimension::Magnetic => result_or_limit(Field),
        // Radio amateurs name a band by its wavelength.
        Dimension::Length if has(Cue::Band) && !cues.any(&[Cue::Distance, Cue::Safe]) => vec![],
        Dimension::Length if has(Cue::NearField) => vec![(NearField, unit)],
        _ if has(Cue::Unrelated) && unit != Dbi && !cues.any(&[Cue::Duty, Cue::Conducted, Cue::Eirp]) => {
            vec![]
        }
        Dimension::Frequency => vec![(Frequency, unit)],
        Dimension::Length if has(Cue::Safe) || is_limit || (has(Cue::Result) && !has(Cue::Measured)) => {
            vec![(SafeDistance, unit), (Distance, unit)]
        }
        Dimension::Length => vec![(Distance, unit), (SafeDistance, unit)],
        Dimension::Power => power_readings(cues, unit, is_limit),
        Dimension::Ratio => factor_readings(cues, unit),
    }
}

fn power_readings(cues: Cues, unit: Unit, is_limit: bool) -> Vec<(Role, Unit)> {
    let has = |cue| cues.has(cue);
    let power = (power_role(cues), unit);
    match unit {
        _ if has(Cue::Density) && !has(Cue::Power) && !unit.is_decibel() => {
            let density = if unit == Watt { WattPerM2 } else { MilliwattPerCm2 };
            [vec![if is_limit { (Limit, unit) } else { power }], with_unit(cues, density)].concat()
        }
        _ if is_limit || has(Cue::Allowed) && !cues.any(QUANTITY_CUES) => {
            vec![(Limit, unit), power, (Limit, One), (Exclusion, One)]
        }
        Dbm if has(Cue::Margin) => vec![(Margin, Db)],
        Dbm if has(Cue::Gain) && !has(Cue::Power) && !has(Cue::TuneUp) => vec![(Gain, Dbi)],
        Milliwatt if has(Cue::Gain) && !has(Cue::Power) && !has(Cue::TuneUp) => vec![(Gain, One), power],
        Dbm if has(Cue::Loss) && !has(Cue::Power) => vec![(Loss, Db)],
        Dbm if has(Cue::Duty) && !has(Cue::Power) => vec![(Duty, Db), power],
        _ if has(Cue::Power) && cues.any(&[Cue::Pmax, Cue::Exclusion, Cue::Allowed]) => {
            vec![power, (Limit, unit)]
        }
        _ if cues.any(&[Cue::Power, Cue::TuneUp, Cue::Tolerance, Cue::Target]) => vec![power],
        Dbm if has(Cue::Measured) => vec![power, (Eirp, unit), (Erp, unit)],
        _ => vec![power, (Limit, unit), (Exclusion, One), (Eirp, unit), (Erp, unit)],
    }
}

fn gain_role(cues: Cues) -> Role {
    if cues.any(&[Cue::Allowed, Cue::Limit]) || (cues.has(Cue::Maximum) && cues.has(Cue::Mpe)) {
        MaxGain
    } else {
        Gain
    }
}

/// A label with a cue of the first list, a cue of the second if that has any, and none of the third, has these meanings.
/// `MaxGain` and `Eirp` stand for the kind of gain or power that the label names.
type Meaning = (&'static [Cue], &'static [Cue], &'static [Cue], &'static [(Role, Unit)]);

/// In each table, the more specific labels come first.
#[rustfmt::skip]
const IN_DECIBELS: &[Meaning] = &[
    (&[C::ArrayGain], &[], &[], &[(ArrayGain, Db)]),
    (&[C::Margin], &[], &[], &[(Margin, Db)]),
    (&[C::Duty], &[], &[], &[(Duty, Db)]),
    (&[C::Loss], &[], &[C::Gain], &[(Loss, Db)]),
    (&[C::Gain], &[], &[], &[(MaxGain, Dbi), (Gain, One)]),
    (&[C::Tolerance, C::TuneUp], &[], &[], &[(Tolerance, Db), (Power, Dbm)]),
    (&[C::Power], &[], &[], &[(Eirp, Dbm)]),
    (&[], &[], &[], &[(Unknown, Db), (Duty, Db), (Gain, Dbi), (Loss, Db), (Tolerance, Db)]),
];

#[rustfmt::skip]
const IN_PERCENT: &[Meaning] = &[
    (&[C::Duty, C::OnTime], &[], &[], &[(Duty, Percent)]),
    (&[C::Average], &[], QUANTITY_CUES, &[(Duty, Percent)]),
    (&[C::Tolerance, C::TuneUp], &[], &[], &[(Tolerance, Percent)]),
    (&[C::Margin], &[], &[], &[(Margin, Percent)]),
    (SUMS, &[], &[], &[(Sum, Percent), (Ratio, Percent), (Limit, Percent)]),
    (&[C::Ratio, C::Result, C::Density, C::Mpe, C::Limit], &[], &[], &[(Ratio, Percent), (Limit, Percent), (Sum, Percent)]),
    (&[], &[], &[], &[(Unknown, Percent), (Ratio, Percent), (Duty, Percent)]),
];

#[rustfmt::skip]
const WITHOUT_UNIT: &[Meaning] = &[
    (&[C::NearField], &[], &[], &[(NearField, Metre), (NearField, Centimetre), (NearField, Millimetre)]),
    (&[C::Unrelated], &[], &[], &[]),
    (&[C::OnTime], &[C::Ratio, C::Duty], &[], &[(Duty, One)]),
    (&[C::OnTime], &[], &[], &[(OnTime, One)]),
    (&[C::OffTime], &[], &[], &[(OffTime, One)]),
    (&[C::Reflection], &[], &[], &[(Reflection, One)]),
    (&[C::Exponent], &[], &[], &[(Exponent, One)]),
    (&[C::AntennaCount], &[], &[], &[(AntennaCount, One)]),
    (&[C::ArrayGain], &[], &[], &[(ArrayGain, Db), (ArrayGain, One)]),
    (&[C::Duty], &[], &[C::Power], &[(Duty, One), (Duty, Percent), (Duty, Db)]),
    (&[C::Loss], &[], &[C::Gain], &[(Loss, Db)]),
    (&[C::Margin], &[], &[], &[(Margin, Db), (Margin, One)]),
    (&[C::Numeric], &[], &[C::Power], &[(MaxGain, One), (Gain, Dbi)]),
    (&[C::Gain], &[], &[C::Eirp], &[(MaxGain, Dbi), (MaxGain, One)]),
    (&[C::Splsr], &[], &[C::Limit], &[(Splsr, One)]),
    (&[C::Ratio], SUMS, &[C::Limit], &[(Sum, One), (Ratio, One), (Sum, Percent)]),
    (&[C::Ratio], &[], &[], &[(Ratio, One), (Ratio, Percent), (Sum, One), (Limit, One)]),
    (&[C::Threshold], &[C::Result], &[], &[ANY_RESULT, (Limit, One)]),
    (&[C::Limit], &[], &[C::TuneUp], &[(Limit, One), ANY_RESULT]),
    (SUMS, &[], &[C::Power], &[(Sum, One), (Sum, MilliwattPerCm2), (Sum, WattPerKg), (Sum, Percent), ANY_RESULT]),
    (&[C::Density], &[], &[], &[(Density, MilliwattPerCm2), (Density, WattPerM2), (Limit, One)]),
    (&[C::Power, C::TuneUp, C::Target], &[], &[], &[(Eirp, Dbm), (Eirp, Milliwatt), (Eirp, Watt)]),
    (&[C::Tolerance], &[], &[], &[(Tolerance, Db)]),
    (&[C::Distance], &[], &[], &[
        (Distance, Centimetre), (SafeDistance, Centimetre), (Distance, Millimetre), (SafeDistance, Millimetre),
        (Distance, Metre), (SafeDistance, Metre),
    ]),
    (&[C::Frequency], &[], &[], &[(Frequency, Megahertz)]),
    (&[C::Magnetic], &[], &[], &[(Field, AmperePerMetre)]),
    (&[C::Field], &[], &[], &[(Field, VoltPerMetre), (TestField, DbMicrovoltPerMetre)]),
    (&[C::Sar], &[C::Estimated], &[], &[(Sar, WattPerKg), (Exclusion, One)]),
    (&[C::Result, C::Exclusion, C::Sar, C::Mpe], &[], &[], &[ANY_RESULT, (Sum, One), (Power, Milliwatt), (Limit, One)]),
];

const SUMS: &[Cue] = &[C::Total, C::Simultaneous];
/// Stands for all of [`RESULTS`].
const ANY_RESULT: (Role, Unit) = (Unknown, One);

fn look_up(table: &[Meaning], cues: Cues) -> Vec<(Role, Unit)> {
    let has_one = |wanted: &[Cue]| wanted.is_empty() || cues.any(wanted);
    let meaning = table
        .iter()
        .find(|(first, second, barred, _)| has_one(first) && has_one(second) && !cues.any(barred));
    let spelled_out = |&(role, unit): &(Role, Unit)| match (role, unit) {
        ANY_RESULT => RESULTS.to_vec(),
        (MaxGain, _) => vec![(gain_role(cues), unit)],
        (Eirp, _) => vec![(power_role(cues), unit)],
        _ => vec![(role, unit)],
    };
    meaning.into_iter().flat_map(|(.., readings)| *readings).flat_map(spelled_out).collect()
}

fn factor_readings(cues: Cues, unit: Unit) -> Vec<(Role, Unit)> {
    match unit {
        Dbi | Dbd if !cues.any(&[Cue::ArrayGain, Cue::Margin]) => {
            vec![(gain_role(cues), unit), (Gain, unit), (Gain, One), (MaxGain, unit)]
        }
        Dbi | Dbd | Db => look_up(IN_DECIBELS, cues),
        _ => look_up(IN_PERCENT, cues),
    }
}

/// Separations that are declared by convention, in cm, as against computed.
pub fn is_customary_distance(centimetres: f64) -> bool {
    let is_multiple = |step: f64| ((centimetres / step).round() * step - centimetres).abs() < 1e-6;
    (centimetres <= 5.0 && is_multiple(0.5)) || is_multiple(5.0)
}

/// The cues of a label over this power: `Pmax` is a limit if it is one of the low-power levels.
pub fn with_pmax_settled(cues: Cues, milliwatts: f64) -> Cues {
    let is_level = [20.0, 40.0, 100.0, 200.0].iter().any(|level| (milliwatts / level - 1.0).abs() < 0.005);
    if cues.has(Cue::Pmax) && is_level { cues.with(Cues::of(&[Cue::Limit])) } else { cues }
}

/// A label that is a part of the exclusion formula, or all of it.
pub fn of_formula(label: &str) -> Option<Vec<Reading>> {
    let root = label.find('√').or_else(|| label.find("sqrt")).or_else(|| label.find("Sqrt"))?;
    let before = label[..root].trim_matches([' ', '[', '(']);
    let is_exclusion = before.contains(['/', '·', '×', '*']) && !before.contains('π');
    let readings: &[_] =
        if before.is_empty() { &[(FrequencyRoot, One)] } else { &[(Exclusion, One), (Limit, Milliwatt)] };
    (!label.ends_with('√') && (before.is_empty() || is_exclusion)).then(|| list(readings))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lex::vocabulary::Vocabulary;

    fn first(label: &str, unit: Option<Unit>) -> Option<Role> {
        of(Vocabulary::with_custom(&Default::default()).cues(label), unit).first().map(|reading| reading.role)
    }

    #[test]
    fn the_unit_comes_first_and_the_label_second() {
        assert_eq!(first("Result", Some(WattPerM2)), Some(Density));
        assert_eq!(first("MPE limit", Some(WattPerM2)), Some(Limit));
        assert_eq!(first("ERP threshold", Some(Milliwatt)), Some(Limit));
        assert_eq!(first("Max. e.i.r.p.", Some(Milliwatt)), Some(Eirp));
        assert_eq!(first("Calc. thresholds", None), Some(Exclusion));
        assert_eq!(first("Channel spacing", Some(Megahertz)), None);
    }
}

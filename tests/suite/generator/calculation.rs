//! The figures that a lab prints for a device: which steps, in what order, units and precision.

use fastrand::Rng;

use super::device::{Channel, Device, Radio};
use super::figure::Quantity::{self, *};
use super::figure::{Figure, Precision, Unit, decimals_for};
use super::pick;
use super::regime::{DIPOLE_DBI, Regime, linear};

pub struct Calculation {
    pub regime: Regime,
    pub rows: Vec<Row>,
}

/// One channel. Every row has the same quantities in the same order.
#[derive(Clone)]
pub struct Row {
    pub radio: &'static str,
    /// Given if the radio has several rows.
    pub channel: Option<&'static str>,
    pub figures: Vec<Figure>,
}

impl Row {
    pub fn get(&self, quantity: Quantity) -> Option<&Figure> {
        self.figures.iter().find(|figure| figure.quantity == quantity)
    }
}

impl Calculation {
    /// Equations need every step that they use, in the units that their formula is written for.
    pub fn random(rng: &mut Rng, regime: Regime, device: &Device, for_equations: bool) -> Self {
        let quantities = quantities(rng, regime, for_equations);
        let units = Units::random(rng, regime, for_equations);
        let has_decimal_comma = !regime.is_american() && rng.u8(..4) == 0;
        let tolerance = format!("{}{}", pick(rng, &["±", " ± ", " +/- "]), device.tolerance_db);
        let row = |radio: &Radio, channel: &Channel| {
            let figure = |&quantity: &Quantity| {
                let unit = units.of(quantity, regime);
                Figure {
                    quantity,
                    value: value(quantity, regime, device, radio, channel) * unit.1,
                    unit,
                    precision: Precision::Exact,
                    has_decimal_comma,
                    tolerance: if quantity == Target { tolerance.clone() } else { String::new() },
                    is_derived: match quantity {
                        Frequency | Target | GainDbi | Distance => false,
                        PowerDbm => quantities.contains(&Target),
                        _ => true,
                    },
                    misprint: None,
                }
            };
            let channel = (radio.channels.len() > 1).then_some(channel.name);
            Row { radio: radio.name, channel, figures: quantities.iter().map(figure).collect() }
        };
        let channels =
            device.radios.iter().flat_map(|radio| radio.channels.iter().map(move |it| (radio, it)));
        let mut rows: Vec<_> = channels.map(|(radio, channel)| row(radio, channel)).collect();
        for (column, &quantity) in quantities.iter().enumerate() {
            let values: Vec<_> = rows.iter().map(|row| row.figures[column].value).collect();
            let precision = precision(rng, quantity, &values);
            rows.iter_mut().for_each(|row| row.figures[column].precision = precision);
        }
        Self { regime, rows }
    }

    pub fn figures(&self) -> impl Iterator<Item = &Figure> {
        self.rows.iter().flat_map(|row| &row.figures)
    }
}

/// The inputs in any order, then the steps, then the result and its limit either way round.
fn quantities(rng: &mut Rng, regime: Regime, for_equations: bool) -> Vec<Quantity> {
    let result = regime.result_quantity();
    let mut sometimes = |quantity, is_needed: bool| (is_needed || rng.bool()).then_some(quantity);
    let is_far_field = matches!(result, Density | Field);
    let needs_linear = for_equations && !matches!(result, Eirp | Erp);
    let power = [
        sometimes(Target, false),
        Some(PowerDbm),
        sometimes(Power, needs_linear || regime == Regime::FccPth),
    ];
    let mut inputs = vec![vec![Some(Frequency)], power.to_vec()];
    if result != Exclusion {
        inputs.push(vec![Some(GainDbi), sometimes(Gain, needs_linear).filter(|_| is_far_field)]);
    }
    if regime != Regime::EuLowPower {
        inputs.push(vec![Some(Distance)]);
    }
    let steps = match result {
        Eirp => vec![sometimes(EirpDbm, for_equations)],
        Erp => vec![sometimes(ErpDbm, for_equations)],
        Exclusion => vec![],
        _ if for_equations => vec![],
        _ => vec![sometimes(EirpDbm, false), sometimes(Eirp, false)],
    };
    let extra = if result == Density { pick(rng, &[None, Some(Ratio), Some(SafeDistance)]) } else { None };
    let mut compared = vec![Some(result), Some(Limit)];
    if rng.u8(..4) == 0 {
        compared.reverse();
    }
    rng.shuffle(&mut inputs);
    [inputs.concat(), steps, compared, vec![extra]].concat().into_iter().flatten().collect()
}

fn value(quantity: Quantity, regime: Regime, device: &Device, radio: &Radio, channel: &Channel) -> f64 {
    let (&Channel { megahertz, power_dbm, .. }, gain_dbi) = (channel, radio.gain_dbi);
    let result = regime.result(power_dbm, gain_dbi, megahertz, device.distance_cm);
    let limit = regime.limit(megahertz, device.distance_cm);
    match quantity {
        Frequency => megahertz,
        Target => power_dbm - device.tolerance_db,
        PowerDbm => power_dbm,
        Power => linear(power_dbm),
        GainDbi => gain_dbi,
        Gain => linear(gain_dbi),
        EirpDbm => power_dbm + gain_dbi,
        Eirp => linear(power_dbm + gain_dbi),
        ErpDbm => power_dbm + gain_dbi - DIPOLE_DBI,
        Distance => device.distance_cm,
        Erp | Density | Field | Exclusion => result,
        Limit => limit,
        Ratio => result / limit,
        SafeDistance => device.distance_cm * (result / limit).sqrt(),
    }
}

/// One precision for a whole column, as a spreadsheet has.
fn precision(rng: &mut Rng, quantity: Quantity, values: &[f64]) -> Precision {
    let least = values.iter().copied().fold(f64::INFINITY, f64::min);
    let are_whole = values.iter().all(|value| (value - value.round()).abs() < 1e-9);
    match quantity {
        Frequency | Target | Distance => Precision::Exact,
        PowerDbm | GainDbi => pick(rng, &[Precision::Exact, Precision::Decimals(1), Precision::Decimals(2)]),
        EirpDbm => Precision::Decimals(rng.usize(1..=2)),
        ErpDbm => Precision::Decimals(2),
        Limit if are_whole => Precision::Decimals(rng.usize(0..=2)),
        Density if rng.u8(..6) == 0 => Precision::Scientific(2),
        Density | Exclusion | Ratio => Precision::Decimals(decimals_for(least, rng.i32(2..=4))),
        _ => Precision::Decimals(decimals_for(least, rng.i32(3..=4))),
    }
}

struct Units {
    frequency: Unit,
    power: Unit,
    distance: Unit,
    density: Unit,
    ratio: Unit,
}

impl Units {
    fn random(rng: &mut Rng, regime: Regime, for_equations: bool) -> Self {
        let [milliwatt, watt] = [Unit("mW", 1.0), Unit("W", 1e-3)];
        let [millimetre, centimetre, metre] = [Unit("mm", 10.0), Unit("cm", 1.0), Unit("m", 0.01)];
        let (powers, distances): (&[Unit], &[Unit]) = match regime {
            Regime::FccExclusion => (&[milliwatt], &[millimetre]),
            Regime::FccPth | Regime::EuLowPower => (&[milliwatt], &[millimetre, centimetre]),
            Regime::FccMpe if for_equations => (&[milliwatt], &[centimetre]),
            _ if for_equations => (&[watt], &[metre]),
            _ => (&[milliwatt, watt], &[centimetre, metre]),
        };
        let per_square_centimetre = [Unit("mW/cm²", 1.0), Unit("mW/cm2", 1.0), Unit("mW/cm^2", 1.0)];
        let per_square_metre = [Unit("W/m²", 10.0), Unit("W/m2", 10.0), Unit("W/m^2", 10.0)];
        let is_metric = regime != Regime::FccMpe || (!for_equations && rng.u8(..6) == 0);
        Self {
            frequency: if rng.u8(..5) == 0 { Unit("GHz", 1e-3) } else { Unit("MHz", 1.0) },
            power: pick(rng, powers),
            distance: pick(rng, distances),
            density: pick(rng, if is_metric { &per_square_metre } else { &per_square_centimetre }),
            ratio: if !for_equations && rng.bool() { Unit("%", 100.0) } else { Unit("", 1.0) },
        }
    }

    fn of(&self, quantity: Quantity, regime: Regime) -> Unit {
        match quantity {
            Frequency => self.frequency,
            Target | PowerDbm | EirpDbm | ErpDbm => Unit("dBm", 1.0),
            Power | Eirp | Erp => self.power,
            GainDbi => Unit("dBi", 1.0),
            Gain | Exclusion => Unit("", 1.0),
            Distance | SafeDistance => self.distance,
            Density => self.density,
            Field => Unit("V/m", 1.0),
            Limit => self.of(regime.result_quantity(), regime),
            Ratio => self.ratio,
        }
    }
}

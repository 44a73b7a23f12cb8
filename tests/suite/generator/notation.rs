//! The units and the precision in which one report prints its figures.

use fastrand::Rng;

use super::figure::Quantity::{self, *};
use super::figure::{Figure, Precision, Unit, decimals_for};
use super::pick;
use super::regime::Regime;

#[derive(Clone)]
pub struct Notation {
    regime: Regime,
    has_decimal_comma: bool,
    frequency: Unit,
    power: Unit,
    distance: Unit,
    density: Unit,
    ratio: Unit,
}

impl Notation {
    pub fn random(rng: &mut Rng, regime: Regime, for_equations: bool) -> Self {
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
            regime,
            has_decimal_comma: !regime.is_american() && rng.u8(..4) == 0,
            frequency: if rng.u8(..5) == 0 { Unit("GHz", 1e-3) } else { Unit("MHz", 1.0) },
            power: pick(rng, powers),
            distance: pick(rng, distances),
            density: pick(rng, if is_metric { &per_square_metre } else { &per_square_centimetre }),
            ratio: if !for_equations && rng.bool() { Unit("%", 100.0) } else { Unit("", 1.0) },
        }
    }

    /// An input, given in MHz, mW, cm, mW/cm² or wholes.
    pub fn figure(&self, quantity: Quantity, value: f64) -> Figure {
        let unit = self.unit(quantity);
        Figure {
            quantity,
            value: value * unit.1,
            unit,
            precision: Precision::Exact,
            has_decimal_comma: self.has_decimal_comma,
            tolerance: String::new(),
            is_derived: false,
            also_right: Vec::new(),
            misprint: None,
        }
    }

    fn unit(&self, quantity: Quantity) -> Unit {
        match quantity {
            Frequency => self.frequency,
            Target | Chain(_) | PowerDbm | AverageDbm | EirpDbm | ErpDbm => Unit("dBm", 1.0),
            Power | Average | Eirp | Erp => self.power,
            Duty => Unit("%", 100.0),
            GainDbi => Unit("dBi", 1.0),
            Gain | Exclusion => Unit("", 1.0),
            Distance | SafeDistance => self.distance,
            Density => self.density,
            Field => Unit("V/m", 1.0),
            Limit => self.unit(self.regime.result_quantity()),
            EstimatedSar => Unit("W/kg", 1.0),
            Sum if self.regime == Regime::FccExclusion => self.unit(EstimatedSar),
            Ratio | Sum => self.ratio,
        }
    }
}

/// One precision for a whole column, as a spreadsheet has.
pub fn precision(rng: &mut Rng, quantity: Quantity, values: &[f64]) -> Precision {
    let least = values.iter().copied().fold(f64::INFINITY, f64::min);
    let are_multiples =
        |step: f64| values.iter().all(|value| (value / step - (value / step).round()).abs() < 1e-9);
    let (are_whole, are_tenths) = (are_multiples(1.0), are_multiples(0.1));
    match quantity {
        Frequency | Target | Duty | Distance => Precision::Exact,
        Chain(_) => Precision::Decimals(1),
        // A total of chains has no last digit.
        PowerDbm if !are_tenths => Precision::Decimals(2),
        PowerDbm | GainDbi => pick(rng, &[Precision::Exact, Precision::Decimals(1), Precision::Decimals(2)]),
        EirpDbm => Precision::Decimals(rng.usize(1..=2)),
        AverageDbm | ErpDbm => Precision::Decimals(2),
        Limit if are_whole => Precision::Decimals(rng.usize(0..=2)),
        Density if rng.u8(..6) == 0 => Precision::Scientific(2),
        Density | Exclusion | Ratio | EstimatedSar => {
            Precision::Decimals(decimals_for(least, rng.i32(2..=4)))
        }
        _ => Precision::Decimals(decimals_for(least, rng.i32(3..=4))),
    }
}

//! The rules, written out afresh from their texts. Nothing here may come from the crate.

use std::f64::consts::PI;

use super::figure::Quantity;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Regime {
    FccMpe,
    FccExclusion,
    FccPth,
    FccErp,
    IsedEirp,
    IsedDensity,
    EuLowPower,
    EuField,
    Icnirp,
    Arpansa,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Position {
    Head,
    Body,
    Limb,
}

/// All that a rule asks about one channel.
#[derive(Clone, Copy)]
pub struct Source {
    pub megahertz: f64,
    /// Conducted and averaged over time.
    pub power_dbm: f64,
    pub gain_dbi: f64,
    pub distance_cm: f64,
    pub position: Position,
    pub is_occupational: bool,
}

impl Source {
    /// As KDB 447498 D01 4.3.1 a) prescribes. The distances drawn are whole millimetres already.
    pub fn in_whole_milliwatts(self) -> Self {
        Self { power_dbm: decibels(linear(self.power_dbm).round()), ..self }
    }
}

pub fn linear(decibels: f64) -> f64 {
    10_f64.powf(decibels / 10.0)
}

pub fn decibels(linear: f64) -> f64 {
    10.0 * linear.log10()
}

pub fn to_one_decimal(value: f64) -> f64 {
    (10.0 * value).round() / 10.0
}

pub const DIPOLE_DBI: f64 = 2.15;
/// A device is mobile from here on, and portable within.
const MOBILE_CM: f64 = 20.0;
/// The rules take any smaller distance as this one.
pub const TOUCHING_CM: f64 = 0.5;
/// Holds for the FCC's and ICNIRP's power densities and for EN 62479, not for every regime.
const OCCUPATIONAL_FACTOR: f64 = 5.0;

impl Regime {
    pub const ALL: [Self; 10] = [
        Self::FccMpe,
        Self::FccExclusion,
        Self::FccPth,
        Self::FccErp,
        Self::IsedEirp,
        Self::IsedDensity,
        Self::EuLowPower,
        Self::EuField,
        Self::Icnirp,
        Self::Arpansa,
    ];

    /// As the compliance answer names it.
    pub fn authority(self) -> &'static str {
        match self {
            Self::FccMpe | Self::FccExclusion | Self::FccPth | Self::FccErp => "fcc",
            Self::IsedEirp | Self::IsedDensity => "ised",
            Self::EuLowPower | Self::EuField | Self::Icnirp => "eu",
            Self::Arpansa => "au",
        }
    }

    pub fn is_american(self) -> bool {
        matches!(self.authority(), "fcc" | "ised")
    }

    /// It is only ever applied away from the body.
    pub fn is_mobile(self) -> bool {
        self.distances_cm().iter().all(|&distance| distance >= MOBILE_CM)
    }

    /// D04's factor for limbs is left out: the CFR has none, so the true share would be a matter of opinion.
    pub fn has_limb_limit(self) -> bool {
        matches!(self, Self::FccExclusion | Self::EuLowPower)
    }

    pub fn distances_cm(self) -> &'static [f64] {
        match self {
            Self::FccExclusion | Self::EuLowPower => &[0.5, 0.5, 1.0, 1.5, 2.5],
            Self::FccPth => &[0.5, 1.0, 2.5, 10.0, 20.0],
            Self::IsedEirp => &[25.0, 30.0],
            _ => &[20.0, 20.0, 25.0, 30.0, 50.0],
        }
    }

    /// What is compared with the limit.
    pub fn result_quantity(self) -> Quantity {
        match self {
            Self::FccMpe | Self::IsedDensity | Self::Icnirp | Self::Arpansa => Quantity::Density,
            Self::FccExclusion => Quantity::Exclusion,
            Self::FccPth | Self::FccErp => Quantity::Erp,
            Self::IsedEirp | Self::EuLowPower => Quantity::Eirp,
            Self::EuField => Quantity::Field,
        }
    }

    /// In mW, mW/cm² or V/m, like the limit.
    pub fn result(self, source: Source) -> f64 {
        let Source { megahertz, power_dbm, gain_dbi, distance_cm, .. } = source;
        let eirp = linear(power_dbm + gain_dbi);
        match self.result_quantity() {
            Quantity::Density => eirp / (4.0 * PI * distance_cm.powi(2)),
            Quantity::Exclusion => linear(power_dbm) / (10.0 * distance_cm) * (megahertz / 1000.0).sqrt(),
            Quantity::Field => (30.0 * eirp / 1000.0).sqrt() / (distance_cm / 100.0),
            Quantity::Erp => eirp / linear(DIPOLE_DBI),
            _ => eirp,
        }
    }

    /// From 400 MHz to 6 GHz.
    pub fn limit(self, source: Source) -> f64 {
        let Source { megahertz, distance_cm, position, is_occupational, .. } = source;
        let for_the_public = match self {
            Self::FccMpe => megahertz.min(1500.0) / 1500.0,
            Self::FccExclusion if position == Position::Limb => 7.5,
            Self::FccExclusion => 3.0,
            Self::FccPth => {
                let at_20_cm = 2.04 * megahertz.min(1500.0);
                let exponent = -(60.0 / (at_20_cm * (megahertz / 1000.0).sqrt())).log10();
                at_20_cm * (distance_cm / 20.0).powf(exponent)
            }
            Self::FccErp => 12.8 * megahertz.min(1500.0) * (distance_cm / 100.0).powi(2),
            Self::IsedEirp => 13.1 * megahertz.powf(0.6834),
            Self::IsedDensity => 0.002619 * megahertz.powf(0.6834),
            Self::EuLowPower if position == Position::Limb => 40.0,
            Self::EuLowPower => 20.0,
            Self::EuField if megahertz < 2000.0 => 1.375 * megahertz.sqrt(),
            Self::EuField => 61.0,
            Self::Icnirp | Self::Arpansa => megahertz.min(2000.0) / 2000.0,
        };
        if is_occupational { OCCUPATIONAL_FACTOR * for_the_public } else { for_the_public }
    }

    /// How much of the limit is used, in terms of power and without rounding.
    pub fn share(self, source: Source) -> f64 {
        let (result, limit) = (self.result(source), self.limit(source));
        match self {
            Self::FccPth => result.max(linear(source.power_dbm)) / limit,
            Self::EuField => (result / limit).powi(2),
            _ => result / limit,
        }
    }

    /// The share by the rule's second reading, where it has one.
    pub fn other_share(self, source: Source) -> f64 {
        match self {
            Self::FccExclusion => {
                to_one_decimal(self.result(source.in_whole_milliwatts())) / self.limit(source)
            }
            // EN 62479 names both the power at the antenna and the radiated power.
            Self::EuLowPower => self.share(source).max(linear(source.power_dbm) / self.limit(source)),
            _ => self.share(source),
        }
    }

    /// What a source adds to a sum: a ratio, or an estimated SAR in W/kg (KDB 447498 D01 4.3.2).
    pub fn term(self, source: Source) -> f64 {
        match (self, source.position) {
            (Self::FccExclusion, Position::Limb) => self.result(source) / 18.75,
            (Self::FccExclusion, _) => self.result(source) / 7.5,
            _ => self.share(source),
        }
    }

    /// The term by the rule's second reading.
    pub fn other_term(self, source: Source) -> f64 {
        if self == Self::FccExclusion {
            self.term(source.in_whole_milliwatts())
        } else {
            self.other_share(source)
        }
    }

    pub fn limit_of_sum(self, position: Position) -> f64 {
        match (self, position) {
            (Self::FccExclusion, Position::Limb) => 4.0,
            (Self::FccExclusion, _) => 1.6,
            _ => 1.0,
        }
    }
}

#[test]
fn the_formulas_give_published_figures() {
    let source = |megahertz, distance_cm, power_dbm, gain_dbi| Source {
        megahertz,
        power_dbm,
        gain_dbi,
        distance_cm,
        position: Position::Body,
        is_occupational: false,
    };
    let at = |megahertz, distance_cm| source(megahertz, distance_cm, 0.0, 0.0);
    for (computed, published) in [
        (Regime::FccMpe.result(source(2440.0, 20.0, 20.37, 2.0)), 0.034334),
        (Regime::FccExclusion.result(source(2402.0, 0.5, 3.0, 0.0)), 0.618),
        (Regime::FccExclusion.share(source(2402.0, 0.5, decibels(9.55), 0.0)), 2.96 / 3.0),
        (Regime::FccExclusion.other_share(source(2402.0, 0.5, decibels(9.55), 0.0)), 3.1 / 3.0),
        (Regime::FccExclusion.term(source(1000.0, 0.5, decibels(15.0), 0.0)), 0.4),
        (Regime::FccPth.limit(at(2402.0, 0.5)), 2.788),
        (Regime::FccPth.limit(at(915.0, 20.0)), 1866.6),
        (Regime::FccErp.limit(at(444.0, 100.0)), 5683.2),
        (Regime::IsedEirp.limit(at(2402.0, 25.0)), 2676.42),
        (Regime::IsedDensity.limit(at(2437.0, 20.0)), 0.5404),
        (Regime::EuField.limit(at(400.0, 20.0)), 27.5),
    ] {
        assert!((computed / published - 1.0).abs() < 1e-3, "{computed} for {published}");
    }
}

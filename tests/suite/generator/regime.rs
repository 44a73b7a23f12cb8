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
}

pub fn linear(decibels: f64) -> f64 {
    10_f64.powf(decibels / 10.0)
}

pub const DIPOLE_DBI: f64 = 2.15;

impl Regime {
    pub const ALL: [Self; 9] = [
        Self::FccMpe,
        Self::FccExclusion,
        Self::FccPth,
        Self::FccErp,
        Self::IsedEirp,
        Self::IsedDensity,
        Self::EuLowPower,
        Self::EuField,
        Self::Icnirp,
    ];

    pub fn is_american(self) -> bool {
        !matches!(self, Self::EuLowPower | Self::EuField | Self::Icnirp)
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
            Self::FccMpe | Self::IsedDensity | Self::Icnirp => Quantity::Density,
            Self::FccExclusion => Quantity::Exclusion,
            Self::FccPth | Self::FccErp => Quantity::Erp,
            Self::IsedEirp | Self::EuLowPower => Quantity::Eirp,
            Self::EuField => Quantity::Field,
        }
    }

    /// In mW, mW/cm² or V/m, like the limit.
    pub fn result(self, power_dbm: f64, gain_dbi: f64, megahertz: f64, distance_cm: f64) -> f64 {
        let eirp = linear(power_dbm + gain_dbi);
        match self.result_quantity() {
            Quantity::Density => eirp / (4.0 * PI * distance_cm.powi(2)),
            Quantity::Exclusion => linear(power_dbm) / (10.0 * distance_cm) * (megahertz / 1000.0).sqrt(),
            Quantity::Field => (30.0 * eirp / 1000.0).sqrt() / (distance_cm / 100.0),
            Quantity::Erp => eirp / linear(DIPOLE_DBI),
            _ => eirp,
        }
    }

    /// For the general public, from 400 MHz to 6 GHz.
    pub fn limit(self, megahertz: f64, distance_cm: f64) -> f64 {
        match self {
            Self::FccMpe => megahertz.min(1500.0) / 1500.0,
            Self::FccExclusion => 3.0,
            Self::FccPth => {
                let at_20_cm = 2.04 * megahertz.min(1500.0);
                let exponent = -(60.0 / (at_20_cm * (megahertz / 1000.0).sqrt())).log10();
                at_20_cm * (distance_cm / 20.0).powf(exponent)
            }
            Self::FccErp => 12.8 * megahertz.min(1500.0) * (distance_cm / 100.0).powi(2),
            Self::IsedEirp => 13.1 * megahertz.powf(0.6834),
            Self::IsedDensity => 0.002619 * megahertz.powf(0.6834),
            Self::EuLowPower => 20.0,
            Self::EuField if megahertz < 2000.0 => 1.375 * megahertz.sqrt(),
            Self::EuField => 61.0,
            Self::Icnirp => megahertz.min(2000.0) / 2000.0,
        }
    }

    /// How much of the limit is used. Where powers are compared, the conducted one must be within it too.
    pub fn share(self, power_dbm: f64, gain_dbi: f64, megahertz: f64, distance_cm: f64) -> f64 {
        let compares_power = matches!(self.result_quantity(), Quantity::Eirp | Quantity::Erp);
        let conducted = if compares_power { linear(power_dbm) } else { 0.0 };
        self.result(power_dbm, gain_dbi, megahertz, distance_cm).max(conducted)
            / self.limit(megahertz, distance_cm)
    }
}

#[test]
fn the_formulas_give_published_figures() {
    for (computed, published) in [
        (Regime::FccMpe.result(20.37, 2.0, 2440.0, 20.0), 0.034334),
        (Regime::FccExclusion.result(3.0, 0.0, 2402.0, 0.5), 0.618),
        (Regime::FccPth.limit(2402.0, 0.5), 2.788),
        (Regime::FccPth.limit(915.0, 20.0), 1866.6),
        (Regime::FccErp.limit(444.0, 100.0), 5683.2),
        (Regime::IsedEirp.limit(2402.0, 25.0), 2676.42),
        (Regime::IsedDensity.limit(2437.0, 20.0), 0.5404),
        (Regime::EuField.limit(400.0, 20.0), 27.5),
    ] {
        assert!((computed / published - 1.0).abs() < 1e-3, "{computed} for {published}");
    }
}

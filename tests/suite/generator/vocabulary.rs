//! The words that labs use. Choose them from reports, never from the extractor's list.

use fastrand::Rng;

use super::calculation::Calculation;
use super::excess::Excess;
use super::figure::Quantity::{self, *};
use super::figure::Unit;
use super::pick;
use super::regime::{Position, Regime};

pub fn label(rng: &mut Rng, quantity: Quantity, calculation: &Calculation) -> &'static str {
    let has = |quantity| calculation.has(quantity);
    let labels: &[&str] = match quantity {
        Frequency => &["Frequency", "Freq.", "Test frequency", "Channel frequency", "Operating frequency"],
        Target => &["Tune-up", "Target power", "Tune-up tolerance", "Rated power"],
        Chain(0) => &["Chain 0 max. power", "Ant. 1 max. tune-up", "Max. power, port A"],
        Chain(_) => &["Chain 1 max. power", "Ant. 2 max. tune-up", "Max. power, port B"],
        PowerDbm | Power if calculation.excess == Some(Excess::Tolerance) => {
            &["Nominal power", "Target power", "Nominal output power"]
        }
        PowerDbm | Power if calculation.excess == Some(Excess::SecondChain) => {
            &["Highest chain power", "Max. power per chain"]
        }
        PowerDbm | Power if has(Chain(0)) => {
            &["Total power", "Total conducted power", "MIMO total power", "Combined power"]
        }
        // Beside a target, a plain "output power" could be a measured one, which need not be the maximum.
        PowerDbm | Power if has(Target) => &[
            "Max. tune-up power",
            "Max. power incl. tolerance",
            "Maximum tune-up",
            "Max. power with tune-up",
        ],
        PowerDbm | Power => &[
            "Max. tune-up power",
            "Maximum output power",
            "Max. conducted power",
            "Max. power to antenna",
            "Max. power incl. tolerance",
            "Max Power",
        ],
        Duty => &["Duty cycle", "Duty factor", "Max. duty cycle"],
        AverageDbm | Average => &["Time-averaged power", "Average power", "Time-avg. power"],
        GainDbi => &["Antenna gain", "Gain", "Ant. gain", "Peak antenna gain", "Max. antenna gain"],
        Gain => &["Numeric gain", "Antenna gain (numeric)", "Gain (linear)", "Linear gain"],
        EirpDbm | Eirp if has(Duty) => &["Time-averaged EIRP", "Average EIRP", "Avg. e.i.r.p."],
        ErpDbm | Erp if has(Duty) => &["Time-averaged ERP", "Average ERP"],
        EirpDbm | Eirp => &["EIRP", "e.i.r.p.", "Max. EIRP", "E.I.R.P."],
        ErpDbm | Erp => &["ERP", "Max. ERP", "Effective radiated power"],
        Distance => &["Distance", "Separation distance", "Evaluation distance", "Min. separation"],
        Density => &["Power density", "Calculated power density", "S", "MPE", "Pd", "Power flux density"],
        Field => &["E-field", "Electric field strength", "Calculated E-field", "E"],
        Exclusion => &["Calculated value", "Exclusion value", "Calculation result", "Test exclusion value"],
        Limit => limit_labels(calculation.regime, calculation.position),
        Ratio if has(Field) => &["(E/limit)²", "Exposure ratio (E/limit)²", "Squared ratio"],
        Ratio if has(Density) => &["Ratio", "MPE ratio", "Exposure ratio", "Fraction of limit"],
        Ratio => &["Ratio", "Exposure ratio", "Fraction of limit"],
        EstimatedSar if calculation.position == Position::Limb => &["Estimated SAR", "Estimated 10-g SAR"],
        EstimatedSar => &["Estimated SAR", "Estimated 1-g SAR"],
        Sum if has(EstimatedSar) => &["Sum of estimated SAR", "Total estimated SAR", "SAR summation"],
        Sum => &["Sum of ratios", "Total exposure ratio", "Sum of the exposure ratios"],
        SafeDistance => &["Safe distance", "Compliance distance", "Minimum safe distance"],
    };
    pick(rng, labels)
}

fn limit_labels(regime: Regime, position: Position) -> &'static [&'static str] {
    match regime {
        Regime::FccMpe => &["Limit", "MPE limit", "Power density limit", "FCC limit"],
        Regime::FccExclusion if position == Position::Limb => {
            &["Limit", "Threshold", "10-g SAR threshold", "Extremity threshold"]
        }
        Regime::FccExclusion => &["Limit", "Threshold", "1-g SAR threshold", "Exclusion threshold"],
        Regime::FccPth => &["Pth", "Exemption threshold", "Limit", "SAR-based threshold"],
        Regime::FccErp => &["Threshold ERP", "ERP threshold", "Limit", "Exemption limit"],
        Regime::IsedEirp => &["Exemption limit", "Limit", "ISED limit"],
        Regime::EuLowPower => &["Pmax", "Limit", "Low-power exclusion level"],
        Regime::IsedDensity | Regime::EuField | Regime::Icnirp | Regime::Arpansa => {
            &["Limit", "Reference level"]
        }
    }
}

/// Goes after "evaluated against".
pub fn citation(rng: &mut Rng, regime: Regime, position: Position) -> &'static str {
    let citations: &[&str] = match regime {
        Regime::FccMpe => &[
            "the general population limits of 47 CFR 1.1310",
            "FCC §1.1310 and §2.1091 for uncontrolled exposure",
        ],
        Regime::FccExclusion if position == Position::Limb => &[
            "the 10-g extremity SAR test exclusion of KDB 447498 D01 v06, 4.3.1 a)",
            "FCC KDB 447498 D01 General RF Exposure Guidance v06 for 10-g extremity SAR",
        ],
        Regime::FccExclusion => &[
            "the 1-g SAR test exclusion of KDB 447498 D01 v06, 4.3.1 a)",
            "FCC KDB 447498 D01 General RF Exposure Guidance v06 for 1-g SAR",
        ],
        Regime::FccPth => &[
            "the SAR-based exemption of 47 CFR 1.1307(b)(3)(i)(B)",
            "the SAR-based exemption in KDB 447498 D04 v01",
        ],
        Regime::FccErp => &[
            "the MPE-based exemption of 47 CFR 1.1307(b)(3)(i)(C)",
            "the MPE-based exemption in KDB 447498 D04 v01",
        ],
        Regime::IsedEirp => &[
            "the exemption limits of RSS-102 Issue 5, section 2.5.2",
            "the field reference level exemption of ISED RSS-102 Issue 6",
        ],
        Regime::IsedDensity => &[
            "the limits for the general public in RSS-102 Issue 5, Table 4",
            "the reference levels of RSS-102 Issue 6 for an uncontrolled environment",
        ],
        Regime::EuLowPower if position == Position::Limb => &[
            "the level for the limbs of the general public in EN 62479:2010",
            "EN 50663:2017 and EN 62479, with the level for limbs",
        ],
        Regime::EuLowPower => &["EN 62479:2010 for the general public", "EN 50663:2017 and EN 62479"],
        Regime::EuField => &["EN IEC 62311:2020 and 1999/519/EC", "EN 50665:2017 for the general public"],
        Regime::Icnirp => &["the whole-body reference levels for the general public of ICNIRP 2020"],
        Regime::Arpansa => &["the public limits of ARPANSA RPS S-1, by the methods of AS/NZS 2772.2"],
    };
    pick(rng, citations)
}

/// How a unit is joined to its label.
#[derive(Clone, Copy)]
pub struct Brackets(&'static str, &'static str);

impl Brackets {
    pub fn random(rng: &mut Rng) -> Self {
        pick(rng, &[Self(" (", ")"), Self(" (", ")"), Self("(", ")"), Self(" [", "]"), Self(" in ", "")])
    }

    pub fn join(self, label: &str, Unit(symbol, _): Unit) -> String {
        if symbol.is_empty() { label.to_owned() } else { format!("{label}{}{symbol}{}", self.0, self.1) }
    }
}

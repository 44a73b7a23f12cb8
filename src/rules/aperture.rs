//! A dimension of a dish, or of the fields in front of it, is wrong.

use super::mismatch::Subject;
use super::{Context, Rule};
use crate::audit::{Finding, Severity};

pub static RULE: Rule = Rule {
    id: "aperture",
    severity: Severity::Error,
    summary: "The area or wavelength of a dish, or the extent of its near or far field, is wrong",
    explanation: "\
For a dish of diameter D, OET Bulletin 65 takes the area as πD²/4, the end of the near field as D²/4λ and the start of
the far field as 0.6·D²/λ. A start of 2·D²/λ is accepted too.

The power densities are checked by `power-density`. They are 4P/A on the surface (or 2P/A), P/A between the reflector
and the ground, 16ηP/(πD²) in the near field, and PG/(4πR²) in the far field.",
    remedy: "Please correct this figure and the power densities that follow from it.",
    wrong: "\
Radiation hazard analysis of a parabolic dish to 47 CFR 1.1310

Antenna diameter: 1.2 m
Frequency: 14250 MHz
Power: 2.00 W
Antenna gain: 43.2 dBi
Extent of the near field: 171.0 m
Start of the far field: 41.0 m
Power density in the far field: 0.197 mW/cm²",
    right: "\
Radiation hazard analysis of a parabolic dish to 47 CFR 1.1310

Antenna diameter: 1.2 m
Frequency: 14250 MHz
Power: 2.00 W
Antenna gain: 43.2 dBi
Extent of the near field: 17.1 m
Start of the far field: 41.0 m
Power density in the far field: 0.197 mW/cm²",
    check,
};

fn check(context: &Context) -> Vec<Finding> {
    context.mismatches(Subject::Aperture)
}

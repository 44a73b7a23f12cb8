//! A power, with where it is taken and how it was detected.

use serde::{Deserialize, Serialize};

use super::{Cue, Declared, Fact, Figure, Role};
use crate::lex::words::{self, Words};
use crate::quantity::DIPOLE_GAIN;
use crate::quantity::Portable;
use crate::standards::physics::FIELD_TO_POWER;

/// In cm. Field strengths are measured at 3 m unless a report says otherwise.
const SITE_DISTANCE: f64 = 300.0;

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Power {
    pub claim: Declared,
    pub form: Form,
    pub detector: Detector,
    /// The frequency in its row, for a power from a table of results.
    pub channel: Option<Figure>,
}

/// Where a power is taken.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Form {
    Conducted,
    Eirp,
    Erp,
    /// The field strength on a test site.
    Field,
}

impl Form {
    pub fn of(role: Role) -> Option<Self> {
        match role {
            Role::Power => Some(Self::Conducted),
            Role::Eirp => Some(Self::Eirp),
            Role::Erp => Some(Self::Erp),
            Role::TestField => Some(Self::Field),
            _ => None,
        }
    }

    /// The radiated form that these words name. Of both, ERP is the one used below 1000 MHz.
    pub fn named(words: &Words, frequency: Option<f64>) -> Option<Self> {
        match () {
            _ if words.has(words::ERP) && frequency.is_some_and(|frequency| frequency < 1000.0) => {
                Some(Self::Erp)
            }
            _ if words.has(words::EIRP) => Some(Self::Eirp),
            _ if words.has(words::ERP) => Some(Self::Erp),
            _ => None,
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Conducted => "conducted power",
            Self::Eirp => "EIRP",
            Self::Erp => "ERP",
            Self::Field => "field strength",
        }
    }

    pub fn to_eirp(self, value: f64, gain: f64) -> f64 {
        match self {
            Self::Conducted => value * gain,
            Self::Eirp => value,
            Self::Erp => value * DIPOLE_GAIN,
            Self::Field => (value * SITE_DISTANCE).raised(2.0) * FIELD_TO_POWER.0,
        }
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Detector {
    Peak,
    Average,
    Unstated,
}

impl Detector {
    pub fn of(fact: &Fact) -> Self {
        match (fact.has(Cue::Peak), fact.has(Cue::Average)) {
            (_, true) => Self::Average,
            (true, false) => Self::Peak,
            (false, false) => Self::Unstated,
        }
    }

    /// By the first of these texts that names one of the two and not the other.
    pub fn named<'a>(texts: impl IntoIterator<Item = &'a str>) -> Self {
        let read = |text: &str| {
            let words = Words::of(text);
            match (words.has(words::PEAK), words.has(words::AVERAGE)) {
                (true, false) => Some(Self::Peak),
                (false, true) => Some(Self::Average),
                _ => None,
            }
        };
        texts.into_iter().find_map(read).unwrap_or(Self::Unstated)
    }
}

impl Power {
    /// Of one power written twice, a test report has the figure in decibels.
    pub fn keep_higher(&mut self, other: Self) {
        let (own, theirs) = (&self.claim.figure, &other.claim.figure);
        let is_same = own.meets(theirs);
        let detector =
            if is_same && self.detector != Detector::Unstated { self.detector } else { other.detector };
        if if is_same { theirs.unit.is_decibel() && !own.unit.is_decibel() } else { theirs.base > own.base } {
            *self = Self { detector, ..other };
        } else if is_same {
            self.detector = detector;
        }
    }
}

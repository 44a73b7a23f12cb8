//! The device: its declarations, its transmitters and how each is evaluated, and the report's conclusions.

use serde::{Deserialize, Serialize};

use super::{Doubt, Figure, Form, Paperwork, Power, RadioProfile, Stated};
use crate::audit::ExhibitKind;
use crate::lex::BodyPosition;
use crate::lex::identifiers::Scheme;
use crate::quantity::{Dimension, Interval};
use crate::standards::bands::Technology;
use crate::standards::{Authority, Route, Standard, Tier};

/// What one exhibit says of a device.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Device {
    pub exhibit: Exhibit,
    pub identifiers: Vec<Identifier>,
    pub paperwork: Paperwork,
    /// What is declared or measured outside the exposure calculation.
    pub bands: Vec<Declared>,
    pub powers: Vec<Power>,
    pub gains: Vec<Gain>,
    pub chains: Vec<Chains>,
    /// The distances from the body that users are given.
    pub separations: Vec<Declared>,
    /// The technologies that are named anywhere.
    pub technologies: Vec<Technology>,
    pub usage: Usage,
    pub transmitters: Vec<Transmitter>,
    /// The transmitters, grouped by the radio that they are modes of.
    pub radios: Set,
    /// The transmitters that can be on together.
    pub sets: Vec<Stated<Set>>,
    /// Those that the report's own sums add up.
    pub sums: Vec<Stated<Set>>,
    /// The report says which radios transmit together, or that none do.
    pub states_simultaneous_use: bool,
    /// It has words on the subject, which may not have been understood.
    pub mentions_simultaneous_use: bool,
    /// Those whose rules the report addresses.
    pub authorities: Vec<Stated<Authority>>,
    pub standards: Vec<Standard>,
    pub conclusions: Vec<Stated<Conclusion>>,
}

#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Exhibit {
    pub kind: ExhibitKind,
    /// None if it cites the rules of both markets, or of neither.
    pub market: Option<Market>,
    /// The product that it is about may be a module, with an identifier of its own.
    pub is_about_module: bool,
    /// It works out an exposure. Other exhibits only state powers and quote limits.
    pub has_calculation: bool,
    /// It is a spreadsheet, from which a report may have been made.
    pub is_workbook: bool,
    /// A manual of this kind is not given to users.
    pub is_data_sheet: bool,
}

/// The same product transmits other bands and powers in another market.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub enum Market {
    NorthAmerica,
    Elsewhere,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Identifier {
    pub scheme: Scheme,
    pub figure: Figure,
    /// As in `Contains FCC ID`.
    pub is_contained: bool,
}

/// A figure, and the radio that it is for.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Declared {
    pub figure: Figure,
    pub profile: RadioProfile,
}

#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Gain {
    pub claim: Declared,
    /// The one frequency that it was measured at, in MHz.
    pub frequency: Option<f64>,
}

/// The chains of one radio, which transmit at the same time.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Chains {
    pub total: Declared,
    /// In mW.
    pub strongest: f64,
    pub doubt: Option<Doubt>,
}

/// Who uses the device, and where on the body.
#[derive(Debug, Clone, Default, Serialize, Deserialize)]
pub struct Usage {
    pub positions: Vec<Stated<BodyPosition>>,
    /// It is called portable, and never mobile.
    pub is_portable: bool,
    pub is_for_consumers: bool,
    /// The report says that its users are workers, or applies their limits on purpose.
    pub is_for_workers: bool,
    /// The sentence that bases a duty cycle on what users do.
    pub duty_from_habit: Option<Stated<()>>,
}

/// One radio in one mode, with the inputs that the report evaluates it from.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Transmitter {
    /// In the report's words.
    pub name: String,
    pub profile: RadioProfile,
    /// Where a finding about it stands. No verdict is drawn from its value.
    pub result: Figure,
    /// The power that all others are computed from, with its tolerance and before any duty cycle. Never a field.
    pub power: Option<Power>,
    /// The highest printed power of each form, which other exhibits are compared with.
    pub powers: Vec<Power>,
    /// The report works with its tune-up maximum.
    pub has_tolerance: bool,
    pub gain: Option<Figure>,
    /// The report's own calculation has the gain in it.
    pub gain_counts: bool,
    /// The gain of its antennas together, if their signals are said to be correlated.
    pub correlated_gain: Option<Figure>,
    /// It is one chain of a radio, or a mode in which only one is on.
    pub is_single_chain: bool,
    /// Factors on the power: for several antennas, for the feed line, and for ground reflection.
    pub array_gain: f64,
    pub loss: f64,
    pub reflection: f64,
    pub duty: f64,
    /// The share of the time slots in which its mode can transmit.
    pub duty_of_slots: Option<f64>,
    pub alternatives: Vec<Alternative>,
    /// The report declares its band, power and gain, and has no result for it.
    pub is_only_declared: bool,
    pub frequency: Option<Figure>,
    pub distance: Option<Figure>,
    /// Of a dish.
    pub diameter: Option<Figure>,
    /// A field or a power density that was measured at the body.
    pub measured: Option<Figure>,
    pub evaluations: Vec<Evaluation>,
}

/// A way of using a transmitter that radiates more than the one that is evaluated.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Alternative {
    pub kind: AlternativeKind,
    /// How many times as much.
    pub ratio: f64,
    /// The figure that describes it.
    pub figure: Figure,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
pub enum AlternativeKind {
    Cable,
    Duty,
    Setting,
    Carriers,
    Amplifier,
}

/// The route by which the report claims that a transmitter passes.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Evaluation {
    /// None if it is for every authority.
    pub authority: Option<Authority>,
    pub method: Method,
    /// The edition whose limit is printed.
    pub standard: Option<Standard>,
    /// The form of the power that it sets against a threshold.
    pub compared_form: Option<Form>,
    pub is_for_limbs: bool,
    pub is_for_workers: bool,
    pub is_for_local_exposure: bool,
    pub is_marked_as_failing: bool,
    /// Its own verdict calls for a further evaluation.
    pub names_further_evaluation: bool,
    pub doubts: Vec<Doubt>,
}

#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub enum Method {
    /// A power density or a field, computed or measured, against the reference levels.
    Level(Dimension),
    /// The distance at which the level is met.
    SafeDistance,
    /// A power against a threshold, or the exclusion value.
    Exemption(Route),
    /// Any route of the cited rules.
    #[default]
    Unstated,
}

/// Each member is one radio, as the indexes of its modes. One mode of each transmits at a time.
pub type Set = Vec<Vec<usize>>;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub enum Conclusion {
    Complies,
    /// These radios, or else the whole device, need no further evaluation.
    Exempt(RadioProfile),
    NeedsEvaluation(RadioProfile),
    Exceeds,
    AccessIsRestricted,
}

impl Declared {
    pub fn new(figure: Figure, profile: RadioProfile) -> Self {
        Self { figure, profile }
    }

    pub fn doubted_if(self, condition: bool, doubt: Doubt) -> Self {
        Self { figure: self.figure.doubted_if(condition, doubt), ..self }
    }

    pub fn is_sure(&self) -> bool {
        self.figure.doubts.is_empty()
    }
}

impl Conclusion {
    /// Whether it settles in words what this radio needs.
    pub fn is_about(&self, radio: &RadioProfile) -> bool {
        matches!(self, Self::Exempt(named) | Self::NeedsEvaluation(named) if named.is_known() && named.fits(radio))
    }
}

impl Transmitter {
    /// One with no input yet.
    pub fn new(name: String, profile: RadioProfile, result: Figure) -> Self {
        Self {
            name,
            profile,
            result,
            power: None,
            powers: Vec::new(),
            gain: None,
            has_tolerance: false,
            gain_counts: false,
            correlated_gain: None,
            is_single_chain: false,
            array_gain: 1.0,
            loss: 1.0,
            reflection: 1.0,
            duty: 1.0,
            duty_of_slots: None,
            alternatives: Vec::new(),
            is_only_declared: false,
            frequency: None,
            distance: None,
            diameter: None,
            measured: None,
            evaluations: Vec::new(),
        }
    }

    pub fn power(&self, form: Form) -> Option<&Power> {
        self.powers.iter().find(|power| power.form == form)
    }

    /// A measured field is that of all radios together. A measured SAR is that of one.
    pub fn is_term_of_sums(&self) -> bool {
        self.measured.as_ref().is_none_or(|measured| measured.unit.dimension() == Dimension::Sar)
    }

    /// The channel or the range that it is evaluated at.
    pub fn channel(&self) -> Option<Interval> {
        self.frequency.as_ref().map(|frequency| frequency.extent)
    }
}

impl Evaluation {
    pub fn tier(&self) -> Tier {
        if self.is_for_workers { Tier::Occupational } else { Tier::General }
    }
}

//! One column, by the words above it.

use crate::lex::sar::{Term, Terms};
use crate::standards::sar::Mass;

#[derive(Debug, Clone, Default)]
pub struct Column {
    pub index: usize,
    /// The heading cells in lower case, the lowest first. A column without a heading has one that is empty.
    pub cells: Vec<String>,
    pub levels: Vec<Terms>,
    /// Some cell under it holds a number.
    pub has_numbers: bool,
    /// Some of them have decimals, as measured values do and channels do not.
    pub has_decimals: bool,
}

impl Column {
    /// The first of these terms in the lowest heading cell that has any: `Drift` under `SAR` is a drift.
    pub fn first(&self, among: &[Term]) -> Option<Term> {
        self.levels.iter().find_map(|level| among.iter().copied().find(|term| level.has(*term)))
    }

    pub fn has(&self, term: Term) -> bool {
        self.levels.iter().any(|level| level.has(term))
    }

    pub fn any(&self, terms: &[Term]) -> bool {
        terms.iter().any(|term| self.has(*term))
    }

    /// The whole heading on one line, from the top.
    pub fn text(&self) -> String {
        self.cells.iter().rev().map(|cell| cell.replace('\n', " ")).collect::<Vec<_>>().join(" ")
    }

    /// None if it names both.
    pub fn mass(&self) -> Option<Mass> {
        let level = self.levels.iter().find(|level| level.any(&[Term::OneGram, Term::TenGrams]))?;
        match (level.has(Term::OneGram), level.has(Term::TenGrams)) {
            (true, true) => None,
            (true, false) => Some(Mass::OneGram),
            (false, _) => Some(Mass::TenGrams),
        }
    }

    /// What it holds, whichever value of that.
    pub fn subject(&self) -> Option<Term> {
        use Term::*;
        #[rustfmt::skip]
        const SUBJECTS: &[Term] = &[
            Plot, Drift, Splsr, Aside, Ratio, Temperature, Date, PerKilogram, PowerDensity, Factor, Crest, Sar, Duty, State,
            Power, Bandwidth, Distance, Coordinate, Frequency, Channel, Position, Condition, Antenna, Band, Mode, Serial,
        ];
        let subject = self.first(SUBJECTS).or(self.has(TuneUp).then_some(Power))?;
        let is_band =
            self.levels.iter().any(|level| level.has(Frequency) && level.has(Band)) && !self.has_numbers;
        // Under `SAR (W/kg)`, a column may be named after its radio, its position or its duty cycle alone.
        let is_sar = self.has_decimals && self.has(PerKilogram) && !self.cells[0].contains("freq");
        Some(match subject {
            Distance | Position | Condition | Antenna | Band | Mode | Frequency | State if is_sar => Sar,
            Factor | Duty if is_sar && self.has(Half) => Sar,
            PerKilogram | Sar if self.has(Aside) => Aside,
            PerKilogram => Sar,
            Frequency if self.has(Bandwidth) => Bandwidth,
            Frequency if is_band => Band,
            other => other,
        })
    }

    /// It holds limits, as against values under a title that names the limit.
    pub fn is_limit(&self) -> bool {
        use Term::*;
        self.first(&[Measured, Reported, Sum, Target, Limit]) == Some(Limit)
            && self.subject().is_none_or(|subject| subject == Sar)
    }

    pub fn is_sar(&self) -> bool {
        self.has_decimals && self.subject() == Some(Term::Sar) && !self.is_limit()
    }

    /// It adds other columns.
    pub fn is_sum(&self) -> bool {
        let is_formula = self.cells.iter().any(|cell| cell.contains('+'));
        self.has_decimals
            && (self.has(Term::Sum) || is_formula)
            && !self.has(Term::Dbm)
            && !self.is_limit()
            && !matches!(self.subject(), Some(Term::Splsr | Term::Ratio | Term::Power | Term::Distance))
    }
}

//! Every reason why a finding may rest on a misreading, with its sentence for the user.

/// What a doubt leaves of a finding, from most to least.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Weight {
    Warning,
    /// The value cannot be called wrong at all.
    Unchecked,
}

macro_rules! doubts {
    ($($name:ident, $weight:ident, $sentence:literal;)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
        pub enum Doubt { $($name),* }

        impl Doubt {
            pub fn weight(self) -> Weight {
                match self { $(Self::$name => Weight::$weight),* }
            }

            pub fn sentence(self) -> &'static str {
                match self { $(Self::$name => $sentence),* }
            }
        }
    };
}

doubts! {
    // About a value that does not follow from its inputs.
    AmbiguousComma, Unchecked, "a comma before three digits may be a decimal mark or group thousands, and the report does not show which";
    NoGain, Unchecked, "no antenna gain was found for it";
    NoFrequency, Unchecked, "no frequency was found for it";
    UnmatchedHeadings, Unchecked, "the table lost its grid, and its headings could not be matched to its columns";
    ColumnNotUnderstood, Unchecked, "most values of its column do not fit, for no common reason, so the column was not understood";
    UnconfirmedFigure, Warning, "the rule's figure was not confirmed against its source";
    MayBeInput, Warning, "the report does not say that this value is computed from these inputs";
    AssumedInput, Warning, "an input that is not printed may have another value";
    RoundedWholeInput, Warning, "it holds if a whole number among its inputs was itself rounded";
    SmallDifference, Warning, "the difference is small enough for a rounded constant to explain";
    GainMayBeIncluded, Warning, "the power may already include the gain";
    RivalInputs, Warning, "the report offers several values for an input; none of them fits";
    CappedGain, Warning, "a cap on radiated power may hold the gain lower";
    UnknownHeading, Warning, "its heading was not understood";
    UncitedThreshold, Warning, "the report does not say which rule this threshold is from";
    GuessedColumns, Warning, "the table lost its grid, so its headings were matched to its columns by their order";
    FewDigits, Warning, "with so few digits, the cause is not certain";
    FarOff, Warning, "the difference is larger than the usual mistakes explain, so a label may have been misunderstood";
    UnreadNeighbour, Warning, "a value beside it was not understood and may be a further input";
    UnprintedFactor, Warning, "a duty cycle or a number of antennas that is not printed beside it would explain it";
    NoRowFits, Warning, "no row of this column fits, so the report may use an input that was not found";
    AmongOtherMismatches, Warning, "other values near it do not fit either, so the layout may have been misread";
    UnusualFormula, Warning, "the equation holds as written, but is not the usual formula";
    DamagedEquation, Warning, "the text of the equation may have been damaged in reading";
    DeclaredElsewhere, Warning, "the declared value stands in another part of the report, and may be for another calculation";
}

impl Doubt {
    /// The doubts whose conditions hold.
    pub fn among(conditions: impl IntoIterator<Item = (bool, Self)>) -> Vec<Self> {
        conditions.into_iter().filter(|(holds, _)| *holds).map(|(_, doubt)| doubt).collect()
    }

    /// The one that decides the severity. Of equals, the first.
    pub fn gravest(doubts: &[Self]) -> Option<Self> {
        doubts.iter().rev().max_by_key(|doubt| doubt.weight()).copied()
    }
}

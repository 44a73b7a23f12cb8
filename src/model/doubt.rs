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
    UnmatchedHeadings, Unchecked, "the lines of the table are missing, and its headings could not be matched to its columns";
    ColumnNotUnderstood, Unchecked, "most values of its column do not fit, for no common reason, so the column was not understood";
    UnconfirmedFigure, Warning, "the rule's figure was not confirmed against its source";
    MayBeInput, Warning, "the report does not say that this value is computed from these inputs";
    AssumedInput, Warning, "an input that is not printed may have another value";
    RoundedWholeInput, Warning, "it is correct if an input that is a whole number was rounded";
    SmallDifference, Warning, "the difference is small enough for a rounded constant to explain";
    GainMayBeIncluded, Warning, "the power may already include the gain";
    RivalInputs, Warning, "the report has several values for one input, and none of them gives this value";
    CappedGain, Warning, "a limit on radiated power may require a lower gain";
    UnknownHeading, Warning, "its heading was not understood";
    UncitedThreshold, Warning, "the report does not say which rule this threshold is from";
    GuessedColumns, Warning, "the lines of the table are missing, so its headings were matched to its columns by their order";
    FewDigits, Warning, "with so few digits, the cause is not certain";
    FarOff, Warning, "the difference is larger than the usual mistakes explain, so a label may have been misunderstood";
    UnreadNeighbour, Warning, "a value beside it was not understood and may be a further input";
    UnprintedFactor, Warning, "a duty cycle or a number of antennas that is not printed beside it would explain it";
    NoRowFits, Warning, "no row of this column fits, so the report may use an input that was not found";
    AmongOtherMismatches, Warning, "other values near it do not fit either, so the layout may have been misread";
    UnusualFormula, Warning, "the equation is correct as written, but is not the usual formula";
    DamagedEquation, Warning, "the text of the equation may have been damaged in reading";
    DeclaredElsewhere, Warning, "the declared value is in another part of the report, and may be for another calculation";
    // About an input of the compliance answer.
    AssumedDistance, Warning, "the report gives no distance, so the smallest distance of the rule was assumed";
    AssumedBand, Warning, "the report does not say which frequency this calculation is for";
    ChainsMayBeInGain, Warning, "the directional gain may already stand for the other chains";
    RivalGains, Warning, "the report gives several gains, and does not say which is for this radio";
    ConductedFromField, Warning, "the conducted power was calculated from a field strength and the declared gain";
    LoosePower, Warning, "the higher power is elsewhere in the report, and may be of another kind or radio";
    SeveralBodyParts, Warning, "the report names a limb and another part of the body, and the device may not be used at both";
    OtherWayOfUse, Warning, "the report describes this way of using the device, but it may not be possible or may have a lower power";
    UsersUnstated, Warning, "the report does not say who uses the device";
    NoCalculation, Warning, "the report's own calculation was not found";
    NotEvaluatedForAuthority, Warning, "the report cites this authority's rule, but has no evaluation for it";
    UnclearSet, Warning, "the report does not say which radios its sum is for";
    BetweenColumns, Warning, "it passes if the table is interpolated between its distances, and the rule does not say whether that is allowed";
    // About a report of measured SAR.
    MatchedByName, Warning, "the rows that it is compared with were chosen by the names of their bands and positions";
    UnreadRows, Warning, "the value may come from a row that was not read, or from another report";
    BodyPartUnstated, Warning, "the report does not say whether this value is for a limb, whose limit is higher";
    // About a figure of another exhibit.
    Recognised, Warning, "the text was recognised from a picture (OCR) and may be misread";
    OwnIdentifierToo, Warning, "the exposure report gives the same identifier as the other exhibit too";
    UpperBound, Warning, "the figure is an upper bound, which the device need not reach";
    UsualLimit, Warning, "the figure is a usual limit, and may not be a measurement";
    UnstatedForm, Warning, "the grant does not say whether this power is conducted or radiated";
    UntestedBand, Warning, "the test report declares this band, but no result for it was found";
    UndeclaredBand, Warning, "the test report has results at this frequency, but declares no band";
    LonePower, Warning, "there is one power at this frequency, and the band is not declared";
    OtherSubject, Warning, "the sentence may not be about RF exposure";
    ForLimbs, Warning, "the distance may be only for the limbs";
    AllowedGain, Warning, "a manual may give the highest gain allowed, not the antenna's own";
    CableLoss, Warning, "the sheet gives a cable loss, which the report may have taken off";
    CombinedGain, Warning, "the figure is the combined gain of several antennas";
    ModuleIdentifier, Warning, "one of the two may be a built-in module's";
    BorneOutElsewhere, Warning, "another exhibit agrees with the report, so this one may be about another product";
    SharedExhibit, Warning, "this exhibit may be shared with another product";
    NotOnCover, Warning, "it is not on the cover, and may be that of equipment used in the test";
    Hyphen, Warning, "they differ only in a hyphen";
    BrokenIdentifier, Warning, "one of the two may be split by a space or a line break";
    OwnBandUnstated, Warning, "the exposure report does not say which band this calculation is for";
    OtherBandUnstated, Warning, "the other exhibit does not say which band its figure is for";
    OtherRadio, Warning, "the figure may be for a radio that this report does not evaluate";
    Rounding, Warning, "the difference may come from rounding";
    FieldAt3m, Warning, "the field strength is taken to be measured at 3 m in free space";
    MixedForms, Warning, "one power is conducted and the other radiated, so they differ by the antenna's true gain";
    OtherIsPeak, Warning, "the other figure is a peak, and the report's may be an average";
    OtherMayBePeak, Warning, "the report's figure is an average, and the other may be a peak";
    AverageCovered, Warning, "the report's figure covers the measured average, which is what exposure depends on";
    PowerElsewhere, Warning, "the exposure report has this power or a higher one elsewhere, which may be the one meant";
    OtherMayBeTotal, Warning, "the other figure may be the total of several antennas";
    Rating, Warning, "a manual's round figure may be a rating, or for another market";
    ApprovedPower, Warning, "the test report or the grant gives this radio's power too, and is the more reliable source";
    WorstCaseOnly, Warning, "the exposure report mentions this radio, and may show only the worst case";
    ReportIncomplete, Warning, "part of the exposure report could not be read or checked";
    NearFieldRadio, Warning, "a near-field transmitter may be exempt or evaluated apart";
    ForeignExhibit, Warning, "the exhibit has another identifier, and may be about a module or another product";
    GainOffChannel, Warning, "the gain was measured at a frequency that the device may not use";
    GainElsewhere, Warning, "the exposure report has this gain or a higher one elsewhere, which may be the one meant";
    SeveralAntennas, Warning, "the other exhibit has the report's gain too, and may list several antennas";
    ArrayGain, Warning, "the report adds an array gain, which the other figure may include";
    GainUnused, Warning, "the result was not found to depend on the gain";
    SeveralRows, Warning, "several rows of the workbook may be the one for this calculation";
    AnotherDistance, Warning, "the exhibit also gives a distance that agrees with the report, perhaps for another use";
    ShorterDistanceEvaluated, Warning, "a calculation at the shorter distance exists too, perhaps for another use";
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

//! The named ways in which a lab's calculation can differ from the plain one.

use std::ops::Add;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tag {
    /// The rule's own arithmetic, on another reading of the report. It verifies.
    Prescribed,
    /// It can only raise the exposure. It verifies.
    Conservative,
    /// It explains the value, and a rule reports it.
    Deviation,
}

/// How often labs calculate so. One rarer variant counts for more than any number of commoner ones.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Usage {
    Common,
    Uncommon,
    Rare,
    Remote,
    /// It is taken only if nothing else explains the value, whatever the rest of its column does.
    LastResort,
}

macro_rules! variants {
    ($($name:ident, $tag:ident, $usage:ident, $words:literal;)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq)]
        pub enum Variant { $($name),* }

        const TABLE: &[(Tag, &str)] = &[$((Tag::$tag, $words)),*];
        /// The set of the variants of each usage.
        const BY_USAGE: [u64; Usage::LastResort as usize + 1] = {
            let mut sets = [0; _];
            $(sets[Usage::$usage as usize] |= 1 << Variant::$name as u8;)*
            sets
        };
    };
}

variants! {
    // The inputs.
    OuterInput, Prescribed, Uncommon, "an input from outside the calculation, although it has its own";
    AssumedInput, Prescribed, Rare, "a customary value for an input that is not printed";
    UnrelatedPower, Prescribed, Rare, "a power that its label does not lead to";
    PowerOfOtherTable, Prescribed, Remote, "a power from another table or passage";
    EarlierField, Prescribed, Uncommon, "a field strength that another power stands after";
    EarlierResult, Prescribed, Uncommon, "the result of an earlier calculation";
    SummaryRecomputed, Prescribed, Uncommon, "a summary that is worked out again";
    RepeatedValue, Prescribed, LastResort, "an earlier value, although it has its own inputs";
    // The link budget.
    ToleranceAdded, Conservative, Uncommon, "a tolerance that its label does not ask for";
    ToleranceIncluded, Prescribed, Uncommon, "a power that has its tolerance already";
    ToleranceLeftOut, Deviation, LastResort, "a power below the tune-up maximum";
    DutyApplied, Prescribed, Uncommon, "a duty cycle that its label does not ask for";
    DutyLeftOut, Conservative, Uncommon, "no credit for the duty cycle";
    LossApplied, Prescribed, Uncommon, "a cable loss that its label does not ask for";
    LossLeftOut, Conservative, Uncommon, "no credit for the cable loss";
    ArrayGainAdded, Conservative, Uncommon, "an array gain that its label does not ask for";
    ArrayGainIncluded, Prescribed, Uncommon, "a power or gain that has the array gain already";
    UnityGain, Conservative, Rare, "0 dBi for a gain that is lower or not given";
    PowerAsEirp, Prescribed, Rare, "a power that has the gain already";
    GainTakenOff, Prescribed, Uncommon, "the conducted power behind a radiated one";
    UnlabelledEirp, Conservative, Uncommon, "an EIRP that is labelled as a power";
    UnlabelledErp, Prescribed, Rare, "an ERP that is labelled as a power";
    OverDipole, Prescribed, Uncommon, "a figure relative to a dipole";
    LowerPower, Deviation, Rare, "the lower of two powers, where the label names the higher";
    SumOfChains, Prescribed, Uncommon, "the sum of several antennas' powers";
    UnlabelledTotal, Prescribed, Remote, "a sum of powers that is not labelled as one";
    OneChainAsTotal, Prescribed, Uncommon, "one antenna's power as the total";
    SiteReflection, Prescribed, Rare, "4.7 dB less for the test site's ground reflection";
    UnlabelledDirectionalGain, Conservative, Uncommon, "the combined gain of several antennas";
    UncorrelatedGain, Prescribed, Common, "the gain of antennas with uncorrelated signals";
    SingleAntennaGain, Prescribed, Common, "the gain of one antenna as the directional gain";
    // The results.
    GroundReflection, Conservative, Common, "a factor for ground reflection";
    OtherPowerKind, Prescribed, Uncommon, "radiated power for conducted, or the reverse";
    FloorIgnored, Deviation, LastResort, "a distance under 5 mm, unchanged";
    OtherMass, Prescribed, Uncommon, "the divisor for the other averaging mass";
    UnprintedDensity, Prescribed, Uncommon, "a power density that is not printed";
    UnsquaredField, Conservative, Common, "a ratio of fields that is not squared";
    ChosenTerms, Prescribed, Common, "some of the earlier results";
    SeveralModesOfOneRadio, Conservative, Uncommon, "several modes of one radio";
    // The limits.
    UnprintedLimit, Prescribed, Uncommon, "the rule's limit, although one is printed";
    UncitedRule, Prescribed, Uncommon, "a rule that the report does not cite";
    UncitedEdition, Prescribed, Rare, "an old or special edition that the report does not cite";
    OtherSection, Prescribed, Uncommon, "the limit of another authority than its section names";
    OtherAuthoritysUnit, Prescribed, Uncommon, "a unit that this authority does not use";
    UnnamedRoute, Prescribed, Uncommon, "another exemption than the report names";
    OtherReading, Prescribed, Uncommon, "another reading of the clause that is in use";
    UnconfirmedFigure, Prescribed, Common, "a figure that is not confirmed";
    SarTableAt20Cm, Prescribed, Common, "the SAR exemption table at 20 cm";
    OtherBodyPart, Prescribed, Rare, "the limit for another part of the body than its label names";
    OtherTier, Prescribed, Remote, "the limit for another tier than its label names";
    OutputCap, Prescribed, LastResort, "a cap on output power";
    OutsideRange, Deviation, LastResort, "a formula outside its range";
}

const _: () = assert!(TABLE.len() <= u64::BITS as usize);

/// The variants that one derivation takes.
#[derive(Debug, Clone, Copy, Default)]
pub struct Variants {
    set: u64,
    /// How many nearer or likelier choices of the same kind it passes over.
    passed_over: usize,
}

/// Orders derivations, the likeliest first. The fields count in the order in which they stand.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank {
    last_resort: usize,
    pub differs_from_column: bool,
    remote: usize,
    /// Of two limits that round to the printed one, the equal one is meant.
    pub is_rounded_limit: bool,
    rare: usize,
    pub uncommon: usize,
    passed_over: usize,
}

impl Variants {
    pub fn with(self, variant: Variant) -> Self {
        self.with_if(true, variant)
    }

    pub fn with_if(self, applies: bool, variant: Variant) -> Self {
        Self { set: self.set | u64::from(applies) << variant as u8, ..self }
    }

    pub fn after(self, choices: usize) -> Self {
        Self { passed_over: self.passed_over + choices, ..self }
    }

    pub fn has(self, variant: Variant) -> bool {
        self.set >> variant as u8 & 1 == 1
    }

    fn rows(self) -> impl Iterator<Item = &'static (Tag, &'static str)> {
        let rest = std::iter::successors(Some(self.set), |set| Some(set & set.wrapping_sub(1)));
        rest.take_while(|set| *set != 0).filter_map(|set| TABLE.get(set.trailing_zeros() as usize))
    }

    /// Each variant of this tag, in words.
    pub fn tagged(self, tag: Tag) -> impl Iterator<Item = &'static str> {
        self.rows().filter(move |(own, ..)| *own == tag).map(|(.., words)| *words)
    }

    pub fn rank(self) -> Rank {
        let count = |usage: Usage| (self.set & BY_USAGE[usage as usize]).count_ones() as usize;
        Rank {
            last_resort: count(Usage::LastResort),
            remote: count(Usage::Remote),
            rare: count(Usage::Rare),
            uncommon: count(Usage::Uncommon),
            passed_over: self.passed_over + count(Usage::Common),
            ..Rank::default()
        }
    }

    /// Unusual enough to meet a value of few digits by chance.
    pub fn are_unusual(self) -> bool {
        let rank = self.rank();
        rank.last_resort + rank.remote + rank.rare > 0 || rank.uncommon > 1
    }

    pub fn are_last_resort(self) -> bool {
        self.rank().last_resort > 0
    }
}

impl Add for Variants {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { set: self.set | other.set, passed_over: self.passed_over + other.passed_over }
    }
}

impl Rank {
    /// Whether it differs from the likeliest derivation in nothing that is rare.
    pub fn is_near(self, best: Self) -> bool {
        let rarities = |rank: Self| (rank.last_resort, rank.differs_from_column, rank.remote, rank.rare);
        rarities(self) <= rarities(best)
    }
}

/// Something that takes variants: a derivation, or one of its inputs.
pub trait Varied: Sized {
    fn variants(&mut self) -> &mut Variants;

    fn with_all(mut self, more: Variants) -> Self {
        *self.variants() = *self.variants() + more;
        self
    }

    fn with(self, variant: Variant) -> Self {
        self.with_if(true, variant)
    }

    fn with_if(self, applies: bool, variant: Variant) -> Self {
        self.with_all(Variants::default().with_if(applies, variant))
    }

    /// As the choice after so many likelier ones.
    fn after(self, choices: usize) -> Self {
        self.with_all(Variants::default().after(choices))
    }

    fn second_if(self, applies: bool) -> Self {
        self.after(usize::from(applies))
    }
}

/// Ranks choices by the order in which they come.
pub fn in_order<T: Varied>(choices: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
    choices.into_iter().enumerate().map(|(place, choice)| choice.after(place))
}

//! One printed value against what its inputs give.

use crate::audit::ValueStatus;
use crate::model::Doubt;
use crate::model::sar::Entry;
use crate::quantity::Interval;

macro_rules! relations {
    ($($name:ident, $id:literal, $words:literal, $unit:literal;)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub enum Relation { $($name),* }

        impl Relation {
            /// The quantity in the JSON output.
            pub fn id(self) -> &'static str {
                match self { $(Self::$name => $id),* }
            }

            pub fn words(self) -> &'static str {
                match self { $(Self::$name => $words),* }
            }

            pub fn unit(self) -> &'static str {
                match self { $(Self::$name => $unit),* }
            }
        }
    };
}

relations! {
    ScalingFactor, "scaling-factor", "tune-up scaling factor", "";
    DutyFactor, "duty-factor", "duty cycle scaling factor", "";
    ReportedSar, "reported-sar", "reported SAR", "W/kg";
    DutyScaledSar, "duty-scaled-sar", "SAR at the other duty cycle", "W/kg";
    RepeatRatio, "repeat-ratio", "ratio of the repeated measurements", "";
    OriginalSar, "original-sar", "original SAR of the repeat", "W/kg";
    HighestSar, "highest-sar", "highest SAR in the summary", "W/kg";
    HighestSum, "highest-sum", "highest sum in the summary", "W/kg";
    Limit, "limit", "SAR limit", "W/kg";
    Operand, "summed-sar", "SAR in the sum", "W/kg";
    Sum, "sar-sum", "sum", "W/kg";
    PeakDistance, "peak-distance", "distance between the peaks", "";
    Splsr, "splsr", "SPLSR", "";
    LiquidTarget, "liquid-target", "liquid's target", "";
    Bound, "tolerance-bound", "end of the permitted range", "";
    Deviation, "deviation", "deviation from the target", "%";
    NormalisedSar, "normalised-sar", "SAR normalised to 1 W", "W/kg";
    StandardUncertainty, "standard-uncertainty", "standard uncertainty", "%";
    CombinedUncertainty, "combined-uncertainty", "combined uncertainty", "%";
    ExpandedUncertainty, "expanded-uncertainty", "expanded uncertainty", "%";
    PlotScale, "plot-scale", "top of the plot's colour scale", "W/kg";
    PlotDecibels, "plot-scale-db", "top of the plot's colour scale", "dBW/kg";
    PlotOrder, "plot-10g-sar", "plot's 10-g SAR", "W/kg";
    PlotSar, "plot-sar", "measured SAR", "W/kg";
    PlotDrift, "plot-drift", "drift", "";
    PlotConductivity, "plot-conductivity", "plot's conductivity", "S/m";
    PlotPermittivity, "plot-permittivity", "plot's permittivity", "";
    FrameAverage, "frame-average", "frame-averaged power", "dBm";
    Milliwatts, "power", "power", "mW";
    RestatedPower, "measured-power", "measured power", "dBm";
    ExclusionValue, "exclusion-value", "exclusion value", "";
    EstimatedSar, "estimated-sar", "estimated SAR", "W/kg";
}

/// A difference of this share is what a constant such as 1.73 or an input with few digits can make.
const SMALL_SHARE: f64 = 0.01;

/// One way to work a value out.
#[derive(Debug, Clone)]
pub struct Way<'a> {
    pub range: Interval,
    /// The formula with its numbers.
    pub working: String,
    pub inputs: Vec<(&'static str, &'a Entry)>,
}

impl<'a> Way<'a> {
    pub fn new(range: Interval, working: String, inputs: &[(&'static str, &'a Entry)]) -> Self {
        Self { range, working, inputs: inputs.to_vec() }
    }

    /// A figure that the value repeats.
    pub fn copy_of(label: &'static str, entry: &'a Entry) -> Self {
        Self::new(entry.value.rounded(), format!("the {label} is {}", entry.printed), &[(label, entry)])
    }

    pub fn value(&self) -> f64 {
        self.range.low.midpoint(self.range.high)
    }

    pub fn times(&self, other: &Self) -> Self {
        let inputs = [&self.inputs[..], &other.inputs].concat();
        Self {
            range: self.range * other.range,
            working: format!("{} × {}", self.working, other.working),
            inputs,
        }
    }
}

#[derive(Debug, Clone)]
pub struct Check<'a> {
    pub entry: &'a Entry,
    pub relation: Relation,
    /// None for a plot or a sentence.
    pub table: Option<usize>,
    pub status: ValueStatus,
    /// None if it could not be worked out.
    pub way: Option<Way<'a>>,
    /// The slip that gives the printed value, or why it is unchecked.
    pub reason: Option<&'static str>,
    pub doubts: Vec<Doubt>,
    pub assumption: Option<String>,
}

impl<'a> Check<'a> {
    /// Verified by the first way that meets the value, or else compared with the first of all.
    pub fn of(
        relation: Relation,
        table: Option<usize>,
        entry: &'a Entry,
        ways: impl IntoIterator<Item = Way<'a>>,
    ) -> Self {
        Self::within(entry.value.rounded(), relation, table, entry, ways)
    }

    /// For a value that stands for another range than its digits do.
    pub fn within(
        printed: Interval,
        relation: Relation,
        table: Option<usize>,
        entry: &'a Entry,
        ways: impl IntoIterator<Item = Way<'a>>,
    ) -> Self {
        let mut check = Self::unchecked(relation, table, entry, "its inputs were not found");
        for way in ways.into_iter().filter(|way| way.range.is_finite()) {
            if way.range.meets(printed) {
                return Self {
                    status: ValueStatus::Verified,
                    way: Some(way),
                    reason: None,
                    doubts: Vec::new(),
                    ..check
                };
            }
            // One more unit in the last place is what cutting a figure off, or rounding it twice, makes.
            let slack = (printed.high - printed.low).max(SMALL_SHARE * way.value().abs());
            if check.doubts.is_empty() && way.range.meets(printed + Interval::around(0.0, slack)) {
                check.doubts.push(Doubt::SmallDifference);
            }
            (check.status, check.reason) = (ValueStatus::Mismatch, None);
            check.way.get_or_insert(way);
        }
        check
    }

    pub fn unchecked(
        relation: Relation,
        table: Option<usize>,
        entry: &'a Entry,
        reason: &'static str,
    ) -> Self {
        let (status, reason) = (ValueStatus::Unchecked, Some(reason));
        Self { entry, relation, table, status, way: None, reason, doubts: Vec::new(), assumption: None }
    }

    pub fn is_wrong(&self) -> bool {
        self.status == ValueStatus::Mismatch
    }

    pub fn expected(&self) -> Option<f64> {
        self.way.as_ref().map(Way::value)
    }

    pub fn doubted_if(mut self, condition: bool, doubt: Doubt) -> Self {
        self.doubts.extend((condition && self.is_wrong()).then_some(doubt));
        self
    }

    /// Names the first slip that gives the printed value.
    pub fn blaming(mut self, slips: impl IntoIterator<Item = (&'static str, Interval)>) -> Self {
        if self.is_wrong() {
            self.reason = slips
                .into_iter()
                .find(|(_, range)| range.meets(self.entry.value.rounded()))
                .map(|(slip, _)| slip);
        }
        self
    }
}

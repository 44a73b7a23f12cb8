//! Whether the device complies.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::Location;

/// The answer for one authority, worked out from the report's inputs and not from its results.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Compliance {
    /// `fcc`, `ised`, `eu` (also for ICNIRP with no country) or `au`.
    pub authority: String,
    /// Whether the device meets the rule.
    pub verdict: Verdict,
    /// The highest share of a limit, in terms of power; 1 is at the limit. Null if the route may not be used or an input is missing.
    pub share: Option<f64>,
    /// The route and its rule, such as `MPE, 47 CFR 1.1310`.
    pub route: String,
    /// The transmitter, or the set of them, that has that share.
    pub worst: String,
    /// The distance from the body that it holds for. Null if the route does not depend on one.
    pub distance_cm: Option<f64>,
    /// The inputs that the rule needs and that were not found.
    pub missing: Vec<String>,
    /// The value against its limit, or why the route may not be used.
    pub working: String,
    /// Inputs that were assumed, or that differ from those which the report calculates with.
    pub assumptions: Vec<String>,
    /// The device fails, and the report itself says so.
    pub admitted: bool,
    /// Every transmitter and every set.
    pub shares: Vec<Share>,
}

/// One transmitter, or several that transmit together, against the limit.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize, JsonSchema)]
#[non_exhaustive]
pub struct Share {
    /// In the report's words. The members of a set are joined by ` + `.
    pub name: String,
    /// As in the answer.
    pub verdict: Verdict,
    /// As in the answer.
    pub share: Option<f64>,
    /// Where the report evaluates it, or says that the radios transmit together.
    pub location: Location,
}

/// Whether a device meets a rule, from best to worst.
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema,
)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Verdict {
    /// The share is 1 at most.
    Pass,
    /// An input that the rule needs is absent.
    #[default]
    Undetermined,
    /// The share is above 1, or the route may not be used. For an exemption it means that an evaluation is needed.
    Fail,
}

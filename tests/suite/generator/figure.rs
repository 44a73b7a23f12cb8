//! A number as a report prints it.

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Quantity {
    Frequency,
    /// The nominal power with its tolerance.
    Target,
    /// The power of one antenna chain, counted from 0.
    Chain(usize),
    PowerDbm,
    Power,
    Duty,
    AverageDbm,
    Average,
    GainDbi,
    Gain,
    EirpDbm,
    Eirp,
    ErpDbm,
    Erp,
    Distance,
    Density,
    Field,
    Exclusion,
    Limit,
    Ratio,
    EstimatedSar,
    SafeDistance,
    /// Of the ratios or estimates of radios that transmit together.
    Sum,
}

/// A symbol, and how many of it make one MHz, mW, cm, mW/cm² or whole.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Unit(pub &'static str, pub f64);

#[derive(Debug, Clone, Copy)]
pub enum Precision {
    /// As few digits as the value needs.
    Exact,
    Decimals(usize),
    /// Decimals of the mantissa.
    Scientific(usize),
}

#[derive(Debug, Clone)]
pub struct Figure {
    pub quantity: Quantity,
    /// Unrounded, in the printed unit.
    pub value: f64,
    pub unit: Unit,
    pub precision: Precision,
    pub has_decimal_comma: bool,
    /// What follows the number, such as ` ± 1`.
    pub tolerance: String,
    /// It follows from other figures or from the rule.
    pub is_derived: bool,
    /// What the same inputs give by another way that the rule allows.
    pub also_right: Vec<f64>,
    /// What is printed in its place. Other figures, and equations that use it, keep the right value.
    pub misprint: Option<String>,
}

impl Figure {
    pub fn right(&self) -> String {
        let value = self.value;
        let number = match self.precision {
            Precision::Exact => ((value * 1e6).round() / 1e6).to_string(),
            Precision::Decimals(decimals) => format!("{value:.decimals$}"),
            Precision::Scientific(decimals) => {
                let plain = format!("{value:.decimals$E}");
                let (mantissa, exponent) = plain.split_once('E').unwrap();
                format!("{mantissa}E{:+03}", exponent.parse::<i32>().unwrap())
            }
        };
        let text = number + &self.tolerance;
        if self.has_decimal_comma { text.replace('.', ",") } else { text }
    }

    pub fn printed(&self) -> String {
        self.misprint.clone().unwrap_or_else(|| self.right())
    }

    pub fn with_unit(&self) -> String {
        format!("{} {}", self.printed(), self.unit.0).trim_end().to_owned()
    }
}

/// Enough decimals to show `digits` significant digits of `value`.
pub fn decimals_for(value: f64, digits: i32) -> usize {
    (digits - 1 - value.abs().log10().floor() as i32).max(0) as usize
}

//! Printed numbers, intervals and units. It knows nothing of reports.

mod amount;
mod date;
mod interval;
mod number;
mod portable;
mod unit;

pub use amount::{Amount, Bound, amount};
pub use date::{Date, MONTHS};
pub use interval::{Interval, is_about, is_above, is_same};
pub use number::{
    DecimalMark, Number, THOUSANDS_GAP, format_like, percent, signed_number, significant, unsigned_number,
};
pub use portable::{Portable, ten_to};
pub use unit::{DIPOLE_GAIN, Dimension, Unit, unit};

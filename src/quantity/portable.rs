//! Powers and logarithms with the same last digit on every system, which the standard library does not promise.

pub trait Portable {
    fn raised(self, exponent: f64) -> f64;
    /// The logarithm to base ten.
    fn lg(self) -> f64;
}

impl Portable for f64 {
    /// The usual exponents are many times quicker without `pow`.
    fn raised(self, exponent: f64) -> f64 {
        match exponent {
            1.0 => self,
            -1.0 => self.recip(),
            2.0 => self * self,
            -2.0 => (self * self).recip(),
            0.5 => self.sqrt(),
            -0.5 => self.sqrt().recip(),
            _ => libm::pow(self, exponent),
        }
    }

    fn lg(self) -> f64 {
        libm::log10(self)
    }
}

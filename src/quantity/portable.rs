//! Powers and logarithms with the same last digit on every system, which the standard library does not promise.

pub trait Portable {
    fn raised(self, exponent: f64) -> f64;
    /// The logarithm to base ten.
    fn lg(self) -> f64;
    fn natural_log(self) -> f64;
}

/// The same number as the literal `1e{exponent}`, from 10⁻²² to 10²². So steps of printed digits can be compared.
pub fn ten_to(exponent: i32) -> f64 {
    let power = libm::pow(10.0, f64::from(exponent).abs());
    if exponent < 0 { power.recip() } else { power }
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

    fn natural_log(self) -> f64 {
        libm::log(self)
    }
}

#[test]
fn a_power_of_ten_is_its_literal() {
    for exponent in -22..=22 {
        assert_eq!(super::ten_to(exponent), format!("1e{exponent}").parse::<f64>().unwrap());
    }
}

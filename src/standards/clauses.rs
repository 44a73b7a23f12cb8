//! Which sections of 47 CFR exist, in the neighbourhood of the exposure rules.

/// The section that a citation of a section that does not exist must have meant.
///
/// Only the slips that mix the numbers of the exposure rules are judged: part 1 has no 1.1091 or
/// 1.1093, and part 2 has no 2.1307 or 2.1310.
pub fn intended_section(part: u32, section: u32) -> Option<&'static str> {
    match (part, section) {
        (2, 1310) | (1, 310) => Some("1.1310"),
        (2, 1307) | (1, 307) => Some("1.1307"),
        (1, 1091) => Some("2.1091"),
        (1, 1093) => Some("2.1093"),
        (2, 109) => Some("2.1091 or 2.1093"),
        _ => None,
    }
}

/// Whether an FCC ID starts with a well-formed grantee code and has a product code after it.
pub fn is_valid_fcc_id(id: &str) -> bool {
    let grantee_length = match id.bytes().next() {
        Some(b'A'..=b'Z') => 3,
        Some(b'2'..=b'9') => 5,
        _ => return false,
    };
    let Some((grantee, product)) = id.split_at_checked(grantee_length) else { return false };
    grantee.bytes().all(|byte| byte.is_ascii_alphanumeric()) && (1..=14).contains(&product.len())
}

//! Workbooks that are encrypted with Excel's built-in password, as [MS-OFFCRYPTO] defines them.
//!
//! Excel encrypts a workbook in this way when its structure is protected, and opens it without asking.

mod package;
mod records;

pub(super) use self::package::decrypt_package;
pub(super) use self::records::decrypt_records;

fn password() -> Vec<u8> {
    "VelvetSweatshop".encode_utf16().flat_map(u16::to_le_bytes).collect()
}

fn hash<D: sha2::Digest>(first: &[u8], second: &[u8]) -> Vec<u8> {
    D::new().chain_update(first).chain_update(second).finalize().to_vec()
}

fn take_u32(bytes: &mut &[u8]) -> Option<u32> {
    Some(u32::from_le_bytes(bytes.split_off(..4)?.try_into().ok()?))
}

/// The EncryptionHeader and EncryptionVerifier structures.
struct Header<'a> {
    key_bits: u32,
    salt: &'a [u8],
    /// A random block and then its hash, both encrypted.
    verifier: Vec<u8>,
}

impl<'a> Header<'a> {
    /// `bytes` follow the version.
    fn new(mut bytes: &'a [u8]) -> Option<Self> {
        let (_flags, length) = (take_u32(&mut bytes)?, take_u32(&mut bytes)?);
        let key_bits = take_u32(&mut bytes.split_off(..length as usize)?.get(16..)?)?;
        let salt_length = take_u32(&mut bytes)?;
        let (salt, block) = (bytes.split_off(..salt_length as usize)?, bytes.split_off(..16)?);
        Some(Self { key_bits, salt, verifier: [block, bytes.get(4..)?].concat() })
    }
}

/// Whether a decrypted verifier is a block followed by its hash, which proves the key.
fn is_verified<D: sha2::Digest>(verifier: &[u8]) -> bool {
    verifier.split_at_checked(16).is_some_and(|(block, rest)| rest.starts_with(&hash::<D>(block, &[])))
}

#[cfg(test)]
mod tests {
    use crate::read::testing::{assert_reads, compound, outline, refusal};

    #[test]
    fn only_the_built_in_password_opens_a_workbook() {
        assert_reads(include_bytes!("samples/agile.xlsx"), &["Gain→2.5"]);
        assert_reads(include_bytes!("samples/standard.xlsx"), &["Gain→2.5"]);
        assert_reads(compound("Workbook", include_bytes!("samples/crypto-api.biff")), &["Gain→2.5"]);
        assert!(outline(include_bytes!("samples/rc4.xls")).contains("|0.00198|"));
        assert!(refusal(include_bytes!("samples/own-password.xlsx")).contains("encrypted"));
    }
}

//! AES encryption of a whole XLSX package: the standard kind of Excel 2007, and the agile kind since.

use aes::cipher::{BlockDecrypt, KeyInit};
use aes::{Aes128, Aes192, Aes256, Block};
use base64::Engine;
use sha1::Sha1;
use sha2::{Sha256, Sha384, Sha512};

use super::{Header, hash, is_verified, password};
use crate::read::Limits;
use crate::read::xml::{Node, Tree};

/// How often the standard kind hashes the password, and the most that the agile kind may ask for.
const STANDARD_SPINS: u32 = 50_000;
const MOST_SPINS: u32 = 10_000_000;
/// The agile kind starts its chain anew after so many bytes.
const SEGMENT: usize = 4096;
/// What is hashed with the password for the key of each attribute ([MS-OFFCRYPTO] 2.3.4.13).
const PURPOSES: [(&str, u64); 3] = [
    ("encryptedVerifierHashInput", 0xfea7_d276_3b4b_9e79),
    ("encryptedVerifierHashValue", 0xd7aa_0f6d_3061_344e),
    ("encryptedKeyValue", 0x146e_0be7_abac_d0d6),
];

type Hash = fn(&[u8], &[u8]) -> Vec<u8>;

/// The zip archive, from the streams EncryptionInfo and EncryptedPackage. `None` if it needs another password.
pub(in crate::read) fn decrypt_package(info: &[u8], package: &[u8], limits: &Limits) -> Option<Vec<u8>> {
    let (&length, data) = package.split_first_chunk()?;
    let mut clear = match info {
        [2..=4, 0, 2, 0, header @ ..] => standard(&Header::new(header)?, data)?,
        [4, 0, 4, 0, _, _, _, _, xml @ ..] => agile(
            Tree::parse(String::from_utf8(xml.to_vec()).ok()?, "EncryptionInfo", limits).ok()?.root(),
            data,
        )?,
        _ => return None,
    };
    clear.truncate(usize::try_from(u64::from_le_bytes(length)).ok()?);
    Some(clear)
}

fn spun(hash: Hash, salt: &[u8], spins: u32) -> Vec<u8> {
    (0..spins).fold(hash(salt, &password()), |last, spin| hash(&spin.to_le_bytes(), &last))
}

/// [MS-OFFCRYPTO] 2.3.4.7
fn standard(header: &Header, data: &[u8]) -> Option<Vec<u8>> {
    let last = hash::<Sha1>(&spun(hash::<Sha1>, header.salt, STANDARD_SPINS), &[0; 4]);
    let half = |pad: u8| {
        let mixed: Vec<u8> = last.iter().map(|byte| byte ^ pad).collect();
        hash::<Sha1>(&mixed, &[pad; 64][mixed.len()..])
    };
    let key = [half(0x36), half(0x5c)].concat();
    let key = key.get(..header.key_bits as usize / 8)?;
    is_verified::<Sha1>(&decrypt_blocks(key, &header.verifier)?).then(|| decrypt_blocks(key, data))?
}

fn agile(root: Node, data: &[u8]) -> Option<Vec<u8>> {
    let settings = root.descendants_named("encryptedKey").find(|key| key.attribute("spinCount").is_some())?;
    let (hash, salt, key_length) = parameters(settings)?;
    let base = spun(hash, &salt, settings.number("spinCount").filter(|&spins| spins <= MOST_SPINS)?);
    let [block, block_hash, key] = PURPOSES.map(|(attribute, purpose)| {
        let key = fitted(hash(&base, &purpose.to_be_bytes()), key_length);
        decrypt_chain(&key, &salt, &binary(settings, attribute)?)
    });
    if !block_hash?.starts_with(&hash(block?.get(..salt.len())?, &[])) {
        return None;
    }
    let (hash, salt, key_length) = parameters(root.child("keyData")?)?;
    let key = fitted(key?, key_length);
    let mut clear = Vec::with_capacity(data.len());
    for (number, segment) in (0_u32..).zip(data.chunks(SEGMENT)) {
        clear.extend(decrypt_chain(&key, &hash(&salt, &number.to_le_bytes()), segment)?);
    }
    Some(clear)
}

/// The hash function, the salt, and the length of the key in bytes.
fn parameters(node: Node) -> Option<(Hash, Vec<u8>, usize)> {
    let function: Hash = match node.attribute("hashAlgorithm")?.replace('-', "").as_str() {
        "SHA1" => hash::<Sha1>,
        "SHA256" => hash::<Sha256>,
        "SHA384" => hash::<Sha384>,
        "SHA512" => hash::<Sha512>,
        _ => return None,
    };
    Some((function, binary(node, "saltValue")?, usize::from(node.number::<u16>("keyBits")? / 8)))
}

fn binary(node: Node, attribute: &str) -> Option<Vec<u8>> {
    base64::engine::general_purpose::STANDARD.decode(node.attribute(attribute)?.as_bytes()).ok()
}

/// Cut or padded to a length, as keys and initialisation vectors are.
fn fitted(mut bytes: Vec<u8>, length: usize) -> Vec<u8> {
    bytes.resize(length, 0x36);
    bytes
}

/// Each block by itself (ECB).
fn decrypt_blocks(key: &[u8], data: &[u8]) -> Option<Vec<u8>> {
    let mut blocks: Vec<Block> = data.as_chunks::<16>().0.iter().map(|&block| block.into()).collect();
    match key.len() {
        16 => Aes128::new_from_slice(key).ok()?.decrypt_blocks(&mut blocks),
        24 => Aes192::new_from_slice(key).ok()?.decrypt_blocks(&mut blocks),
        _ => Aes256::new_from_slice(key).ok()?.decrypt_blocks(&mut blocks),
    }
    Some(blocks.into_iter().flatten().collect())
}

/// Each block mixed with the one before it (CBC).
fn decrypt_chain(key: &[u8], start: &[u8], data: &[u8]) -> Option<Vec<u8>> {
    let previous = fitted(start.to_vec(), 16).into_iter().chain(data.iter().copied());
    Some(decrypt_blocks(key, data)?.into_iter().zip(previous).map(|(byte, mask)| byte ^ mask).collect())
}

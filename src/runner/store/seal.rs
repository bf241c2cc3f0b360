//! The version and the checksum that a record and a campaign carry.

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use sha2::{Digest, Sha256};

/// Of `campaign.json` and the records. Instances and plans carry their problem's version.
const FORMAT_VERSION: u64 = 1;

/// The first 128 bits of the SHA-256, in hexadecimal. Of an instance's file, it is the instance's hash.
pub fn checksum(bytes: &[u8]) -> String {
    checksum_of_parts(&[bytes])
}

fn checksum_of_parts(parts: &[&[u8]]) -> String {
    let hash = parts.iter().fold(Sha256::new(), Sha256::chain_update).finalize();
    format!("{:032x}", hash[..16].iter().fold(0, |number, byte| number << 8 | u128::from(*byte)))
}

fn opening() -> String {
    format!("{{\"version\":{FORMAT_VERSION}")
}

fn ending(checksum: &str) -> String {
    format!(",\"checksum\":\"{checksum}\"}}")
}

/// A struct's JSON, between its version and the checksum of the JSON that lacks only the checksum.
pub fn seal(content: &impl Serialize) -> Vec<u8> {
    let mut bytes = opening().into_bytes();
    let brace = bytes.len();
    serde_json::to_writer(&mut bytes, content).expect("a struct with text keys, written to memory");
    bytes[brace] = b',';
    let ending = ending(&checksum(&bytes));
    bytes.pop();
    bytes.extend(ending.bytes());
    bytes
}

#[derive(Debug, PartialEq)]
pub enum Flaw {
    Newer,
    Damaged(&'static str),
}

/// The content, and whether a checksum vouches for it: the first release wrote none.
pub fn unseal<T: DeserializeOwned>(bytes: &[u8]) -> Result<(T, bool), Flaw> {
    let incomplete = |_| Flaw::Damaged("it lacks a field, or has one of the wrong kind");
    let (content, end) = bytes.split_at(bytes.len().saturating_sub(ending(&format!("{:032}", 0)).len()));
    if bytes.starts_with((opening() + ",").as_bytes()) && end == ending(&checksum_of_parts(&[content, b"}"])).as_bytes()
    {
        return Ok((serde_json::from_slice(bytes).map_err(incomplete)?, true));
    }
    let mut value = parse(bytes).map_err(Flaw::Damaged)?;
    if value["version"].as_u64().is_some_and(|version| version > FORMAT_VERSION) {
        return Err(Flaw::Newer);
    }
    // A file that was only laid out anew still has its checksum.
    let stated = value.as_object_mut().and_then(|fields| fields.shift_remove("checksum"));
    if stated.as_ref().is_some_and(|stated| *stated != checksum(value.to_string().as_bytes())) {
        return Err(Flaw::Damaged("it has changed since it was written"));
    }
    // `from_value` would compile a second reader for every stored type.
    Ok((serde_json::from_slice(value.to_string().as_bytes()).map_err(incomplete)?, stated.is_some()))
}

pub fn parse(bytes: &[u8]) -> Result<Value, &'static str> {
    serde_json::from_slice(bytes).map_err(|error| match error {
        _ if bytes.is_empty() => "it is empty",
        error if error.is_eof() => "it is cut short",
        _ => "it is not JSON",
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use serde_json::json;

    #[test]
    fn no_changed_or_lost_byte_passes_for_sealed() {
        let sealed = seal(&json!({"objective": 12.5, "messages": ["a"]}));
        let is_sealed = |bytes: &[u8]| unseal::<Value>(bytes).is_ok_and(|(_, vouched)| vouched);
        assert!(is_sealed(&sealed));
        assert!(is_sealed(format!("{:#}", parse(&sealed).unwrap()).as_bytes()));
        for place in 0..sealed.len() {
            let mut changed = sealed.clone();
            changed[place] ^= 1;
            assert!(!is_sealed(&changed) && !is_sealed(&sealed[..place]), "{place}");
        }
    }

    #[test]
    fn a_files_checksum_is_the_digest_of_its_value() {
        let value = json!({"demand": [1.5, 0.0]});
        assert_eq!(checksum(value.to_string().as_bytes()), crate::planning::digest(&value));
    }
}

//! Content hashes for instances, families and run keys.

use serde_json::Value;
use sha2::{Digest, Sha256};

/// The first 128 bits of the SHA-256 of the value's JSON, in hexadecimal.
pub fn digest(value: &Value) -> String {
    Sha256::digest(value.to_string())[..16].iter().map(|byte| format!("{byte:02x}")).collect()
}

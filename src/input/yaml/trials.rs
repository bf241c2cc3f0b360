//! The starts of a text that are worth parsing before the whole.
//!
//! The parser takes in all of its text before it hands over a value, and its time grows with the square of the
//! depth of brackets. A limit that a start already breaks is found without either cost.

/// Well past the limit on nesting, and still quick to parse.
const SUSPECT_DEPTH: usize = 256;

/// Their lengths, rising. A wrong guess costs only time.
pub fn starts(text: &str) -> Vec<usize> {
    let growing = std::iter::successors(Some(1 << 16), |length| Some(length * 8));
    let mut lengths: Vec<usize> = growing.take_while(|length| length * 8 <= text.len()).collect();
    lengths.extend(deep_brackets(text.as_bytes()));
    lengths.sort_unstable();
    lengths
}

/// Where the brackets outside comments and quotes first get suspiciously deep, then twice as deep, and so on.
fn deep_brackets(text: &[u8]) -> Vec<usize> {
    let (mut places, mut depth, mut before, mut awaited) = (Vec::new(), 0usize, b'\n', None);
    for (place, &byte) in text.iter().enumerate() {
        match (awaited, byte) {
            (Some(end), _) => awaited = awaited.filter(|_| byte != end && byte != b'\n'),
            (None, b'#') if before.is_ascii_whitespace() => awaited = Some(b'\n'),
            (None, b'"' | b'\'') if before.is_ascii_whitespace() || b"[{,:".contains(&before) => awaited = Some(byte),
            (None, b'[' | b'{') => depth += 1,
            (None, b']' | b'}') => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth == SUSPECT_DEPTH << places.len() {
            places.push(place);
        }
        before = byte;
    }
    places
}

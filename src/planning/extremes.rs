//! Names the numbers of an instance that lie too far apart to solve with.

use serde_json::Value;

/// Up to this ratio the numbers are no excuse for a failure.
const WIDEST_ORDINARY: f64 = 1e9;

struct Extreme {
    size: f64,
    place: String,
}

/// The places of the least and the greatest number, if they are far apart. Lists count from 1.
pub fn describe(instance: &Value) -> Option<String> {
    let mut ends = [f64::INFINITY, 0.0].map(|size| Extreme { size, place: String::new() });
    visit(instance, &mut String::new(), &mut ends);
    let [least, most] = ends;
    (most.size / least.size > WIDEST_ORDINARY)
        .then(|| format!("{} is {:e} and {} is {:e}", least.place, least.size, most.place, most.size))
}

fn visit(value: &Value, place: &mut String, ends: &mut [Extreme; 2]) {
    let length = place.len();
    let mut enter = |step: String, inner: &Value| {
        place.push_str(&step);
        visit(inner, place, ends);
        place.truncate(length);
    };
    match value {
        Value::Array(list) => list.iter().zip(1..).for_each(|(inner, count)| enter(format!("[{count}]"), inner)),
        Value::Object(map) => map.iter().for_each(|(key, inner)| enter(format!(".{key}"), inner)),
        _ => {
            let Some(size) = value.as_f64().map(f64::abs).filter(|size| *size > 0.0) else { return };
            let beyond = [size < ends[0].size, size > ends[1].size];
            for (end, _) in ends.iter_mut().zip(beyond).filter(|(_, beyond)| *beyond) {
                *end = Extreme { size, place: format!("`{}`", place.trim_start_matches('.')) };
            }
        }
    }
}

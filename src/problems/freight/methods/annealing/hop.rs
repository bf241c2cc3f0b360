//! One ride of a parcel, which is a part of a demand that travels together.

#[derive(Clone, Copy)]
pub struct Hop {
    pub journey: usize,
    pub ride: usize,
    pub unit: usize,
    pub weight: f64,
    /// Since when the parcel has waited for this ride.
    pub waited_from: usize,
    pub carried_over: bool,
    /// On a parcel's first hop, what the parcel earns.
    pub margin: Option<f64>,
}

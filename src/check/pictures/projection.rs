//! The resulting polytope seen along two of its coordinates.

pub struct Projection {
    pub titles: [String; 2],
    /// How to read it.
    pub remark: &'static str,
    /// Anticlockwise.
    pub outline: Vec<[f64; 2]>,
    pub allowed: Allowed,
    pub samples: Vec<[f64; 2]>,
}

/// The functional zone in the same coordinates.
pub enum Allowed {
    /// Both coordinates lie between these limits.
    Between(Option<f64>, Option<f64>),
    /// They differ by no more than this.
    Level(f64),
    /// The radius of a circle about the origin.
    Within(f64),
}

//! The sizes past which a model is refused.

/// Of a file after unpacking, and of all that is unpacked from one archive.
pub const MOST_BYTES: u64 = 2 << 30;
/// Of lists, of assemblies and of files that refer to files.
pub const DEEPEST_NESTING: usize = 256;
pub const MOST_INSTANCES: usize = 1_000_000;
/// Instances and the subassemblies above them.
pub const MOST_NODES: usize = 4 * MOST_INSTANCES;
/// Of units, curves and surfaces that are defined by others of their kind. Real files need three or four.
pub const LONGEST_CHAIN: usize = 16;
/// In millimetres. Beyond it a double has no digits left for a tolerance.
pub const FARTHEST: f64 = 1e12;

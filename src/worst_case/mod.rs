//! Guaranteed bounds on a requirement's figure, over all in-tolerance parts in all their poses.

mod analyser;
mod block;
mod bracket;
mod chain;
mod concentric;
mod explicit;
mod fit;
mod gaps;
mod graph;
mod mobility;
mod notes;
mod off_centre;
mod oracle;
mod outcome;
mod outline;
mod radii;
mod reduction;
mod search;
mod shares;
mod system;
mod words;

pub use analyser::Analyser;
pub use explicit::USUAL_SIDES;
pub use outcome::*;

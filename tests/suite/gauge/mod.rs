//! `polytol gauge`: virtual boundaries, the solids of gauges, and measured parts.

mod boundaries;
mod made;
mod measured;

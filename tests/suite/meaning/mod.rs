//! What each statement of a study means, on small models whose answers have closed forms.

mod gauges;
mod joints;
mod mistakes;
pub mod models;
mod off_centre;
mod remarks;
mod requirements;
mod stacks;
pub mod trial;
mod zones;

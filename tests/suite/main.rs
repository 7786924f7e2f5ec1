//! End-to-end tests, as modules of one binary so that they link once.

mod support;

mod allocate;
mod assembly;
mod cases;
mod command_line;
mod explain;
mod export;
mod gauge;
mod html;
mod import;
mod init;
mod meaning;
mod motion;
mod nightly;
mod pmi;
mod polytope;
mod random;
mod samples;
mod sampling;
mod tutorial;

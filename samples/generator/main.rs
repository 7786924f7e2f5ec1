//! Writes the samples' STEP files: `cargo run --example samples`.

mod models;

use std::path::Path;

fn main() -> std::io::Result<()> {
    for (name, text) in models::files() {
        std::fs::write(Path::new(env!("CARGO_MANIFEST_DIR")).join("samples").join(name), text)?;
        println!("samples/{name}");
    }
    Ok(())
}

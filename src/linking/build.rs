//! The build script. A one-shot read is mostly the start of the process, so this links for a quick one.
//!
//! It acts only on x86-64 Linux with the toolchain's own linker, where its gain was measured.

use std::env::var;

fn main() {
    const SCRIPT: &str = "src/linking/start_up.ld";
    println!("cargo::rerun-if-changed={SCRIPT}");
    let flags = var("CARGO_ENCODED_RUSTFLAGS").unwrap_or_default();
    let is_usual = var("TARGET").is_ok_and(|target| target == "x86_64-unknown-linux-gnu")
        && var("PROFILE").is_ok_and(|profile| profile == "release")
        && var("RUSTC_LINKER").is_err()
        && !flags.contains("link");
    if let (true, Ok(root)) = (is_usual, var("CARGO_MANIFEST_DIR")) {
        // The unwinder is linked in, which saves loading libgcc_s.
        println!("cargo::rustc-link-lib=static:-bundle=gcc_eh");
        // The functions that run first lie together, so that few pages of the binary are mapped.
        println!("cargo::rustc-link-arg-bins=-T{root}/{SCRIPT}");
    }
}

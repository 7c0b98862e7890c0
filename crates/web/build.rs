//! The page is built into the binary, and `include_dir!` cannot tell cargo so.

fn main() {
    println!("cargo::rerun-if-changed=page");
}

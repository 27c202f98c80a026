//! The completions and the man page.

use crate::support::mbq;

#[test]
fn the_checked_in_completions_are_current() {
    for (shell, file) in [("bash", "mbq.bash"), ("zsh", "_mbq"), ("fish", "mbq.fish"), ("powershell", "_mbq.ps1")] {
        let kept = std::fs::read_to_string(format!("{}/completions/{file}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let is_current = mbq(&format!("completions {shell}")).exits(0).out == kept;
        assert!(is_current, "run: cargo run -- completions {shell} > completions/{file}");
    }
}

#[test]
fn the_man_page_has_every_command_with_its_options() {
    let page = mbq("manpage").exits(0).out;
    for expected in [".TH mbq 1", ".SH \"MBQ WRITE\"", ".SH \"MBQ MAP CHECK\"", r"\-\-if\-changed", r"\-\-frame\-gap"] {
        assert!(page.contains(expected), "{expected}");
    }
}

# The README's test command, and then the tests that need outside data or programs.
cargo test --locked
need chromium flex gcc
cargo test --locked --tests -- --ignored

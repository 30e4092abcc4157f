# The README's test command, and then the tests that need outside data or programs.
cargo test --locked
need bsdutils chromium flex gcc wget
cargo test --locked --tests -- --ignored

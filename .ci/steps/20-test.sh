# The README's test command, and then the tests that need outside data or programs.
cargo test --locked
need bsdutils chromium flex gcc wget
cargo test --locked --tests -- --ignored

# Printing and queries by kind run on the default kernel alone, so they are tried again on others.
for kernel in ssse3 portable; do
    SIMDCSS_KERNEL=$kernel cargo test --locked --lib --test conformance -- serialize:: a_query_by_kind
done

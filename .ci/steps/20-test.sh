# The README's test command, and then the tests that need outside data or programs.
cargo test --locked | tee target/tests.log
need bsdutils chromium flex gcc wget
# The first run has printed what each of them needs. All but these need the outside data.
programs_alone='needs (chromium|wget|script, from util-linux)$'
skips=()
while read -r name; do
    has_shared "the test $name" || skips+=(--skip "$name")
done < <(grep -Ev "$programs_alone" target/tests.log | sed -En 's/^test (\S+) \.\.\. ignored, .*/\1/p')
cargo test --locked --tests -- --ignored --exact "${skips[@]}"

# Printing and queries by kind run on the default kernel alone, so they are tried again on others.
for kernel in ssse3 portable; do
    SIMDCSS_KERNEL=$kernel cargo test --locked --lib --test conformance -- serialize:: a_query_by_kind
done

# The licences and sources of the dependencies, and GitHub's workflows.
if has_program cargo-deny cargo-deny=0.19 "the dependencies' licences and sources"; then
    deny() {
        cargo-deny --locked --workspace --all-features check --config .ci/deny.toml "$@"
    }
    deny bans licenses sources
    # The advisories come from the internet, and a new one fails a commit that has passed before.
    if [ -n "${SIMDCSS_ADVISORIES:-}" ]; then
        deny advisories
    else
        skip "security advisories (SIMDCSS_ADVISORIES is not set)"
    fi
fi
if has_program actionlint actionlint "GitHub's workflows"; then
    actionlint
fi

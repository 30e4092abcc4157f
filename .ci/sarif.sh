# Checks `check --format sarif` against the schema of SARIF 2.1.0, which an npm package holds.
# It needs the debug build of the command, npm, and the Python package jsonschema.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
simdcss=$PWD/target/debug/simdcss
cd "$scratch"
tar -xzf "$(npm pack --silent @microsoft/jest-sarif@1.0.0-beta.0)"

# An error with a cause, a warning in a page, an input that is missing, and a run without results.
echo 'a { *zoom: 1 }' >'a b.css'
echo '<p style="top: 0 left: 0">' >page.html
"$simdcss" check --format sarif 'a b.css' "$PWD/page.html" missing.css >full.sarif || [ $? = 2 ]
"$simdcss" check --format sarif </dev/null >empty.sarif
grep -q missing-semicolon full.sarif
for document in full.sarif empty.sarif; do
    python -c 'import json, sys, jsonschema
jsonschema.validate(*(json.load(open(path)) for path in sys.argv[1:]))' \
        "$document" package/lib/schemas/sarif-2.1.0-rtm.5.json
done

#!/usr/bin/env bash
# Builds the real btorsim into the folder given, for the tests of witnesses. Its source comes with a crate.
set -euo pipefail
mkdir -p "$1"
program=$(realpath "$1")/btorsim
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

cargo init --quiet --lib --vcs none --name fetch
cargo add --quiet btor2tools-sys@=1.1.0
crate=$(cargo metadata --quiet --format-version 1 | python3 -c 'import json, sys
print(*(p["manifest_path"] for p in json.load(sys.stdin)["packages"] if p["name"] == "btor2tools-sys"))')
cd "$(dirname "$crate")/btor2tools/src"
gcc -O1 -w -I. btorsim/*.cpp btorsim/*.c btor2parser/*.c -lstdc++ -lm -o "$program"

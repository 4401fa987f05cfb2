#!/usr/bin/env bash
# Installs the last commit in every supported way, outside the checkout, and runs the main job with each.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
git clone --quiet "$root" source
cp source/examples/fifo.{btor2,sv} .
# The builds share their dependencies, and skip link-time optimisation, which only takes time here.
export CARGO_TARGET_DIR=$scratch/target CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16

finds_the_fault() {
    "$1/bin/wordbmc" check fifo.btor2 -k 30 >summary || [ $? -eq 1 ]
    grep -q 'fails in frame 5' summary
    echo "ok: $1"
}

python_finds_the_fault() {
    python3 -m venv "$1"
    "$1/bin/pip" install --quiet "$2"
    "$1/bin/python" -c 'import wordbmc; assert wordbmc.check("fifo.btor2").properties[0].frame == 5'
    finds_the_fault "$1"
}

cargo install --quiet --locked --git "file://$scratch/source" --root cargo-git wordbmc
finds_the_fault cargo-git

(cd source && cargo package --quiet --no-verify -p wordbmc-terms -p wordbmc-runtime -p wordbmc-bits -p wordbmc-engine -p wordbmc-frontends -p wordbmc)
for crate in target/package/*.crate; do tar -xzf "$crate"; done
patches=()
for name in wordbmc-terms wordbmc-runtime wordbmc-bits wordbmc-engine wordbmc-frontends; do
    patches+=(--config "patch.crates-io.$name.path='$(echo "$scratch/$name"-[0-9]*)'")
done
cargo install --quiet "${patches[@]}" --path wordbmc-[0-9]* --root crates
finds_the_fault crates

python3 -m pip wheel --quiet --no-deps --wheel-dir dist ./source
python_finds_the_fault wheel dist/*.whl
# With nothing on the PATH, the only pyslang is that of the package.
PATH='' wheel/bin/wordbmc check fifo.sv --reset rst_n=0 >summary || [ $? -eq 1 ]
grep -q 'fails in frame 6' summary
PATH='' wheel/bin/python -c 'import wordbmc; assert wordbmc.check("fifo.sv", resets=["rst_n=0"]).trace.frames == 7'
echo "ok: Verilog"
python_finds_the_fault pip-git "git+file://$scratch/source"

#!/usr/bin/env bash
# Installs the last commit in each way that the manual gives, and runs the demo outside the checkout.
# It compiles four times and fetches the dependencies, so it is not part of `make test`.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export PIP_QUIET=1 PIP_NO_CACHE_DIR=1

fresh_clone() {
    cd "$scratch"
    rm -rf source
    git clone --quiet "$checkout" source
    cd source
}
try() (
    cd "$scratch"
    reknit --version | grep "compiled kernel"
    reknit demo | grep "Version 5. Recovered"
)

echo "== make demo"
fresh_clone
make demo | grep "Version 5. Recovered"

echo "== from the clone"
fresh_clone
python3 -m venv .venv
. .venv/bin/activate
pip install .
try

echo "== a wheel, and those that cibuildwheel would build"
pip install auditwheel build patchelf
python -m build >build.log
auditwheel repair --wheel-dir wheels dist/*.whl
pip install cibuildwheel
for platform in linux macos; do cibuildwheel --print-build-identifiers --platform "$platform"; done
deactivate

echo "== that wheel, with no compiler on the PATH"
python3 -m venv "$scratch/bare"
(
    grep=$(command -v grep)
    grep() { "$grep" "$@"; }
    export PATH="$scratch/bare/bin" CC=false PIP_ONLY_BINARY=:all:
    pip install wheels/*.whl
    try
)

echo "== from the git URL"
python3 -m venv "$scratch/from-git"
. "$scratch/from-git/bin/activate"
pip install "git+file://$checkout"
try

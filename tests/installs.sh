#!/usr/bin/env bash
# Installs the last commit in each way that the manual gives, into an empty environment, and runs the demo there.
# It compiles four times and fetches the dependencies, so it is not part of `make test`.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
python=${PYTHON:-python3}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
quietly() { "$@" >log 2>&1 || { cat log; exit 1; }; }

git clone --quiet "$checkout" source
"$python" -m venv tools
quietly tools/bin/pip install auditwheel build cibuildwheel patchelf

echo "== cibuildwheel would build"
for platform in linux macos; do
    tools/bin/cibuildwheel --print-build-identifiers --platform "$platform" source
done

try() {
    env PATH="$PWD/env/bin" reknit --version | grep "compiled kernel"
    env PATH="$PWD/env/bin" reknit demo | grep "Version 5. Recovered"
}

echo "== a repaired wheel, with no compiler on the PATH"
quietly tools/bin/python -m build --outdir dist source
quietly env PATH="$PWD/tools/bin:$PATH" auditwheel repair --wheel-dir repaired dist/*.whl
ls repaired
"$python" -m venv env
quietly env PATH="$PWD/env/bin" CC=false pip install --only-binary :all: repaired/*.whl
try

for package in ./source "git+file://$scratch/source"; do
    echo "== pip install $package"
    "$python" -m venv --clear env
    quietly env/bin/pip install --no-cache-dir "$package"
    try
done

echo "== make demo"
git -C source clean -qfdx
make -C source demo PYTHON="$python" | grep "Version 5. Recovered"

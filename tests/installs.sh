#!/usr/bin/env bash
# Installs the last commit in the three ways that users do, each into an empty environment, and repairs a plan there.
# It compiles three times and fetches the dependencies, so it is not part of `make test`.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
python=$checkout/.venv/bin/python
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

git clone --quiet "$checkout" source
"$python" -m build --outdir dist source >build.log 2>&1 || { cat build.log; exit 1; }

for package in dist/*.whl dist/*.tar.gz "git+file://$scratch/source"; do
    echo "== $package"
    "$python" -m venv --clear env
    env/bin/pip install --quiet --disable-pip-version-check --no-cache-dir "$package"
    env/bin/reknit --version | grep "compiled kernel"
    env/bin/reknit import source/examples/plan.csv --time-zone Europe/Berlin -o plan.json
    env/bin/reknit recover plan.json --breakdown "Lathe 1" --at "2026-03-16 07:00" --length 2h -o new.json | grep Recovered
    env/bin/reknit check new.json
    rm plan.json new.json
done

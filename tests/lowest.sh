#!/usr/bin/env bash
# Builds and installs the checkout with the lowest version of each dependency that pyproject.toml allows, and runs
# pytest there with the arguments given.
set -euo pipefail
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

.venv/bin/python - >"$scratch/lowest.txt" <<'PYTHON'
import pathlib, tomllib
from packaging.requirements import Requirement

config = tomllib.loads(pathlib.Path("pyproject.toml").read_text())
for wanted in map(Requirement, config["build-system"]["requires"] + config["project"]["dependencies"]):
    (lowest,) = (bound.version for bound in wanted.specifier if bound.operator == ">=")
    print(f"{wanted.name}=={lowest}")
PYTHON

mkdir "$scratch/source"
git ls-files --cached --others --exclude-standard -z | tar --null --ignore-failed-read -cT - | tar -xC "$scratch/source"
.venv/bin/python -m venv "$scratch/env"
install=("$scratch/env/bin/pip" install --quiet --disable-pip-version-check --constraint "$scratch/lowest.txt")
"${install[@]}" Cython setuptools
"${install[@]}" --no-build-isolation "$scratch/source[dev]"
"$scratch/env/bin/reknit" --version | grep "compiled kernel"
# These depend on the tools' versions: an older pydantic words its schemas differently, and check-jsonschema needs a
# newer click.
left_out="the_published_files_are_current or compose_file_fits_its_schema or builds_the_wheels_is_valid"
"$scratch/env/bin/pytest" -q -n 4 --dist worksteal -k "not ($left_out)" "$@"

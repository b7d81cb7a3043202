#!/usr/bin/env bash
# Pin the libraries of pyproject.toml for every system and for Python 3.11 and later. Needs uv.
# Pass --upgrade to move the pins forward.
set -euo pipefail
cd "$(dirname "$0")/.."
pin=(uv pip compile pyproject.toml --quiet --universal --python-version 3.11 --no-header --no-annotate)
"${pin[@]}" "$@" --output-file requirements.txt
"${pin[@]}" "$@" --extra dev --constraint requirements.txt --output-file requirements-dev.txt

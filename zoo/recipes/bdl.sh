#!/usr/bin/env bash
# Rebuilds the bundled bdl, after average. Usage: bdl.sh CORPORA [OUTPUT]
set -euo pipefail
output=${2:-$(dirname "$0")/../voicezoo_zoo/models/bdl}
voicezoo train hsmm "$1/arctic-bdl" -o "$output" \
  -p name=bdl -p prior=average \
  -p description="A US English man, trained on 1,000 sentences of CMU ARCTIC." \
  -p licence="CC-BY-4.0 AND LicenseRef-CMU-ARCTIC" \
  -p credit="CMU ARCTIC, speaker bdl. Copyright (c) 2003 Carnegie Mellon University; free for any use with its notice. Changed: a subset of the recordings, re-encoded as Opus, reduced to a statistical model."
voicezoo train refiner "$1/arctic-bdl" -o "$output" -p voice="$output" -p name=bdl

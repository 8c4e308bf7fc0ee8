#!/usr/bin/env bash
# Rebuilds the bundled slt, after average. Usage: slt.sh CORPORA [OUTPUT]
set -euo pipefail
output=${2:-$(dirname "$0")/../voicezoo_zoo/models/slt}
voicezoo train hsmm "$1/arctic-slt" -o "$output" \
  -p name=slt -p prior=average \
  -p description="A US English woman, trained on 1,000 sentences of CMU ARCTIC." \
  -p licence="CC-BY-4.0 AND LicenseRef-CMU-ARCTIC" \
  -p credit="CMU ARCTIC, speaker slt. Copyright (c) 2003 Carnegie Mellon University; free for any use with its notice. Changed: a subset of the recordings, reduced to a statistical model."
voicezoo train refiner "$1/arctic-slt" -o "$output" -p voice="$output" -p name=slt

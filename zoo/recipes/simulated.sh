#!/usr/bin/env bash
# Rebuilds the bundled voice `simulated`: simulated.sh CORPORA [OUTPUT]
set -euo pipefail
corpora=${1:?usage: simulated.sh CORPORA [OUTPUT]}
output=${2:-$(dirname "$0")/../voicezoo_zoo/models/simulated}

voicezoo train articulation "$corpora/simulated-ema" -o "$output" \
  -p name=simulated -p classes=300 -p iterations=6 -p held_out=20 \
  -p description="A simulated speaker, not a person, with six simulated EMA sensors." \
  -p licence=Apache-2.0 \
  -p credit="300 Harvard sentences and their sensor tracks, generated for this project with \
VocalTractLab's German speaker model, and encoded as Opus. 280 were used for training."

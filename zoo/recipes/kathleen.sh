#!/usr/bin/env bash
# Rebuilds the bundled kathleen, without the corpus's last 40 sentences. Usage: kathleen.sh CORPORA [OUTPUT]
set -euo pipefail
output=${2:-$(dirname "$0")/../voicezoo_zoo/models/kathleen}
voicezoo train hsmm "$1/kathleen" -o "$output" \
  -p name=kathleen -p limit=960 \
  -p description="A US English woman, trained on 960 sentences recorded at home." \
  -p licence=CC0-1.0 \
  -p credit="Kathleen's recordings for Rhasspy (rhasspy/dataset-voice-kathleen), CC0. Changed: a subset of the recordings, re-encoded as Opus, reduced to a statistical model."
voicezoo train refiner "$1/kathleen" -o "$output" -p voice="$output" -p name=kathleen -p limit=960

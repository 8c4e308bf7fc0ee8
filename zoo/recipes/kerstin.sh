#!/usr/bin/env bash
# Rebuilds the bundled kerstin, without the corpus's last 40 sentences. Usage: kerstin.sh CORPORA [OUTPUT]
set -euo pipefail
voicezoo train hsmm "$1/kerstin" -o "${2:-$(dirname "$0")/../voicezoo_zoo/models/kerstin}" \
  -p name=kerstin -p language=de -p limit=560 -p detail=0.4 \
  -p description="A German woman, trained on 560 sentences." \
  -p licence=CC0-1.0 \
  -p credit="Kerstin's recordings for Rhasspy (rhasspy/dataset-voice-kerstin), CC0. Changed: a subset of the recordings, re-encoded as Opus, reduced to a statistical model."

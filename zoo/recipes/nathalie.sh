#!/usr/bin/env bash
# Rebuilds the bundled nathalie, without the corpus's last 40 sentences. Usage: nathalie.sh CORPORA [OUTPUT]
set -euo pipefail
voicezoo train hsmm "$1/nathalie" -o "${2:-$(dirname "$0")/../voicezoo_zoo/models/nathalie}" \
  -p name=nathalie -p language=nl -p limit=1010 -p detail=0.6 \
  -p description="A Dutch-speaking woman, trained on 1,010 sentences." \
  -p licence=CC0-1.0 \
  -p credit="Nathalie's recordings for Rhasspy (rhasspy/dataset-voice-nathalie), CC0. Changed: a subset of the recordings, re-encoded as Opus, reduced to a statistical model."

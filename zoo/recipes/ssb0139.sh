#!/usr/bin/env bash
# Rebuilds the bundled ssb0139, without the corpus's last 40 sentences. Usage: ssb0139.sh CORPORA [OUTPUT]
set -euo pipefail
voicezoo train hsmm "$1/aishell3-ssb0139" -o "${2:-$(dirname "$0")/../voicezoo_zoo/models/ssb0139}" \
  -p name=ssb0139 -p language=zh -p limit=436 \
  -p description="A Mandarin-speaking man with a southern accent, trained on 436 sentences of AISHELL-3." \
  -p licence=Apache-2.0 -p notice="$(dirname "$0")/aishell3-notice.txt" \
  -p credit="AISHELL-3 (Shi and others), speaker SSB0139, Apache-2.0. Changed: a subset of the recordings, re-encoded as Opus, reduced to a statistical model."

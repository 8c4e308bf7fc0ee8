#!/usr/bin/env bash
# Rebuilds the bundled model `bdl-articulation`: bdl-articulation.sh CORPORA [OUTPUT]
# It learns from the bundled voice `simulated`, so rebuild that first.
set -euo pipefail
corpora=${1:?usage: bdl-articulation.sh CORPORA [OUTPUT]}
output=${2:-$(dirname "$0")/../voicezoo_zoo/models/bdl-articulation}

voicezoo train articulation "$corpora/arctic-bdl" -o "$output" \
  -p name=bdl-articulation -p beside=bdl -p teacher=simulated -p limit=400 -p held_out=20 \
  -p description="Tongue, jaw and lips for bdl. Positions are estimated from the audio, not measured." \
  -p licence=LicenseRef-CMU-ARCTIC \
  -p credit="CMU ARCTIC bdl, copyright 2003 Carnegie Mellon University, free for any use with its \
notice. Changes: the first 400 sentences, at 16 kHz and encoded as Opus, reduced to a statistical model."

#!/usr/bin/env bash
# Rebuilds the bundled model `slt-articulation`: slt-articulation.sh CORPORA [OUTPUT]
# It learns from the bundled voice `simulated`, so rebuild that first.
set -euo pipefail
corpora=${1:?usage: slt-articulation.sh CORPORA [OUTPUT]}
output=${2:-$(dirname "$0")/../voicezoo_zoo/models/slt-articulation}

voicezoo train articulation "$corpora/arctic-slt" -o "$output" \
  -p name=slt-articulation -p beside=slt -p teacher=simulated -p limit=400 -p held_out=20 \
  -p description="Tongue, jaw and lips for slt. Positions are estimated from the audio, not measured." \
  -p licence=LicenseRef-CMU-ARCTIC \
  -p credit="CMU ARCTIC slt, copyright 2003 Carnegie Mellon University, free for any use with its \
notice. Changes: the first 400 sentences, at 16 kHz, reduced to a statistical model."

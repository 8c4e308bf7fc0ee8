#!/usr/bin/env bash
# Rebuild the bundled quality model: zoo/recipes/quality.sh CORPORA [OUTPUT]
# CORPORA holds librispeech (with its ratings.csv), speechocean and crema-d.
set -euo pipefail
corpora=$(cd "${1:?usage: $0 CORPORA [OUTPUT]}" && pwd)
output=${2:-$(dirname "$0")/../voicezoo_zoo/models/quality}
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

python3 "$(dirname "$0")/quality_scores.py" "$corpora" "$work"
voicezoo train quality "$corpora"/{librispeech,speechocean} "$work/crema-d" -o "$output" "${@:3}" \
  -p ratings="$work/ratings.csv" \
  -p notice="$corpora/crema-d/LICENSE.txt" \
  -p compare=true \
  -p name=quality \
  -p description="Seven sliders to add to any voice, from 115 speakers. Gender is from listeners \
(LibriSpeech) and recorded sex. Age is mostly from true ages, with listeners' guesses for \
LibriSpeech. Brightness, tightness, intelligibleness, fluency and clarity are mostly measured from \
the recordings, with a small share from LibriSpeech's listeners and, for fluency, speechocean's \
experts. No listener has rated the sliders." \
  -p licence="ODbL-1.0" \
  -p credit="LibriSpeech (Panayotov, Chen, Povey and Khudanpur; CC BY 4.0): 67 readers, with scores \
folded from the annotations of LibriTTS-P (Kawamura and others; CC BY 4.0). speechocean762 (Zhang \
and others; CC BY 4.0): 28 speakers, their ages and fluency scores. Contains information from \
CREMA-D (Cao and others; ODbL 1.0 and DbCL 1.0): 20 actors' neutral clips and ages. All are \
subsets, re-encoded as 16 kHz Opus. The offsets are from voicezoo's average voice, which also \
uses CMU ARCTIC (Copyright (c) 2003 Carnegie Mellon University)."

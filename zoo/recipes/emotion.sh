#!/usr/bin/env bash
# Rebuild the bundled emotion model: zoo/recipes/emotion.sh CORPORA [OUTPUT]
# CORPORA holds crema-d, emodb and arousal-valence.csv. CREMA-D goes first, so that the trees ask
# about English contexts.
set -euo pipefail
corpora=${1:?usage: $0 CORPORA [OUTPUT]}
output=${2:-$(dirname "$0")/../voicezoo_zoo/models/emotion}

voicezoo train emotion "$corpora/crema-d" "$corpora/emodb" -o "$output" "${@:3}" \
  -p ratings="$(cd "$corpora" && pwd)/arousal-valence.csv" \
  -p confirmed=heard_as \
  -p name=emotion \
  -p description="Angry, happy and sad, and the arousal–valence plane, to add to any voice." \
  -p licence="ODbL-1.0" \
  -p credit="Contains information from CREMA-D (Cao and others; ODbL 1.0 and DbCL 1.0): 20 of its \
actors in four emotions, and only the clips that its listeners heard as intended. Berlin EmoDB \
(Burkhardt and others; CC0 as republished by audEERING): four of its emotions, with simplified phone \
labels. Both were re-encoded as 16 kHz Opus. Arousal and valence: averaged from annotations of the \
JL-Corpus (James, Tian and Watson) in HimashiRathnayake/p4p-project19-NZSER (MIT)."

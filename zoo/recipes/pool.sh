#!/usr/bin/env bash
# Rebuild the bundled `pool`: zoo/recipes/pool.sh CORPORA [OUTPUT]
# CORPORA holds crema-d and emodb. Of CREMA-D's actors, these are the four women and four men whose
# weakest emotion its listeners recognised most often. Of EmoDB's, they are the six with the most
# neutral recordings and usable ones of every emotion.
set -euo pipefail
corpora=${1:?usage: $0 CORPORA [OUTPUT]}
output=${2:-$(dirname "$0")/../voicezoo_zoo/models/pool}

voicezoo train pool "$corpora/crema-d" "$corpora/emodb" -o "$output" "${@:3}" \
  -p speakers=1006,1028,1037,1089,1039,1059,1064,1069,03,09,11,13,14,15 \
  -p confirmed=heard_as \
  -p name=pool \
  -p description="Seven women and seven men, who lend angry, happy and sad to any English voice." \
  -p licence="ODbL-1.0 AND CC-BY-4.0 AND LicenseRef-CMU-ARCTIC" \
  -p credit="Contains information from CREMA-D (Cao and others; ODbL 1.0 and DbCL 1.0): eight of its \
actors in four emotions, and only the clips that its listeners heard as intended. Berlin EmoDB \
(Burkhardt and others; CC0 as republished by audEERING): six of its actors in four emotions, with \
simplified phone labels. Both were re-encoded as 16 kHz Opus."

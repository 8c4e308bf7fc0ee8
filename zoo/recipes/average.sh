#!/usr/bin/env bash
# Rebuilds the bundled average. Usage: average.sh CORPORA [OUTPUT]
set -euo pipefail
voicezoo train average "$1/librispeech" "$1/arctic-slt" "$1/arctic-bdl" \
  -o "${2:-$(dirname "$0")/../voicezoo_zoo/models/average}" \
  -p name=average -p limit=300 \
  -p description="An average of 69 English speakers, to adapt to a new one." \
  -p licence="CC-BY-4.0 AND LicenseRef-CMU-ARCTIC" \
  -p credit="LibriSpeech (Panayotov, Chen, Povey and Khudanpur), CC BY 4.0. CMU ARCTIC, speakers slt and bdl: Copyright (c) 2003 Carnegie Mellon University; free for any use with its notice. Changed: a subset of the recordings, all but slt's re-encoded as Opus, reduced to a statistical model."

#!/usr/bin/env bash
# Rebuilds the bundled lark from the speech of hibari's bundled voice, in about a core-hour.
# Usage: lark.sh PROMPTS WORK [OUTPUT]. PROMPTS has lines of id|text; WORK gets the teacher and 850 MB of speech.
set -euo pipefail
prompts=${1:?usage: lark.sh PROMPTS WORK [OUTPUT]}
work=${2:?usage: lark.sh PROMPTS WORK [OUTPUT]}
here=$(dirname "$0")
output=${3:-$here/../voicezoo_zoo/models/lark}

if [[ ! -e $work/lark/metadata.csv ]]; then
  python3 -m venv "$work/teacher"
  "$work/teacher/bin/pip" install -q hibari-tts==0.2.1
  "$work/teacher/bin/python" "$here/lark_corpus.py" "$prompts" "$work/lark"
fi
voicezoo train hsmm "$work/lark" -o "$work/trees" \
  -p name=lark -p mdl=2 -p notice="$here/lark-notice.txt" \
  -p description="A US English woman, trained on 4.6 hours of synthetic speech: hibari's." \
  -p licence=Apache-2.0 \
  -p credit="Synthetic speech from the voice heart of hibari-tts 0.2.1 (Maureese Williams, Apache-2.0), which was distilled from the voice af_heart of Kokoro-82M (hexgrad, Apache-2.0). It read public-domain text: Doyle and Baum from Standard Ebooks, and LJSpeech's transcripts. Changed: reduced to a statistical model."
voicezoo train refiner "$work/lark" -o "$output" \
  -p voice="$work/trees" -p name=lark -p steps=14000 -p width=192 -p dropout=0.05

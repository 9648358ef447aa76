#!/usr/bin/env bash
# races.sh BUILD: runs every example, and a study of each table alone, on several threads in a
# build with ThreadSanitizer. Fails if it reports anything.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export TSAN_OPTIONS="halt_on_error=1 exitcode=66" G_SLICE=always-malloc

for study in examples/*/*.ini examples/{hair-eye,decathlon}/*.csv; do
    echo "$study"
    # ThreadSanitizer cannot cope with every layout that newer kernels choose at random.
    setarch -R "$1/pcastab" run "$study" --threads 4 -o "$scratch/results" >"$scratch/log" 2>&1 || {
        cat "$scratch/log"
        exit 1
    }
done
echo "ThreadSanitizer found nothing."

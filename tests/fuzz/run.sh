#!/usr/bin/env bash
# usage: run.sh BUILD [SECONDS [TARGET]...]
# What the fuzzer learns stays in BUILD/corpus, and inputs that fail go to BUILD/findings.
set -euo pipefail
here=$(dirname "$0")
build=$1
seconds=${2:-600}
targets=("${@:3}")
((${#targets[@]})) || mapfile -t targets < <(ls "$here/corpus")

export G_SLICE=always-malloc UBSAN_OPTIONS=halt_on_error=1:print_stacktrace=1 OPENBLAS_NUM_THREADS=1
status=0
for target in "${targets[@]}"; do
    seeds=("$here/corpus/$target")
    [[ $target != binary ]] || seeds+=("$here/../data/files")
    [[ $target != pipeline ]] || seeds+=("$here/../../examples")
    mkdir -p "$build/corpus/$target" "$build/findings"
    log=$build/findings/$target.log
    if PCASTAB_FUZZ_TARGET=$target "$build/tests/fuzz/fuzzer" -max_total_time="$seconds" \
        -max_len=4096 -timeout=60 -dict="$here/words.dict" \
        -artifact_prefix="$build/findings/$target-" "$build/corpus/$target" "${seeds[@]}" \
        >"$log" 2>&1; then
        echo "$target: $(tail -n 1 "$log")"
    else
        echo "$target: failed; see $log"
        status=1
    fi
done
exit "$status"

#!/usr/bin/env bash
# Makes the source archive of the last commit, which meson builds and tests; arguments go to
# 'meson dist'. Then installs the archive and a clone, removes their sources, and runs a study with
# each from another folder, as a user without privileges.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
chmod 755 "$scratch"
read -ra options <<<"${MESON_OPTIONS:-}"
unprivileged=()
[[ $EUID -ne 0 ]] || unprivileged=(setpriv --reuid=65534 --regid=65534 --clear-groups)

install_and_run() {
    local source=$scratch/$1 prefix=$scratch/$1-prefix study=$scratch/$1-study
    meson setup "$source/build" "$source" --prefix="$prefix" -Dtests=false "${options[@]}" >/dev/null
    meson install -C "$source/build" >/dev/null
    rm -rf "$source"
    install -d -m 777 "$study"
    cp examples/hair-eye/{study.ini,hair-eye.csv} "$study"
    env -i -C "$study" "${unprivileged[@]}" "$prefix/bin/pcastab" run study.ini --quiet
    echo "From the $1, user $(stat -c %u "$study/results/report.html") ran a study."
}

rm -rf build/meson-dist
meson dist -C build "$@"
mkdir "$scratch/archive"
tar -xf build/meson-dist/pcastab-*.tar.xz -C "$scratch/archive" --strip-components=1
install_and_run archive
git clone --quiet "file://$PWD" "$scratch/clone"
install_and_run clone

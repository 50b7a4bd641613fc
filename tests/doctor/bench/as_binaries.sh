#!/usr/bin/env bash
# as_binaries.sh LAB86: runs this folder's cases on .COM and .EXE files, but for those that need a source.
set -euo pipefail
lab86=$1
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

cp "$(dirname "$0")"/*.ini "$scratch"
for source in "$(dirname "$0")"/*.asm; do
    stem=$(basename "$source" .asm)
    if [[ $stem == *-source-* ]]; then
        continue
    fi
    extension=exe
    if grep -q 'model *tiny' "$source"; then
        extension=com
    fi
    "$lab86" asm "$source" -o "$scratch/$stem.$extension"
    sed "s/\.asm\$/.$extension/" "${source%.asm}.test" >"$scratch/$stem.test"
done
"$lab86" test "$scratch"

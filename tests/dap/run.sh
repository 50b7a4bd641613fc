#!/usr/bin/env bash
# run.sh LAB86 FOLDER: checks the types of the JavaScript and runs its tests. Packages are installed in FOLDER.
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
export LAB86=$1
SKIPPED=77

if ! command -v node >/dev/null || ! command -v npm >/dev/null; then
    echo "skipped: the debug adapter's tests need node and npm"
    exit $SKIPPED
fi

mkdir -p "$2"
cd "$2"
if ! cmp -s "$here/package-lock.json" installed.json; then
    cp "$here/package.json" "$here/package-lock.json" .
    npm ci --ignore-scripts --no-audit --no-fund
    cp package-lock.json installed.json
fi

# Node and TypeScript look for packages in the folders above a file, so the files are brought beneath them.
rm -rf tests editors
mkdir tests editors
cp -R "$here" tests/dap
cp -R "$here/../../editors/vscode" editors/vscode
cp "$here/tsconfig.json" .
node node_modules/typescript/bin/tsc
node --test tests/dap/*.test.js

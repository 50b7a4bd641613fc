// @ts-check
// The extension's reading of real messages.
'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const os = require('node:os');
const path = require('node:path');
const { after, test } = require('node:test');
const { findProblems } = require('../../editors/vscode/problems');
const { LAB86, programPath } = require('./session');

const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'lab86-')));
after(() => fs.rmSync(folder, { recursive: true }));

/** @type {(name: string, text: string) => string} */
function write(name, text) {
  fs.writeFileSync(path.join(folder, name), text);
  return path.join(folder, name);
}

/** @param {string} source */
async function outline(source) {
  return (await findProblems(LAB86, source)).map(({ file, line, isError }) => [file, line, isError]);
}

test('good programs of each kind have no problems, and nothing is written beside them', async () => {
  const before = fs.readdirSync(programPath('.'));
  const fragment = write('two lines.asm', 'mov al, 1\nadd al, 2\n');
  const binary = write('binary.asm', '#make_bin#\nhlt\n');
  for (const source of [programPath('sum.asm'), programPath('echo.asm'), fragment, binary]) {
    assert.deepEqual((await findProblems(LAB86, source)).filter(({ id }) => id !== 'not-masm'), []);
  }
  assert.deepEqual(fs.readdirSync(programPath('.')), before);
});

test('errors have their file and line, in an included file too, whatever the names hold', async () => {
  const included = write('part.inc', '\nmov al, bx\n');
  const source = write(`it's $(a) "b" c:3 é.asm`, 'include part.inc\nnop\njmp nowhere ; x.asm:9: error: no\n');
  assert.deepEqual(await outline(source), [[included, 2, true], [source, 3, true]]);
});

test('a warning has its id', async () => {
  const source = write('warns.asm', 'nop\nmov [bx], 1\n');
  const problem = (await findProblems(LAB86, source)).find(({ id }) => id === 'operand-size');
  assert.deepEqual([problem?.line, problem?.isError], [2, false]);
  assert.doesNotMatch(problem?.message ?? '', /operand-size/);
});

test('a message about a whole file is put on its first line', async () => {
  const source = path.join(folder, 'missing.asm');
  assert.deepEqual(await outline(source), [[source, 1, true]]);
});

test('a missing lab86 is a failure, not an empty list', async () => {
  await assert.rejects(findProblems(path.join(folder, 'absent'), programPath('sum.asm')), /ENOENT/);
});

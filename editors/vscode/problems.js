// @ts-check
// Has lab86 assemble a file, and reads its messages. Nothing here needs VS Code.
'use strict';
const { execFile } = require('node:child_process');
const fs = require('node:fs/promises');
const os = require('node:os');
const path = require('node:path');

const MESSAGE = new RegExp(require('./package.json').contributes.problemMatchers[0].pattern.regexp);
const TIMEOUT_MS = 30000;

/**
 * @typedef {object} Problem
 * @property {string} file
 * @property {number} line From 1.
 * @property {boolean} isError
 * @property {string} message
 * @property {string | undefined} id
 */

/**
 * @param {string} text What lab86 wrote to standard error.
 * @param {string} source The absolute path that it was given.
 * @returns {Problem[]}
 */
function parseProblems(text, source) {
  return text.split('\n').flatMap((line) => {
    const match = MESSAGE.exec(line);
    if (!match) {
      return [];
    }
    const [, file, number, severity, message, id] = match;
    const place = path.isAbsolute(file) ? { file: path.normalize(file), line: Number(number ?? 1) } : { file: source, line: 1 };
    return [{ ...place, isError: severity === 'error', message, id }];
  });
}

/**
 * Leaves no file behind. Rejects if lab86 cannot be run.
 * @param {string} lab86
 * @param {string} source An absolute path.
 * @returns {Promise<Problem[]>}
 */
async function findProblems(lab86, source) {
  // Any program can be written as an .exe, but for those of emu8086 that choose their own address.
  const text = await fs.readFile(source, 'latin1').catch(() => '');
  const output = /^\s*#make_(bin|boot)#/im.test(text) ? 'check.bin' : 'check.exe';
  const folder = await fs.mkdtemp(path.join(os.tmpdir(), 'lab86-'));
  try {
    return await new Promise((resolve, reject) => {
      const words = ['asm', source, '-o', path.join(folder, output)];
      execFile(lab86, words, { timeout: TIMEOUT_MS }, (error, _output, messages) =>
        error && typeof error.code !== 'number' ? reject(error) : resolve(parseProblems(messages, source)),
      );
    });
  } finally {
    await fs.rm(folder, { recursive: true, force: true });
  }
}

module.exports = { findProblems };

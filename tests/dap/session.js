// @ts-check
// Microsoft's test client on `lab86 dap`, with shorthands.
'use strict';
const assert = require('node:assert/strict');
const fs = require('node:fs');
const path = require('node:path');
const { DebugClient } = require('@vscode/debugadapter-testsupport');

/** @typedef {import('@vscode/debugprotocol').DebugProtocol.Variable} Variable */
/** @typedef {import('@vscode/debugprotocol').DebugProtocol.OutputEvent['body']} Output */

const LAB86 = process.env.LAB86 ?? 'lab86';

/** @param {string} name */
const programPath = (name) => path.join(__dirname, 'programs', name);

class Session extends DebugClient {
  /** @type {Output[]} */
  outputs = [];

  /** @param {string} program An absolute path. */
  constructor(program) {
    super(LAB86, 'dap', 'lab86', undefined, true);
    this.program = program;
    this.defaultTimeout = 60000;
    this.on('output', (event) => this.outputs.push(event.body));
  }

  /**
   * It ends with the test.
   * @param {import('node:test').TestContext} test
   * @param {string} program
   */
  static async open(test, program) {
    const session = new Session(path.isAbsolute(program) ? program : programPath(program));
    await session.start();
    test.after(() => session.stop());
    return session;
  }

  /**
   * Launches, and stops at the first instruction.
   * @param {import('node:test').TestContext} test
   * @param {string} program
   * @param {object} [more] Further arguments of `launch`.
   */
  static async atEntry(test, program, more) {
    const session = await Session.open(test, program);
    await session.configure({ stopOnEntry: true, ...more });
    assert.equal((await session.until('stopped', 'configurationDone')).reason, 'entry');
    return session;
  }

  /** @param {object} [more] Further arguments of `launch`. */
  async configure(more) {
    const initialized = new Promise((resolve) => this.once('initialized', resolve));
    await this.launch({ program: this.program, speed: 'max', ...more });
    await initialized;
  }

  /**
   * Gives the body of the response.
   * @param {string} command
   * @param {object} [args]
   */
  async ask(command, args) {
    return (await this.customRequest(command, { threadId: 1, ...args })).body;
  }

  /**
   * Sends a request, and gives the body of the event that follows.
   * @param {string} event
   * @param {string} command
   * @param {object} [args]
   */
  async until(event, command, args) {
    const awaited = new Promise((resolve) => this.once(event, resolve));
    await this.ask(command, args);
    return /** @type {import('@vscode/debugprotocol').DebugProtocol.Event} */ (await awaited).body;
  }

  /**
   * The number of the line that ends with this comment.
   * @param {string} comment
   */
  line(comment) {
    const index = fs.readFileSync(this.program, 'utf8').split('\n').findIndex((text) => text.endsWith(`; ${comment}`));
    assert.notEqual(index, -1, comment);
    return index + 1;
  }

  /**
   * Replaces the file's breakpoints with one.
   * @param {string} comment
   * @param {string} [condition]
   */
  async breakAt(comment, condition) {
    const breakpoints = [{ line: this.line(comment), condition }];
    return (await this.setBreakpointsRequest({ source: { path: this.program }, breakpoints })).body.breakpoints[0];
  }

  async frames(threadId = 1) {
    return (await this.stackTraceRequest({ threadId })).body.stackFrames;
  }

  /**
   * Makes a move, and checks where it stops.
   * @param {string} command
   * @param {string} comment
   */
  async move(command, comment) {
    const stop = await this.until('stopped', command);
    assert.equal((await this.frames())[0].line, this.line(comment), `${command} to "${comment}"`);
    return stop;
  }

  /**
   * @param {number} variablesReference
   * @returns {Promise<Record<string, Variable>>}
   */
  async members(variablesReference) {
    const { variables } = (await this.variablesRequest({ variablesReference })).body;
    return Object.fromEntries(variables.map((variable) => [variable.name, variable]));
  }

  /** @param {string} name */
  async scope(name, threadId = 1) {
    const { scopes } = (await this.scopesRequest({ frameId: (await this.frames(threadId))[0].id })).body;
    const scope = scopes.find((candidate) => candidate.name === name);
    assert.ok(scope, `${name} among ${scopes.map((other) => other.name)}`);
    return scope.variablesReference;
  }

  /** @param {string} expression */
  async evaluate(expression, context = 'watch') {
    return (await this.evaluateRequest({ expression, context })).body.result;
  }

  /** All that the program has printed. */
  get text() {
    return this.outputs.flatMap(({ category, output }) => (category === 'stdout' ? [output] : [])).join('');
  }
}

module.exports = { LAB86, Session, programPath };

// @ts-check
// Malformed input, as raw bytes.
'use strict';
const assert = require('node:assert/strict');
const { spawnSync } = require('node:child_process');
const { test } = require('node:test');
const { LAB86, programPath } = require('./session');

/** @param {string | Buffer} body */
const frame = (body) => Buffer.concat([Buffer.from(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n`), Buffer.from(body)]);

/** @type {(command: string, args?: unknown) => Buffer} */
const request = (command, args) => frame(JSON.stringify({ seq: 7, type: 'request', command, arguments: args }));

/**
 * Gives the messages that come back, having checked that nothing else does.
 * @param {(string | Buffer)[]} pieces
 */
function exchange(pieces) {
  const input = Buffer.concat(pieces.map((piece) => Buffer.from(piece)));
  const { status, stdout, stderr } = spawnSync(LAB86, ['dap'], { input, timeout: 120000, maxBuffer: 1 << 28 });
  assert.deepEqual([status, stderr.toString()], [0, '']);
  const messages = [];
  for (let at = 0; at < stdout.length; ) {
    const header = /^Content-Length: (\d+)\r\n\r\n/.exec(stdout.toString('latin1', at, at + 40));
    assert.ok(header);
    const start = at + header[0].length;
    at = start + Number(header[1]);
    messages.push(JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(stdout.subarray(start, at))));
    assert.equal(messages.at(-1).seq, messages.length);
  }
  return messages;
}

/** @type {[string, string | Buffer, RegExp][]} */
const malformed = [
  ['no JSON', frame('{"seq":'), /not JSON/],
  ['an empty body', frame(''), /not JSON/],
  ['deep nesting', frame('['.repeat(100000)), /not JSON/],
  ['no object', frame('[1]'), /not a request/],
  ['no command', frame('{"seq":1,"type":"request","command":5}'), /not a request/],
  ['a negative length', 'Content-Length: -5\r\n\r\n', /length/],
  ['a length beyond the limit', 'Content-Length: 4194305\r\n\r\n', /4 MiB/],
  ['a length beyond 64 bits', `Content-Length: ${'9'.repeat(30)}\r\n\r\n`, /4 MiB/],
  ['a header without an end', `Content-Length: 5${'\0'.repeat(5000)}`, /length/],
];
for (const [name, bytes, complaint] of malformed) {
  test(`${name} is reported, and the next request is answered`, () => {
    const [event, response, ...rest] = exchange([bytes, request('initialize')]);
    assert.match(event.body.output, complaint);
    assert.deepEqual([response.request_seq, response.success, rest], [7, true, []]);
  });
}

test('stray bytes, other header fields and a cut-off message are passed over', () => {
  const everyByte = Buffer.from(Array.from({ length: 70000 }, (_, i) => i % 256));
  const messages = exchange([everyByte, 'Content-Type: x\r\n', request('threads'), request('threads').subarray(0, 40)]);
  assert.deepEqual(messages.map(({ command }) => command), ['threads']);
});

test('what is not UTF-8 does not come back as it is', () => {
  const [response] = exchange([frame(Buffer.from('{"seq":1,"type":"request","command":"a\xFF\xE2z"}', 'latin1'))]);
  assert.equal(response.success, false);
  assert.match(response.command, /^a\uFFFD+z$/);
});

test('every request is answered, whatever its arguments hold, before a launch and after', () => {
  const commands = `setBreakpoints setFunctionBreakpoints setInstructionBreakpoints threads stackTrace scopes variables
    setVariable stepBack reverseContinue stepIn next stepOut pause evaluate completions readMemory writeMemory
    disassemble`.split(/\s+/);
  const names = `threadId frameId variablesReference name value expression text column count offset data start levels
    startFrame instructionCount instructionOffset line condition instructionReference path`.split(/\s+/);
  const requests = [null, true, '', 'ax', '[9', '0x0', -1, 0, 1, 5, 9, 131073, 1e300, -1e300, [], {}].flatMap((value) => {
    const members = Object.fromEntries(names.map((name) => [name, value]));
    const source = { path: programPath('sum.asm') };
    const nested = { ...members, context: 'repl', memoryReference: '0xFFFFF', source, breakpoints: [members, value] };
    return commands.flatMap((command) => [value, members, nested].map((args) => request(command, args)));
  });
  const launch = [request('launch', { program: programPath('sum.asm'), stopOnEntry: true }), request('configurationDone')];
  const responses = exchange([...requests, ...launch, ...requests]).filter(({ type }) => type === 'response');
  assert.equal(responses.length, 2 * requests.length + launch.length);
  assert.equal(responses[requests.length].success, true);
  assert.deepEqual(responses.filter(({ success, message }) => !success && !message), []);
});

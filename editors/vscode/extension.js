// @ts-check
// Registers `lab86 dap` as a debugger, and shows a saved file's errors and warnings as problems.
'use strict';
const vscode = require('vscode');
const { findProblems } = require('./problems');

/** @returns {string} */
const lab86Path = () => vscode.workspace.getConfiguration('lab86').get('path', 'lab86');

/** @param {import('./problems').Problem} problem */
function toDiagnostic({ line, message, isError, id }) {
  const { Error, Warning } = vscode.DiagnosticSeverity;
  const wholeLine = new vscode.Range(line - 1, 0, line - 1, Number.MAX_SAFE_INTEGER);
  return Object.assign(new vscode.Diagnostic(wholeLine, message, isError ? Error : Warning), { source: 'lab86', code: id });
}

/** @param {vscode.ExtensionContext} context */
function activate(context) {
  /**
   * Each source has its own, since its problems may lie in the files that it includes.
   * @type {Map<string, vscode.DiagnosticCollection>}
   */
  const collections = new Map();

  /** @param {vscode.TextDocument} document */
  async function check({ uri }) {
    const isSource = uri.scheme === 'file' && /\.asm$/i.test(uri.fsPath);
    if (!isSource || !vscode.workspace.getConfiguration('lab86', uri).get('checkOnSave')) {
      return;
    }
    try {
      const problems = await findProblems(lab86Path(), uri.fsPath);
      let collection = collections.get(uri.fsPath);
      if (!collection) {
        collection = vscode.languages.createDiagnosticCollection();
        collections.set(uri.fsPath, collection);
        context.subscriptions.push(collection);
      }
      collection.clear();
      collection.set(problems.map((problem) => [vscode.Uri.file(problem.file), [toDiagnostic(problem)]]));
    } catch {
      vscode.window.showErrorMessage('lab86 could not check the file. Is the setting "lab86.path" right?');
    }
  }

  context.subscriptions.push(
    vscode.workspace.onDidSaveTextDocument(check),
    vscode.debug.registerDebugConfigurationProvider('lab86', {
      // With no launch.json, F5 brings a configuration that has no type.
      resolveDebugConfiguration: (_folder, given) =>
        given.type ? given : { ...given, type: 'lab86', request: 'launch', name: 'lab86', program: '${file}' },
    }),
    vscode.debug.registerDebugAdapterDescriptorFactory('lab86', {
      createDebugAdapterDescriptor: (session) =>
        new vscode.DebugAdapterExecutable(lab86Path(), ['dap'], { cwd: session.workspaceFolder?.uri.fsPath }),
    }),
  );
}

module.exports = { activate };

// @ts-check
// Runs `weave lsp`, and shows the places that it leads to in the ways that VS Code has for them.

const { execFile } = require('node:child_process');
const { promisify } = require('node:util');
const { commands, window, workspace, ViewColumn } = require('vscode');
const { ExecuteCommandRequest, LanguageClient, State } = require('vscode-languageclient/node');

const LANGUAGES = ['aspectpascal', 'tinyaspect', 'aspectml', 'ptolemy', 'contextfj'];
const MANIFEST = '**/weave.toml';

/** @type {LanguageClient | undefined} */
let client;
/** Starts and stops wait their turn here, so that there is never a second server. */
let queue = Promise.resolve();

/** @param {import('vscode').ExtensionContext} context */
function activate(context) {
  const log = window.createOutputChannel('weave', { log: true });
  const restart = () => enqueue(() => stop().then(() => start(log)));
  context.subscriptions.push(
    log,
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration('weave.path') && restart()),
    commands.registerCommand('weave.restart', restart),
    commands.registerCommand('weave.showRustAtCursor', showRustAtCursor),
  );
  return restart();
}

function deactivate() {
  return enqueue(stop);
}

/** @param {() => Promise<void>} step */
function enqueue(step) {
  return (queue = queue.then(step, step));
}

/** @param {import('vscode').LogOutputChannel} log */
async function start(log) {
  const command = workspace.getConfiguration('weave').get('path', '') || 'weave';
  const options = { cwd: workspace.workspaceFolders?.[0]?.uri.fsPath };
  try {
    // The client would report a missing or older command only as a lost connection.
    await promisify(execFile)(command, ['lsp', '--help'], { ...options, timeout: 10_000 });
  } catch (cause) {
    return void reportFailure(command, /** @type {import('node:child_process').ExecFileException} */ (cause));
  }

  const [manifest] = await workspace.findFiles(MANIFEST, '**/{.git,node_modules,target}/**', 1);
  const served = manifest ? [...LANGUAGES, 'rust'] : LANGUAGES;
  const documentSelector = [
    ...served.map((language) => ({ scheme: 'file', language })),
    ...LANGUAGES.map((language) => ({ scheme: 'untitled', language })),
    { scheme: 'file', pattern: MANIFEST },
  ];
  const middleware = { executeCommand, window: { showDocument } };
  client = new LanguageClient(
    'weave',
    { command, args: ['lsp'], options },
    { documentSelector, middleware, outputChannel: log },
  );
  client.onDidChangeState(({ newState }) => {
    commands.executeCommand('setContext', 'weave.servedLanguages', newState === State.Running ? served : []);
  });
  await client.start();
}

async function stop() {
  const old = client;
  client = undefined;
  if (old?.isRunning()) await old.dispose();
}

/**
 * @param {string} command
 * @param {import('node:child_process').ExecFileException} cause
 */
async function reportFailure(command, cause) {
  const why = cause.code === 'ENOENT' ? 'there is no such command' : cause.message.trim();
  const message = `Cannot start "${command} lsp": ${why}. Install weave, or give its path in the setting weave.path.`;
  if (await window.showErrorMessage(message, 'Open the setting')) {
    await commands.executeCommand('workbench.action.openSettings', 'weave.path');
  }
}

async function showRustAtCursor() {
  const editor = window.activeTextEditor;
  if (!client || !editor) return;
  const { asUri, asPosition } = client.code2ProtocolConverter;
  await showRust([asUri(editor.document.uri), asPosition(editor.selection.active)]);
}

/**
 * Shows the server's reason for a refusal, which the client would leave in its log.
 * @param {any[]} place A document and a position in it.
 */
async function showRust(place) {
  try {
    await client?.sendRequest(ExecuteCommandRequest.type, { command: 'weave.showRust', arguments: place });
  } catch (cause) {
    window.showWarningMessage(`weave: ${/** @type {Error} */ (cause).message}`);
  }
}

/**
 * A lens that leads to several places opens the peek view, in place of the server's row of buttons.
 * @param {string} command
 * @param {any[]} args
 * @param {import('vscode-languageclient').ExecuteCommandSignature} next
 */
function executeCommand(command, args, next) {
  if (command === 'weave.showRust') return showRust(args);
  const [uri, position, places] = args;
  if (!client || command !== 'weave.goTo' || places.length < 2) return next(command, args);
  const { asUri, asPosition, asLocation } = client.protocol2CodeConverter;
  const peek = [asUri(uri), asPosition(position), places.map(asLocation)];
  return commands.executeCommand('editor.action.peekLocations', ...peek, 'peek');
}

/**
 * Woven Rust opens beside its source. A file that is in view is shown where it is.
 * @param {import('vscode-languageclient').ShowDocumentParams} params
 */
async function showDocument(params) {
  if (!client) return { success: false };
  const { asUri, asRange } = client.protocol2CodeConverter;
  const uri = asUri(params.uri);
  const isWoven = uri.path.endsWith('.woven.rs');
  const editors = [window.activeTextEditor, ...window.visibleTextEditors];
  const inView = editors.find((editor) => editor?.document.uri.toString() === uri.toString());
  const viewColumn = inView?.viewColumn ?? (isWoven ? ViewColumn.Beside : ViewColumn.Active);
  await window.showTextDocument(uri, { viewColumn, selection: asRange(params.selection) });
  // VS Code takes no notice of a file's permissions until it is saved.
  if (isWoven) await commands.executeCommand('workbench.action.files.setActiveEditorReadonlyInSession');
  return { success: true };
}

module.exports = { activate, deactivate };

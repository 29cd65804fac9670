import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { commands, workspace, type ExtensionContext } from 'vscode';
import { LanguageClient, type Executable } from 'vscode-languageclient/node';

const SECTION = 'rodinBuild';

let client: LanguageClient | undefined;

export async function activate({ subscriptions }: ExtensionContext): Promise<void> {
  subscriptions.push(
    commands.registerCommand(`${SECTION}.restart`, restart),
    workspace.onDidChangeConfiguration((change) => change.affectsConfiguration(SECTION) && restart()),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.dispose();
}

async function restart(): Promise<void> {
  await deactivate();
  const settings = workspace.getConfiguration(SECTION);
  client = new LanguageClient(SECTION, 'Event-B', server(settings.get<string[]>('command', [])), {
    documentSelector: [{ scheme: 'file', pattern: '**/*.{eventb,bucx,bumx,buc,bum}' }],
    initializationOptions: { ascii: settings.get<boolean>('ascii') },
  });
  await client.start();
}

function server([command, ...args]: readonly string[]): Executable {
  if (command) return { command, args: [...args, 'lsp'] };
  const installed = workspace.workspaceFolders
    ?.map(({ uri }) => join(uri.fsPath, 'node_modules', 'rodin-build', 'dist', 'cli.js'))
    .find((file) => existsSync(file));
  if (installed) return { command: 'node', args: [installed, 'lsp'] };
  // On Windows npm installs a batch file, which only a shell can run.
  return { command: 'rodin-build', args: ['lsp'], options: { shell: process.platform === 'win32' } };
}

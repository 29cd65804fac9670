import { join } from 'node:path';
import type { Command } from 'commander';
import { judge } from '../../graph/changes/baseline.js';
import type { Change } from '../../graph/changes/folder-builds.js';
import { Engine } from '../../graph/engine.js';
import { passes } from '../../graph/changes/ratchet.js';
import { isWithin, stagedFolders } from '../../graph/changes/staged.js';
import { objectionsJson } from '../../report/objections-json.js';
import { cautionsReport, objectionsReport } from '../../report/terminal/objections-report.js';
import { ProgressBar } from '../../report/terminal/progress-bar.js';
import { exitWithVerdict } from '../exit-code.js';
import { overridesFrom, withExamples, withPath, withProverOptions, type WorkspaceFlags } from '../options.js';
import { jsonText, outputStyle } from '../session.js';

interface Flags extends WorkspaceFlags {
  readonly strict?: boolean;
  readonly json?: boolean;
}

export function define(command: Command): void {
  withProverOptions(withPath(command))
    .option('--strict', 'demand that there is no error and everything is closed, whatever was committed before')
    .option('--json', 'print the verdict as JSON')
    .action(gate);
  withExamples(command, 'gate', 'gate models/lift --strict');
}

async function gate(path: string, flags: Flags): Promise<void> {
  const changes = await changesToJudge(path, flags);
  const bar = new ProgressBar(process.stderr);
  const { result, objections } = await judge(changes, {
    isRevision: true,
    onProgress: (progress) => bar.update(progress),
  }).finally(async () => {
    bar.clear();
    for (const { engine } of changes) await engine.close();
  });
  exitWithVerdict(passes(objections));
  if (flags.json)
    return void process.stdout.write(jsonText({ schema: 1, ...objectionsJson(objections), work: result.work }));
  const style = outputStyle(path);
  process.stdout.write(cautionsReport(style, result));
  if (passes(objections)) return;
  const folders = changes.map(({ folder }) => folder).sort((a, b) => b.length - a.length);
  const folderOf = (file: string): string => join(path, folders.find((folder) => isWithin(folder, file)) ?? '');
  process.stdout.write(objectionsReport(style, objections, { subject: 'What is staged', folderOf }));
}

async function changesToJudge(path: string, flags: Flags): Promise<Change[]> {
  return (await stagedFolders(path, overridesFrom(flags))).flatMap(({ folder, workspace, base, head, isTouched }) => {
    const { settings } = workspace;
    const gate = flags.strict ? { ...settings.gate, policy: 'strict' as const } : settings.gate;
    return isTouched || gate.policy === 'strict'
      ? { folder, base, head, engine: new Engine({ ...settings, gate }) }
      : [];
  });
}

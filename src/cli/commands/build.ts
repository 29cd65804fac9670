import { Option, type Command } from 'commander';
import type { Shard } from '../../graph/options.js';
import { succeeded } from '../../graph/result.js';
import { jsonReport } from '../../report/json.js';
import { buildReport } from '../../report/terminal/build-report.js';
import { buildWithSequents } from '../../report/with-sequents.js';
import { exitWithVerdict } from '../exit-code.js';
import {
  positiveInteger,
  repeatable,
  shardOf,
  withExamples,
  withPath,
  withProverOptions,
  type WorkspaceFlags,
} from '../options.js';
import { inSession, jsonText } from '../session.js';

interface Flags extends WorkspaceFlags {
  readonly json?: boolean;
  readonly sequents?: boolean;
  readonly prove: boolean;
  readonly only?: string[];
  readonly retry?: boolean;
  readonly smoke?: boolean;
  readonly shard?: Shard;
  readonly join?: number;
  readonly remoteReadOnly?: boolean;
  readonly explain?: boolean;
  readonly verbose?: boolean;
}

export function define(command: Command): void {
  withProverOptions(withPath(command))
    .option('--only <glob>', 'build just these components, or COMPONENT/OBLIGATION; may be repeated', repeatable)
    .option('--no-prove', 'stop after generating the obligations')
    .option('--retry', 'search again where the prover has failed before')
    .option('--smoke', 'search for contradictory axioms, invariants and guards')
    .addOption(new Option('--shard <i/n>', 'prove only the i-th of n shares').argParser(shardOf).conflicts('prove'))
    .addOption(
      new Option('--join <n>', 'join the results of n shards').argParser(positiveInteger).conflicts(['shard', 'prove']),
    )
    .option('--remote-read-only', 'send nothing to the remote cache')
    .option('--explain', 'say why each target was redone')
    .option('-v, --verbose', 'list every obligation with its verdict')
    .option('--json', 'print the result as JSON')
    .option('--sequents', 'with --json, add the goal and the hypotheses of each obligation')
    .action(build);
  withExamples(command, 'build models/lift', "build --only 'lift_2/open_door/*' --effort thorough");
}

function build(path: string, flags: Flags): Promise<void> {
  return inSession(path, flags, async ({ workspace, engine, style, onProgress, write }) => {
    const { only, retry, smoke, shard, join, explain, verbose, json } = flags;
    const options = {
      upTo: flags.prove ? 'prove' : 'generate',
      only,
      retry,
      smoke,
      shard,
      join,
      publish: !flags.remoteReadOnly,
      onProgress,
    } as const;
    const { result, sequents } = await buildWithSequents(engine, workspace.source, options, json && flags.sequents);
    const seconds = performance.now() / 1000;
    write(
      json
        ? jsonText(jsonReport(result, { sequents, explain }))
        : buildReport(style, result, { explain, verbose, seconds }),
    );
    exitWithVerdict(succeeded(result));
  });
}

import type { Command } from 'commander';
import { errorsOf, succeeded } from '../../graph/result.js';
import { GRAPH_FORMATS, dependencyGraph, type GraphFormat } from '../../report/dependency-graph.js';
import { problemLines } from '../../report/terminal/problems.js';
import { styleFor } from '../../report/terminal/style.js';
import { exitWithVerdict } from '../exit-code.js';
import { oneOf, withCacheOption, withExamples, withPath, type WorkspaceFlags } from '../options.js';
import { inSession } from '../session.js';

export function define(command: Command): void {
  withCacheOption(withPath(command))
    .option('--format <format>', GRAPH_FORMATS.join(', '), oneOf(GRAPH_FORMATS), 'text')
    .action(graph);
  withExamples(command, 'graph models/lift --format dot | dot -Tsvg > lift.svg');
}

function graph(path: string, flags: WorkspaceFlags & { readonly format: GraphFormat }): Promise<void> {
  return inSession(path, flags, async ({ workspace, engine, style, write }) => {
    const result = await engine.build(workspace.source, { upTo: 'check' });
    write(dependencyGraph(result.components, flags.format));
    for (const error of errorsOf(result)) {
      process.stderr.write(`${problemLines(styleFor(process.stderr, style.path), error).join('\n')}\n`);
    }
    exitWithVerdict(succeeded(result));
  });
}

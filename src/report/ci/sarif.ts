import { digestOfJson } from '../../formula/data-digest.js';
import { WHOLE_BUILD } from '../../graph/result.js';
import { VERSIONS } from '../../graph/versions.js';
import type { Location } from '../../model/problem.js';
import { noticesOf, startOf, textOf, type Notice, type Outcome } from './notices.js';

/** SARIF 2.1.0, with one run. */
export function sarifReport(outcome: Outcome): string {
  const notices = noticesOf(outcome);
  const rules = [...new Set(notices.map(({ rule }) => rule))].sort();
  const seen = new Map<string, number>();
  const results = notices.map((notice) => {
    // GitHub refuses a result without a place.
    const location = notice.location ?? outcome.locate(startOf(WHOLE_BUILD));
    const identity = digestOfJson([notice.rule, location.file, notice.obligation ?? textOf(notice)]);
    seen.set(identity, (seen.get(identity) ?? 0) + 1);
    return {
      ruleId: notice.rule,
      ruleIndex: rules.indexOf(notice.rule),
      level: levelOf(notice),
      // Brackets would make links, and the set {0} a placeholder.
      message: {
        text: textOf(notice)
          .replace(/[[\]\\]/g, '\\$&')
          .replace(/[{}]/g, '$&$&'),
      },
      locations: [{ physicalLocation: physicalLocation(location) }],
      partialFingerprints: { 'identity/v1': `${identity}:${seen.get(identity)}` },
    };
  });
  const driver = {
    name: 'rodin-build',
    semanticVersion: VERSIONS.release,
    rules: rules.map((id) => ({ id, shortDescription: { text: id.replaceAll('-', ' ') } })),
  };
  const runs = [{ tool: { driver }, columnKind: 'utf16CodeUnits', results }];
  const log = { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs };
  return `${JSON.stringify(log, undefined, 2)}\n`;
}

function levelOf({ severity, fails }: Notice): string {
  return fails ? 'error' : severity === 'info' ? 'note' : 'warning';
}

function physicalLocation({ file, line, column, endLine, endColumn }: Location): object {
  return {
    artifactLocation: { uri: file.split('/').map(encodeURIComponent).join('/'), uriBaseId: '%SRCROOT%' },
    region: { startLine: line, startColumn: column, endLine, endColumn },
  };
}

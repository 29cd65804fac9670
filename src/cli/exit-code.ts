export const ExitCode = {
  passed: 0,
  /** The model has an error, or an obligation that is not closed. */
  fellShort: 1,
  /** Wrong usage, no model, or a fault of the tool. */
  failed: 2,
} as const;

export function exitWithVerdict(passed: boolean): void {
  process.exitCode = passed ? ExitCode.passed : ExitCode.fellShort;
}

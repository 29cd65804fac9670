export type NativeSolver = 'z3' | 'cvc5';

export type Answer =
  /** `core` holds the numbers of the premises that were needed. */
  | { readonly status: 'unsat'; readonly core: readonly number[] }
  /** `interrupted` means that the clock or a crash ended the run, so another run might do better. */
  | { readonly status: 'failed' | 'interrupted' };

export const CHECK = '(check-sat)\n(get-unsat-core)';

/** Reads what a solver printed for a script that ends with `CHECK`. With an error anywhere, nothing is proved. */
export function readAnswer(output: string): Answer {
  const core = /^\s*unsat\s*\(([\sp\d]*)\)\s*$/.exec(output)?.[1];
  if (core !== undefined)
    return { status: 'unsat', core: (core.match(/\d+/g) ?? []).map(Number).sort((a, b) => a - b) };
  return { status: 'failed' };
}

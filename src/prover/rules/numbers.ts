import { FALSITY, TRUTH } from '../../formula/construct.js';
import { integer, type Formula, type IntegerLiteral } from '../../formula/formula.js';
import { operandsOf } from '../trusted/pattern.js';
import { computed, type Rewrite } from './rule.js';

/** Powers with more binary digits than this are left as they are written. */
const MAX_POWER_BITS = 4096n;

function literally(
  name: string,
  pattern: string,
  compute: (i: bigint, j: bigint) => bigint | boolean | undefined,
): Rewrite {
  return computed(name, pattern, (formula): Formula | undefined => {
    const [i, j] = operandsOf(formula) as [IntegerLiteral, IntegerLiteral?];
    const result = compute(i.value, j?.value ?? 0n);
    if (typeof result === 'bigint') return integer(result);
    return result === undefined ? undefined : result ? TRUTH : FALSITY;
  });
}

/** Arithmetic on literals, where it is defined. */
export const CALCULATIONS: readonly Rewrite[] = [
  literally('literal sum', 'I + J', (i, j) => i + j),
  literally('literal difference', 'I − J', (i, j) => i - j),
  literally('literal negation', '−I', (i) => -i),
  literally('literal product', 'I ∗ J', (i, j) => i * j),
  literally('literal quotient', 'I ÷ J', (i, j) => (j === 0n ? undefined : i / j)),
  literally('literal remainder', 'I mod J', (i, j) => (i >= 0n && j > 0n ? i % j : undefined)),
  literally('literal power', 'I ^ J', (i, j) =>
    i >= 0n && j >= 0n && BigInt(i.toString(2).length) * j <= MAX_POWER_BITS ? i ** j : undefined,
  ),
  literally('literals equal', 'I = J', (i, j) => i === j),
  literally('literal at most', 'I ≤ J', (i, j) => i <= j),
  literally('literal less', 'I < J', (i, j) => i < j),
  literally('literal at least', 'I ≥ J', (i, j) => i >= j),
  literally('literal greater', 'I > J', (i, j) => i > j),
];

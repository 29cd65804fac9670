import { proofsFile } from '../../support/rodin-files.js';
import { OVERFLOWING_TANK } from '../../support/tank.js';

export const MARKUP = '<img/src=x/onerror=alert(1)></script><b>';

const hard = (power) => `∀a,b,c·a > 0 ∧ b > 0 ∧ c > 0 ⇒ a ^ ${power} + b ^ ${power} ≠ c ^ ${power}`;
const proved = (name, power, confidence) => ({ name, goal: hard(power), confidence });

/** Has obligations that are proved, taken over from Rodin, reviewed, open and refuted, and an incomplete context. */
export const MIXED = {
  ...OVERFLOWING_TANK,
  'powers.eventb': `context powers
axioms
  theorem @cubes ${hard(3)}
  theorem @fifths ${hard(5)}
  theorem @sevenths ${hard(7)}
end
`,
  'powers.bpr': proofsFile(proved('cubes/THM', 3, 1000), proved('fifths/THM', 5, 500)),
  'odd.eventb': `// ${MARKUP}
context odd
sets S
constants r // ${MARKUP} \u202E
axioms
  @${MARKUP} r : S <<-> S
  @glyphs r \uE103 r ∈ (S \uE101 S) ∪ (S \uE102 S)
  @faulty r = missing
  theorem @fine r ⊆ r ∪ r∼
end
`,
};

import { execFileSync } from 'node:child_process';
import { tempFolder } from '../../support/project.js';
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

/** A new repository whose one commit has these files. */
export function committedFolder(files) {
  const folder = tempFolder(files);
  const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false'].flatMap((each) => [
    '-c',
    each,
  ]);
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('GIT_')));
  for (const args of [['init'], ['add', '.'], ['commit', '--no-verify', '-m', 'Model a tank']]) {
    execFileSync('git', [...settings, ...args], { cwd: folder, env, stdio: 'pipe' });
  }
  return folder;
}

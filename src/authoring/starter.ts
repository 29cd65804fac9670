import { parseText } from '../model/text/parse-text.js';
import { fileFor, type Format } from './component-files.js';
import type { FileOperation } from './file-operations.js';
import { writeProjectDescription } from './write-xml.js';

const MODEL = `
context Limits
constants capacity // How many people the room holds
axioms
  @capacity_positive capacity ∈ ℕ1
end

machine Room
sees Limits
variables people // How many are inside
invariants
  @within_capacity people ∈ 0 ‥ capacity
events
  event INITIALISATION then @empty people ≔ 0 end
  event enter where @has_space people < capacity then @one_more people ≔ people + 1 end
  event leave where @occupied people > 0 then @one_less people ≔ people − 1 end
end`;

export const STARTER_CONFIG = `import { defineConfig } from 'rodin-build';

export default defineConfig({
  effort: 'default',
  rodinProofs: true,
});
`;

/** A small model that builds, for a new project. */
export function starterFiles(format: Format, projectName: string): FileOperation[] {
  const files = parseText(MODEL, 'eventb').components.map((component) => fileFor(component, format, ''));
  return format === 'text'
    ? files
    : [...files, { kind: 'create', path: '.project', content: writeProjectDescription(projectName) }];
}

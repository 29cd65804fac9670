import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

// Data flows down this list: a folder imports only from the folders before it.
const layers = [
  'formula',
  'model',
  'builders',
  'prover',
  'authoring',
  'cache',
  'git',
  'config',
  'graph',
  'report',
  'daemon',
  'cli',
];
const layersWithoutIo = ['formula', 'builders', 'prover'];

function restrictImports(layer, index) {
  const forbidden = layer === 'prover' ? ['model', 'builders', ...layers.slice(index + 1)] : layers.slice(index + 1);
  const patterns = [
    {
      regex: `^(\\.\\./)+(${[...forbidden, 'index\\.js'].join('|')})(/|$)`,
      message: `src/${layer} may not depend on this; see docs/architecture.md.`,
    },
  ];
  if (layersWithoutIo.includes(layer)) {
    patterns.push({ regex: '^node:(fs|net|http|child_process)', message: `src/${layer} does no I/O.` });
  }
  return { files: [`src/${layer}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

export default defineConfig(
  { ignores: ['**/dist'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ['src/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
      '@typescript-eslint/no-unsafe-assignment': 'error',
      '@typescript-eslint/no-unsafe-member-access': 'error',
      '@typescript-eslint/no-unsafe-return': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  layers.map(restrictImports),
  // These two load WebAssembly and start native solvers.
  { files: ['src/prover/smt/solvers/{z3-runtime,native}.ts'], rules: { 'no-restricted-imports': 'off' } },
);

import { defineConfig } from 'rodin-build';

export default defineConfig({
  projects: ['fixtures/*'],
  effort: 'default',
});

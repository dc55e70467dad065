import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders that each folder of src/ may import from. */
const BASE = ['options', 'io', 'grids', 'dataset'];
const PICKING = [...BASE, 'stations', 'pick'];
const MAY_IMPORT = {
  options: [],
  io: [],
  remote: ['io'],
  archives: ['options', 'io', 'remote'],
  grids: ['io'],
  dataset: ['options', 'io', 'grids'],
  cf: BASE,
  netcdf: [...BASE, 'remote', 'cf'],
  zarr: [...BASE, 'remote', 'cf'],
  grib: [...BASE, 'remote'],
  stations: BASE,
  pick: [...BASE, 'stations'],
  steps: PICKING,
  table: PICKING,
  views: [...PICKING, 'table'],
  search: [...PICKING, 'views'],
  traits: [...PICKING, 'steps'],
  engine: [
    ...PICKING,
    'remote',
    'archives',
    'cf',
    'netcdf',
    'zarr',
    'grib',
    'steps',
    'table',
    'views',
    'search',
    'traits',
  ],
  jobs: [...BASE, 'remote', 'stations', 'engine'],
  api: [...BASE, 'archives', 'stations', 'table'],
  library: [...BASE, 'remote', 'archives', 'table', 'engine', 'jobs', 'api'],
  cli: [...BASE, 'remote', 'archives', 'table', 'search', 'engine', 'jobs'],
  extension: [...BASE, 'remote', 'archives', 'stations', 'table', 'search', 'engine', 'jobs', 'api'],
};

/** A file `depth` folders below its layer reaches another layer through one more `../` than that. */
function layerRules([layer, allowed]) {
  const forbidden = Object.keys(MAY_IMPORT).filter((other) => other !== layer && !allowed.includes(other));
  return [0, 1, 2].map((depth) => ({
    files: [`src/${layer}/${'*/'.repeat(depth)}*.ts`],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          paths: layer === 'extension' ? [] : ['vscode'],
          patterns: [
            {
              regex: `^(\\.\\./){${depth + 1}}(${forbidden.join('|')})(/|$)`,
              message: 'Imports point one way: see docs/architecture.md.',
            },
          ],
        },
      ],
    },
  }));
}

export default defineConfig(
  { ignores: ['dist', '.vscode-test'] },
  js.configs.recommended,
  { files: ['**/*.{mjs,cjs,js}'], languageOptions: { globals: globals.node } },
  { files: ['test/{vscode,bench}/**'], languageOptions: { globals: globals.browser } },
  {
    files: ['src/**/*.ts', 'webview/**/*.{ts,tsx}'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/unbound-method': 'off', 'no-control-regex': 'off' },
  },
  Object.entries(MAY_IMPORT).flatMap(layerRules),
  {
    files: ['webview/**/*.{ts,tsx}'],
    ignores: ['webview/shared/controls.tsx'],
    rules: { 'no-restricted-imports': ['error', { patterns: ['vscode', 'node:*', '@vscode/webview-ui-toolkit*'] }] },
  },
);

// Writes the library's types. Each file is declared on its own, which takes no check of the engine behind it.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import ts from 'typescript';

const PUBLIC_FILES = ['index', 'api/types', 'library/types', 'library/error'];
const VALUE_TYPES = {
  switch: 'boolean',
  text: 'string',
  column: 'string',
  number: 'number',
  texts: 'readonly string[]',
  numbers: 'readonly number[]',
  repeated: 'readonly string[]',
};

function declarationOf(name) {
  const fileName = `src/${name}.ts`;
  const { outputText, diagnostics } = ts.transpileDeclaration(readFileSync(fileName, 'utf8'), {
    fileName,
    reportDiagnostics: true,
  });
  if (diagnostics.length > 0)
    throw new Error(`${fileName}: ${ts.flattenDiagnosticMessageText(diagnostics[0].messageText, '\n')}`);
  return outputText;
}

const unionOf = (choices) => choices.map((choice) => JSON.stringify(choice)).join(' | ');

function interfaceOf(name, table) {
  const members = Object.entries(table).map(([key, { flag, value, type, choices, help, default: usual }]) => {
    const words = [flag.length === 1 ? `-${flag}` : `--${flag}`, value].filter(Boolean).join(' ');
    const comment = `\`${words}\`: ${help}${usual ? `; by default \`${usual}\`` : ''}.`;
    return `    /** ${comment} */\n    ${key}?: ${choices ? unionOf(choices) : VALUE_TYPES[type]};`;
  });
  return `export interface ${name} {\n${members.join('\n')}\n}\n`;
}

/** In the source these types are computed from the options' declarations. Spelt out, they show their help in an editor. */
async function optionTypes() {
  const { outputFiles } = await build({
    entryPoints: ['src/options/options.ts'],
    bundle: true,
    format: 'esm',
    write: false,
  });
  const code = Buffer.from(outputFiles[0].contents).toString('base64');
  const { PICK_OPTIONS, STATION_OPTIONS, OPTIONS } = await import(`data:text/javascript;base64,${code}`);
  return [
    interfaceOf('PickOptions', PICK_OPTIONS),
    interfaceOf('StationOptions', STATION_OPTIONS),
    `export type Format = ${unionOf(OPTIONS.format.choices)};\n`,
  ].join('');
}

export async function writeDeclarations(folder) {
  const files = [...PUBLIC_FILES.map((name) => [name, declarationOf(name)]), ['options/options', await optionTypes()]];
  for (const [name, text] of files) {
    const path = join(folder, `${name}.d.ts`);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
}

// The help and the pages: their layout, their links, and the commands that they show.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { dirname, join, resolve } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../../scripts/lib/tools.mjs';
import { helpOf, overview } from '../../src/cli/help';
import { TOPICS } from '../../src/cli/helpTopics';
import { flagText } from '../../src/options/declaration';
import { OPTIONS } from '../../src/options/options';
import { FORECAST_OPTIONS, REMOTE_OPTIONS } from '../../src/options/remote';
import { folder, gridpick, sample } from './support.mjs';

const ALL_OPTIONS = { ...OPTIONS, ...REMOTE_OPTIONS };
const PAGES = [
  'README.md',
  'CHANGELOG.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (page) => readFileSync(resolve(ROOT, page), 'utf8');
const manifest = JSON.parse(read('package.json'));
const wordsOf = (command) =>
  [...command.matchAll(/"(.*?)"|'(.*?)'|(\S+)/g)].map((match) => match[1] ?? match[2] ?? match[3]);

cpSync(sample(''), folder, { recursive: true });
cpSync(sample(''), join(folder, 'media', 'sample'), { recursive: true });

describe('the help', () => {
  const flagsIn = (text) => [...text.matchAll(/^ {2}(?:-\w, )?(--?[\w-]+) /gm)].map(([, flag]) => flag).sort();
  const flagsOf = (table) => Object.values(table).map(flagText).sort();

  test.each([
    ['pick', flagsOf(ALL_OPTIONS)],
    ['info', ['--coords', '--json', '--search', ...flagsOf(REMOTE_OPTIONS)].sort()],
    ['models', ['--catalogue', '--model']],
    ['urls', flagsOf(FORECAST_OPTIONS)],
    ['check', ['--cache', '--catalogue', '--mirror', '--model', '--product', '--run']],
    ['clear-cache', ['--cache']],
  ])('of %s has just its options, within 100 columns', (command, flags) => {
    const { status, stdout } = gridpick([command, '--help']);
    expect(status).toBe(0);
    expect(flagsIn(stdout)).toEqual(flags);
    expect(stdout).not.toMatch(/.{101}/);
    expect(overview()).toContain(`\n  gridpick ${command} `);
  });

  test('at the top is one screen that names every option', () => {
    const { stdout } = gridpick(['--help']);
    expect(stdout.split(/\s+/)).toEqual(expect.arrayContaining(flagsOf(ALL_OPTIONS)));
    expect(stdout.split('\n').length).toBeLessThan(36);
    expect(stdout).not.toMatch(/.{101}/);
  });

  test('explains each layout, and that excel is a CSV', () => {
    const { stdout } = gridpick(['pick', '--help']);
    for (const layout of OPTIONS.layout.choices) expect(stdout).toMatch(new RegExp(`^ {6}${layout} .* each `, 'm'));
    expect(stdout).toMatch(/^ {6}excel +CSV/m);
  });

  test('of a command can follow the word help', () => {
    expect(gridpick(['help', 'info']).stdout).toMatch(/^Usage:\n {2}gridpick info /);
  });
});

describe('the examples', () => {
  const help = [overview(), ...Object.keys(TOPICS).map((command) => helpOf(command, ALL_OPTIONS))].join('');
  const commandsIn = (text, pattern) => [...text.replace(/\\\r?\n */g, '').matchAll(pattern)].map(([, words]) => words);
  const inHelp = commandsIn(help, /^ {2}\$ gridpick (.*)/gm);
  const inPages = PAGES.flatMap((page) => commandsIn(read(page), /^gridpick (.*)/gm));
  const isOnSample = (command) => existsSync(join(folder, wordsOf(command)[1] ?? 'nothing'));
  const needsArchive = (command) => /--model |^check/.test(command);
  const local = new Set([...inHelp.filter((command) => !needsArchive(command)), ...inPages.filter(isOnSample)]);
  const remote = new Set([...inHelp, ...inPages].filter(needsArchive));

  test.each([...local])('gridpick %s', (command) => {
    const env = { ...process.env, GRIDPICK_CACHE: join(folder, 'cache') };
    const { status, stderr } = gridpick(wordsOf(command), { env });
    expect(status, stderr).toBe(0);
    // A newcomer's first commands should raise no doubts.
    if (inHelp.includes(command) || read('docs/recipes.md').includes(command)) expect(stderr).toBe('');
  });

  test.each([...remote])('gridpick %s is understood, with an empty mirror', async (command) => {
    let requests = 0;
    const server = createServer((_, response) => response.writeHead(404).end(`${++requests}`));
    await once(server.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void server.close());
    const mirror = `http://127.0.0.1:${server.address().port}`;
    const words = [join(ROOT, 'dist', 'cli.js'), ...wordsOf(command), '--mirror', mirror, '--cache', 'cache'];
    const env = { ...process.env, NO_PROXY: '127.0.0.1', no_proxy: '127.0.0.1' };
    const [status] = await once(execFile(process.execPath, words, { cwd: folder, env }), 'close');
    const isListing = command.startsWith('urls');
    expect({ status, hasAsked: requests > 0 }).toEqual({ status: isListing ? 0 : 1, hasAsked: !isListing });
  });

  test('the first recipe writes the table that its page shows', () => {
    const [, command, table] = /^gridpick (pick .*)\s+```\s+```csv\s+([^`]+)/m.exec(read('docs/recipes.md'));
    expect(gridpick(wordsOf(command)).lines).toEqual(table.trim().split(/\r?\n/));
  });
});

describe('the pages', () => {
  const proseOf = (page) => read(page).replace(/^```[^]*?^```/gm, '');
  const anchorsOf = (page) =>
    [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\p{L}\d _-]/gu, '')
        .replaceAll(' ', '-'),
    );

  test.each(PAGES)('%s has no broken link', (page) => {
    const links = [...proseOf(page).matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, link]) => link);
    const isBroken = (link) => {
      const [path, anchor] = link.split('#');
      const target = path ? resolve(ROOT, dirname(page), path) : resolve(ROOT, page);
      return !existsSync(target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
    };
    expect(links.filter(isBroken)).toEqual([]);
  });

  test('are all listed in the README', () => {
    expect(PAGES.slice(2).filter((page) => !read('README.md').includes(`](${page})`))).toEqual([]);
  });

  test('name every command and setting of the extension', () => {
    const { commands, configuration } = manifest.contributes;
    const names = [...commands.map(({ command }) => command), ...Object.keys(configuration.properties)];
    const page = read('docs/vscode.md');
    expect(names.filter((name) => !page.includes(`\`${name.replace('gridpick.', '')}\``))).toEqual([]);
  });

  test('have the version in the changelog', () => {
    expect(anchorsOf('CHANGELOG.md')).toContain(manifest.version.replaceAll('.', ''));
  });
});

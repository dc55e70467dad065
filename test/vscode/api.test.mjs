import { expect, test } from 'vitest';
import { useWorkspace } from './support.mjs';

const workspace = useWorkspace({});

test('the API suite passes inside the extension host', async () => {
  await workspace.code.command('Run the Gridpick API Suite');
  expect(String(await workspace.read('outcome.txt'))).toMatch(/^[1-9]\d* passed$/);
});

import { expect, test } from 'vitest';
import { useWorkspace } from './support.mjs';

const workspace = useWorkspace({});

/** Opens the step as a newcomer does, and waits for its picture or its page. */
async function openStep(title, media) {
  const { code } = workspace;
  await code.page.locator('.command-center-center').click();
  await code.input.fill('>Welcome: Open Walkthrough...');
  await code.choices.filter({ hasText: 'Open Walkthrough' }).first().click();
  await code.page.getByPlaceholder('Select a walkthrough').fill('Gridpick');
  await code.choices.filter({ hasText: 'Get started with Gridpick' }).click();
  const step = code.page.locator('.getting-started-step', { has: code.page.getByRole('heading', { name: title }) });
  const other = code.page.locator('.getting-started-step:not(.expanded)').filter({ hasNotText: title });
  const isShown = async () => {
    await step.getByRole('heading').click();
    const hasMedia = await media.waitFor({ timeout: 8000 }).then(
      () => true,
      () => false,
    );
    if (hasMedia && (await step.getAttribute('aria-expanded')) === 'true') return true;
    // VS Code opens its own choice of step a moment later, and that one's page can replace ours until another is chosen.
    await other.first().getByRole('heading').click();
    return false;
  };
  await expect.poll(isShown, { timeout: 80_000 }).toBe(true);
  return step;
}

async function follow(title, button) {
  const picture = workspace.code.page.locator('.getting-started-media img');
  const step = await openStep(title, picture);
  await expect.poll(() => picture.evaluate((image) => image.naturalWidth)).toBeGreaterThan(0);
  await workspace.code.screenshot(`walkthrough ${title}`);
  await step.getByRole('button', { name: button }).click();
  return workspace.code.view;
}

test('the first steps open the sample and pick from it', async () => {
  const editor = await follow('Open a grid file', 'Open the Sample Forecast');
  await editor.getByRole('heading', { name: '2 metre temperature' }).first().waitFor();
  await workspace.code.closeEditors();
  const results = await follow('Pick points', 'Pick from the Sample');
  await results.getByText('7 stations: all on the grid').waitFor();
});

test('the series opens on its plot, with each hour’s rain and no warning', async () => {
  const view = await follow('Plot a time series', 'Plot the Sample Series');
  const plot = view.getByRole('tabpanel', { name: 'Time series' });
  await plot.getByText('London Heathrow: 2 metre temperature').waitFor();
  await plot.getByText('in steps of 1 h').waitFor();
  await view.getByText(`3 stations: all on the grid · ${3 * 73} rows`).waitFor();
  expect(await view.locator('.message, .plot-notes').allTextContents()).toEqual([]);
});

test('the sounding opens on a skew-T that has its ground, dew point and wind', async () => {
  const view = await follow('Plot a sounding', 'Plot the Sample Sounding');
  const plot = view.getByRole('tabpanel', { name: 'Sounding' });
  await plot.getByText('London Heathrow: skew-T log-p').waitFor();
  for (const text of [/ground, [\d.]+ hPa/, /dew point\s*[\d.]+ °C/, /wind\s*\d+° \d+ kt/])
    await plot.getByText(text).first().waitFor();
  expect(await view.locator('.message, .plot-notes').allTextContents()).toEqual([]);
});

test('the series and the sounding have tabs of different titles', async () => {
  const { code } = workspace;
  await code.command('Gridpick: Plot the Sample Series');
  await code.page.locator('.tab').getByText('Picks: made-up-storm.grib2', { exact: true }).waitFor();
  await code.view.getByText('in steps of 1 h').waitFor();
  await code.command('Gridpick: Plot the Sample Sounding');
  await code.view.getByText('London Heathrow: skew-T log-p').waitFor();
  await code.page.locator('.tab').getByText('Picks: made-up-storm.grib2 (t, dpt)').waitFor();
});

test('a sample plot leaves the last pick as it was', async () => {
  const { code } = workspace;
  await code.command('Gridpick: Pick from the Sample');
  await code.view.getByText('7 stations').waitFor();
  await code.command('Gridpick: Plot the Sample Sounding');
  await code.view.getByText('3 stations').waitFor();
  await code.closeEditors();
  await code.command('Gridpick: Repeat Last Pick');
  await code.view.getByText('7 stations').waitFor();
});

test('the last step asks for a model, which needs no request', async () => {
  const page = workspace.code.view.getByRole('heading', { name: 'Forecast archives' });
  const step = await openStep('Open a real forecast', page);
  await workspace.code.screenshot('walkthrough archives');
  await step.getByRole('button', { name: 'Open Forecast' }).click();
  await workspace.code.choices.filter({ hasText: 'HRRR' }).first().waitFor();
});

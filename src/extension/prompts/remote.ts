/** The prompts by which the user names something remote. Each gives its Uri, or undefined if they give up. */
import type { Services } from '../services';
import { askForAddress } from './address';
import type { AskingItem } from './files';

export async function chooseAddress({ consent }: Services): Promise<string | undefined> {
  const address = await askForAddress();
  return address && consent.nameAddress(address);
}

export async function chooseForecast(services: Services): Promise<string | undefined> {
  const forecast = await (await import('./forecast')).askForForecast(services);
  return forecast && services.consent.nameForecast(forecast);
}

export function addressItem(services: Services): AskingItem {
  return { label: '$(globe) A URL…', description: 'http, https, s3 or gs', ask: () => chooseAddress(services) };
}

export function remoteItems(services: Services): AskingItem[] {
  const forecast = { label: '$(cloud) A forecast…', description: 'HRRR, GFS, IFS and others, from their archives' };
  return [{ ...forecast, ask: () => chooseForecast(services) }, addressItem(services)];
}

import type { HostLimits, NetworkSettings, Timings } from '../settings';

const TIMINGS: Timings = {
  tries: 6,
  firstWaitMs: 500,
  longestWaitMs: 8000,
  longestRetryAfterMs: 60_000,
  connectMs: 10_000,
  stallMs: 30_000,
  downMs: 30_000,
};

const ANY_HOST: HostLimits = { inFlight: 32 };

/** A row also holds for the hosts below its name. */
const HOSTS: Record<string, Partial<HostLimits>> = {
  // It blocks an address at 120 requests a minute.
  'nomads.ncep.noaa.gov': { inFlight: 4, rate: { requests: 100, perMs: 60_000 }, blocks: true },
  // All its users share 500 connections.
  'data.ecmwf.int': { inFlight: 4 },
  // The protocol's default version has no ranges with an open end.
  'blob.core.windows.net': { headers: { 'x-ms-version': '2020-04-08' } },
};

export function timingsOf(settings: NetworkSettings): Timings {
  return { ...TIMINGS, ...settings.timings };
}

export function limitsOf(hostname: string, settings: NetworkSettings): HostLimits {
  const rowOf = (table: typeof HOSTS = {}): Partial<HostLimits> | undefined =>
    Object.entries(table).find(([name]) => `.${hostname}`.endsWith(`.${name}`))?.[1];
  return { ...ANY_HOST, ...rowOf(HOSTS), ...rowOf(settings.hostLimits) };
}

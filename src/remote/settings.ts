/** How long requests wait, and how often they are tried. */
export interface Timings {
  /** A try that met silence or no server counts as two. */
  tries: number;
  /** Each further wait is twice the last, up to the longest, and a random part of it is left out. */
  firstWaitMs: number;
  longestWaitMs: number;
  /** A server that asks for more patience than this has failed. */
  longestRetryAfterMs: number;
  connectMs: number;
  /** The longest silence of a server that has taken a request. */
  stallMs: number;
  /** How long a host's failure is held against it. */
  downMs: number;
}

export interface HostLimits {
  inFlight: number;
  /** Retries and redirects count. All processes with one cache share it. */
  rate?: { requests: number; perMs: number };
  /** It answers 302 or 403 to an address that has exceeded its rate. */
  blocks?: boolean;
  headers?: Record<string, string>;
}

/** How a job may use the network, as plain data. A request without these fetches nothing. */
export interface NetworkSettings {
  /** The folder of fetched ranges. By default it is in the user's own folder of caches. */
  cache?: string;
  cacheBytes?: number;
  /** Only the cache is read. */
  offline?: boolean;
  /** VS Code's proxy and its exceptions. Without them the environment's count. */
  proxy?: string;
  noProxy?: string[];
  /** In place of those in `http/limits.ts`. Hosts are given by name. */
  timings?: Partial<Timings>;
  hostLimits?: Record<string, Partial<HostLimits>>;
}

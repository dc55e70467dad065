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
}

import { BlockList, isIP } from 'node:net';
import { FetchError } from '../faults';
import type { NetworkSettings } from '../settings';

type Environment = Record<string, string | undefined>;

const withoutBrackets = (host: string): string => host.replace(/^\[(.*)\]$/, '$1');

function isInSubnet(address: string, network: string, bits: number): boolean {
  const version = isIP(address);
  if (version === 0 || version !== isIP(network) || bits > (version === 4 ? 32 : 128)) return false;
  const family = version === 4 ? 'ipv4' : 'ipv6';
  const subnet = new BlockList();
  subnet.addSubnet(network, bits, family);
  return subnet.check(address, family);
}

/** An exception is `*`, a subnet, or a name with the hosts below it, perhaps with a port. */
function isExcepted(url: URL, exception: string): boolean {
  if (exception === '*') return true;
  const host = withoutBrackets(url.hostname);
  const subnet = /^(.+)\/(\d+)$/.exec(exception);
  if (subnet) return isInSubnet(host, withoutBrackets(subnet[1]), Number(subnet[2]));
  const [, name = exception, port] = isIP(exception) ? [] : (/^(.+):(\d+)$/.exec(exception) ?? []);
  if (port && port !== (url.port || (url.protocol === 'https:' ? '443' : '80'))) return false;
  return name !== '' && `.${host}`.endsWith(`.${withoutBrackets(name).replace(/^\*?\./, '')}`);
}

/** The proxy that a request goes through, if any. */
export function proxyFor(url: URL, settings: NetworkSettings, environment: Environment = process.env): URL | undefined {
  const variable = (name: string): string | undefined => environment[name] || environment[name.toUpperCase()];
  const given = (settings.proxy || variable(`${url.protocol.slice(0, -1)}_proxy`) || variable('all_proxy'))?.trim();
  if (!given) return undefined;
  const exceptions = settings.noProxy?.length ? settings.noProxy : (variable('no_proxy')?.split(/[\s,]+/) ?? []);
  if (exceptions.some((exception) => isExcepted(url, exception.trim().toLowerCase()))) return undefined;
  const text = given.includes('://') ? given : `http://${given}`;
  if (/^https?:/i.test(text) && URL.canParse(text)) return new URL(text);
  // Its text is not quoted, as a password in it cannot be told from the rest.
  const source = settings.proxy ? 'the setting http.proxy' : 'HTTPS_PROXY, HTTP_PROXY or ALL_PROXY';
  throw new FetchError(
    'failed',
    `The proxy in ${source} is not an http or https address; give it as http://HOST:PORT.`,
  );
}

/** Pools of connections. Node does not count an idle one as a reason to keep running. */
import http, { type ClientRequest } from 'node:http';
import https from 'node:https';
import type { Socket } from 'node:net';
import { unescape } from 'node:querystring';
import { checkServerIdentity, type PeerCertificate } from 'node:tls';
import { memo } from '../../collections';

const POOL = {
  keepAlive: true,
  // Servers and firewalls drop idle connections, some without a word.
  timeout: 15_000,
  // Node gives each of a host's addresses 250 ms, which is less than the way to another continent may take.
  autoSelectFamilyAttemptTimeout: 2000,
};

const agents = new Map<string, Promise<http.Agent>>();

/** What ends a request's tunnel while the proxy has not yet answered, when the request has no socket to end. */
export const tunnelSignals = new WeakMap<ClientRequest, AbortSignal>();

/** The header for a user and password in a URL. */
export function basicAuthorization({ username, password }: URL): string | undefined {
  if (!username && !password) return undefined;
  return `Basic ${Buffer.from(`${unescape(username)}:${unescape(password)}`).toString('base64')}`;
}

async function proxyAgent(proxy: URL, isSecure: boolean): Promise<http.Agent> {
  // The agents' own decoding of a password throws on a bare percent sign.
  const authorization = basicAuthorization(proxy);
  const options = { ...POOL, headers: authorization ? { 'Proxy-Authorization': authorization } : {} };
  if (!isSecure) return new (await import('http-proxy-agent')).HttpProxyAgent(proxy.origin, options);
  const { HttpsProxyAgent } = await import('https-proxy-agent');
  class TunnelAgent extends HttpsProxyAgent<string> {
    override connect(
      ...[request, target]: Parameters<InstanceType<typeof HttpsProxyAgent>['connect']>
    ): Promise<Socket> {
      Object.assign(this.connectOpts, { signal: tunnelSignals.get(request) });
      // Left alone, it checks the certificate of a host that is given by number against the proxy's name.
      const identity = {
        checkServerIdentity: (_: string, certificate: PeerCertificate) =>
          checkServerIdentity(target.host ?? '', certificate),
      };
      return super.connect(request, { ...target, ...identity });
    }
  }
  return new TunnelAgent(proxy.origin, options);
}

export function agentFor(url: URL, proxy?: URL): Promise<http.Agent> {
  const isSecure = url.protocol === 'https:';
  return memo(agents, `${url.protocol}${proxy?.href ?? ''}`, () =>
    proxy ? proxyAgent(proxy, isSecure) : Promise.resolve(new (isSecure ? https : http).Agent(POOL)),
  );
}

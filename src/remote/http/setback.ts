import { codeOf, messageOf } from '../../errors';

/**
 * - `busy`: the server asks for fewer requests.
 * - `broken`: an error, a reset or a wrong answer.
 * - `stalled`: silence on a connection.
 * - `unreachable`: no connection.
 * - `again`: no fault of the host's, so the next try is made at once and is free.
 * - `lasting`: no request to this host can succeed until someone does something.
 */
export type SetbackKind = 'busy' | 'broken' | 'stalled' | 'unreachable' | 'again' | 'lasting';

const TRY_LATER = 'try again later';
export const CHECK_CONNECTION = 'check the address, your connection and any proxy';

/** Why one try failed. Its message is a clause that names no file, as it may be given for a host's other requests. */
export class Setback extends Error {
  readonly remedy: string;
  /** The wait that the server asked for. */
  readonly waitMs?: number;
  /** It took a whole timeout to find out. */
  readonly isSlow: boolean;

  constructor(
    readonly kind: SetbackKind,
    cause: string,
    { remedy = TRY_LATER, waitMs, isSlow = false }: { remedy?: string; waitMs?: number; isSlow?: boolean } = {},
  ) {
    super(cause);
    this.remedy = remedy;
    this.waitMs = waitMs;
    this.isSlow = isSlow;
  }
}

const UNREACHABLE: Record<string, string> = {
  ECONNREFUSED: 'refused the connection',
  ENOTFOUND: 'was not found',
  EAI_AGAIN: 'could not be looked up',
  ETIMEDOUT: 'did not answer',
  EHOSTUNREACH: 'cannot be reached',
  ENETUNREACH: 'cannot be reached',
  ENETDOWN: 'cannot be reached',
  EADDRNOTAVAIL: 'cannot be reached',
};

/** `peer` is the host or the proxy. Only the error's code is quoted where it has one, as its text may hold an address. */
export function setbackOf(error: unknown, peer: string): Setback {
  const code = codeOf(error);
  if (UNREACHABLE[code])
    return new Setback('unreachable', `${peer} ${UNREACHABLE[code]}`, { remedy: CHECK_CONNECTION });
  if (/CERT|UNABLE_TO_VERIFY|INVALID_CA/.test(code))
    return new Setback('lasting', `the certificate of ${peer} is not trusted (${code})`, {
      remedy: 'if your network has an authority of its own, name its certificate file in NODE_EXTRA_CA_CERTS',
    });
  if (code === 'EPROTO' || code === 'ERR_SSL_WRONG_VERSION_NUMBER')
    return new Setback('lasting', `${peer} made no secure connection`, { remedy: 'check that it serves https' });
  if (code.startsWith('HPE_')) return new Setback('broken', `${peer} sent an answer that is not valid HTTP`);
  return new Setback('broken', `the connection to ${peer} was cut (${code || messageOf(error)})`);
}

import type { Work } from '../io/work';
import type { ByteRange } from './ranges';

const AHEAD = { bytes: 48 * 2 ** 20, requests: 128 };

export interface Answer<Request> {
  request: Request;
  outcome: Buffer | Error;
}

/** The answers in order, as many at a time as have come, with a bounded number on their way. */
export async function* fetchAhead<Request extends ByteRange>(
  requests: readonly Request[],
  fetch: (request: Request) => Promise<Buffer>,
  wantsMore: () => boolean,
  work: Work,
): AsyncGenerator<Answer<Request>[]> {
  const flying: { request: Request; outcome?: Buffer | Error; landed: Promise<unknown> }[] = [];
  let [next, bytes] = [0, 0];
  const launch = (): void => {
    for (; next < requests.length && bytes < AHEAD.bytes && flying.length < AHEAD.requests && wantsMore(); next++) {
      const request = requests[next];
      const land = (outcome: Buffer | Error): unknown => (flight.outcome = outcome);
      const flight: (typeof flying)[number] = { request, landed: fetch(request).then(land, land) };
      flying.push(flight);
      bytes += request.length;
    }
  };
  for (launch(); flying.length > 0;) {
    await flying[0].landed;
    await work.pause();
    const answers: Answer<Request>[] = [];
    for (let taken = 0; flying[0]?.outcome && taken < AHEAD.bytes / 4; flying.shift()) {
      const { request, outcome } = flying[0];
      answers.push({ request, outcome });
      taken += request.length;
      bytes -= request.length;
    }
    launch();
    yield answers;
  }
}

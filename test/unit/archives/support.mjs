import { expectedFiles } from '../../../src/archives/forecast';
import { Work } from '../../../src/io/work';

/** Long after every run that these tests name, so that no mirror of recent runs has them. */
export const NOW = Date.UTC(2027, 5, 15, 10, 20);
/** For listing only. Nothing listens there. */
export const MIRROR = 'http://127.0.0.1:9/root';

/** A forecast's files, with no request made. */
export function list(forecast, now = NOW) {
  const work = new Work();
  const files = expectedFiles(forecast, work, now);
  const messages = (isLack) =>
    work.notices.filter(({ incomplete = false }) => incomplete === isLack).map(({ message }) => message);
  return {
    files,
    names: files.map(({ name }) => name),
    urls: files.flatMap(({ archived }) => archived.urls),
    lacks: messages(true),
    warnings: messages(false),
  };
}

export const range = (from, to, step = 1) =>
  Array.from({ length: Math.floor((to - from) / step) + 1 }, (_, index) => from + index * step);

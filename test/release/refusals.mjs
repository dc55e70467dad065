// A message may be reworded, but a refusal must not become a crash, which also fails and also says something.
import assert from 'node:assert/strict';

const OF_A_CRASH = /failed unexpectedly|\n\s+at |\b[A-Z]\w+Error\b|\bundefined\b|is not (a function|iterable)/;

/** `fault` matches the thing at fault. A recording is held to this too, so no more is asked than the release gave. */
export function assertNames(fault, message) {
  assert.doesNotMatch(message, OF_A_CRASH);
  assert.match(message, fault);
}

/** Sees to it that a path is removed should the program be killed, until the function that it gives is called. */
export type Guard = (path: string) => () => void;

let guard: Guard | undefined;

/** For a front that can be killed with no one left to clean up. The extension does that for its threads. */
export function guardLeftoversWith(given: Guard): void {
  guard = given;
}

/** Call it before the path is made, so that it is never there unguarded. */
export const guardLeftover: Guard = (path) => guard?.(path) ?? (() => {});

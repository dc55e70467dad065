/** What keeps a program that is killed from leaving files behind. Each method gives the function that ends its effect. */
export interface Guard {
  /** Has the path removed should the program die. Call it before the path is made. It costs about 20 ms. */
  watch(path: string): () => void;
  /** Puts off signals, which costs nothing, but suits only a step that is over at once. */
  holdSignals(): () => void;
}

const NOTHING = (): void => {};

/** The extension needs none: it cleans up after its threads. */
export let guard: Guard = { watch: () => NOTHING, holdSignals: () => NOTHING };

export function useGuard(given: Guard): void {
  guard = given;
}

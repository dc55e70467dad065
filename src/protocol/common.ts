export interface CommonRequests {
  savePng(argument: { name: string; bytes: Uint8Array }): void;
}

/** A least-recently-used cache that is capped in bytes. */
export class ByteCache<Value> {
  private readonly entries = new Map<string, { value: Value; bytes: number }>();
  private bytes = 0;

  constructor(private readonly capacity: number) {}

  get(key: string): Value | undefined {
    const entry = this.entries.get(key);
    if (!entry) return undefined;
    this.entries.delete(key);
    this.entries.set(key, entry);
    return entry.value;
  }

  /** The newest entry stays even if it is over the cap: its user holds it in memory anyway. */
  set(key: string, value: Value, bytes: number): Value {
    this.bytes += bytes - (this.entries.get(key)?.bytes ?? 0);
    this.entries.delete(key);
    this.entries.set(key, { value, bytes });
    for (const [oldKey, old] of this.entries) {
      if (this.bytes <= this.capacity || oldKey === key) break;
      this.entries.delete(oldKey);
      this.bytes -= old.bytes;
    }
    return value;
  }

  clear(): void {
    this.entries.clear();
    this.bytes = 0;
  }
}

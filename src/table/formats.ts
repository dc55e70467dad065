export const FORMATS = ['csv', 'excel', 'excel-semicolon', 'geojson'] as const;
export type Format = (typeof FORMATS)[number];

/** The format that a file's name asks for, if any. */
export function formatOfName(name: string): Format | undefined {
  return /\.(geo)?json$/i.test(name) ? 'geojson' : undefined;
}

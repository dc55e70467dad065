/** The PROJ string of an EPSG system, with the easting first and its shift to WGS 84. scripts/generate-epsg.mjs writes the table. */
export async function definitionOfCode(code: string): Promise<string | undefined> {
  const table = (await import('./epsg.json')).default as Record<string, string | undefined>;
  return table[Number(code)];
}

export const seconds = (result) => `${result.seconds.toFixed(2)} s`;
export const megabytes = (result) => `${result.megabytes.toFixed(0)} MB`;

/** Prints Markdown under the headings in the first row. A table of headings alone is left out. */
export function printTable(rows) {
  if (rows.length === 1) return;
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const lines = [rows[0], widths.map((width) => '-'.repeat(width)), ...rows.slice(1)];
  console.log(
    `\n${lines.map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`).join('\n')}`,
  );
}

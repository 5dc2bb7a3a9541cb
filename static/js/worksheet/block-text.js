// A block of cells as spreadsheets put it on the clipboard: tabs, line ends, and quotes around cells that hold either.

const CELL = /("(?:[^"]|"")*"(?=\t|\n|$)|[^\t\n]*)(\t|\n|$)/gy;

export function parseBlock(text) {
  const lines = [[]];
  for (const [, cell, end] of text.replace(/\r\n?/g, "\n").replace(/\n$/, "").matchAll(CELL)) {
    const isQuoted = /^"(?:[^"]|"")*"$/.test(cell) && /[\t\n]|""/.test(cell);
    lines.at(-1).push(isQuoted ? cell.slice(1, -1).replaceAll('""', '"') : cell);
    if (!end) break;
    if (end === "\n") lines.push([]);
  }
  return lines;
}

export function formatBlock(lines) {
  const quoted = (cell) => (/[\t\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return lines.map((line) => line.map(quoted).join("\t")).join("\n");
}

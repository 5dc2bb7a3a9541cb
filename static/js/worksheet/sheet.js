// The sheet as it shows: what the server has, with the changes that are on their way.

export const sheet = { rows: [], byKey: new Map(), modes: new Map(), effects: new Map() };

/** How the server knows a row: by its id, or else by its draft. */
export const nameOf = (row) => row.id ?? row.key;

/** What holds a row's effects and their severities: the shared effects, or else the row itself. */
export const effectsOf = (row) => (row.effects.length ? row.effects.map((id) => sheet.effects.get(id)) : [row]);

export const isShared = (effect) => !effect.key;
export const rowsWith = (effect) => sheet.rows.filter((row) => row.effects.includes(effect.id));
export const causesOf = (row) => (row.mode ? (sheet.modes.get(row.mode) ?? [row]) : [row]);

export function textOf(record, field) {
  if (field === "rank") return String(record.rank ?? "");
  return record.cells[field] ?? "";
}

/** A rating that nobody has decided shows the team's value. */
export const shownText = (record, field) => textOf(record, field) || (record.team[field] ?? "");

/** How the server is told to share this effect: by its id, or by the row whose own it still is. */
export const pickOf = (effect) => (isShared(effect) ? { effect: effect.id } : { row: nameOf(effect) });

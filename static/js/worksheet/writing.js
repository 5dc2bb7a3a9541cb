// Turns what is written into cells into changes for the server. One Writing is one step to undo.

import { isSeverity, MODE_LEVELS } from "./columns.js";
import { currentPlace, selectPlace } from "./cursor.js";
import { consequencesOf } from "./deleting.js";
import { confirmChange } from "./dialogs.js";
import { faultOf, forgive, refuse, spelled } from "./faults.js";
import { perform } from "./history.js";
import { blank, cellText, holderOf, isRepeat, layout, opening, renewBlank } from "./lines.js";
import { addition, hasText, isTelling } from "./new-rows.js";
import { fold, freshKey, rights, say } from "./page.js";
import { spare } from "./query.js";
import { leastScope, rowsReached } from "./sharing.js";
import { effectsOf, isShared, nameOf, sheet, textOf } from "./sheet.js";
import { emit } from "./signals.js";

const SHARED_TEXTS_NAMED = 5;

export class Writing {
  #effects = [];
  #writes = [];
  #removals = [];
  // Further causes by their line, and further failure modes in their order.
  #causes = new Map();
  #drafts = new Set();
  #blankLine = null;
  // By line, the name that its effect has been given here.
  #effectNames = new Map();
  // By failure mode or effect, and field, the text that has been written.
  #written = new Map();
  #reached = [];
  #touched = new Set();
  #place = currentPlace();
  #follow = null;
  #isTyped = false;

  /** `isWide` changes a shared text everywhere; otherwise a change stays as near as it can. */
  write(line, column, typed, { pick = null, isWide = false, isTyped = false } = {}) {
    const text = spelled(column, typed);
    const key = line.draft?.key ?? line.key;
    const fault = faultOf(column, text) || this.#faultHere(line, column, text);
    this.#isTyped = isTyped;
    this.#touched.add(line.row);
    forgive(key, column.field);
    if (fault) refuse(key, column.field, text, fault);
    else if (line.isBlank) this.#writeBlank(line, column, text, pick);
    else if (column.level === "effect") this.#writeEffect(line, column, text, pick, isWide);
    else if (holderOf(line, column)) this.#writeRow(line, column, text, isWide);
    else if (text) this.#causeOf(line).cells[column.field] = text;
  }

  /** The editor has said how far its text reaches, so only the loss of an effect needs a question. */
  commit() {
    if (this.#removals.length) this.commitAfterAsking();
    else this.#send();
  }

  async commitAfterAsking() {
    const warnings = this.#sharedBeyond();
    if (this.#removals.length) warnings.push(...(await consequencesOf(this.#removals)));
    if (!warnings.length || (await confirmChange(say("shared_title"), warnings, say("shared_yes")))) this.#send();
    else this.#abandon();
  }

  #faultHere(line, column, text) {
    if (line.isBlank) return "";
    if (column.field === "name" && !text) return say("empty_name");
    if (column.level !== "effect") return "";
    const isRemoval = column.field === "effect" && !text && line.effect && effectsOf(line.block[0]).length > 1;
    if (isRemoval && !rights.decide) return say("only_facilitators");
    const lacksEffect = !line.effect && column.field !== "effect" && !this.#effectNames.has(line.key);
    return text && lacksEffect ? say("effect_first") : "";
  }

  #writeBlank(line, column, text, pick) {
    line.draft.cells[column.field] = text;
    if (column.field === "effect") line.draft.pick = pick;
    this.#blankLine ??= line;
    this.#drafts.add(line.draft);
  }

  #writeRow(line, column, text, isWide) {
    const row = holderOf(line, column);
    const seen = cellText(line, column);
    const address = `${row.mode || row.key}\t${column.field}`;
    const isOfMode = MODE_LEVELS.includes(column.level);
    const earlier = isOfMode ? this.#written.get(address) : undefined;
    if (text === seen || text === earlier) return;
    const standsApart = earlier !== undefined || (column.level === "mode" && (this.#isTyped || isRepeat(line, column)));
    const scope = isWide && text ? "all" : scopeNearby(line, column, standsApart);
    if (scope !== "row") this.#written.set(address, text);
    this.#push({ row: nameOf(row), field: column.field, text, seen, scope }, rowsReached(row, row, column, scope));
  }

  #writeEffect(line, column, text, pick, isWide) {
    const row = line.row ?? line.block[0];
    const { effect } = line;
    const seen = cellText(line, column);
    const address = { row: nameOf(row), ...this.#effectAddress(line) };
    const isName = column.field === "effect";
    if (text === seen && !pick) return;
    if (isName) this.#effectNames.set(line.key, text);
    if (isName && (pick || !effect)) return this.#giveEffect(line, { ...address, text, pick });
    if (isName && !text && row.effects.length > 1) {
      return this.#removals.push({ kind: "effect", effect: effect.id, rows: [nameOf(row)], whole_mode: true });
    }
    const scope = isWide && text ? "all" : "mode";
    const reached = effect ? rowsReached(row, effect, column, scope) : [];
    const namesakes = isSeverity(column) ? this.#rowsWithNewEffect(line) : [];
    this.#push({ ...address, field: column.field, text, seen, scope }, [...reached, ...namesakes]);
  }

  #giveEffect(line, change) {
    const [first] = line.block;
    this.#effects.push({ do: "effect", replaces: Boolean(line.effect), ...change });
    if (line.effect) return;
    const place = effectsOf(first).length;
    this.#follow = layout.lines[line.index - line.place + place]?.key;
  }

  /** By its name too, since an effect that has only just been typed has no id yet. */
  #effectAddress({ key, effect }) {
    const name = this.#effectNames.get(key) ?? (effect ? textOf(effect, "effect") : "");
    return { effect: effect && isShared(effect) ? effect.id : null, effect_name: name };
  }

  /** A severity that is pasted beside an effect's name may land on the effect that has that name elsewhere. */
  #rowsWithNewEffect(line) {
    const name = fold(this.#effectNames.get(line.key) ?? "");
    const hasIt = (row) => effectsOf(row).some((effect) => fold(textOf(effect, "effect")) === name);
    return name ? sheet.rows.filter(hasIt) : [];
  }

  #causeOf(line) {
    if (!this.#causes.has(line)) this.#causes.set(line, { key: freshKey(), cells: {} });
    this.#follow = this.#causes.get(line).key;
    return this.#causes.get(line);
  }

  #push(change, rows) {
    this.#writes.push({ do: "write", ...change });
    this.#reached.push({ change, rows });
  }

  /** The shared texts that will also change in rows that were not written to. */
  #sharedBeyond() {
    const beyond = this.#reached.filter(({ rows }) => rows.some((row) => !this.#touched.has(row)));
    const sentences = beyond.map(({ change, rows }) => {
      return say("shared_text", { text: change.effect_name || change.seen || change.text, count: new Set(rows).size });
    });
    const distinct = [...new Set(sentences)];
    const more = distinct.length - SHARED_TEXTS_NAMED;
    return more > 0 ? [...distinct.slice(0, SHARED_TEXTS_NAMED), say("and_more", { count: more })] : distinct;
  }

  #additions() {
    const causes = Map.groupBy(this.#causes, ([line]) => line.block.at(-1));
    const changes = [...causes].map(([last, entries]) => {
      return { do: "add", after: nameOf(last), drafts: entries.map(([, draft]) => draft) };
    });
    const drafts = [...this.#drafts].filter(hasText);
    if (!drafts.length || (this.#isTyped && !isTelling(blank))) return changes;
    changes.push(addition(drafts, this.#blankLine));
    renewBlank();
    return changes;
  }

  #send() {
    const removals = this.#removals.map((target) => ({ do: "delete", target }));
    const changes = [...this.#effects, ...this.#writes, ...removals, ...this.#additions()];
    for (const row of [...this.#touched, ...this.#causes.values()]) spare(row?.key);
    if (changes.length) opening.wanted = null;
    perform(changes, say("did_change"), this.#place);
    if (!changes.length) emit("view");
    if (this.#follow && this.#isTyped) selectPlace({ ...this.#place, key: this.#follow }, { focus: false });
  }

  #abandon() {
    if (this.#drafts.has(blank)) renewBlank();
    emit("view");
  }
}

function scopeNearby(line, column, standsApart) {
  if (!standsApart) return "mode";
  return line.row ? "row" : leastScope(line, column);
}

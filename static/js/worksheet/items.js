// An item is named by its path from the top, such as "Line 2 › Capping".

const SEPARATOR = " › ";

export const pathOf = (item) => (item ? item.split(/\s+[›>]\s+/) : []);
export const itemText = (path) => path.join(SEPARATOR);
export const isSameItem = (one, other) => one === other || itemText(pathOf(one)) === itemText(pathOf(other));

/** Whether an item is that one, or lies below it. No item lies below the empty one. */
export function isWithin(item, ancestor) {
  const path = pathOf(item);
  const top = pathOf(ancestor);
  return top.length ? top.every((name, level) => path[level] === name) : !path.length;
}

// How the worksheet's parts hear of one another:
//   data      the stored sheet, or what waits to be sent, has changed
//   view      the sorting, the filters or the columns have changed
//   cursor    another cell is chosen
//   drawn     the lines on the screen are up to date
//   answered  the server has dealt with a step
//   news      the server has said who is there, and what this person may do
//   people    someone has come, gone or moved to another row

const listeners = new Map();

export function on(name, listener) {
  listeners.set(name, [...(listeners.get(name) ?? []), listener]);
}

export function emit(name, ...details) {
  for (const listener of listeners.get(name) ?? []) listener(...details);
}

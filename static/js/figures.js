// The server sends numbers with a point, so that scripts can sort and copy them. People see their own decimal mark.

const MARK = (0.5).toLocaleString(document.documentElement.lang).includes(",") ? "," : ".";

export const localFigure = (figure) => String(figure).replace(/^(\d+)\.(\d+)$/, `$1${MARK}$2`);

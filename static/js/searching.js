// What a search finds, in any script. apps/engine/searching.py does the same on the server, and says why.

const ACCENTS = /[\u0300-\u036f\u0591-\u05bd\u05c1-\u05c2\u064b-\u065f\u0670]/g;
const UNSEEN = /[\u0640\u00ad\u200b-\u200f\u202a-\u202e\u2066-\u2069]/g;
const TYPED = "ςيىك٠١٢٣٤٥٦٧٨٩۰۱۲۳۴۵۶۷۸۹";
const MEANT = "σییک01234567890123456789";
const TWIN = new RegExp(`[${TYPED}]`, "g");

/** The text without its case, accents and width: "olverlust" for "Ölverlust". */
export function searchable(text) {
  if (/^[ -~]*$/.test(text)) return text.toLowerCase();
  // By way of the capitals, ß becomes ss, and ı becomes i.
  const small = text.normalize("NFKD").toLowerCase().toUpperCase().toLowerCase();
  const bare = small.replace(ACCENTS, "").replace(UNSEEN, "");
  return bare.replace(TWIN, (twin) => MEANT[TYPED.indexOf(twin)]).normalize("NFC");
}

/** A test of whether a text holds every word of the search. */
export function searchFor(search) {
  const words = searchable(search).split(/\s+/);
  return (text) => {
    const searched = searchable(text);
    return words.every((word) => searched.includes(word));
  };
}

// A Persian keyboard has its own digits and signs.

const TYPED = "۰۱۲۳۴۵۶۷۸۹٠١٢٣٤٥٦٧٨٩٫؟";
const MEANT = "01234567890123456789.?";

/** "۷" as "7". */
export const inWesternSigns = (text) => [...text].map((sign) => MEANT[TYPED.indexOf(sign)] ?? sign).join("");

"""What is typed, a text, and whether the one finds the other. The server and the browser must agree."""

SEARCHES = [
    ("ölverlust", "Ölverlust", True),
    ("OLVERLUST", "O\u0308lverlust", True),
    ("masse", "MAẞE", True),
    ("gusss", "Gußstück", True),
    ("УТЕЧКА", "Утечка масла", True),
    ("πίεσησ", "Πτώση ΠΙΕΣΗΣ", True),
    ("πτως", "Πτώση", True),
    ("ısınma", "AŞIRI ISINMA", True),
    ("icten", "İçten", True),
    ("نشتي ياتاقان 12", "نَشتی یاتاقان ۱۲", True),
    ("میشود", "می\u200cشود", True),
    ("漏油 abs", "ＡＢＳ泵漏油", True),
    ("ｶﾞｽ", "ガス漏れ", True),
    ("seal 100%", "100% of the seal", True),
    ("s_al", "seal", False),
    ("カス", "ガス漏れ", False),
    ("누수", "누숙", False),
    ("कल", "काल", False),
]

"""The words of the preset scales. Each ladder holds ten (label, criterion) steps, from the best to the worst."""

NAMES = {"S": "Severity", "O": "Occurrence", "D": "Detection"}

QUESTIONS = {
    "S": "How bad is the effect?",
    "O": "How often does it happen?",
    "D": "How likely is it to slip through unnoticed?",
}

LADDERS = {
    "S": (
        ("No effect", "Nobody would notice any difference."),
        ("Very minor", "Only a trained eye would notice; nothing needs doing."),
        ("Minor", "A small nuisance that is put right on the spot."),
        ("Noticeable", "Most people notice and some complain, but everything still works."),
        ("Moderate", "Causes delay or extra work; the main purpose is still met."),
        ("Significant", "A secondary function or service is lost, or work must be redone."),
        ("Major", "The main function or service is clearly impaired; nobody is hurt."),
        ("Severe", "The main function or service is lost altogether; nobody is hurt."),
        ("Critical", "Could injure someone, or break a law or regulation."),
        ("Catastrophic", "Could seriously injure or kill someone."),
    ),
    "O": (
        ("Almost never", "Not known to have happened, here or in similar work."),
        ("Very rare", "About once in ten years."),
        ("Rare", "Once every few years."),
        ("Infrequent", "About once a year."),
        ("Occasional", "A few times a year."),
        ("Regular", "About once a month."),
        ("Frequent", "About once a week."),
        ("Very frequent", "Several times a week."),
        ("Daily", "About once a day."),
        ("Constant", "Many times a day, or nearly every time."),
    ),
    "D": (
        ("Always caught", "A proven, automatic safeguard stops it every time."),
        ("Almost always caught", "An automatic check finds it where it arises."),
        ("Usually caught", "A reliable check covers every case, before harm is done."),
        ("Often caught", "Every case is checked by a person with a gauge or a checklist."),
        ("Caught half the time", "There is a routine check, but it rests on someone's attention."),
        ("Often missed", "Only samples are checked, or the signs are easy to overlook."),
        ("Usually missed", "Checks are occasional, or come late."),
        ("Rarely caught", "No check is aimed at it; another check might reveal it."),
        ("Almost never caught", "It would be found only by luck."),
        ("Never caught", "Nothing can reveal it before the harm is done."),
    ),
}

# Which steps of a ladder, counted from 1, make up the scale 1-N.
STEPS = {
    3: (3, 5, 9),
    4: (3, 5, 7, 10),
    5: (1, 3, 5, 7, 10),
    6: (1, 3, 5, 7, 8, 10),
    7: (1, 3, 4, 5, 7, 8, 10),
    8: (1, 3, 4, 5, 7, 8, 9, 10),
    9: (1, 2, 3, 4, 5, 7, 8, 9, 10),
    10: (1, 2, 3, 4, 5, 6, 7, 8, 9, 10),
}

# The FWGM paper's terms, as (code, label, criterion).
FUZZY_TERMS = {
    "S": (
        ("N", "None", LADDERS["S"][0][1]),
        ("VMR", "Very minor", LADDERS["S"][1][1]),
        ("MR", "Minor", LADDERS["S"][2][1]),
        ("VL", "Very low", LADDERS["S"][3][1]),
        ("L", "Low", LADDERS["S"][4][1]),
        ("M", "Moderate", LADDERS["S"][5][1]),
        ("H", "High", LADDERS["S"][6][1]),
        ("VH", "Very high", LADDERS["S"][7][1]),
        ("HWW", "Hazardous with warning", "Could injure someone, though there would be time to react."),
        ("HWOW", "Hazardous without warning", "Could injure someone, with no time to react."),
    ),
    "O": (
        ("R", "Remote", "Not expected ever to happen."),
        ("L", "Low", "Once every few years."),
        ("M", "Moderate", "From once a year to once a month."),
        ("H", "High", "Once or several times a week."),
        ("VH", "Very high", "Every day, or nearly every time."),
    ),
    "D": (
        ("AC", "Detection almost certain", LADDERS["D"][0][1]),
        ("VH", "Very high chance of detection", LADDERS["D"][1][1]),
        ("H", "High chance of detection", LADDERS["D"][2][1]),
        ("MH", "Moderately high chance of detection", LADDERS["D"][3][1]),
        ("M", "Moderate chance of detection", LADDERS["D"][4][1]),
        ("L", "Low chance of detection", LADDERS["D"][5][1]),
        ("VL", "Very low chance of detection", LADDERS["D"][6][1]),
        ("R", "Remote chance of detection", LADDERS["D"][7][1]),
        ("VR", "Very remote chance of detection", LADDERS["D"][8][1]),
        ("AU", "Detection absolutely uncertain", LADDERS["D"][9][1]),
    ),
}

"""The words of the scales for a trade, each on 1 to 10. They are our own, and quote no handbook's tables.

A ladder holds ten (label, criterion) steps, from the best to the worst. In each, 9 and 10 are the high severities.
"""

from typing import NamedTuple

Ladder = tuple[tuple[str, str], ...]


class Wording(NamedTuple):
    question: str
    ladder: Ladder


DESIGN_SEVERITY = (
    ("No effect", "No user could tell that it had happened."),
    ("Barely seen", "A flaw in look, sound or feel that few users notice."),
    ("Blemish", "A flaw in look, sound or feel that many users notice."),
    ("Annoying", "A flaw in look, sound or feel that most users would complain of."),
    ("Side function weak", "A comfort or convenience works less well than it should."),
    ("Side function lost", "A comfort or convenience stops working."),
    ("Main function weak", "The product still does its job, but clearly worse."),
    ("Main function lost", "The product no longer does its job; nobody is put at risk."),
    ("Breaks a rule", "The product no longer meets a law or regulation."),
    ("Unsafe", "The product could injure a user or a bystander."),
)
DESIGN_OCCURRENCE = (
    ("Ruled out", "The design leaves no way for this cause to arise."),
    ("Long proven", "The same design has years of like service without it; or 1 in a million products."),
    ("Proven", "A small change to a proven design, checked against its rules; or 1 in 100,000."),
    ("Well prevented", "A close relative is in service, and design rules cover the cause; or 1 in 10,000."),
    ("Mostly prevented", "Known technology, with lessons applied but not yet confirmed; or 1 in 2,000."),
    ("Partly prevented", "A known design under new loads, which the rules cover in part; or 1 in 500."),
    ("Weakly prevented", "A new design from known technology, with general guidance only; or 1 in 100."),
    ("Hardly prevented", "New materials or principles, with little to go by; or 1 in 50."),
    ("Likely", "New to us, and nothing in the design is aimed at this cause; or 1 in 20."),
    ("Expected", "Untried anywhere and not prevented, or known to fail; or 1 in 10 and more."),
)
DESIGN_DETECTION = (
    ("Cannot be missed", "Testing already done has shown that it always comes to light."),
    ("Proven wear test", "A proven test tracks how it degrades, in time to change the design."),
    ("Proven limit test", "A proven test runs until it breaks, in time to change the design."),
    ("Proven pass test", "A proven pass-or-fail test, in time to change the design."),
    ("Late thorough test", "A proven test to wear or breakage, so late that a change would cost dearly."),
    ("Late pass test", "A proven pass-or-fail test, so late that a change would cost dearly."),
    ("Unproven test", "A test or simulation is aimed at it, but has never been shown to find it."),
    ("Review only", "People look over the drawings or calculations; nothing is tested."),
    ("By chance", "Only a test meant for something else might reveal it."),
    ("No check", "No test, simulation or review is planned."),
)

PROCESS_SEVERITY = (
    ("No effect", "Neither the next step nor the user could tell."),
    ("Slight bother", "A moment's extra effort at the station, or a flaw that few users notice."),
    ("Fixed on the spot", "A few parts are put right at the station, or a flaw that many users notice."),
    ("Rework in line", "The whole run is put right at the station, or most users would complain."),
    ("Some rework", "Some parts leave the line for repair, or a convenience works less well."),
    ("Much rework", "The whole run leaves the line for repair, or a convenience is lost."),
    ("Scrap or delay", "Parts are sorted and scrapped, the line slows, or the product does its job worse."),
    ("Line stops", "A run is scrapped, deliveries stop, or the product no longer does its job."),
    ("Breaks a rule", "The plant or the product no longer meets a law or regulation."),
    ("Unsafe", "A worker, a user or a bystander could be injured."),
)
PROCESS_OCCURRENCE = (
    ("Ruled out", "The part or the tool makes this mistake impossible."),
    ("Error-proofed", "A proven device prevents it, and is itself checked; or 1 in a million parts."),
    ("Machine-held", "The machine holds the setting and corrects any drift; or 1 in 100,000."),
    ("Well prevented", "A capable process, with planned upkeep and a checked set-up; or 1 in 10,000."),
    ("Mostly prevented", "Technical aids and routines work well, with rare lapses; or 1 in 2,000."),
    ("Partly prevented", "Aids exist, but much rests on following the routine; or 1 in 500."),
    ("Weakly prevented", "Training and written instructions are all there is; or 1 in 100."),
    ("Hardly prevented", "It rests on the operator's care and experience; or 1 in 50."),
    ("Likely", "What is meant to prevent it is known to have little effect; or 1 in 20."),
    ("Expected", "Nothing prevents it; or 1 in 10 and more."),
)
PROCESS_DETECTION = (
    ("Cannot be missed", "A faulty part cannot be made, or cannot go any further."),
    ("Cause is blocked", "A proven device senses the cause, and stops before a faulty part is made."),
    ("Machine, at once", "A proven automatic check of every part holds it at this station."),
    ("Machine, later", "A proven automatic check of every part holds it at a later station."),
    ("Machine warns", "An automatic check of every part only warns, or is not yet proven."),
    ("Gauged by hand", "A person checks every part with a gauge, by a proven method."),
    ("Checked by eye", "A person looks at, feels or listens to every part."),
    ("Samples only", "Set-up parts or regular samples are checked."),
    ("By chance", "Only an audit, or a check meant for something else, might reveal it."),
    ("No check", "Nothing would find it before it reaches the customer."),
)

HEALTHCARE_SEVERITY = (
    ("No effect", "The patient's care is not affected."),
    ("Inconvenience", "A wait or a repeated step, with no bearing on health."),
    ("No harm", "It reaches the patient, and does no harm."),
    ("Extra watching", "The patient needs monitoring or tests to rule out harm."),
    ("Brief mild harm", "Temporary harm that passes by itself, or with first aid."),
    ("Harm, treated", "Temporary harm that needs treatment."),
    ("Longer stay", "Temporary harm that leads to admission, or to a longer stay."),
    ("Grave but passing", "Temporary harm that needs surgery; life is not in danger, and the patient recovers fully."),
    ("Lasting or critical", "Permanent harm, or harm that puts life in danger."),
    ("Death", "It could cause or hasten the patient's death."),
)
HEALTHCARE_OCCURRENCE = (
    ("Ruled out", "The equipment or the system makes it impossible."),
    ("Very rare", "Heard of elsewhere; here, about once in ten years."),
    ("Rare", "Once every few years in this service."),
    ("Yearly", "About once a year."),
    ("Occasional", "A few times a year."),
    ("Monthly", "About once a month."),
    ("Weekly", "About once a week."),
    ("Most days", "Several times a week."),
    ("Daily", "About once a day."),
    ("Every shift", "On every shift, or with most patients."),
)
HEALTHCARE_DETECTION = (
    ("Hard stop", "The work cannot go on until it is put right."),
    ("Scan or interlock", "A scanner or a device checks every case, and is hard to bypass."),
    ("Trusted alarm", "An automatic alert covers every case, and staff act on it."),
    ("Second person", "Someone else checks every case independently."),
    ("Checklist", "The same person or team goes through a checklist every time."),
    ("Routine look", "A handover or a round would often show it, or an alert that is often dismissed."),
    ("If someone notices", "It rests on an alert colleague, patient or relative."),
    ("Spot checks", "Only some cases are checked before they reach the patient."),
    ("Only afterwards", "It shows in symptoms or in an audit, once the patient has been reached."),
    ("No check", "Nothing would reveal it, even afterwards."),
)

SOFTWARE_SEVERITY = (
    ("No effect", "No user could tell that it had happened."),
    ("Cosmetic", "Something looks wrong, and works."),
    ("Nuisance", "Something is slow or needs a second try."),
    ("Easy way round", "A minor feature fails, and users find another way."),
    ("Minor feature lost", "A minor feature fails, with no way round."),
    ("Service impaired", "A main feature fails for some users, or needs an awkward way round."),
    ("Outage", "A main feature is down for most users; no data is lost."),
    ("Data damaged", "A long outage, or wrong or lost data that can be restored."),
    ("Beyond repair", "Data or money is lost for good, private data is exposed, or a law is broken."),
    ("Unsafe", "Someone could be injured or killed."),
)
SOFTWARE_OCCURRENCE = (
    ("Ruled out", "Types, constraints or the architecture make it impossible."),
    ("Long proven", "Simple code that has run unchanged for years without it; or once in ten years."),
    ("Proven", "A well-kept component, used as intended; or once every few years."),
    ("Well prevented", "Tools enforce the safe way; or about once a year."),
    ("Mostly prevented", "Settled conventions guard against it; or a few times a year."),
    ("Partly prevented", "Code that often changes, with some guards; or about once a month."),
    ("Weakly prevented", "Complex or concurrent code, or a manual step; or about once a week."),
    ("Hardly prevented", "New code on unclear requirements, or a shaky dependency; or most days."),
    ("Likely", "A known weakness that ordinary use brings out; or about once a day."),
    ("Expected", "Nothing prevents it; or many times a day."),
)
SOFTWARE_DETECTION = (
    ("Cannot be built", "The compiler or a proof rejects it every time."),
    ("Tested each change", "An automatic test aimed at it blocks every change that brings it."),
    ("Tested each release", "An automatic test of the whole system covers it before each release."),
    ("Staged release", "A trial on a small share of the traffic shows it, and is rolled back by itself."),
    ("Tested by hand", "A written manual test covers it before each release."),
    ("Review only", "A second person reads the change; no test is aimed at it."),
    ("Alert in service", "Monitoring raises an alarm once users are affected."),
    ("In the logs", "It leaves a trace, for anyone who happens to look."),
    ("Users report it", "It is found only when somebody complains."),
    ("Silent", "It gives wrong results that nobody would recognise."),
)

TRADES: dict[str, dict[str, Wording]] = {
    "design": {
        "S": Wording("How bad is the effect for the user?", DESIGN_SEVERITY),
        "O": Wording("How likely is this cause?", DESIGN_OCCURRENCE),
        "D": Wording("What would find it before release?", DESIGN_DETECTION),
    },
    "process": {
        "S": Wording("How bad is the effect?", PROCESS_SEVERITY),
        "O": Wording("How likely is this cause?", PROCESS_OCCURRENCE),
        "D": Wording("What would catch it in time?", PROCESS_DETECTION),
    },
    "healthcare": {
        "S": Wording("How badly could it harm the patient?", HEALTHCARE_SEVERITY),
        "O": Wording("How often does it happen?", HEALTHCARE_OCCURRENCE),
        "D": Wording("What would catch it in time?", HEALTHCARE_DETECTION),
    },
    "software": {
        "S": Wording("How bad is the effect?", SOFTWARE_SEVERITY),
        "O": Wording("How likely is this cause?", SOFTWARE_OCCURRENCE),
        "D": Wording("What would catch it?", SOFTWARE_DETECTION),
    },
}

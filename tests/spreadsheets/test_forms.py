"""Invented rows in the layouts that different trades use."""

from tests.spreadsheets.files import left_out, modes, ratings, read, roles


def test_the_aiag_vda_form():
    reading = read(
        "Company Name:;Works;;Subject:;Line 4\n"
        "STRUCTURE ANALYSIS (STEP 2);;FAILURE ANALYSIS (STEP 4);;;;RISK ANALYSIS (STEP 5);;;;;OPTIMIZATION (STEP 6)\n"
        "2. Process Step;3. Process Work Element;1. Failure Effects (FE) to the Next Higher Level Element;"
        "Severity (S) of FE;2. Failure Mode (FM) of the Focus Element;3. Failure Cause (FC);"
        "Current Prevention Control (PC) of FC;Occurrence (O) of FC;Current Detection Controls (DC) of FC or FM;"
        "Detection (D) of FC/FM;PFMEA AP;Prevention Action;Detection Action;Responsible Person's Name;"
        "Target Completion Date;Status;Severity (S);Occurrence (O);Detection (D);PFMEA AP\n"
        "Press;Machine;Noise;8;Too deep;Stop drifts;Limit;5;Gauge;4;M;Sensor;Camera;Quality;03/25/2030;Open;8;3;2;L\n"
        ";Operator;;8;;Wrong part;Jig;2;Scan;2;L"
    )
    first, second = modes(reading)
    assert ratings(reading) == [("Too deep", "8 5 4"), ("Too deep", "8 2 2")]
    assert (second["item"], second["lower_item"], second["effect"]) == ("Press", "Operator", "Noise")
    assert [(action["title"], action["kind"]) for action in first["actions"]] == [
        ("Sensor", "prevention"),
        ("Camera", "detection"),
    ]
    assert first["after"] == {"S": "8", "O": "3", "D": "2"}


def test_the_older_vda_form_whose_planned_measures_are_named_like_the_current_ones():
    reading = read(
        "Fehlerfolge;B;Fehler;Vermeidungsmaßnahmen;A;Entdeckungsmaßnahmen;E;RPZ;Vermeidungsmaßnahmen;V/T\n"
        "Ausfall;8;Bruch;Berechnung;3;Dauerlauf;4;96;Radius vergrößern;Konstruktion 01.03.2030"
    )
    (mode,) = modes(reading)
    assert (mode["name"], mode["prevention_controls"], mode["detection_controls"]) == (
        "Bruch",
        "Berechnung",
        "Dauerlauf",
    )
    assert [(action["title"], action["due"]) for action in mode["actions"]] == [("Radius vergrößern", "2030-03-01")]


def test_a_hospital_form_in_which_detection_is_a_likelihood_too():
    reading = read(
        "Steps in the Process,Failure Mode,Likelihood of Occurrence (1-10),Likelihood of Detection (1-10),"
        "Severity (1-10),Risk Profile Number (RPN),Actions to Reduce Occurrence of Failure\n"
        "1,Wrong dose,4,5,9,180,Order entry\n,,,,Total RPN,180,"
    )
    assert (ratings(reading), left_out(reading)) == ([("Wrong dose", "9 4 5")], [3])


def test_a_healthcare_hazard_analysis_in_words_with_a_decision_tree():
    reading = read(
        "Failure Mode: First evaluate it before determining potential causes,Potential Causes,Severity,Probability,"
        "Haz Score,Single Point Weakness?,Detectability,Action Type,Actions or Rationale for Stopping\n"
        "Alarm off,Muted,Catastrophic,Occasional,12,Y,N,Control,Lock the volume\n"
        "Line swapped,Look alike,Major,Uncommon,6,N,Y,,"
    )
    assert ratings(reading) == [("Alarm off", "5 3"), ("Line swapped", "4 2")]
    assert [action["title"] for action in modes(reading)[0]["actions"]] == ["Lock the volume"]


def test_a_device_hazard_analysis_with_partial_probabilities():
    reading = read(
        "Hazard,Harm,P1,P2,Severity,Probability,Risk control,Severity,Probability\nHeat,Burn,5,4,4,3,Fuse,4,1"
    )
    assert (ratings(reading), modes(reading)[0]["after"]) == ([("Heat", "4 3")], {"S": "4", "O": "1"})


def test_a_risk_register():
    reading = read(
        "Risk ID,Risk description,Likelihood,Impact,Risk score,Owner,Mitigation,Residual likelihood,Residual impact\n"
        "R1,Supplier late,4,3,12,Purchasing,Second source,2,3"
    )
    assert roles(reading) == ["id", "name", "rating_O", "rating_S", "rpn", "owner", "action", "after_O", "after_S"]


def test_a_six_sigma_template_with_questions_under_its_header():
    reading = read(
        "Process Step,Potential Failure Mode,SEV,OCC,DET,RPN,Actions Recommended,Actions Taken,pSEV,pOCC,pDET,pRPN\n"
        "The step,In what ways can it fail?,How severe is it?,How often is it?,How well is it found?\n"
        "Bake,Too hot,7 - High,3 - Low,5 - Moderate,105,Calibrate,Calibrated,7,1,5,35"
    )
    assert (ratings(reading), left_out(reading)) == ([("Too hot", "7 3 5")], [2])
    assert (modes(reading)[0]["after"]["O"], modes(reading)[0]["actions"][0]["status"]) == ("1", "done")


def test_a_criticality_analysis_with_three_levels_of_effect():
    reading = read(
        "Failure mode,Local effect,Next higher effect,End effect,Severity,Frequency\nOpen,Flow,Pressure,Burst,9,2"
    )
    assert modes(reading)[0]["effect"] == "Flow; Pressure; Burst"


def test_a_header_with_a_row_for_each_language():
    reading = read("失效模式,严重度,频度,探测度\nFailure mode,Severity,Occurrence,Detection\n虚焊,8,4,5")
    assert (ratings(reading), reading.layout.header_rows) == ([("虚焊", "8 4 5")], [1, 2])


def test_a_software_teams_table_with_reasons():
    reading = read(
        "component,failure_mode,user_impact,severity,severity_rationale,occurrence,detection,detection_method\n"
        "db,Primary down,Outage,9,No orders can be placed,3,2,Alert"
    )
    (mode,) = modes(reading)
    assert (mode["effect"], mode["rationale"]) == ("Outage", {"S": "No orders can be placed"})

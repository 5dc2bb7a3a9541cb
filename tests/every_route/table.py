"""Every route of the site, with who may use each of its methods. A new route needs a line here."""

ROLES = ("facilitator", "rater", "observer", "guest", "outsider", "anonymous")

ANYONE = frozenset(ROLES)
ACCOUNTS = ANYONE - {"guest", "anonymous"}
MEMBERS = ANYONE - {"outsider", "anonymous"}
RATERS = MEMBERS - {"observer"}
FACILITATOR = frozenset({"facilitator"})
# None of the cast is one.
ADMINISTRATORS = frozenset()
# The scene's actions belong to the rater.
OWNER = FACILITATOR | {"rater"}


def each(namespace, names, **methods):
    return {f"{namespace}:{name}" if namespace else name: methods for name in names.split()}


PAGES = {
    **each("workspace", "home", GET=ANYONE - {"anonymous"}),
    **each("workspace", "new_project", GET=ACCOUNTS, POST=ACCOUNTS),
    **each("workspace", "open_example", POST=ACCOUNTS),
    **each("workspace", "overview worksheet", GET=MEMBERS),
    **each("workspace", "add settings", GET=FACILITATOR, POST=FACILITATOR),
    **each("workspace", "scale", GET=FACILITATOR),
    **each("workspace", "save_cells arrange restore delete store_scale forget_scale", POST=FACILITATOR),
    **each("projects", "join", GET=ANYONE, POST=ANYONE),
    **each("projects", "resume", GET=ANYONE),
    **each("projects", "personal_link", GET={"guest"}, POST={"guest"}),
    **each("projects", "team", GET=MEMBERS),
    **each("projects", "edit_member", GET=FACILITATOR, POST=FACILITATOR),
    **each("projects", "add_member remove_member offer_seat invite revoke", POST=FACILITATOR),
    **each("ratings", "rate watch_round", GET=RATERS),
    **each("ratings", "save submit", POST=RATERS),
    **each("ratings", "propose priorities", GET=RATERS, POST=RATERS),
    **each("ratings", "board board_status", GET=FACILITATOR),
    **each("ratings", "new_round", GET=FACILITATOR, POST=FACILITATOR),
    **each("ratings", "set_aside cancel_round decide_proposal count_unsubmitted", POST=FACILITATOR),
    **each("ratings", "discuss concordance", GET=MEMBERS),
    **each("ratings", "cell", GET=MEMBERS, POST=FACILITATOR),
    **each("rankings", "results runs progress run download pareto explain working_chart topics", GET=MEMBERS),
    **each("rankings", "rules compare compare_runs bump trust intervals", GET=MEMBERS),
    **each("rankings", "reveal start cancel check_rules save_rules start_trust", POST=FACILITATOR),
    **each("actions", "list uncovered improvement improvement_chart", GET=MEMBERS),
    **each("actions", "new rerate", GET=FACILITATOR, POST=FACILITATOR),
    **each("actions", "edit", GET=MEMBERS, POST=OWNER),
    **each("actions", "delete", POST=FACILITATOR),
    **each("exchange", "import", GET=ACCOUNTS, POST=ACCOUNTS),
    **each("exchange", "preview", GET=FACILITATOR, POST=FACILITATOR),
    **each("exchange", "history revision changes report pareto_chart", GET=MEMBERS),
    **each("exchange", "workbook worksheet_csv study_file revision_file", GET=MEMBERS),
    **each("exchange", "copy", GET=MEMBERS & ACCOUNTS, POST=MEMBERS & ACCOUNTS),
    **each("exchange", "new_revision", POST=FACILITATOR),
    **each("accounts", "profile tokens", GET=ACCOUNTS, POST=ACCOUNTS),
    **each("accounts", "revoke_token", POST=FACILITATOR),
    **each("accounts", "people", GET=ADMINISTRATORS, POST=ADMINISTRATORS),
    **each("accounts", "change_person revoke_invitation", POST=ADMINISTRATORS),
    **each("accounts", "first_account accept_invitation", GET=ANYONE, POST=ANYONE),
    **each("", "account_login account_logout account_reset_password_from_key", GET=ANYONE, POST=ANYONE),
    **each("", "account_reset_password", GET=ANYONE, POST=ANYONE),
    **each("", "account_reset_password_done", GET=ANYONE),
    **each("", "account_change_password", GET=ACCOUNTS, POST=ACCOUNTS),
    # Closed until a setting opens them.
    **each("", "account_signup openid_connect_login openid_connect_callback"),
}

_OPERATIONS = [
    each("api", "projects saved_scales", GET=ACCOUNTS, POST=ACCOUNTS),
    each("api", "examples methods presets", GET=ACCOUNTS),
    each("api", "copy_example import preview_import", POST=ACCOUNTS),
    each("api", "saved_scale", DELETE=FACILITATOR),
    each("api", "study run explanation ranking comparison ratings history export", GET=MEMBERS),
    each("api", "disagreement concordance discuss_first improvement revision_study revision_changes", GET=MEMBERS),
    each("api", "scale", GET=MEMBERS),
    each("api", "round", GET=MEMBERS, DELETE=FACILITATOR),
    each("api", "project failure_mode member", GET=MEMBERS, PATCH=FACILITATOR, DELETE=FACILITATOR),
    each("api", "runs stability failure_modes members rounds actions revisions", GET=MEMBERS, POST=FACILITATOR),
    each("api", "cancel_run move duplicate restore accept reveal count_unsubmitted set_aside", POST=FACILITATOR),
    each("api", "copy", POST=MEMBERS),
    each("api", "worksheet", POST=FACILITATOR, PATCH=FACILITATOR),
    each("api", "proposals", POST=RATERS),
    each("api", "invitations", GET=FACILITATOR, POST=FACILITATOR),
    each("api", "invitation", DELETE=FACILITATOR),
    each("api", "progress", GET=FACILITATOR),
    each("api", "ballot", GET=RATERS),
    each("api", "own_ratings", GET=RATERS, PATCH=RATERS),
    each("api", "priorities", PUT=RATERS),
    each("api", "submit", POST=RATERS),
    each("api", "agreed_ratings", GET=MEMBERS, PATCH=FACILITATOR),
    each("api", "action", GET=MEMBERS, PATCH=OWNER, DELETE=FACILITATOR),
    each("api", "rerating", GET=MEMBERS, PUT=FACILITATOR),
]
# The API takes tokens alone, and a guest has none.
API = {
    name: {method: roles & ACCOUNTS for method, roles in methods.items()}
    for routes in _OPERATIONS
    for name, methods in routes.items()
} | {**each("api", "schema docs", GET=ANYONE), **each("api", "unknown")}

RIGHTS = PAGES | API

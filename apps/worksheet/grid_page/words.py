"""What the worksheet's scripts say. They fill in the {names}."""

from django.utils.translation import gettext as _


def words() -> dict[str, str]:
    return {**_cells(), **_faults(), **_sharing(), **_rows(), **_columns(), **_outline(), **_keys()}


def _cells() -> dict[str, str]:
    return {
        "id": _("ID"),
        "new": _("New"),
        "type_here": _("Type here…"),
        "further_effect": _("A further effect"),
        "here": _("Here now: {names}"),
        "all_rows": _("Rows: {all}"),
        "some_rows": _("Rows: {shown} of {all}"),
        "chosen": _("Rows chosen: {count}"),
        "found": _("Cells found: {count}"),
        "decided": _("Decided: {term}"),
        "voted": _("The team's geometric mean, not yet decided"),
        "severity": _("Severity {severity}"),
        "mark_high": _("High severity"),
        "mark_dissent": _("At least one vote is a high severity, while the team’s undecided value is not"),
        "mark_challenged": _("This decision stands against later, lower votes"),
        "mark_unrated": _("Not rated yet, so the severity of its causes may be higher than shown"),
        "mark_governing": _("The highest of these effects: every cause takes this severity"),
        "priority_H": _("Action Priority High"),
        "priority_M": _("Action Priority Medium"),
        "priority_L": _("Action Priority Low"),
        "add_action": _("Add an action"),
        "rpn_after": _("RPN {rpn}"),
        "outdated": _("Out of date"),
        "outdated_why": _("The ratings that it started from have changed. Confirm it, or rate again."),
        "open_net": _("Open the failure net"),
    }


def _faults() -> dict[str, str]:
    return {
        "close": _("Close"),
        "not_a_rating": _("“{text}” is not a rating. Choose from {choices}."),
        "not_a_choice": _("“{text}” is not on this column's list. Choose from {choices}."),
        "not_a_number": _("“{text}” is not a number such as 12.5."),
        "not_a_date": _("“{text}” is not a date such as 2030-12-31."),
        "too_long": _("this has more than {longest} characters."),
        "too_deep": _("an item can be at most {levels} levels deep."),
        "empty_name": _("this cannot be empty. To remove the row, use Delete."),
        "effect_first": _("name the effect on this line first."),
        "only_facilitators": _("only a facilitator can remove an effect."),
        "overflow": _("The pasted block has more columns than fit here, so nothing was pasted. Start further left."),
        "left_out": _("These columns cannot be typed in, so their part of the block was left out: {columns}."),
        "gone": _("Someone else has deleted {ids}, or its effect. It is under More, Recently deleted."),
        "failed": _("The server could not take a change, so it may not be saved."),
        "you_wrote": _("You wrote: {text}"),
        "sorted_no_move": _("Rows cannot be moved while the worksheet is sorted."),
    }


def _sharing() -> dict[str, str]:
    return {
        "reach_all": _("Shared: this changes all its rows ({count})."),
        "reach_picked": _("Picking another effect replaces it in this failure mode only."),
        "reach_only_cause": _("This cause becomes a failure mode of its own."),
        "reach_only_mode": _("This changes only this failure mode."),
        "only_cause": _("Only this cause"),
        "only_mode": _("Only this failure mode"),
        "change_all": _("All its rows ({count})"),
        "shared_title": _("This reaches further than the chosen cells"),
        "shared_text": _("“{text}” is shared, and changes in all its rows ({count})."),
        "shared_yes": _("Change them"),
        "and_more": _("Further shared texts: {count}."),
        "delete_title": _("Delete this?"),
        "losses_unknown": _("The server cannot say just now what this takes along. Whatever lies under it goes too."),
    }


def _rows() -> dict[str, str]:
    return {
        "unnamed": _("Unnamed failure mode"),
        "rows": _("The chosen rows"),
        "add_cause": _("Add a cause"),
        "add_effect": _("Add an effect"),
        "add_mode": _("Add a failure mode below"),
        "duplicate": _("Duplicate"),
        "fill_down": _("Fill down"),
        "set_cells": _("Set the chosen cells…"),
        "move_up": _("Move up"),
        "move_down": _("Move down"),
        "move_to_item": _("Move to another item…"),
        "delete": _("Delete"),
        "delete_rows": _("Delete the rows ({count})"),
        "delete_mode": _("Delete the failure mode…"),
        "remove_effect": _("Take the effect from this failure mode…"),
        "delete_effect": _("Delete the effect everywhere…"),
        "more": _("More"),
        "replace": _("Find and replace"),
        "export": _("Export with these columns"),
        "criteria": _("What the ratings mean"),
        "keys": _("Keys and signs"),
        "did_change": _("The change to cells"),
        "did_add": _("The new row"),
        "did_duplicate": _("The duplicate"),
        "did_move": _("The move"),
        "did_delete": _("The deletion"),
        "did_outline": _("The change to the outline"),
        "did_add_column": _("The new column"),
    }


def _columns() -> dict[str, str]:
    return {
        "columns": _("Columns"),
        "view": _("View"),
        "view_hidden": _("View ({count} hidden)"),
        "column_menu": _("Sort or filter by {name}…"),
        "sort_up": _("Sort, lowest first"),
        "sort_down": _("Sort, highest first"),
        "sort_none": _("Back to the worksheet's order"),
        "filter_values": _("Show only…"),
        "filter_none": _("Clear this filter"),
        "empty": _("(empty)"),
        "width": _("Width in pixels"),
        "freeze": _("Keep in sight when scrolling"),
        "hide": _("Hide this column"),
        "compact": _("Compact rows"),
        "add_column": _("Add a column of your own…"),
        "reset_columns": _("Reset the columns"),
    }


def _outline() -> dict[str, str]:
    return {
        "everything": _("Everything"),
        "fold": _("What lies under {name}"),
        "branch_menu": _("Options for {name}"),
        "branch_results": _("See its results"),
        "branch_round": _("Open a round on it"),
        "branch_reuse": _("Reuse from your other projects"),
        "brainstorm": _("Brainstorm with the team"),
        "no_rows": _("Nothing lies under it yet"),
        "highest_rpn": _("The highest RPN"),
        "unrated_rows": _("Rows that lack a rating, and could be worse: {count}"),
        "name": _("Name"),
        "add_item": _("Add an item"),
        "add_sub_item": _("Add an item under it"),
        "add_function": _("Add a function"),
        "rename": _("Rename"),
        "move_under": _("Move under another item"),
        "goes_under": _("{name} goes under"),
        "top_level": _("(the top)"),
    }


def _keys() -> dict[str, str]:
    return {
        "key_cause": _("Ctrl+Enter"),
        "key_effect": _("Ctrl+Shift+Enter"),
        "key_fill": _("Ctrl+D"),
        "key_replace": _("Ctrl+H"),
        "key_up": _("Alt+↑"),
        "key_down": _("Alt+↓"),
        "key_reach": _("F4"),
    }

"""A team's own workbook, handed back with only the changed cells replaced. `filling.fill_in` does it."""

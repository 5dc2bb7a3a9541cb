"""From a sheet that a team laid out in its own way to a study file."""

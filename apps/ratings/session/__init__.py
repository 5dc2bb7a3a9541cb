"""Running a session: giving items to members, and following the discussion."""

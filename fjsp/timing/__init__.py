"""When work runs: the checker, the reference timetable and the critical path."""

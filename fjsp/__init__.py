"""The flexible job-shop problem: instances, schedules, the checker and results. Internal: use `mohea`."""

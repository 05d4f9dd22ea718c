"""The shop, its schedules and its objectives, in whole ticks."""

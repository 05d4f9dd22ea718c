"""The tuned search for a shop with due dates, changeovers, calendars or assemblies. See docs/tuned.md."""

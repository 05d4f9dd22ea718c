"""Reading and writing instances and schedule tables. docs/formats.md says what is understood."""

from fjsp.formats.conversion import write_instance
from fjsp.formats.detection import FORMATS
from fjsp.formats.reading import Reading, read_instance
from fjsp.formats.schedules.reading import ScheduleReading, read_schedule

__all__ = ["FORMATS", "Reading", "ScheduleReading", "read_instance", "read_schedule", "write_instance"]

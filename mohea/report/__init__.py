"""What a planner sees of a result: the report page, the workbook and the Gantt figure."""

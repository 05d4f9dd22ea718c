"""Results as pictures: the Gantt chart and the trade-off."""

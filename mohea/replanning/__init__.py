"""From a shop as it is now and the plan in use, to the instance that a replan solves."""

"""When a new order could ship: the order, the promises that can be made for it, and their words."""

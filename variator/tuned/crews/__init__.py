"""The annealing of a shop with people, tools or suppliers. Its chains aim and cool like those of any real shop."""

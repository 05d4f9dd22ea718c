"""The tuned search for a shop with due dates, changeovers, calendars or assemblies. See docs/tuned.md.

It is simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983), which van Laarhoven, Aarts and Lenstra (1992) applied
to the job shop. Each chain minimises one weighted sum of the objectives, and all that it meets is offered to the front.
"""

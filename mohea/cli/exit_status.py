"""The statuses with which a command ends, other than 0 for success."""

FAILED = 1  # a plan is not valid, no plan meets a limit, or a process or the disk has failed
BAD_INPUT = 2  # a file or an option is wrong
INTERRUPTED = 130  # by Ctrl-C; shells report a death by signal N as 128 + N

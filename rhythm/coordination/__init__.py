"""Whether the beats lock to the breath: synchrograms, gamma and phase recurrence."""

"""Whether heart and breath keep step: synchrograms, gamma and phase recurrence."""

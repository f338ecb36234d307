"""The words of formulas: the language file, case forms, typed text, and numbers."""

"""The working schedule that every algorithm changes, with its score and its budget."""

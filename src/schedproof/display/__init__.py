"""Words and HTML for values of the model, which the terminal, pictures and notebooks share."""

"""Tables in text and in workbooks: from cells to an instance, and a schedule as CSV."""

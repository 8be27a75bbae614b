"""Reading and writing instances and answers. docs/reference/formats.md describes the files."""

"""Reading and writing instances and answers. docs/formats.md describes the files."""

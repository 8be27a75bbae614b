"""The side files: definitions, contracts and lemmas, with the cases that they are run on."""

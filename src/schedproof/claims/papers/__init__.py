"""The claims, in modules by paper and section. A module that holds some lists them in `CLAIMS`."""

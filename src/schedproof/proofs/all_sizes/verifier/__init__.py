"""From a function and its contract to goals for Z3. Every theorem trusts this folder."""

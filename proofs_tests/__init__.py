"""The methods against each other, the papers and Z3. The folders mirror the source."""

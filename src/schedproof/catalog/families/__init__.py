"""A typed table a family, from each problem to its parts. Importing one loads none of them."""

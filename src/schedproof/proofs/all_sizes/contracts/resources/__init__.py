"""The theorems of the certificates on resources: `resource-proof`, `adjustments` and the bounds."""

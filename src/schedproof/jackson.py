"""The analysis of Schrage's schedule; docs/reference/one-machine.md defines its terms."""

from schedproof.catalog.jackson_analysis import JacksonAnalysis, analyse_jackson

__all__ = ["JacksonAnalysis", "analyse_jackson"]

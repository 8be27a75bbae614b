"""Tests of the product as its users meet it. The folders mirror the source."""

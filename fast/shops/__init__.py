"""Shops, projects and the sum objectives, on the search that learns nogoods."""

"""Nodes where curves are level or upright."""

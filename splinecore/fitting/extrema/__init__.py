"""Nodes wherever a curve is level or upright, with handles exactly so."""

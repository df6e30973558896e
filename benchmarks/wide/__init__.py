"""The wide benchmark: real outlines of many kinds and sizes, worn down and asked back.

One half fits the models of `redraw`, and the other judges them. docs/benchmarks.md has the recipe.
"""

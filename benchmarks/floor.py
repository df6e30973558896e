"""The least that a smoother in Python must do: read every node, and write three points for it."""

import sys

import numpy as np
from lxml import etree

if __name__ == "__main__":
    tree = etree.parse(sys.argv[2], etree.XMLParser(huge_tree=True))
    separators = str.maketrans("MLZ,", "    ")
    for path in tree.iter("{http://www.w3.org/2000/svg}path"):
        numbers = np.array(path.get("d", "").translate(separators).split(), float)
        handles = np.tile(numbers.reshape(-1, 2), 3).ravel().tolist()
        path.set("d", "C %.3f,%.3f %.3f,%.3f %.3f,%.3f " * (len(handles) // 6) % tuple(handles))
    tree.write(sys.argv[1].partition("=")[2])

"""The numbers by which nodes are put at extremes."""

import numpy as np

ON_NODE = 0.3  # tolerances: an extreme this near to a node is that node,
NEARLY_LEVEL = np.radians(1.0)  # and so is one whose node's handles only have to turn this far
FAITHFUL = 0.2  # tolerances by which a redrawn curve may change, to do with fewer nodes

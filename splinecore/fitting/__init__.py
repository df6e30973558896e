"""Few cubics within a tolerance: of a drawn path (`fit`) or a parametric curve (`convert`)."""

"""Few cubics within a tolerance. Each folder but `model` is a stage; the modules here run them."""

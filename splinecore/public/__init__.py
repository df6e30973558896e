"""What programs call. `names` lists it all."""

"""What every search through boxes needs: arrays, the region in a box, and the work limit."""

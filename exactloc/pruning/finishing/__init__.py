"""From the surviving boxes to exact patches, in rationals."""

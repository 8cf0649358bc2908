"""Deformation-based design, by response history at three levels (Kappos 2015, 7.4)."""

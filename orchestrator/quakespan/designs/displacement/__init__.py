"""Direct displacement-based design, standard and modal (Kappos 2015, 7.3)."""

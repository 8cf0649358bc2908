"""What the commands return and write: their tables, figures and output folders."""

"""The rules that several analyses share. Each function compares one response with its capacities."""

"""Drawings of the bridge: elevation, plan and bents."""

"""Design methods: from a bridge to the same bridge with new reinforcement."""

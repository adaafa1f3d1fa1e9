"""What several kinds of study share: parts with their rates, and the panel of experts."""

"""An enterprise system from design to maintenance."""

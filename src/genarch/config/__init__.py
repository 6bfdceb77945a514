"""From the user's config and sample sheet to typed settings."""

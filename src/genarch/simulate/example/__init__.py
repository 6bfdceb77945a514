"""The example's synthetic inputs. Each stage's module has a seeded `write(directory)`."""

"""Every reader and writer: files in, plain typed values out."""

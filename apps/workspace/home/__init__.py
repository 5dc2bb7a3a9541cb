"""What the home page knows across projects. The API and the digests read the same."""

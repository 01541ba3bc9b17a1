"""The algorithms, one to a file, in folders by family. `catalogue` lists them in order of preference."""

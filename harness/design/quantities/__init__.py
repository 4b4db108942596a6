"""What a user gives: units, typed quantities, and a plant's inputs."""

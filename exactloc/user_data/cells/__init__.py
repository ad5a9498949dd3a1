"""What the labels and the numbers in a table or in features' properties mean."""

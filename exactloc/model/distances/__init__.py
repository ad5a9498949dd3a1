"""The kinds of distance. `distance.py` says what each must supply."""

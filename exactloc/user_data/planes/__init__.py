"""Which coordinate system the data is in, and the plane that it is brought onto."""

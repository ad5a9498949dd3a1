"""The bounds, and what they prove. Whenever the work stops, what these hold is true."""

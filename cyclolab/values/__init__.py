"""What results have in common: their base, their proof status, and how they meet other programs."""

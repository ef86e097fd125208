"""What a profile measures without the beam model: its peaks, and a striped wind's angles."""

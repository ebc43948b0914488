"""What the strength relations are proved from: an envelope that touches Mohr's circle."""

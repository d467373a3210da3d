"""Reading a maintenance plan (meerjarenonderhoudsplan, MJOP)."""

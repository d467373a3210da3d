"""Value a Dutch heat network at handover."""

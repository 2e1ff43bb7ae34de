"""Proofs and bounds: complete searches, counting, temporal networks and CP-SAT."""

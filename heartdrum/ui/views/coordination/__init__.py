"""The parts of Coordination: its three answers, and the picture that each opens."""

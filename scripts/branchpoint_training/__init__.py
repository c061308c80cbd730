"""The parts of scripts/train_branchpoints.py."""

"""Makes what was read ready to run: combines load cases, follows links and refuses invalid facts."""

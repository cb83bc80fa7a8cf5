"""What both add-ons share. Each holds a link to this folder, and each zip file a copy of it."""

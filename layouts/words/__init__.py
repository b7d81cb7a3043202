"""Numbers and sentences as a student reads them."""

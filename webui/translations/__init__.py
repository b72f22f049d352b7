"""The pages' languages: a gettext catalogue for each, and the code that reads and updates them."""

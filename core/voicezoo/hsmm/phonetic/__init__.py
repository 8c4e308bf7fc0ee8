"""The kit for front ends: from words in IPA to full-context labels, and questions about them."""

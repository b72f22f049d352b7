"""Reading English: words, numbers and abbreviations, in an American or a British accent."""

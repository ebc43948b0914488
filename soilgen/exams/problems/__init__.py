"""Problems as their authors write them: wording, ranges and names, with no formula."""

"""Starting a variator and a selector in a private folder, and watching over them."""

"""What the page looks like: components, figures and words."""
